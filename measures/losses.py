"""What accidents cost in one year, with any set of measures in service.

A *line* is one amount of money, or one count of people, in one scenario. Its *stake* is what it
brings in a year with no measure: frequency x amount. A *link* joins a measure to a line, and leaves
a *share* of it. Measures act independently, so for a set S

    expected[line] = stake[line] x product over m in S of share[m, line]

Arrays over lines, links or measures may have batch axes in front, such as a simulation's draws.
Installed measures are part of today, so what is prevented is always a change against them.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from damage.arrays import NONE, Flags, Floats, Ints, product_by, ratio, read_only, sum_by
from damage.lines import Lines
from damage.scenarios import Scenarios
from measures.consequences import ConsequenceTable, line_factors
from measures.effects import EffectLinks, Effects, Target
from measures.plan import Bought, Calendar


@dataclass(frozen=True, eq=False)
class Individuals:
    """For individual risk: lines that each count one person's chance of death, at their `place`."""

    place: Ints
    lines: Lines
    reach: EffectLinks
    consequences: tuple[ConsequenceTable, ...]


@dataclass(frozen=True, eq=False)
class Losses:
    """The scenarios with their lines, and what each measure does to them."""

    scenarios: Scenarios
    lines: Lines
    effects: Effects
    remaining: Floats
    """As (effects,): the share that each leaves when its measure works."""
    reach: EffectLinks
    reliability: Floats
    """As (measures,): the share of events in which each works."""
    calendar: Calendar
    period: int | None
    """On the period basis, the years in which each top-level scenario happens once."""
    consequences: tuple[ConsequenceTable, ...] = ()
    individuals: Individuals | None = None

    @cached_property
    def at_stated_frequencies(self) -> "Losses":
        """The same on the frequency basis, on which lives are always judged."""
        return self if self.period is None else replace(self, period=None)

    @cached_property
    def for_individuals(self) -> "Losses":
        """The same accidents and measures, with the lines of `individuals` as its lines."""
        people = self.individuals
        assert people is not None
        return replace(
            self,
            lines=people.lines,
            reach=people.reach,
            consequences=people.consequences,
            period=None,
        )

    @cached_property
    def physical(self) -> list[int]:
        """The measures that change a hazard's inputs, and so do not simply multiply."""
        return sorted({m for table in self.consequences for m in table.measures.tolist()})

    # With no measure

    @cached_property
    def weights(self) -> Floats:
        """As (scenarios,): events a year, or for a curve's point its weight of integration."""
        return read_only(self.scenarios.weights(self.period))

    @cached_property
    def stakes(self) -> Floats:
        """As (lines,): expected money or people a year, before the shares that measures leave."""
        stakes = self.weights[..., self.lines.scenario] * self.lines.whole_amount
        if self.lines.split:
            stakes = stakes * self.lines.portions(self.scenarios.commoner_share)
        return read_only(stakes)

    @cached_property
    def money_stakes(self) -> Floats:
        """The `stakes` that are money, with zero for each count of people."""
        return read_only(self.stakes * self.lines.is_money)

    @property
    def stated_weights(self) -> Floats:
        """The `weights`, with zero below a branch whose physical limit is not crossed."""
        switched_on = self.switched_on(self.calendar.flags_for())
        return self.weights * self.scenarios.tree.accumulate_from_roots(np.multiply, switched_on)

    @property
    def stated_amounts(self) -> Floats:
        """As (lines,): money or people in one event with no measure, not even an installed one."""
        no_measure = self.calendar.flags_for()
        factors = line_factors(self.consequences, no_measure, len(self.lines), per_event=True)
        return self.lines.amount * factors

    # The share that measures leave

    @cached_property
    def shares(self) -> Floats:
        """As (links,): the mean residual share, 1 - reliability x (1 - share when working)."""
        when_working = self.reach.shares(self.remaining)
        if (self.reliability == 1).all():
            return when_working
        reliability = self.reliability[self.reach.measure]
        return reliability * when_working + (1 - reliability)

    @cached_property
    def event_shares(self) -> Floats:
        """As (links,): the share of one event's amount that is left when the measure works."""
        is_of_frequency = self.effects.target == Target.FREQUENCY
        return self.reach.shares(np.where(is_of_frequency, 1, self.remaining))

    def residual_fraction(self, bought: Bought) -> Floats:
        """As (lines,): the residual risk with these measures in place, as a share of each stake."""
        fraction = self.fraction_by_effects(self.calendar.in_service(bought))
        return fraction * self.fraction_by_physics(bought) if self.consequences else fraction

    @cached_property
    def residual_fraction_today(self) -> Floats:
        """The `residual_fraction` with only the installed measures."""
        return read_only(self.residual_fraction(self.calendar.empty_plan()))

    def fraction_by_effects(self, serving: Flags) -> Floats:
        """As (lines,): the product of the shares of exactly these measures' links."""
        links = np.flatnonzero(serving[self.reach.measure])
        return product_by(self.shares.take(links, axis=-1), self.reach.line[links], len(self.lines))

    def fraction_by_physics(self, bought: Bought) -> Floats:
        """As (lines,): the share that the hazards' tables give; 1 for a line that has none."""
        return line_factors(self.consequences, self.calendar.in_service(bought), len(self.lines))

    def switched_on(self, working: Flags) -> Floats:
        """As (scenarios,): 0 for a branch whose limit is not crossed when these work; else 1."""
        is_on = np.ones(len(self.scenarios))
        for table in self.consequences:
            is_on[table.scenarios] = table.switched_on[table.row(working)]
        return is_on

    # Expected losses

    def expected(self, bought: Bought) -> Floats:
        """As (lines,): money or people a year, with these measures in place."""
        return self.stakes * self.residual_fraction(bought)

    def annual_damage(self, bought: Bought) -> Floats:
        """The expected loss in money a year, with these measures in place."""
        return np.asarray((self.money_stakes * self.residual_fraction(bought)).sum(axis=-1))

    def today_by_event(self) -> tuple[Floats, Floats]:
        """Today's events a year as (scenarios,), and the mean amount in one of them as (lines,)."""
        installed, effects, tree = self.calendar.installed, self.effects, self.scenarios.tree
        if not installed.any():
            return self.stated_weights, self.stated_amounts
        acting = installed[effects.measure] & (effects.target == Target.FREQUENCY)
        effect_shares = 1 - self.reliability[effects.measure] * (1 - self.remaining)
        # Slot 0 gathers the effects on every scenario, which act on the top-level ones.
        shares = product_by(effect_shares[acting], effects.scenario[acting] + 1, len(tree) + 1)
        node_shares = shares[1:] * np.where(tree.parent == NONE, shares[0], 1.0)
        events = self.weights * tree.accumulate_from_roots(
            np.multiply, node_shares * self.switched_on(installed)
        )
        line_events = events[self.lines.scenario]
        amounts = ratio(self.expected(self.calendar.empty_plan()), line_events, line_events > 0)
        return events, np.where(line_events > 0, amounts, self.stated_amounts)

    def prevented_fraction(self, bought: Bought) -> Floats:
        """As (lines,): the share of each stake that these measures remove from today's."""
        return self.residual_fraction_today - self.residual_fraction(bought)

    def prevented(self, bought: Bought, stakes: Floats | None = None) -> Floats:
        """What these measures prevent in a year: of money, or of other `stakes` as (lines,)."""
        stakes = self.money_stakes if stakes is None else stakes
        return np.asarray((stakes * self.prevented_fraction(bought)).sum(axis=-1))

    def marginal_prevented(self, bought: Bought, stakes: Floats | None = None) -> Floats:
        """As (measures,): what each prevents in a year beside the others in `bought`.

        That is the loss with the others alone, less the loss with the others and itself.
        """
        stakes = self.money_stakes if stakes is None else stakes
        if stakes is self.money_stakes and not bought.any():
            return self._prevented_alone.copy()
        return self._marginal_prevented(bought, stakes)

    @cached_property
    def _prevented_alone(self) -> Floats:
        return self._marginal_prevented(self.calendar.empty_plan(), self.money_stakes)

    def _marginal_prevented(self, bought: Bought, stakes: Floats) -> Floats:
        calendar, serving = self.calendar, self.calendar.in_service(bought)
        at_stake = stakes * self.fraction_by_physics(bought) if self.consequences else stakes
        by_link = at_stake[..., self.reach.line] * (1 - self.shares)
        if serving.any():
            by_link = by_link * self._fraction_by_others(serving)
        prevented = sum_by(by_link, self.reach.measure, calendar.count)
        # These do not just multiply, so each is evaluated with and without itself.
        for measure in {*self.physical, *calendar.replacing}:
            itself = calendar.flags_for(measure)
            without = self.residual_fraction((bought > 0) & ~itself)
            with_it = self.residual_fraction((bought > 0) | itself)
            prevented[..., measure] = (stakes * (without - with_it)).sum(axis=-1)
        prevented[..., calendar.installed] = 0
        return prevented

    def _fraction_by_others(self, serving: Flags) -> Floats:
        """As (links,): the share of its line that the other measures in service leave."""
        line, is_serving, count = self.reach.line, serving[self.reach.measure], len(self.lines)
        # A share of zero cannot be divided out again, so those are counted apart.
        is_zero = (is_serving & (self.shares == 0)).astype(float)
        divisor = np.where(is_serving & (self.shares != 0), self.shares, 1.0)
        another_is_zero = sum_by(is_zero, line, count)[..., line] > is_zero
        product_of_others = product_by(divisor, line, count)[..., line] / divisor
        return np.where(another_is_zero, 0.0, product_of_others)

    def most_prevented(self, stakes: Floats) -> Floats:
        """As (measures,): upper bounds, such that no set prevents more than its members' sum.

        `stakes` is (lines,), in money or people a year, and the bounds are in the same unit.
        """
        reach, count = self.reach, self.calendar.count
        today = stakes * self.residual_fraction_today
        removed = sum_by(today[reach.line] * np.maximum(1 - self.shares, 0), reach.measure, count)
        # What an installed measure adds to damage, its replacement may take away.
        worsened = sum_by(today[reach.line] * (self.shares > 1), reach.measure, count)
        for table in self.consequences:
            removed[table.measures] += today[table.lines].sum()
            worsened[table.measures] += today[table.lines].sum()
        replacement, replaced = self.calendar.replaces.T
        return removed + sum_by(worsened[replaced], replacement, count)

    @property
    def has_diminishing_returns(self) -> bool:
        """Whether prevention is surely submodular: none prevents more beside others than alone."""
        return not (self.consequences or self.calendar.replacing or (self.shares > 1).any())
