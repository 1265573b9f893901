"""NPU and the figures that go with it, for many alternatives at once, from their cash flows."""

from collections.abc import Container, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from damage.arrays import Flags, Floats, Ints, net, ratio
from measures.costs import FlowKind
from measures.facility import Facility
from measures.finance import Finance
from measures.ledger import CashFlow
from measures.plan import Plan
from measures.roots import internal_rates
from measures.tolerances import ROUNDING


@dataclass(frozen=True, eq=False)
class Appraisals:
    """One row for each alternative. A figure is (rows,), in money; one that does not exist is NaN.

    A flow over time is (rows, N + 1), and is undiscounted unless its name says otherwise.
    """

    finance: Finance
    capital_cost: Floats
    """The sum of the stated prices."""
    annual_cost: Floats
    """The sum of the stated running costs, less those that are replaced."""
    prevented_per_year: Floats
    """Once everything works, at the prices of year 1."""
    cash: CashFlow

    @property
    def prevented(self) -> Floats:
        """Prevented damage in years 0 to N."""
        return self.cash.prevented

    @cached_property
    def running(self) -> Floats:
        """The yearly flows, paid in years 0 to N."""
        return sum(self.cash.yearly.values(), np.zeros_like(self.prevented))

    @cached_property
    def dated(self) -> Floats:
        """The dated flows, paid at times 0 to N. Residual value is a negative payment at N."""
        return sum(self.cash.dated.values(), np.zeros_like(self.prevented))

    @cached_property
    def pv_prevented(self) -> Floats:
        """The present value of the prevented damage."""
        return self.prevented[:, 1:] @ self.finance.flow_factors

    @cached_property
    def pv_running(self) -> Floats:
        """The present value of the yearly flows."""
        return self.running[:, 1:] @ self.finance.flow_factors

    @cached_property
    def pv_renewals(self) -> Floats:
        """The present value of buying again what wears out."""
        return self._pv_dated({FlowKind.RENEWAL})

    @cached_property
    def pv_residual(self) -> Floats:
        """The present value of the credit for unused life, as a positive sum."""
        return np.abs(self._pv_dated({FlowKind.RESIDUAL_VALUE}))

    @cached_property
    def pv_capital(self) -> Floats:
        """The present value of all other dated flows, so that the four parts make up `pv_cost`."""
        return self._pv_dated(self.cash.dated.keys() - {FlowKind.RENEWAL, FlowKind.RESIDUAL_VALUE})

    def _pv_dated(self, kinds: Container[FlowKind]) -> Floats:
        factors = self.finance.purchase_factors
        values = (flow @ factors for kind, flow in self.cash.dated.items() if kind in kinds)
        return sum(values, np.zeros(len(self.prevented)))

    @cached_property
    def pv_cost(self) -> Floats:
        """The present value of every kind of flow together."""
        return net(self.pv_capital + self.pv_renewals, self.pv_residual - self.pv_running)

    @property
    def npu(self) -> Floats:
        """Net prevented damage, an NPV: the present value prevented, less the present cost."""
        return net(self.pv_prevented, self.pv_cost)

    @property
    def bcr(self) -> Floats:
        """The benefit-cost ratio, `pv_prevented` / `pv_cost`, where the cost is above zero."""
        return ratio(self.pv_prevented, self.pv_cost, self.pv_cost > 0)

    @property
    def break_even_factor(self) -> Floats:
        """The switching value of a factor on all frequencies: `pv_cost` / `pv_prevented`."""
        factor = ratio(self.pv_cost, self.pv_prevented, self.pv_prevented != 0)
        return np.where(factor >= 0, factor, np.nan)

    @property
    def prevented_over_period(self) -> Floats:
        """The sum of the prevented damage, undiscounted, as the cost ceiling takes it."""
        return self.prevented.sum(axis=1)

    @property
    def capital_share(self) -> Floats:
        """The prices as a share of `prevented_over_period`."""
        prevented = self.prevented_over_period
        return ratio(self.capital_cost, prevented, prevented > 0)

    def exceeds_ceiling(self, ceiling: float) -> Flags:
        """Whether the prices are more than this share of `prevented_over_period`."""
        highest_price = ceiling * np.maximum(self.prevented_over_period, 0)
        return self.capital_cost > highest_price * (1 + ROUNDING)

    @property
    def cost(self) -> Floats:
        """All flows but the prevented damage, in years 0 to N."""
        return self.dated + self.running

    @property
    def spend(self) -> Floats:
        """Money paid in years 0 to N. Residual value is a credit on paper, and no budget item."""
        paid = (flow for kind, flow in self.cash.dated.items() if kind not in self.cash.on_paper)
        return sum(paid, self.running)

    @property
    def discounted(self) -> Floats:
        """Each year's net flow in today's money, for years 0 to N."""
        yearly = (self.prevented - self.running) * np.append(0.0, self.finance.flow_factors)
        return yearly - self.dated * self.finance.purchase_factors

    @property
    def cumulative(self) -> Floats:
        """The running total of `discounted`, which ends at NPU."""
        return self.discounted.cumsum(axis=1)

    @property
    def payback_year(self) -> Floats:
        """Discounted payback: the first year from which `cumulative` stays at or above zero."""
        rounding = ROUNDING * np.abs(self.discounted).cumsum(axis=1)
        in_deficit = self.cumulative < -rounding
        after_last_deficit = (in_deficit * np.arange(1, self.finance.years + 2)).max(axis=1)
        return np.where(in_deficit[:, -1], np.nan, after_last_deficit)

    @cached_property
    def flows(self) -> Floats:
        """As (rows, 2 N + 1): the net cash flow at each of `finance.times`. Positive is gained."""
        return self.cash.net

    @cached_property
    def irr(self) -> tuple[Floats, Ints]:
        """The internal rate of return, with the `IrrStatus` that says why there may be none."""
        return internal_rates(self.flows, self.finance.times)


def appraise_each(facility: Facility) -> Appraisals:
    """A row for each measure: bought alone at its stated start, without any prerequisite."""
    calendar, today = facility.calendar, facility.calendar.empty_plan()
    works = calendar.works_from(calendar.all_candidates_plan()) <= facility.finance.years
    return Appraisals(
        facility.finance,
        capital_cost=facility.costs.capital * ~calendar.installed,
        annual_cost=calendar.marginal_change(facility.costs.annual, today) * works,
        prevented_per_year=facility.losses.marginal_prevented(today) * works,
        cash=facility.ledger.cash_flow_of_each(),
    )


def appraise_plans(facility: Facility, plans: Sequence[Plan]) -> Appraisals:
    """A row for each plan: its measures together, so that no damage is prevented twice."""
    calendar, costs = facility.calendar, facility.costs
    finished = [calendar.works_from(plan) <= facility.finance.years for plan in plans]
    return Appraisals(
        facility.finance,
        capital_cost=np.array([costs.capital @ (plan > 0) for plan in plans]),
        annual_cost=np.array([calendar.change(costs.annual, working) for working in finished]),
        prevented_per_year=np.array([facility.losses.prevented(working) for working in finished]),
        cash=facility.ledger.cash_flow_of(list(plans)),
    )
