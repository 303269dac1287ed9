"""Valve points that have no hour-by-hour bound: a sweep for the schedule, and spans for the bound."""

from concurrent.futures import ThreadPoolExecutor

from gamsgen.formulation.clusters import group_units
from gamsgen.formulation.stage import Formulation
from gamsgen.solving import tuning
from gamsgen.solving.runner import Run
from gamsgen.solving.schedule import name_units
from gamsgen.solving.state import SearchState
from gamsgen.solving.steps.mend import mend
from gamsgen.solving.stretches import Stretches
from gamsgen.solving.swapping import too_fast, within_ramps


def search_in_time(state: SearchState) -> None:
    stretches = Stretches(state, tuning.SPAN_HOURS)
    is_hard = state.formulation.piece_count >= tuning.SPANS_LEAST_PIECES and not state.has_hourly_bound
    if not (is_hard and stretches.can_run):
        return
    swept = stretches.run(state.formulation, "sweep", tuning.SWEEP_SHARE * state.clock.left_to_search())
    mend(state, swept, state.dispatcher.realise(swept))
    if not (state.goes_on() and state.found):
        return
    with ThreadPoolExecutor(1) as side:
        try:
            with stretches.cores:
                bounding = side.submit(_bound, state, stretches)
                _improve(state, stretches, swept)
            bounding.result()
        finally:
            stretches.over.set()


def _bound(state: SearchState, stretches: Stretches) -> None:
    """If all spans are solved, what is left of the gap was lost at the seams. So fewer are tried."""
    spans = stretches.most_spans
    while spans > 1 and state.goes_on() and not stretches.over.is_set():
        stretches.run(state.formulation, "spans", state.clock.left_to_search(), spans)
        spans = int(spans * tuning.SPANS_KEPT)


def _improve(state: SearchState, stretches: Stretches, run: Run) -> None:
    """Counts forget which units have just started, so their best solution may be no schedule."""
    while state.goes_on() and (finer := _with_named_units(run)):
        run = stretches.run(finer, "windows", tuning.WINDOWS_SHARE * state.clock.left_to_search())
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
