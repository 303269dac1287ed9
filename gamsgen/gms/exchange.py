"""What a running GAMS program hands to its host, and what it gets back."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Literal, Protocol

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Mask = NDArray[np.bool_]


@dataclass(frozen=True)
class Products:
    """Quadratic terms: `value * x[first] * x[second]` is added to the left side of `row`."""

    row: Ints
    first: Ints
    second: Ints
    value: Floats


@dataclass(frozen=True)
class Records:
    """The rows of one equation, or the columns of one variable. `labels()` gives the labels of each."""

    name: str
    span: slice
    labels: Callable[[], list[tuple[str, ...]]]


@dataclass(frozen=True)
class Problem:
    """One solve statement as a matrix. The objective is the single column `objective`, as in GAMS."""

    name: str
    # In lower case: lp, mip, rmip, qcp, miqcp or rmiqcp.
    model_type: str
    # "file:line" of the solve statement, for messages.
    place: str
    minimise: bool
    objective: int
    matrix: csr_array
    products: Products
    row_lower: Floats
    row_upper: Floats
    lower: Floats
    upper: Floats
    # All false in the relaxed model types.
    integer: NDArray[np.bool_]
    # Current levels, or None while no level of the model has been assigned or solved for.
    start: Floats | None
    # The solver that an option statement names for this model type, in lower case.
    solver: str | None
    # optCR, optCA, resLim and threads, where an option or a model attribute sets them.
    relative_gap: float | None
    absolute_gap: float | None
    time_limit: float | None
    threads: int | None
    # By the symbol's name in lower case.
    rows: Mapping[str, Records] = field(default_factory=dict)
    columns: Mapping[str, Records] = field(default_factory=dict)


@dataclass(frozen=True)
class Solution:
    """Statuses are GAMS's codes. Marginals have GAMS's sign: objective change per unit of right side."""

    model_status: int
    solver_status: int
    objective: float | None = None
    bound: float | None = None
    levels: Floats | None = None
    row_marginals: Floats | None = None
    column_marginals: Floats | None = None
    seconds: float = 0.0
    iterations: int = 0
    nodes: int = 0


@dataclass(frozen=True)
class Symbol:
    """A symbol to unload. Record i has the labels `labels[keys[i]]` and the numbers `values[i]`."""

    name: str
    kind: Literal["set", "parameter", "variable", "equation"]
    # Variables: free, positive, negative, binary or integer. Equations: eq, leq or geq. Otherwise "".
    subtype: str
    text: str
    domain: tuple[str, ...]
    # Every label of the program, in order of first appearance.
    labels: NDArray[np.object_]
    # Shape (records, dimensions), sorted.
    keys: Ints
    # Shape (records, n). Sets: n = 0. Parameters: n = 1, with NA as nan and EPS as -0.0.
    # Variables and equations: level, marginal, lower, upper.
    values: Floats
    # A set's explanatory text per record, if any has one.
    element_text: tuple[str, ...] | None = None


class Host(Protocol):
    """The only ways in which a program reaches the outside."""

    def solve(self, problem: Problem) -> Solution: ...

    def unload(self, file_name: str, symbols: list[Symbol]) -> None:
        """`file_name` is a bare name that ends in .gdx: the reader refuses anything else."""

    def display(self, text: str) -> None: ...
