"""The hour-by-hour bound, for the cases that it can prove."""

from gamsgen.formulation.clusters import is_ramp_limited
from gamsgen.formulation.features import beyond_plain_fleet
from gamsgen.solving import tuning
from gamsgen.solving.runner import Run
from gamsgen.solving.state import SearchState


def bound_by_hours(state: SearchState, relaxed: Run | None) -> None:
    if relaxed and relaxed.solution.objective and state.goes_on() and _applies(state):
        from gamsgen.solving.hull.method import prove_by_hours

        prove_by_hours(state, relaxed.solution.objective)


def _applies(state: SearchState) -> bool:
    """Valve points make it worth while. It knows thermal units without ramps, and free renewables."""
    formulation = state.formulation
    return (
        formulation.piece_count >= tuning.HULL_LEAST_PIECES
        and not state.runner.is_custom
        and not beyond_plain_fleet(formulation)
        and not any(map(is_ramp_limited, formulation.case.units))
    )
