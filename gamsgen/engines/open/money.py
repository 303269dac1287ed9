"""Restates a model whose costs are very small or very large in a unit of money that solvers can work in.

A solver's tolerances are absolute. At 1e-8 per MWh it takes every schedule for equally good, and proves it.
"""

import math
from dataclasses import replace

import numpy as np

from gamsgen.gms.exchange import Floats, Ints, Mask, Problem, Products

# Typical cost coefficients in this range are left as they are. Others are brought to the target.
_ORDINARY = (1e-2, 1e5)
_TARGET = 1e2


class Rescaled:
    """`problem` has the same solutions as the given one, and an objective that is `factor` times as large."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.factor = 1.0
        self.columns, self.rows = np.ones(len(problem.lower)), np.ones(len(problem.row_lower))
        if problem.integer[problem.objective]:
            return
        terms = _Terms(problem)
        money, typical = terms.money_columns()
        if _ORDINARY[0] <= typical <= _ORDINARY[1]:
            return
        # A power of two changes no digit.
        self.factor = 2.0 ** round(math.log2(_TARGET / typical))
        self.columns[money] = self.factor
        self.rows[terms.rows_with(money)] = self.factor
        self.problem = _scaled(problem, self.rows, self.columns)


class _Terms:
    """Every term of the model. A linear one has its column as both `first` and `second`."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        linear, products = problem.matrix.tocoo(), problem.products
        size = np.abs(np.append(linear.data, products.value))
        self._row = np.append(linear.row, products.row)[size > 0]
        self._first = np.append(linear.col, products.first)[size > 0]
        self._second = np.append(linear.col, products.second)[size > 0]
        self._is_linear = (np.arange(len(size)) < linear.nnz)[size > 0]
        self._size = size[size > 0]

    def rows_with(self, columns: Mask) -> Mask:
        return self._flags(self._row[self._holds(columns)], len(self._problem.row_lower))

    def money_columns(self) -> tuple[Mask, float]:
        """The objective and the variables that it adds as they are, and the typical cost of the others."""
        problem = self._problem
        objective = self._flags(np.array([problem.objective]), len(problem.lower))
        defining = self.rows_with(objective)[self._row]
        own_sizes = self._size[self._holds(objective)]
        if not len(own_sizes):
            return objective, _TARGET
        added = defining & self._is_linear & (self._size == own_sizes[0])
        money = self._flags(self._first[added], len(objective)) & ~problem.integer
        costs = defining & self._is_linear & ~self._holds(money)
        if not costs.any():
            costs = self.rows_with(money)[self._row] & ~self._holds(money)
        if not costs.any():
            return objective, _TARGET
        low, high = np.quantile(self._size[costs], [0.1, 0.9])
        typical = math.sqrt(low * high) / own_sizes[0]
        if _ORDINARY[0] <= typical <= _ORDINARY[1]:
            return money, typical
        return objective | (money & self._keeps_company(money, defining, typical)), typical

    def _keeps_company(self, money: Mask, defining: Mask, typical: float) -> Mask:
        """An output that costs exactly 1 is no money: its rows hold numbers nearer to 1 than to costs."""
        rows, columns = len(self._problem.row_lower), len(money)
        own = self._holds(money)
        others, own = ~own & ~defining, own & ~defining
        logs = np.bincount(self._row[others], np.log(self._size[others]) / math.log(typical) - 0.5, rows)
        holder = np.where(money[self._first], self._first, self._second)[own]
        return np.bincount(holder, logs[self._row[own]], columns) >= 0

    def _holds(self, columns: Mask) -> Mask:
        return columns[self._first] | columns[self._second]

    @staticmethod
    def _flags(places: Ints, count: int) -> Mask:
        return np.bincount(places, minlength=count) > 0


def _scaled(problem: Problem, rows: Floats, columns: Floats) -> Problem:
    matrix, terms = problem.matrix.astype(float), problem.products
    matrix.data *= np.repeat(rows, np.diff(matrix.indptr)) / columns[matrix.indices]
    values = terms.value * rows[terms.row] / (columns[terms.first] * columns[terms.second])
    return replace(
        problem,
        matrix=matrix,
        products=Products(terms.row, terms.first, terms.second, values),
        row_lower=problem.row_lower * rows,
        row_upper=problem.row_upper * rows,
        lower=problem.lower * columns,
        upper=problem.upper * columns,
        start=None if problem.start is None else problem.start * columns,
    )
