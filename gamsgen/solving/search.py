"""Closes the gap: solves a relaxation of the case, and mends it wherever it was looser than the truth."""

from gamsgen.solving.state import SearchState
from gamsgen.solving.steps.by_days import bound_by_days
from gamsgen.solving.steps.by_hours import bound_by_hours
from gamsgen.solving.steps.commit import commit
from gamsgen.solving.steps.first_schedule import first_schedule
from gamsgen.solving.steps.guess import guess
from gamsgen.solving.steps.in_time import search_in_time
from gamsgen.solving.steps.mend import mend, mend_or_tighten
from gamsgen.solving.steps.relax import relax


def search(state: SearchState) -> None:
    """Ends when the gap is proven, time is up, or `state` says why not. The ledger holds what was found."""
    guess(state)
    relaxed = relax(state)
    if relaxed:
        mend(state, relaxed)
    first_schedule(state, relaxed)
    bound_by_hours(state, relaxed)
    search_in_time(state)
    while state.goes_on():
        turn = commit(state)
        # A schedule enters the ledger through the audit.
        schedule = state.dispatcher.realise(turn.run)
        mend_or_tighten(state, turn, schedule)
        if turn.was_cut:
            bound_by_days(state)
