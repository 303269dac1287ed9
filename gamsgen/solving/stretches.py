"""Runs the case's model on the open engine a stretch of time at a time."""

import threading

from gamsgen.engines.protocol import InTime, Method
from gamsgen.engines.turns import Turns
from gamsgen.formulation.stage import Formulation, Stage
from gamsgen.solving import tuning
from gamsgen.solving.clock import Signal
from gamsgen.solving.runner import Run
from gamsgen.solving.schedule import count_units
from gamsgen.solving.state import SearchState

# The variables of the valve pieces. A sweep settles the commitment before them.
_MINOR = ("onpiece", "frompiece")


class Stretches:
    def __init__(self, state: SearchState, span_hours: float) -> None:
        case = state.formulation.case
        spans = round(case.periods * case.period_hours / span_hours)
        self.most_spans = min(spans, tuning.MOST_SPANS, case.periods // 2)
        self.cores = Turns(state.threads)
        self.over: threading.Event = Signal(state.is_over)
        self._state = state

    @property
    def can_run(self) -> bool:
        state = self._state
        return self.most_spans > 1 and state.may_improvise and state.runner.can_watch and state.goes_on()

    def run(self, formulation: Formulation, method: Method, seconds: float, spans: int = 1) -> Run:
        """From the best schedule. The bound goes to the ledger."""
        state, length = self._state, formulation.case.periods
        known = count_units(formulation, best.schedule) if (best := state.found) else None
        periods = tuple(f"t{period}" for period in range(1, length + 1))
        seams = tuple(length * place // spans for place in range(1, spans))
        runner = state.runner.aside() if method == "windows" else state.runner
        run = runner.run(
            Stage(formulation, known=known, counts_upwards=not runner.is_custom),
            # The model may price the best schedule a little too low.
            gap=min(state.solver_gap, tuning.SOLVER_SHARE * state.ledger.target),
            seconds=seconds,
            stop=self.over,
            watch=lambda _, bound: state.ledger.prove(bound),
            basis=state.basis,
            in_time=InTime(method, periods, seams, _MINOR, self.cores),
        )
        state.ledger.prove(run.solution.bound)
        return run
