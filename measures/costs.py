"""What measures cost: their prices, and every cash flow that follows from those.

`cash_flows` is the one list of the kinds of cash flow. The ledger values whatever is on it, so a
new kind needs an entry there and nowhere else in the calculation.
"""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto
from functools import cache

import numpy as np

from damage.arrays import Flags, Floats, Ints
from measures.finance import Finance
from measures.plan import Calendar


@dataclass(frozen=True, eq=False)
class Costs:
    """The stated figures, as (measures,). Money is at the prices of year 1, and may be a batch."""

    capital: Floats
    """The price."""
    annual: Floats
    """The running cost a year; negative for a saving."""
    lifetime: Ints
    """Whole years, or 0 for a measure that lasts the period, however long that is."""
    parts: Floats
    """As (measures, years): the share of its price that is paid in each year from its start."""

    @property
    def paying_years(self) -> Ints:
        """The years from each measure's start to its last payment."""
        return self.parts.shape[1] - (self.parts[:, ::-1] > 0).argmax(axis=1)


class FlowKind(Enum):
    PURCHASE = auto()
    RENEWAL = auto()
    RESIDUAL_VALUE = auto()
    RUNNING_COST = auto()


@dataclass(frozen=True, eq=False)
class DatedFlow:
    """Money that moves at set times once a measure starts: amount x schedule. Positive is paid."""

    kind: FlowKind
    amount: Floats
    """As (measures,), in money."""
    schedule: Callable[[int], Floats]
    """From a start year to (measures, N + 1): the multiple of the amount at times 0 to N."""
    follows_price: bool = True
    """Whether the amount is the measure's price, and so would change with another quote.

    A flow that is a share of the price has the price as its amount, and the share in its schedule.
    """
    in_yearly_budgets: bool = True
    """Whether money really moves. If so, a payment at time t comes out of year t + 1's budget.

    One at time N is shown as spent, but no budget of the period caps it.
    """
    in_total_budget: bool = False
    """Whether the amount, as it is stated, counts against the cap on all purchases."""


@dataclass(frozen=True, eq=False)
class YearlyFlow:
    """Money that moves in each year in which a measure is in service. Positive is paid."""

    kind: FlowKind
    amount: Floats
    """As (measures,), in money a year."""
    profile: Floats
    """As (N,): the multiple of the amount in years 1 to N."""
    in_running_budget: bool = True
    """Whether the amount, as it is stated, counts against the cap on running costs."""


@dataclass(frozen=True, eq=False)
class Flows:
    dated: tuple[DatedFlow, ...]
    yearly: tuple[YearlyFlow, ...]


def cash_flows(costs: Costs, finance: Finance, calendar: Calendar) -> Flows:
    """Everything that measures make their owner pay or receive, apart from the losses prevented."""
    timetable = _Timetable(costs, finance, calendar.build_years)
    purchases = cache(timetable.purchases)
    dated = [DatedFlow(FlowKind.PURCHASE, costs.capital, purchases, in_total_budget=True)]
    if costs.lifetime.any():
        dated.append(DatedFlow(FlowKind.RENEWAL, costs.capital, cache(timetable.renewals)))
    if costs.lifetime.any() and finance.residual_value:
        credit = cache(timetable.residual_value)
        dated.append(
            DatedFlow(FlowKind.RESIDUAL_VALUE, costs.capital, credit, in_yearly_budgets=False)
        )
    running = YearlyFlow(FlowKind.RUNNING_COST, costs.annual, finance.cost_profile)
    return Flows(tuple(dated), (running,))


@dataclass(frozen=True, eq=False)
class _Timetable:
    """When a price is paid, for measures that all start in one year.

    Each method gives (measures, N + 1): the multiple of the price at times 0 to N, with its growth.

    >>> costs = Costs(np.ones(1), np.zeros(1), np.array([4]), np.ones((1, 1)))
    >>> timetable = _Timetable(costs, Finance(5, ((1, 0.0),)), np.array([0]))
    >>> (timetable.purchases(1) + timetable.renewals(1) + timetable.residual_value(1)).tolist()
    [[1.0, 0.0, 0.0, 0.0, 1.0, -0.75]]
    """

    costs: Costs
    finance: Finance
    build_years: Ints

    @property
    def _index_before_the_end(self) -> Floats:
        """`Finance.prices` at times 0 to N, but zero at N: nothing is bought as the period ends."""
        return np.append(self.finance.prices[:-1], 0.0)

    def _wear(self, start: int) -> tuple[Ints, Ints, Flags]:
        """The time at which each first works, its life, and whether it wears within the period."""
        ready, lifetime = start - 1 + self.build_years, self.costs.lifetime
        return ready, np.maximum(lifetime, 1), (lifetime > 0) & (ready < self.finance.years)

    def purchases(self, start: int) -> Floats:
        """The first purchase, in its parts."""
        parts, times = self.costs.parts, self.finance.years + 1
        due = np.zeros((len(parts), times))
        count = max(min(parts.shape[1], times - (start - 1)), 0)
        due[:, start - 1 : start - 1 + count] = parts[:, :count]
        return due * self._index_before_the_end

    def renewals(self, start: int) -> Floats:
        """A measure is bought again each `lifetime` years from when it first works."""
        ready, life, wears = self._wear(start)
        age = np.arange(self.finance.years + 1) - ready[:, None]
        return (
            wears[:, None] & (age > 0) & (age % life[:, None] == 0)
        ) * self._index_before_the_end

    def residual_value(self, start: int) -> Floats:
        """At time N, minus the last price paid times the share of its life that is unused."""
        (ready, life, wears), end = self._wear(start), self.finance.years
        last_bought = ready + (end - 1 - ready) // life * life
        renewed_at = self._index_before_the_end[np.clip(last_bought, 0, end)]
        paid = np.where(last_bought > ready, renewed_at, self.purchases(start).sum(axis=1))
        credit = np.zeros((len(ready), end + 1))
        credit[:, -1] = np.where(wears, -paid * (last_bought + life - end) / life, 0.0)
        return credit
