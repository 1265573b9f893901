"""A study as arrays, and the one evaluation of damage and of NPU that everything else uses."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from damage.arrays import NONE, Flags, Floats, Ints, locked, net, product_by, ratio, sum_by
from damage.lines import Lines
from damage.scenarios import Scenarios
from measures.consequences import ConsequenceTable, line_factors
from measures.costs import Costs, Purchases
from measures.effects import Effects, Reach, Target
from measures.finance import Finance
from measures.hierarchy import Protection
from measures.plan import Bought, Calendar, Plan
from measures.rules import EffectUnknown, Incomplete, Rule, Rules, prerequisites_of


@dataclass(frozen=True, eq=False)
class Individuals:
    """Lines that each count one person's chance of death at a place."""

    place: Ints
    lines: Lines
    reach: Reach
    consequences: tuple[ConsequenceTable, ...]


@dataclass(frozen=True, eq=False)
class Model:
    """A what-if or a batch of draws is the same model with some of its fields replaced.

    Installed measures are part of today, so every figure here is a change against them.
    """

    scenarios: Scenarios
    lines: Lines
    effects: Effects
    remaining: Floats
    """The share that each effect leaves."""
    reach: Reach
    reliability: Floats
    """The share of events in which each measure works."""
    costs: Costs
    finance: Finance
    calendar: Calendar
    rules: Rules
    protection: Protection
    period: int | None
    """On the period basis, the years in which each top-level scenario happens once."""
    consequences: tuple[ConsequenceTable, ...] = ()
    individuals: Individuals | None = None
    valuation: Floats | None = None
    """What a unit of each line is worth, if not 1 for money and nothing for people."""

    @cached_property
    def at_stated_frequencies(self) -> "Model":
        return self if self.period is None else replace(self, period=None)

    @cached_property
    def for_individuals(self) -> "Model":
        own = self.individuals
        assert own is not None
        return replace(
            self,
            lines=own.lines,
            reach=own.reach,
            consequences=own.consequences,
            period=None,
            valuation=None,
        )

    # Measures, plans and rules

    @property
    def count(self) -> int:
        """The number of measures."""
        return len(self.costs.lifetime)

    @property
    def nothing(self) -> Plan:
        return np.zeros(self.count, dtype=np.intp)

    def only(self, *measures: int) -> Flags:
        flags = np.zeros(self.count, dtype=bool)
        flags[list(measures)] = True
        return flags

    def with_prerequisites(self, chosen: Flags) -> Flags:
        """These measures, and those that would have to be bought for them."""
        return prerequisites_of(chosen, self.rules) & ~self.calendar.installed

    def stages(self, plan: Plan) -> list[tuple[int, int, Flags]]:
        return self.calendar.stages(plan, self.finance.years)

    @cached_property
    def last_starts(self) -> Ints:
        """The last year that leaves all payments within the plan, and a year of work."""
        calendar, years = self.calendar, self.finance.years
        paid_in_time = min(calendar.budget_years or years, years) + 1 - self.costs.paying_years
        return np.minimum(paid_in_time, years - calendar.build_years) * ~calendar.installed

    def under(self, *rules: Rule) -> "Model":
        """The model with these rules as well."""
        return replace(self, rules=self.rules + rules)

    def broken(self, plan: Plan) -> list[Rule]:
        return [rule for rule in self.rules if not rule.holds(self, plan)]

    def allows(self, plan: Plan) -> bool:
        return all(rule.holds(self, plan) for rule in self.rules)

    def bound_by(self, kind: type[Incomplete]) -> Flags:
        """The measures that have a rule of this kind."""
        return self.only(*(rule.measure for rule in self.rules if isinstance(rule, kind)))

    @cached_property
    def incomplete(self) -> Flags:
        """The measures with an unknown cost or effect. It counts as 0, which must not be shown."""
        return self.bound_by(Incomplete)

    @cached_property
    def effect_unknown(self) -> Flags:
        return self.bound_by(EffectUnknown)

    @cached_property
    def physical(self) -> list[int]:
        """The measures that change a hazard's inputs."""
        return sorted({m for table in self.consequences for m in table.measures.tolist()})

    def score(self, bought: Bought) -> float:
        return self.protection.score(self.calendar.in_service(bought))

    # One year, with some measures in place

    @cached_property
    def weights(self) -> Floats:
        return locked(self.scenarios.weights(self.period))

    @cached_property
    def yearly(self) -> Floats:
        """Each line's expected money or people a year, before the shares that measures leave."""
        yearly = self.weights[..., self.lines.scenario] * self.lines.whole_amount
        if self.lines.split:
            yearly = yearly * self.lines.portions(self.scenarios.commoner_share)
        return locked(yearly)

    @cached_property
    def yearly_money(self) -> Floats:
        return locked(
            self.yearly * (self.lines.is_money if self.valuation is None else self.valuation)
        )

    @cached_property
    def shares(self) -> Floats:
        """The share that each link of `reach` leaves: 1 - reliability x (1 - that when working)."""
        working = self.reach.shares(self.remaining)
        if (self.reliability == 1).all():
            return working
        reliability = self.reliability[self.reach.measure]
        return reliability * working + (1 - reliability)

    @cached_property
    def event_shares(self) -> Floats:
        """The share of one event's amount that each link leaves when its measure works."""
        return self.reach.shares(
            np.where(self.effects.target == Target.FREQUENCY, 1, self.remaining)
        )

    def left(self, bought: Bought) -> Floats:
        """The share of each line that is left."""
        left = self.left_by_effects(bought)
        return left * self.modelled(bought) if self.consequences else left

    @cached_property
    def _left_today(self) -> Floats:
        return self.left(self.nothing)

    def left_by_effects(self, bought: Bought) -> Floats:
        return self.product(self.shares, self.calendar.in_service(bought))

    def product(self, shares: Floats, serving: Flags) -> Floats:
        """Across measures, the shares that links leave of a line multiply."""
        active = np.flatnonzero(serving[self.reach.measure])
        return product_by(shares.take(active, axis=-1), self.reach.line[active], len(self.lines))

    def modelled(self, bought: Bought, *, per_event: bool = False) -> Floats:
        """The share of each line that the physics gives."""
        serving = self.calendar.in_service(bought)
        return line_factors(self.consequences, serving, len(self.lines), per_event=per_event)

    def switched_on(self, working: Flags) -> Floats:
        """0 for a branch whose limit is not crossed when exactly these measures work; else 1."""
        on = np.ones(len(self.scenarios))
        for table in self.consequences:
            on[table.scenarios] = table.switched_on[table.row(working)]
        return on

    @property
    def weights_before(self) -> Floats:
        """Each scenario's events a year as they are stated: with no measure at all."""
        return self.weights * self.scenarios.tree.down(np.multiply, self.switched_on(self.only()))

    @property
    def amounts_before(self) -> Floats:
        """Each line's money or people in one event as it is stated: with no measure at all."""
        none = self.only()
        return self.lines.amount * line_factors(
            self.consequences, none, len(self.lines), per_event=True
        )

    def today_by_event(self) -> tuple[Floats, Floats]:
        """Each scenario's events a year today, and each line's average amount in one of them."""
        installed, effects, tree = self.calendar.installed, self.effects, self.scenarios.tree
        if not installed.any():
            return self.weights_before, self.amounts_before
        acting = installed[effects.measure] & (effects.target == Target.FREQUENCY)
        left = 1 - self.reliability[effects.measure] * (1 - self.remaining)
        shares = product_by(left[acting], effects.scenario[acting] + 1, len(tree) + 1)
        own = shares[1:] * np.where(tree.parent == NONE, shares[0], 1.0)
        events = self.weights * tree.down(np.multiply, own * self.switched_on(installed))
        each = events[self.lines.scenario]
        amounts = ratio(self.expected(self.nothing), each, each > 0)
        return events, np.where(each > 0, amounts, self.amounts_before)

    def expected(self, bought: Bought) -> Floats:
        """Each line's expected money or people a year."""
        return self.yearly * self.left(bought)

    def annual_damage(self, bought: Bought) -> Floats:
        return np.asarray((self.yearly_money * self.left(bought)).sum(axis=-1))

    def prevented(self, bought: Bought, stakes: Floats | None = None) -> Floats:
        """What is prevented in a year, of money or of other yearly `stakes`."""
        stakes = self.yearly_money if stakes is None else stakes
        removed: Floats = stakes * (self._left_today - self.left(bought))
        return np.asarray(removed.sum(axis=-1))

    def added(self, bought: Bought, stakes: Floats | None = None) -> Floats:
        """What each measure prevents in a year on top of the others in place."""
        if stakes is None and not bought.any():
            return self._alone.copy()
        return self._added(bought, self.yearly_money if stakes is None else stakes)

    @cached_property
    def _alone(self) -> Floats:
        return self._added(self.nothing, self.yearly_money)

    def _added(self, bought: Bought, stakes: Floats) -> Floats:
        line, serving = self.reach.line, self.calendar.in_service(bought)
        if self.consequences:
            removed = (stakes * self.modelled(bought))[..., line] * (1 - self.shares)
        else:
            removed = stakes[..., line] * (1 - self.shares)
        if serving.any():
            removed = removed * self._left_by_others(serving)
        added = sum_by(removed, self.reach.measure, self.count)
        for measure in {*self.physical, *self.calendar.replacing}:
            own = self.only(measure)
            without, with_ = self.left((bought > 0) & ~own), self.left((bought > 0) | own)
            added[..., measure] = (stakes * (without - with_)).sum(axis=-1)
        added[..., self.calendar.installed] = 0
        return added

    def _left_by_others(self, serving: Flags) -> Floats:
        """For each link, what the measures in service but its own leave of its line."""
        line, active = self.reach.line, serving[self.reach.measure]
        # A share of zero cannot be divided out again, so those are counted apart.
        wipes = (active & (self.shares == 0)).astype(float)
        own = np.where(active & (self.shares != 0), self.shares, 1.0)
        others_wipe = sum_by(wipes, line, len(self.lines))[..., line] > wipes
        return np.where(others_wipe, 0.0, product_by(own, line, len(self.lines))[..., line] / own)

    def running_cost(self, bought: Bought) -> Floats:
        """A year's, less today's."""
        change = self.calendar.in_service(bought) * 1.0 - self.calendar.installed
        return np.asarray(self.costs.annual @ change)

    def added_running_cost(self, bought: Bought) -> Floats:
        """Each measure's on top of the others in place, less that of what it replaces."""
        added = self.costs.annual * ~self.calendar.installed
        for measure in self.calendar.replacing:
            own = self.only(measure)
            with_, without = (bought > 0) | own, (bought > 0) & ~own
            added[..., measure] = self.running_cost(with_) - self.running_cost(without)
        return added

    # The whole period

    @cached_property
    def _by_start(self) -> dict[int, Purchases]:
        return {}

    def _per_unit_price(self, year: int) -> Purchases:
        """With every measure starting in this year."""
        if year not in self._by_start:
            starts, build_years = np.full(self.count, year), self.calendar.build_years
            self._by_start[year] = self.costs.per_unit_price(self.finance, starts, build_years)
        return self._by_start[year]

    def purchases(self, plan: Plan) -> Purchases:
        first, later = np.zeros((2, self.count, self.finance.years + 1))
        for year in set(plan[plan > 0].tolist()):
            own, unit = np.flatnonzero(plan == year), self._per_unit_price(year)
            price = self.costs.capital[own, None]
            first[own], later[own] = price * unit.first[own], price * unit.later[own]
        return Purchases(first, later)

    def pv_per_unit_price(self, plan: Plan) -> Floats:
        """Each measure's payments and renewals, less its residual value."""
        values = np.zeros(plan.shape)
        for year in set(plan[plan > 0].tolist()):
            own = self._per_unit_price(year).total @ self.finance.purchase_factors
            values = np.where(plan == year, own, values)
        return values

    def pv_purchases(self, plan: Plan) -> Floats:
        return self.costs.capital * self.pv_per_unit_price(plan)

    def pv_cost(self, plan: Plan) -> Floats:
        running = self.finance.cost_from(self.calendar.works_from(plan))
        saved = self.finance.cost_from(self.calendar.stops_in(plan))
        return net(self.pv_purchases(plan).sum(axis=-1), self.costs.annual @ (saved - running))

    def pv_prevented(self, plan: Plan, stakes: Floats | None = None) -> Floats:
        worth = self.finance.damage_from
        return np.asarray(
            sum(
                (worth(first) - worth(until)) * self.prevented(working, stakes)
                for first, until, working in self.stages(plan)
            )
        )

    def npu_in_parts(self, plan: Plan) -> tuple[Floats, Floats]:
        """The present value that is prevented of each line, and each measure's present cost."""
        finance, today = self.finance, self._left_today
        removed = sum(
            (finance.damage_from(first) - finance.damage_from(until)) * (today - self.left(working))
            for first, until, working in self.stages(plan)
        )
        running = finance.cost_from(self.calendar.works_from(plan))
        saved = finance.cost_from(self.calendar.stops_in(plan))
        costs = self.pv_purchases(plan) + self.costs.annual * (running - saved)
        return self.yearly_money * removed, costs

    def npu(self, plan: Plan) -> Floats:
        return net(self.pv_prevented(plan), self.pv_cost(plan))

    def added_values(
        self, plan: Plan, starts: Plan | None = None, stakes: Floats | None = None
    ) -> tuple[Floats, Floats]:
        """The present damage that each measure prevents, and its present cost, beside the others.

        It starts as in `starts`: by default as in the plan, or else in its own year. Several rows
        of starts give several rows of figures.
        """
        if starts is None:
            starts = np.where(plan > 0, plan, self.calendar.plan_of(plan == 0))
        works_from, finance = self.calendar.works_from(starts), self.finance
        prevented, running = np.zeros(1), np.zeros(1)
        for first, until, working in self.stages(plan):
            since = np.clip(works_from, first, until)
            worth = finance.damage_from(since) - finance.damage_from(until)
            prevented = prevented + worth * self.added(working, stakes)
            worth = finance.cost_from(since) - finance.cost_from(until)
            running = running + worth * self.added_running_cost(working)
        return prevented, net(self.pv_purchases(starts), -running)

    def added_npu(self, plan: Plan, starts: Plan | None = None) -> Floats:
        return net(*self.added_values(plan, starts))

    @cached_property
    def worth_paying(self) -> Floats:
        return locked(self.worth_adding(self.nothing))

    def worth_adding(self, plan: Plan) -> Floats:
        """The capital cost at which each measure adds nothing to a plan; NaN if there is none.

        An unknown effect counts as none.
        """
        starts = self.calendar.plan_of(self.nothing == 0)
        per_unit, (prevented, cost) = (
            self.pv_per_unit_price(starts),
            self.added_values(plan, starts),
        )
        running = net(cost, self.costs.capital * per_unit)
        return ratio(net(prevented, running), per_unit, per_unit > 0)
