"""A mixed-integer program to minimise, built in blocks and solved by HiGHS."""

import time
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from damage.arrays import Floats, Ints

# HiGHS's tolerances are absolute, so the objective is brought to a size at which they do no harm.
_LARGEST_COST = 1e6
_UNSEEN = 1e-6
"""At that size, the difference in cost that HiGHS cannot tell from none."""
_OPTIONS: dict[str, Any] = {
    "output_flag": False,
    "threads": 1,
    "mip_rel_gap": 1e-9,
    "mip_feasibility_tolerance": 1e-8,
}
_PROVING = {
    **{f"mip_heuristic_run_{name}": False for name in ("rins", "rens", "root_reduced_cost")},
    "mip_heuristic_run_feasibility_jump": False,
    "mip_allow_restart": False,
    "mip_pscost_minreliable": 1,
    "mip_allow_cut_separation_at_nodes": False,
}
"""With a good solution in hand, HiGHS's own ways of finding one cost more than they gain."""
_RELAXING = {"presolve": "off", "simplex_dual_edge_weight_strategy": 1}
"""The programs are tight as built. Without presolve, and with Devex pricing, half the time goes."""
_ROW_SIZE = 1e3
_SLACK = 1e-9
"""Limits are loosened by this share, so that rounding never hides a plan that fits exactly."""
_OPTIMAL, _OUT_OF_TIME = "kOptimal", "kTimeLimit"
_INFEASIBLE = ("kInfeasible", "kUnboundedOrInfeasible", "kObjectiveBound")


@dataclass(frozen=True, eq=False)
class Outcome:
    bound: float
    """No solution costs less. Infinite if there is none; minus infinity if nothing is known."""
    values: Floats | None = None
    finished: bool = True
    reduced_costs: Floats | None = None


@dataclass(frozen=True, eq=False)
class Expression:
    """constant + sum of factor x variable. Each lies between 0 and 1, and may come again."""

    constant: float = 0.0
    columns: Ints = field(default_factory=lambda: np.zeros(0, np.intp))
    factors: Floats = field(default_factory=lambda: np.zeros(0))

    @classmethod
    def of(cls, columns: Ints, factors: ArrayLike, constant: float = 0.0) -> "Expression":
        return cls(
            float(constant), columns.ravel(), np.broadcast_to(factors, columns.shape).ravel()
        )

    @classmethod
    def total(cls, parts: Iterable["Expression"]) -> "Expression":
        terms = [cls(), *parts]
        columns = np.concatenate([term.columns for term in terms])
        factors = np.concatenate([term.factors for term in terms])
        return cls(sum(term.constant for term in terms), columns, factors)

    def __add__(self, other: "Expression") -> "Expression":
        return self.total([self, other])

    def __mul__(self, factor: float) -> "Expression":
        return Expression(self.constant * factor, self.columns, self.factors * factor)


class Program:
    """Every variable lies between 0 and its upper bound, and every row is `sum <= limit`."""

    def __init__(self) -> None:
        self.objective = Expression()
        self.width = self._height = 0
        self._upper: list[Floats] = []
        self._whole: list[Floats] = []
        self._entries: list[tuple[Ints, Ints, Floats]] = []
        self._limits: list[Floats] = []
        self.variables(0)
        self.rows(np.zeros((0, 0), np.intp), 0.0, 0.0)

    def variables(self, *shape: int, upper: ArrayLike = 1.0, whole: bool = False) -> Ints:
        columns = self.width + np.arange(np.prod(shape, dtype=np.intp)).reshape(shape)
        self.width += columns.size
        self._upper.append(np.broadcast_to(upper, shape).astype(float).ravel())
        self._whole.append(np.full(columns.size, float(whole)))
        return columns

    def at_most(self, expression: Expression, limit: float, slack: float = _SLACK) -> None:
        """One row, brought to a size at which the solver's tolerances do no harm."""
        columns, place = np.unique(expression.columns, return_inverse=True)
        factors = np.bincount(place, expression.factors, len(columns))
        room = limit - expression.constant + 1e-13 * max(abs(limit), abs(expression.constant))
        if np.maximum(factors, 0).sum() <= room:
            return
        largest = float(np.abs(factors).max(initial=0)) or abs(room)
        bound = max(room / largest + slack, -len(columns) - 1e3)
        self.rows(columns[None], factors / largest * _ROW_SIZE, bound * _ROW_SIZE)

    def rows(self, columns: Ints, factors: ArrayLike, limit: ArrayLike) -> None:
        """One row for each row of `columns`."""
        values = np.broadcast_to(factors, columns.shape).astype(float)
        row, place = np.nonzero(values)
        self._entries.append((self._height + row, columns[row, place], values[row, place]))
        self._limits.append(np.broadcast_to(limit, len(columns)).astype(float))
        self._height += len(columns)

    def _run(self, seconds: float, known: float, *, whole: bool) -> tuple[Any, Floats, float]:
        """The solver once it has stopped, the costs as it saw them, and their unit."""
        import highspy

        started = time.monotonic()
        cost = np.bincount(self.objective.columns, self.objective.factors, self.width)
        unit = float(np.abs(cost).max(initial=0)) / _LARGEST_COST or 1.0
        matrix, solver = self._matrix(), highspy.Highs()
        options = _OPTIONS | ({} if whole else _RELAXING)
        if known < np.inf:
            options |= _PROVING | {"objective_bound": (known - self.objective.constant) / unit}
        options["time_limit"] = max(seconds - (time.monotonic() - started), 1e-3)
        for name, value in options.items():
            solver.setOptionValue(name, value)
        sizes = (self.width, self._height, matrix.nnz)
        by_column, minimise = 1, 1
        solver.passModel(
            *(*sizes, by_column, minimise, 0.0, cost / unit),
            *(np.zeros(self.width), np.concatenate(self._upper)),
            *(np.full(self._height, -np.inf), np.concatenate(self._limits)),
            *(matrix.indptr.astype(np.int32), matrix.indices.astype(np.int32), matrix.data),
            np.concatenate(self._whole).astype(np.int32) * whole,
        )
        solver.run()
        return solver, cost / unit, unit

    def _matrix(self) -> Any:
        from scipy.sparse import csc_array

        row, column, value = map(np.concatenate, zip(*self._entries, strict=True))
        return csc_array((value, (row, column)), shape=(self._height, self.width))

    def relaxed(self, seconds: float) -> Outcome:
        """Solve with fractions allowed, which bounds the true optimum."""
        solver, cost, unit = self._run(seconds, np.inf, whole=False)
        status, solution = solver.getModelStatus().name, solver.getSolution()
        if status in _INFEASIBLE or not solution.dual_valid:
            return Outcome(np.inf if status in _INFEASIBLE else -np.inf, finished=False)
        # Worked out again from the row prices, the bound holds wherever the solver stopped.
        prices = np.minimum(solution.row_dual, 0)
        reduced = cost - self._matrix().T @ prices
        upper, limits = np.concatenate(self._upper), np.concatenate(self._limits)
        bound = self.objective.constant + unit * (prices @ limits + np.minimum(reduced, 0) @ upper)
        return Outcome(bound, np.array(solution.col_value), status == _OPTIMAL, unit * reduced)

    def solve(self, seconds: float, known: float = np.inf) -> Outcome:
        """Only a solution that costs less than `known` is looked for."""
        solver, _cost, unit = self._run(seconds, known, whole=True)
        status, solution = solver.getModelStatus().name, solver.getSolution()
        if status in _INFEASIBLE:
            return Outcome(known - unit * _UNSEEN)
        bound = self.objective.constant + unit * solver.getInfo().mip_dual_bound
        values = np.array(solution.col_value) if solution.value_valid else None
        is_sound = status in (_OPTIMAL, _OUT_OF_TIME)
        least = min(bound, known) - unit * _UNSEEN if is_sound else -np.inf
        return Outcome(least, values, status == _OPTIMAL)
