"""Valve points that have no hour-by-hour bound: a sweep for the schedule, and spans for the bound."""

import threading
from concurrent.futures import ThreadPoolExecutor

from gamsgen.engines.protocol import InTime, Method
from gamsgen.engines.turns import Turns
from gamsgen.formulation.clusters import group_units
from gamsgen.formulation.stage import Formulation, Stage
from gamsgen.solving import tuning
from gamsgen.solving.clock import Signal
from gamsgen.solving.runner import Run
from gamsgen.solving.schedule import count_units, name_units
from gamsgen.solving.state import SearchState
from gamsgen.solving.steps.mend import mend
from gamsgen.solving.swapping import too_fast, within_ramps

# The variables of the valve pieces. The commitment is settled before them.
_MINOR = ("onpiece", "frompiece")


def search_in_time(state: SearchState) -> None:
    if not (state.goes_on() and _applies(state)):
        return
    cores, over = Turns(state.threads), Signal(state.is_over)
    swept = _run(state, state.formulation, "sweep", over, cores, tuning.SWEEP_SHARE)
    mend(state, swept, state.dispatcher.realise(swept))
    if not (state.goes_on() and state.found):
        return
    with ThreadPoolExecutor(1) as side:
        try:
            with cores:
                bounding = side.submit(_bound, state, over, cores)
                _improve(state, swept, over, cores)
            bounding.result()
        finally:
            over.set()


def _applies(state: SearchState) -> bool:
    formulation = state.formulation
    return (
        formulation.piece_count >= tuning.SPANS_LEAST_PIECES
        and _most_spans(formulation) > 1
        and state.may_improvise
        and state.runner.can_watch
        and not state.has_hourly_bound
    )


def _most_spans(formulation: Formulation) -> int:
    periods, hours = formulation.case.periods, formulation.case.period_hours
    return min(round(periods * hours / tuning.SPAN_HOURS), tuning.MOST_SPANS, periods // 2)


def _bound(state: SearchState, over: threading.Event, cores: Turns) -> None:
    """If all spans are solved, what is left of the gap was lost at the seams. So fewer are tried."""
    spans = _most_spans(state.formulation)
    while spans > 1 and state.goes_on() and not over.is_set():
        _run(state, state.formulation, "spans", over, cores, 1, spans)
        spans = int(spans * tuning.SPANS_KEPT)


def _improve(state: SearchState, run: Run, over: threading.Event, cores: Turns) -> None:
    """Counts forget which units have just started, so their best solution may be no schedule."""
    while state.goes_on() and (finer := _with_named_units(run)):
        run = _run(state, finer, "windows", over, cores, tuning.WINDOWS_SHARE)
        mend(state, run, state.dispatcher.realise(run))
    state.polisher.until_stalled(tuning.WINDOWS_SHARE * state.clock.left_to_search())


def _with_named_units(run: Run) -> Formulation | None:
    """Takes apart the clusters whose units cannot follow the run's solution, if there are any."""
    formulation, plan = run.stage.formulation, run.solution.plan
    if plan is None:
        return None
    schedule = within_ramps(formulation, name_units(formulation, plan))
    apart = {m for c in formulation.clusters if c.size == 1 or too_fast(c, schedule) for m in c.members}
    clusters = group_units(formulation.case, apart)
    is_finer = len(clusters) > len(formulation.clusters)
    return Formulation(formulation.case, clusters, requests=formulation.requests) if is_finer else None


def _run(
    state: SearchState,
    formulation: Formulation,
    method: Method,
    stop: threading.Event,
    cores: Turns,
    share: float,
    spans: int = 1,
) -> Run:
    best = state.found
    known = count_units(formulation, best.schedule) if best else None
    periods = tuple(f"t{period}" for period in range(1, formulation.case.periods + 1))
    seams = tuple(len(periods) * place // spans for place in range(1, spans))
    runner = state.runner.aside() if method == "windows" else state.runner
    run = runner.run(
        Stage(formulation, known=known, counts_upwards=not runner.is_custom),
        gap=state.solver_gap,
        seconds=state.clock.left_to_search() * share,
        stop=stop,
        watch=lambda _, bound: state.ledger.prove(bound),
        in_time=InTime(method, periods, seams, _MINOR, cores),
    )
    state.ledger.prove(run.solution.bound)
    return run
