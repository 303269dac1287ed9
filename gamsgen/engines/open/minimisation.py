"""A solve statement in the shape that solvers want: a minimisation with a cost vector."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from gamsgen.gms.exchange import Floats, Ints, Problem, Products


@dataclass(frozen=True)
class Model:
    """Minimise `offset + cost x + squares x^2` subject to the rows, whose left sides include `products`."""

    offset: float
    cost: Floats
    # Never negative, so the objective is convex.
    squares: Floats
    matrix: csr_array
    products: Products
    row_lower: Floats
    row_upper: Floats
    lower: Floats
    upper: Floats
    integer: NDArray[np.bool_]
    start: Floats | None = None

    def value(self, levels: Floats) -> float:
        return float(self.offset + np.sum((self.cost + self.squares * levels) * levels))

    def reduced_costs(self, levels: Floats, duals: Floats) -> Floats:
        """Only for linear rows."""
        return self.cost + 2 * self.squares * levels - self.matrix.T @ duals

    def relaxed(self) -> "Model":
        return replace(self, integer=np.zeros_like(self.integer))

    def fixed_at(self, levels: Floats) -> "Model":
        """The continuous model that is left with these whole numbers."""
        lower, upper = (np.where(self.integer, levels.round(), limit) for limit in (self.lower, self.upper))
        return replace(self, lower=lower, upper=upper, integer=np.zeros_like(self.integer), start=None)

    def part(self, rows: Ints | slice, columns: Ints | slice) -> "Model":
        """The given rows and columns of a model with linear rows, as if the other columns were zero."""
        return replace(
            self,
            offset=0.0,
            cost=self.cost[columns],
            squares=self.squares[columns],
            matrix=self.matrix[rows][:, columns],
            row_lower=self.row_lower[rows],
            row_upper=self.row_upper[rows],
            lower=self.lower[columns],
            upper=self.upper[columns],
            integer=self.integer[columns],
            start=None,
        )


def independent_parts(matrix: csr_array) -> tuple[int, Ints, Ints]:
    """How many parts share no row or column, and the part of each row and of each column.

    Loading scipy's connected_components, and with it scipy.linalg, takes longer than a small solve.
    """
    rows, columns = matrix.shape
    leader = np.arange(rows + columns)
    one, other = np.repeat(leader[:rows], np.diff(matrix.indptr)), rows + matrix.indices.astype(int)
    while len(one):
        # The two ends of each entry join the lower of their leaders.
        np.minimum.at(leader, np.maximum(one, other), np.minimum(one, other))
        while not np.array_equal(leader, above := leader[leader]):
            leader = above
        one, other = leader[one], leader[other]
        one, other = one[one != other], other[one != other]
    leaders, parts = np.unique(leader, return_inverse=True)
    return len(leaders), parts[:rows], parts[rows:]


class Substitution:
    """Moves the row that defines the objective variable into the cost vector, and maps the answer back.

    Left in the matrix, that dense row slows every step of a solver. Rows and columns keep their numbers:
    the row is emptied and the variable is fixed at zero.
    """

    def __init__(self, problem: Problem) -> None:
        self.sign = 1.0 if problem.minimise else -1.0
        self._objective = problem.objective
        self._definition = _definition(problem)
        self.model = _as_stated(problem, self.sign)
        if self._definition is not None:
            self.model = self._substituted(self.model, *self._definition)

    def levels(self, solved: Floats) -> Floats:
        levels = solved.copy()
        levels[self._objective] = self.sign * self.model.value(solved)
        return levels

    def marginals(self, solved: Floats, duals: Floats) -> tuple[Floats, Floats]:
        """Of rows and of columns. Adding zero keeps -0.0, which means EPS, out of them."""
        rows = self.sign * duals + 0.0
        if self._definition is not None:
            row, coefficient = self._definition
            rows[row] = 1 / coefficient
        return rows, self.sign * self.model.reduced_costs(solved, duals) + 0.0

    def _substituted(self, model: Model, row: int, coefficient: float) -> Model:
        factor = -self.sign / coefficient
        cost = factor * model.matrix[[row]].toarray().ravel()
        cost[self._objective] = 0.0
        terms = model.products
        moved = terms.row == row
        squares = np.bincount(terms.first[moved], factor * terms.value[moved], len(cost)).astype(float)
        matrix = model.matrix.copy()
        matrix.data[matrix.indptr[row] : matrix.indptr[row + 1]] = 0.0
        matrix.eliminate_zeros()
        return replace(
            model,
            offset=-factor * float(model.row_lower[row]),
            cost=cost,
            squares=squares,
            matrix=matrix,
            products=_select(terms, ~moved),
            row_lower=_zeroed(model.row_lower, row),
            row_upper=_zeroed(model.row_upper, row),
            lower=_zeroed(model.lower, self._objective),
            upper=_zeroed(model.upper, self._objective),
            start=None if model.start is None else _zeroed(model.start, self._objective),
        )


def _as_stated(problem: Problem, sign: float) -> Model:
    cost = np.zeros(len(problem.lower))
    cost[problem.objective] = sign
    matrix = csr_array(problem.matrix, dtype=float, copy=True)
    matrix.sum_duplicates()
    matrix.eliminate_zeros()
    fixed_whole = (problem.lower == problem.upper) & (problem.lower == np.round(problem.lower))
    return Model(
        offset=0.0,
        cost=cost,
        squares=np.zeros_like(cost),
        matrix=matrix,
        products=_select(problem.products, problem.products.value != 0),
        row_lower=problem.row_lower,
        row_upper=problem.row_upper,
        lower=problem.lower,
        upper=problem.upper,
        integer=problem.integer & ~fixed_whole,
        start=None if problem.start is None else np.clip(problem.start, problem.lower, problem.upper),
    )


def _definition(problem: Problem) -> tuple[int, float] | None:
    """The one equality that holds the free objective variable, if what it defines is separable and convex."""
    column = problem.objective
    if np.isfinite(problem.lower[column]) or np.isfinite(problem.upper[column]) or problem.integer[column]:
        return None
    coefficients = problem.matrix[:, [column]].toarray().ravel()
    rows = np.flatnonzero(coefficients)
    if len(rows) != 1 or problem.row_lower[rows[0]] != problem.row_upper[rows[0]]:
        return None
    row = int(rows[0])
    terms = _select(problem.products, problem.products.value != 0)
    if np.any(terms.first == column) or np.any(terms.second == column):
        return None
    terms = _select(terms, terms.row == row)
    curvature = np.bincount(terms.first, terms.value) * (-1 if problem.minimise else 1) / coefficients[row]
    if np.any(terms.first != terms.second) or np.any(curvature < 0):
        return None
    return row, float(coefficients[row])


def _select(terms: Products, chosen: NDArray[np.bool_]) -> Products:
    return Products(terms.row[chosen], terms.first[chosen], terms.second[chosen], terms.value[chosen])


def _zeroed(values: Floats, index: int) -> Floats:
    copy = values.astype(float)
    copy[index] = 0.0
    return copy
