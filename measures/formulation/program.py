"""A mixed-integer linear program to minimise, built in blocks and scaled for the solver."""

import time
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from damage.arrays import Flags, Floats, Ints
from measures.formulation.highs import StandardForm, Status, run_highs
from measures.tolerances import LAST_DIGITS, ROUNDING, SLACK, SOLVER_FEASIBILITY, SOLVER_GAP

# HiGHS's tolerances are absolute, so the objective and the rows are brought to sizes at which they
# do no harm. At this size of cost, HiGHS's absolute gap of 1e-6 is the share ROUNDING of it.
_LARGEST_COST = 1e6
_LARGEST_ROW_FACTOR = 1e3
_SHORTEST_RUN = 1e-3
"""In seconds."""
_OPTIONS: dict[str, Any] = {
    "output_flag": False,
    "threads": 1,
    "mip_rel_gap": SOLVER_GAP,
    "mip_feasibility_tolerance": SOLVER_FEASIBILITY,
}
_OPTIONS_WITH_CUTOFF = {
    **{f"mip_heuristic_run_{name}": False for name in ("rins", "rens", "root_reduced_cost")},
    "mip_heuristic_run_feasibility_jump": False,
    "mip_allow_restart": False,
    "mip_pscost_minreliable": 1,
    "mip_allow_cut_separation_at_nodes": False,
}
"""With a good solution in hand, HiGHS's own ways of finding one cost more than they gain."""
_OPTIONS_FOR_RELAXATION = {"presolve": "off", "simplex_dual_edge_weight_strategy": 1}
"""The programs are tight as built. Without presolve, and with Devex pricing, half the time goes."""


@dataclass(frozen=True, eq=False)
class Outcome:
    """What a solve showed, in the unit of the program's objective."""

    status: Status
    bound: float = -np.inf
    """No solution costs less. Infinite if there is none; minus infinity if nothing is known."""
    values: Floats | None = None
    """As (variables,): the best solution found."""
    reduced_costs: Floats | None = None
    """As (variables,), for a relaxation: what each adds to the bound as it rises by 1."""


@dataclass(frozen=True, eq=False)
class Expression:
    """constant + sum of factor x variable. Each lies between 0 and 1, and may come again."""

    constant: float = 0.0
    columns: Ints = field(default_factory=lambda: np.zeros(0, np.intp))
    factors: Floats = field(default_factory=lambda: np.zeros(0))

    @classmethod
    def of(cls, columns: Ints, factors: ArrayLike, constant: float = 0.0) -> "Expression":
        """From variables' `columns` in any shape, and `factors` that broadcast to that shape."""
        return cls(
            float(constant), columns.ravel(), np.broadcast_to(factors, columns.shape).ravel()
        )

    @classmethod
    def total(cls, parts: Iterable["Expression"]) -> "Expression":
        """The sum of any number of expressions."""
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
        self._is_integer: list[Flags] = []
        self._entries: list[tuple[Ints, Ints, Floats]] = []
        self._limits: list[Floats] = []
        self.variables(0)
        self.rows(np.zeros((0, 0), np.intp), 0.0, 0.0)

    def variables(self, *shape: int, upper: ArrayLike = 1.0, integer: bool = False) -> Ints:
        """Add variables from 0 to `upper`, and give their columns in this shape."""
        columns = self.width + np.arange(np.prod(shape, dtype=np.intp)).reshape(shape)
        self.width += columns.size
        self._upper.append(np.broadcast_to(upper, shape).astype(float).ravel())
        self._is_integer.append(np.full(columns.size, integer))
        return columns

    def at_most(self, expression: Expression, limit: float, slack: float = SLACK) -> None:
        """Add the row `expression <= limit`, scaled, unless no solution could break it.

        It is loosened by the share `slack` of its largest factor.
        """
        columns, place = np.unique(expression.columns, return_inverse=True)
        factors = np.bincount(place, expression.factors, len(columns))
        constant = expression.constant
        room = limit - constant + LAST_DIGITS * max(abs(limit), abs(constant))
        if np.maximum(factors, 0).sum() <= room:
            return
        largest = float(np.abs(factors).max(initial=0)) or abs(room)
        # A limit that is far out of reach stays so, but not at a size that the solver refuses.
        bound = max(room / largest + slack, -len(columns) - _LARGEST_ROW_FACTOR)
        scaled = factors / largest * _LARGEST_ROW_FACTOR
        self.rows(columns[None], scaled, bound * _LARGEST_ROW_FACTOR)

    def rows(self, columns: Ints, factors: ArrayLike, limit: ArrayLike) -> None:
        """Add `sum of factor x variable <= limit` for each row of `columns`, without scaling.

        `columns` is (rows, terms). `factors` broadcasts to that shape, and `limit` to (rows,).
        """
        values = np.full(columns.shape, factors, dtype=float)
        row, place = np.nonzero(values)
        self._entries.append((self._height + row, columns[row, place], values[row, place]))
        self._limits.append(np.full(len(columns), limit, dtype=float))
        self._height += len(columns)

    def solve(self, deadline: float, cutoff: float = np.inf) -> Outcome:
        """Look for the cheapest solution that costs less than `cutoff`, by branch and cut.

        `deadline` is a reading of `time.monotonic`. The bound allows for the solver's precision.
        """
        form, unit = self._standard_form(relaxed=False)
        options, constant = _options(deadline), self.objective.constant
        if cutoff < np.inf:
            options |= _OPTIONS_WITH_CUTOFF | {"objective_bound": (cutoff - constant) / unit}
        run = run_highs(form, options)
        bound = np.inf if run.status is Status.INFEASIBLE else constant + unit * run.dual_bound
        precision = ROUNDING * unit * np.abs(form.cost).max(initial=0)
        return Outcome(run.status, float(min(bound, cutoff) - precision), run.values)

    def solve_relaxation(self, deadline: float) -> Outcome:
        """Solve with fractions allowed, until a reading of `time.monotonic`.

        The bound is the Lagrangian one, y @ limits + min(cost - y @ matrix, 0) @ upper. It holds
        for any row duals y <= 0, and so wherever the solver stopped.
        """
        form, unit = self._standard_form(relaxed=True)
        run = run_highs(form, _options(deadline) | _OPTIONS_FOR_RELAXATION)
        if run.row_duals is None:
            return Outcome(run.status, np.inf if run.status is Status.INFEASIBLE else -np.inf)
        duals = np.minimum(run.row_duals, 0)
        reduced_costs = form.cost - form.matrix.T @ duals
        scaled_bound = float(duals @ form.limits + np.minimum(reduced_costs, 0) @ form.upper)
        bound = self.objective.constant + unit * scaled_bound
        return Outcome(run.status, bound, run.values, unit * reduced_costs)

    def _standard_form(self, *, relaxed: bool) -> tuple[StandardForm, float]:
        """The program as the solver takes it, and what one unit of its scaled cost stands for."""
        from scipy.sparse import csc_array

        cost = np.bincount(self.objective.columns, self.objective.factors, self.width)
        unit = float(np.abs(cost).max(initial=0)) / _LARGEST_COST or 1.0
        row, column, value = map(np.concatenate, zip(*self._entries, strict=True))
        form = StandardForm(
            cost=cost / unit,
            matrix=csc_array((value, (row, column)), shape=(self._height, self.width)),
            limits=np.concatenate(self._limits),
            upper=np.concatenate(self._upper),
            is_integer=np.concatenate(self._is_integer) & (not relaxed),
        )
        return form, unit


def _options(deadline: float) -> dict[str, Any]:
    return _OPTIONS | {"time_limit": max(deadline - time.monotonic(), _SHORTEST_RUN)}
