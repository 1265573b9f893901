"""The one owner of money over time. Every present value in the product comes from here.

    net value = sum of  stake x prevented fraction x profile x discount  over benefits, lines, years
              - sum of  amount x schedule x discount                     over dated flows, times
              - sum of  amount x change in service x profile x discount  over yearly flows, years

With the losses in money as its benefit, the net value is NPU. The appraisal, the cash flow, the
solver's objective and its bounds are all views of the same three lists.

A *price* is what is stated. What a measure *takes from a budget* and what it *costs* follow from
the flows, each of which says which budgets it counts in.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from damage.arrays import Floats, Ints, net, ratio, read_only, sum_by
from measures.costs import DatedFlow, FlowKind, Flows
from measures.finance import Finance
from measures.losses import Losses
from measures.plan import Bought, Calendar, Plan


@dataclass(frozen=True, eq=False)
class Benefit:
    """Losses whose prevention counts. Lines that time weighs differently need a benefit each."""

    stakes: Floats
    """As (lines,): what each line is worth in a year, with no measure."""
    profile: Floats
    """As (N,): the multiple of that in years 1 to N."""


@dataclass(frozen=True, eq=False)
class Annuity:
    """Present values of one unit a year, weighted by a profile over the years."""

    tails: Floats
    """As (N + 1,): from each year to the end of the period, and then zero."""

    def between(self, first: ArrayLike, until: ArrayLike) -> Floats:
        """For the years from `first` up to, and without, `until`."""
        return self.from_year(first) - self.from_year(until)

    def from_year(self, year: ArrayLike) -> Floats:
        """For this year and all that follow. A year beyond the period gives zero."""
        return self.tails[np.minimum(year, len(self.tails)) - 1]


@dataclass(frozen=True, eq=False)
class CashFlow:
    """Undiscounted money as (rows, N + 1), with a row for each measure or each plan.

    Dated flows stand at their times, 0 to N. The others stand in their years, 1 to N.
    """

    prevented: Floats
    dated: dict[FlowKind, Floats]
    yearly: dict[FlowKind, Floats]
    on_paper: frozenset[FlowKind]
    """The dated flows that count in the cost, but that no budget pays or receives."""

    @property
    def net(self) -> Floats:
        """As (rows, 2N + 1): money received at each of `Finance.times`. Paid is negative."""
        zero = np.zeros_like(self.prevented)
        yearly = self.prevented - sum(self.yearly.values(), zero)
        return np.hstack([-sum(self.dated.values(), zero), yearly[:, 1:]])


@dataclass(frozen=True, eq=False)
class Ledger:
    """Results are in today's money. They have the batch axes of the stakes and the amounts."""

    losses: Losses
    finance: Finance
    benefits: tuple[Benefit, ...]
    flows: Flows

    @property
    def calendar(self) -> Calendar:
        return self.losses.calendar

    def valuing(self, stakes: Floats, *, growing: bool = True) -> "Ledger":
        """The same costs, against other yearly `stakes` as (lines,), which may not grow."""
        profile = self.finance.damage_profile if growing else np.ones(self.finance.years)
        return replace(self, benefits=(Benefit(stakes, profile),))

    @cached_property
    def discounted_benefits(self) -> list[tuple[Floats, Annuity]]:
        """Each benefit's stakes as (lines,), with what a year of them is worth."""
        return [(one.stakes, self._annuity(one.profile)) for one in self.benefits]

    @cached_property
    def discounted_yearly_flows(self) -> list[tuple[Floats, Annuity]]:
        """Each yearly flow's amounts as (measures,), with what a year of them is worth."""
        return [(flow.amount, self._annuity(flow.profile)) for flow in self.flows.yearly]

    def _annuity(self, profile: Floats) -> Annuity:
        from_the_end = np.cumsum((profile * self.finance.flow_factors)[::-1])
        return Annuity(np.append(from_the_end[::-1], 0.0))

    def _stages(self, plan: Plan) -> list[tuple[int, int, Bought]]:
        return list(self.calendar.stages(plan, self.finance.years))

    # A whole plan

    def net_value(self, plan: Plan) -> Floats:
        """Present benefits less present costs."""
        return net(self.pv_prevented(plan), self.pv_cost(plan))

    def pv_prevented(self, plan: Plan) -> Floats:
        """The present value of what the plan prevents."""
        return np.asarray(self.pv_prevented_by_line(plan).sum(axis=-1))

    def pv_prevented_by_line(self, plan: Plan) -> Floats:
        """As (lines,): the present value of what the plan prevents of each."""
        stages = [(a, b, self.losses.prevented_fraction(at)) for a, b, at in self._stages(plan)]
        return _total(
            stakes * _total(annuity.between(a, b) * fraction for a, b, fraction in stages)
            for stakes, annuity in self.discounted_benefits
        )

    def pv_cost(self, plan: Plan) -> Floats:
        """The present value of all that the plan pays, less what it saves or gets back."""
        return net(self.pv_dated(plan).sum(axis=-1), -self._pv_yearly(plan).sum(axis=-1))

    def pv_cost_by_measure(self, plan: Plan) -> Floats:
        """As (measures,). The running cost that a replacement ends is the replaced one's saving."""
        return self.pv_dated(plan) + self._pv_yearly(plan)

    def pv_dated(self, starts: Plan) -> Floats:
        """As (measures,): the present value of each one's dated flows, if it starts then.

        `starts` may have several rows, and the result then has them too.
        """
        return _total(flow.amount * self._pv_per_unit(flow, starts) for flow in self.flows.dated)

    def _pv_per_unit(self, flow: DatedFlow, starts: Plan) -> Floats:
        values = np.zeros(starts.shape)
        for year in _years_in(starts):
            if (flow, year) not in self._pv_by_start:
                self._pv_by_start[flow, year] = flow.schedule(year) @ self.finance.purchase_factors
            values = np.where(starts == year, self._pv_by_start[flow, year], values)
        return values

    @cached_property
    def _pv_by_start(self) -> dict[tuple[DatedFlow, int], Floats]:
        return {}

    def _pv_yearly(self, plan: Plan) -> Floats:
        works_from, stops_in = self.calendar.works_from(plan), self.calendar.stops_in(plan)
        return _total(
            amount * annuity.between(works_from, stops_in)
            for amount, annuity in self.discounted_yearly_flows
        )

    # Each measure, beside a plan's others

    def marginal_values(self, plan: Plan, starts: Plan | None = None) -> tuple[Floats, Floats]:
        """As (measures,) each: the present benefit and the present cost that a measure adds.

        It starts as in `starts`: by default as in the plan, or else in its own year. Several rows
        of starts give several rows of figures.
        """
        if starts is None:
            starts = np.where(plan > 0, plan, self.calendar.plan_of(plan == 0))
        works_from = self.calendar.works_from(starts)
        prevented, running = np.zeros(1), np.zeros(1)
        for first, until, working in self._stages(plan):
            since = np.clip(works_from, first, until)
            for stakes, annuity in self.discounted_benefits:
                yearly = self.losses.marginal_prevented(working, stakes)
                prevented = prevented + annuity.between(since, until) * yearly
            for amount, annuity in self.discounted_yearly_flows:
                yearly = self.calendar.marginal_change(amount, working)
                running = running + annuity.between(since, until) * yearly
        return prevented, net(self.pv_dated(starts), -running)

    def marginal_net_value(self, plan: Plan, starts: Plan | None = None) -> Floats:
        """As (measures,): the one of the `marginal_values` less the other."""
        return net(*self.marginal_values(plan, starts))

    def break_even_price(self, plan: Plan) -> Floats:
        """As (measures,): the price at which each adds nothing to a plan; NaN if there is none.

        Cost is linear in the price, so this is (benefit - other costs) / cost of a unit of price.
        """
        starts = self.calendar.all_candidates_plan()
        priced = [(f, self._pv_per_unit(f, starts)) for f in self.flows.dated if f.follows_price]
        per_unit = _total(unit for _flow, unit in priced)
        prevented, cost = self.marginal_values(plan, starts)
        other_costs = net(cost, _total(flow.amount * unit for flow, unit in priced))
        return ratio(net(prevented, other_costs), per_unit, per_unit > 0)

    def most_gained(self, starts: Plan) -> Floats:
        """As (measures,): a figure such that no plan's net value exceeds its members' sum.

        It holds for plans in which the members start as in `starts`.
        """
        works_from, (new, old) = self.calendar.works_from(starts), self.calendar.replaces.T
        gain = -self.pv_dated(starts)
        for most, (_stakes, annuity) in zip(
            self._most_prevented, self.discounted_benefits, strict=True
        ):
            gain = gain + most * annuity.from_year(works_from)
        for amount, annuity in self.discounted_yearly_flows:
            most_saved = sum_by(np.maximum(amount[old], 0), new, self.calendar.count)
            gain = gain - (amount - most_saved) * annuity.from_year(works_from)
        return gain

    @cached_property
    def _most_prevented(self) -> list[Floats]:
        return [self.losses.most_prevented(benefit.stakes) for benefit in self.benefits]

    @property
    def pv_at_stake(self) -> float:
        """The present value of today's losses over the whole period."""
        today = self.losses.residual_fraction_today
        return sum(
            float(a.from_year(1) * (stakes @ today)) for stakes, a in self.discounted_benefits
        )

    # Budgets

    @cached_property
    def counted_price(self) -> Floats:
        """As (measures,): what each counts against the cap on all purchases.

        The rules take it that no purchase makes room in a budget, so a credit may not exceed the
        payments that it is set against.
        """
        return read_only(_total(f.amount for f in self.flows.dated if f.in_total_budget))

    @cached_property
    def counted_running_cost(self) -> Floats:
        """As (measures,): what each counts against the cap on running costs."""
        return read_only(_total(f.amount for f in self.flows.yearly if f.in_running_budget))

    def budget_draw(self, plan: Plan) -> Floats:
        """As (measures, N): what each takes from the budgets of years 1 to N."""
        paid = (_payments(flow, plan) for flow in self.flows.dated if flow.in_yearly_budgets)
        return _total(paid)[:, :-1]

    # Undiscounted cash flows

    def dated_payments(self, plan: Plan) -> Floats:
        """As (measures, N + 1): all of each one's dated flows, at times 0 to N."""
        return _total(_payments(flow, plan) for flow in self.flows.dated)

    @property
    def _on_paper(self) -> frozenset[FlowKind]:
        return frozenset(flow.kind for flow in self.flows.dated if not flow.in_yearly_budgets)

    def cash_flow_of_each(self) -> CashFlow:
        """Every measure alone, from its own start, with only its own costs and effects."""
        calendar, today = self.calendar, self.calendar.empty_plan()
        starts = calendar.all_candidates_plan()
        works = np.arange(self.finance.years + 1) >= calendar.works_from(starts)[:, None]

        def over_time(yearly: Floats, profile: Floats) -> Floats:
            return yearly[:, None] * works * np.append(0.0, profile)

        return CashFlow(
            _total(
                over_time(self.losses.marginal_prevented(today, one.stakes), one.profile)
                for one in self.benefits
            ),
            {flow.kind: _payments(flow, starts) for flow in self.flows.dated},
            {
                flow.kind: over_time(calendar.marginal_change(flow.amount, today), flow.profile)
                for flow in self.flows.yearly
            },
            self._on_paper,
        )

    def cash_flow_of(self, plans: list[Plan]) -> CashFlow:
        """The measures of each plan together, so that no loss is prevented twice."""
        shape = len(plans), self.finance.years + 1
        found = CashFlow(
            np.zeros(shape),
            {flow.kind: np.zeros(shape) for flow in self.flows.dated},
            {flow.kind: np.zeros(shape) for flow in self.flows.yearly},
            self._on_paper,
        )
        for row, plan in enumerate(plans):
            for dated in self.flows.dated:
                found.dated[dated.kind][row] = _payments(dated, plan).sum(axis=0)
            for first, until, working in self._stages(plan):
                years, in_profile = (row, slice(first, until)), slice(first - 1, until - 1)
                for one in self.benefits:
                    prevented = self.losses.prevented(working, one.stakes)
                    found.prevented[years] += prevented * one.profile[in_profile]
                for flow in self.flows.yearly:
                    change = self.calendar.change(flow.amount, working)
                    found.yearly[flow.kind][years] = change * flow.profile[in_profile]
        return found


def _payments(flow: DatedFlow, starts: Plan) -> Floats:
    """As (measures, N + 1), at times 0 to N."""
    paid = np.zeros_like(flow.schedule(1))
    for year in _years_in(starts):
        starting = np.flatnonzero(starts == year)
        paid[starting] = flow.amount[starting, None] * flow.schedule(year)[starting]
    return paid


def _years_in(starts: Ints) -> set[int]:
    return set(starts[starts > 0].tolist())


def _total(terms: Iterator[Floats]) -> Floats:
    """Their sum. A lone term is given back as it is, which saves copying a large batch."""
    return sum(terms, start=next(terms))
