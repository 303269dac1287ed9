"""A schedule from the merit order and one small LP, so that the user has one before any search."""

from dataclasses import replace

import numpy as np

from gamsgen.case.definition import Case, FixedStatus
from gamsgen.formulation.clusters import is_ramp_limited
from gamsgen.formulation.parts import learning_from, learning_of
from gamsgen.formulation.stage import Formulation, Mask, Plan, Stage
from gamsgen.solving import tuning
from gamsgen.solving.clock import Signal
from gamsgen.solving.priority_list import commit_in_merit_order
from gamsgen.solving.schedule import Schedule, count_units, share_output
from gamsgen.solving.state import SearchState


def guess(state: SearchState) -> None:
    """The list knows none of a user's rules. Under GAMS a job is not cheap enough."""
    case, runner, exact = state.ledger.case, state.runner, state.dispatcher.exact
    is_worth_it = state.head_start.on is not None or _choices(exact) >= tuning.CHOICES_TO_GUESS
    if runner.is_custom or not runner.can_watch or not is_worth_it:
        return
    # Any outputs that keep the rules will do, as the audit prices them.
    smooth = Formulation(
        replace(case, valve_point="none"), exact.clusters, requests=state.head_start.requests
    )
    for margin in tuning.GUESS_MARGINS:
        if state.guessed or not state.goes_on():
            return
        on = commit_in_merit_order(_begun(case, state.head_start.on), margin)
        known = count_units(smooth, Schedule(on, np.zeros((case.periods, len(case.names)))))
        while plan := _dispatch(state, smooth, known):
            state.ledger.offer(share_output(smooth, plan, on))
            state.guessed = state.ledger.best
            # The limits that it breaks are found far more cheaply here than in the relaxation.
            earlier, smooth = smooth, learning_of(plan, smooth)
            state.formulation = learning_from(smooth, state.formulation)
            if smooth is earlier or not state.goes_on():
                break


def _begun(case: Case, on: Mask | None) -> Case:
    """The list only has to go on from where the head start ends."""
    if on is None:
        return case
    units = (
        replace(unit, fixed=(*map(FixedStatus._make, enumerate(own, 1)), *unit.fixed))
        for unit, own in zip(case.units, on.T.tolist(), strict=True)
    )
    return replace(case, units=tuple(units))


def _dispatch(state: SearchState, formulation: Formulation, known: Plan) -> Plan | None:
    stage, seconds = Stage(formulation, "linear", "dispatch", known), state.clock.left_to_search()
    return state.runner.run(stage, gap=0, seconds=seconds, stop=Signal(state.is_over)).solution.plan


def _choices(formulation: Formulation) -> int:
    hourly = sum(cluster.size * (1 + is_ramp_limited(cluster.unit)) for cluster in formulation.clusters)
    return formulation.case.periods * hourly + formulation.piece_count
