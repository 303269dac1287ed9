"""GAMS's return codes and statuses, in words. Both engines report in these codes."""

from enum import IntEnum


class ReturnCode(IntEnum):
    """The return codes that gamsgen acts on."""

    NORMAL = 0
    COMPILATION = 2
    EXECUTION = 3
    LICENSING = 7


class ModelStatus(IntEnum):
    """The model statuses that gamsgen itself sets or acts on."""

    OPTIMAL = 1
    INFEASIBLE = 4
    FEASIBLE = 7
    INTEGER_SOLUTION = 8
    NON_INTEGER = 9
    INTEGER_INFEASIBLE = 10
    LICENSING = 11
    ERROR = 13
    NO_SOLUTION = 14
    UNBOUNDED = 18


class SolverStatus(IntEnum):
    """The solver statuses that gamsgen itself sets or acts on."""

    NORMAL = 1
    TIME_LIMIT = 3
    ENDED_BY_SOLVER = 4
    CAPABILITY = 6
    LICENSING = 7
    INTERRUPTED = 8
    FAILURE = 10


# Model statuses that come with a feasible point, and those that prove there is none.
USABLE = frozenset({1, 2, 7, 8})
INFEASIBLE = frozenset({4, 10, 19})
# Solver statuses that mean a breakdown.
SOLVER_FAILED = frozenset({9, 10, 11, 13})

MODEL_STATUSES = {
    1: "optimal",
    2: "locally optimal",
    3: "unbounded",
    4: "infeasible",
    5: "locally infeasible",
    6: "stopped at an infeasible point",
    7: "feasible, not proven best",
    8: "integer solution, not proven best",
    9: "stopped before an integer solution",
    10: "integer infeasible",
    11: "licensing problem",
    12: "unknown error",
    13: "error, no solution",
    14: "no solution returned",
    15: "solved, unique",
    16: "solved",
    17: "solved, singular",
    18: "unbounded, no solution",
    19: "infeasible, no solution",
}

SOLVER_STATUSES = {
    1: "normal completion",
    2: "iteration limit reached",
    3: "time limit reached",
    4: "ended by the solver",
    5: "too many evaluation errors",
    6: "the solver cannot handle this model",
    7: "licensing problem",
    8: "interrupted",
    9: "the solver could not be set up",
    10: "solver failure",
    11: "internal solver error",
    12: "solve skipped",
    13: "system failure",
}

RETURN_CODES = {
    0: "normal return",
    1: "a solver was still to be called",
    2: "compilation error",
    3: "execution error",
    4: "a system limit was reached",
    5: "file error",
    6: "parameter error",
    7: "licensing error",
    8: "GAMS system error",
    9: "GAMS could not be started",
    10: "out of memory",
    11: "out of disk space",
    109: "the scratch directory could not be created",
    110: "too many scratch directories (225a, 225b, ...) are left from earlier runs",
    112: "the scratch directory could not be deleted",
    113: "the script gamsnext could not be written",
    114: "the parameter file could not be written",
    115: "an environment variable could not be read",
    400: "the GAMS compiler could not be started",
    401: "the working directory does not exist",
    402: "the working directory could not be entered",
    404: "this GAMS release allows no blank in the path of its system directory",
    405: "this GAMS release allows no blank in the path of the working directory",
    406: "the scratch extension holds a blank",
    407: "the GAMS compiler ended unexpectedly",
    408: "the scratch directory was not found",
    409: "the compiler library was not found",
    410: "the compiler library has no entry point",
    909: "the environment could not be set up",
    1000: "a command line parameter is missing",
    2000: "the interrupt handler could not be installed",
    3000: "the working directory could not be found out",
    4000: "the GAMS compiler was not found",
    5000: "the option library could not be loaded",
}


def model_status_text(code: int) -> str:
    return MODEL_STATUSES.get(code, f"unknown model status {code}")


def solver_status_text(code: int) -> str:
    return SOLVER_STATUSES.get(code, f"unknown solver status {code}")


def return_code_text(code: int) -> str:
    if code < 0:
        return f"killed by signal {-code}"
    # Linux and macOS pass on only the last byte of a code.
    last_bytes = {known % 256: text for known, text in RETURN_CODES.items()}
    return RETURN_CODES.get(code) or last_bytes.get(code, f"unknown return code {code}")
