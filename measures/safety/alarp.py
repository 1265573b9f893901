"""The life test: whether a measure is reasonably practicable, as the UK's HSE judges it.

harm = deaths x value of life + the lines priced per injured
net cost = present costs - present prevented damage, without the lines that price people
A measure is called for when harm falls and net cost <= disproportion x present harm prevented.
"""

from dataclasses import dataclass

import numpy as np

from damage.arrays import Flags, Floats, ratio
from damage.lines import People
from measures.facility import Facility
from measures.ledger import Ledger
from measures.model import Model
from measures.plan import Plan
from measures.portfolio.changes import Changes
from measures.rules import EffectUnknown, Unpriced


@dataclass(frozen=True)
class LifeValues:
    value_of_life: float
    disproportion: float
    life_component: int

    def harm(self, model: Model) -> Floats:
        """What one unit of each line is worth as harm. Only the counts of people have any."""
        lines, size = model.losses.lines, len(model.losses.scenarios)
        is_injured = lines.counts(People.INJURED)
        priced = lines.by_scenario(
            lines.amount, lines.is_money & (lines.per == People.INJURED), size
        )
        injured = lines.by_scenario(lines.amount, is_injured, size)
        per_injured = np.nan_to_num(ratio(priced, injured, injured > 0))[lines.scenario]
        return self.value_of_life * lines.counts(People.FATALITIES) + per_injured * is_injured

    def other_money(self, model: Model) -> Flags:
        """The lines of money that price nobody's life or injury, which would then count twice."""
        lines = model.losses.lines
        prices_people = np.isin(lines.per, (People.FATALITIES, People.INJURED))
        return lines.is_money & ~prices_people & (lines.component != self.life_component)

    def ledger(self, model: Model) -> Ledger:
        """The ledger whose net value is disproportion x present harm prevented - net cost."""
        model = model.at_stated_frequencies
        # A measure exactly on the line is called for, so the search must prefer to have it.
        weight = self.disproportion * (1 + 1e-10)
        unit_values = weight * self.harm(model) + self.other_money(model)
        return model.ledger.valuing(model.losses.stakes * unit_values)


@dataclass(frozen=True, eq=False)
class LifeTest:
    """For each measure. Both costs are NaN without a price."""

    lives_per_year: Floats
    discounted_lives: Floats
    pv_cost: Floats
    net_cost: Floats
    justified_spend: Floats
    effect_unknown: Flags
    """Where so, the figures count that effect as the model does, and must not be shown."""

    @property
    def cost_per_life(self) -> Floats:
        return ratio(self.pv_cost, self.discounted_lives, self.discounted_lives > 0)

    @property
    def net_cost_per_life(self) -> Floats:
        return ratio(self.net_cost, self.discounted_lives, self.discounted_lives > 0)

    @property
    def protects(self) -> Flags:
        return (self.lives_per_year > 0) | (self.justified_spend > 0)

    @property
    def called_for(self) -> Flags:
        return (self.justified_spend > 0) & (self.net_cost <= self.justified_spend * (1 + 1e-12))


def life_test(model: Model, values: LifeValues, plan: Plan | None) -> LifeTest:
    """Each measure as a change to the plan; without one, alone. At the stated frequencies."""
    model = model.at_stated_frequencies
    changes = Changes.alone(model) if plan is None else Changes.to(model, plan)
    deaths = model.losses.stakes * model.losses.lines.counts(People.FATALITIES)
    harm = model.losses.stakes * values.harm(model)
    cost = np.where(changes.having_rule(Unpriced), np.nan, changes.pv_cost())

    def present_value(stakes: Floats, *, growing: bool = True) -> Floats:
        ledger = model.ledger.valuing(stakes, growing=growing)
        return changes.valued_by(ledger).pv_prevented()

    finance = model.finance
    return LifeTest(
        lives_per_year=_beyond_rounding(changes.prevented(deaths), deaths.sum()),
        discounted_lives=_beyond_rounding(
            present_value(deaths, growing=False), deaths.sum() * finance.flow_factors.sum()
        ),
        pv_cost=cost,
        net_cost=cost - present_value(model.losses.stakes * values.other_money(model)),
        justified_spend=values.disproportion
        * _beyond_rounding(present_value(harm), harm.sum() * finance.damage_annuity),
        effect_unknown=changes.having_rule(EffectUnknown),
    )


def _beyond_rounding(change: Floats, whole: float) -> Floats:
    return np.where(np.abs(change) > 1e-13 * whole, change, 0.0)


def expected_deaths(model: Facility, plan: Plan | Flags) -> float:
    losses = model.losses.at_stated_frequencies
    return float(losses.expected(plan) @ losses.lines.counts(People.FATALITIES))


def replaced_unknowns(model: Model, plan: Plan) -> Flags:
    """The installed measures that the plan replaces, and whose unknown effects reach people."""
    reach, lines = model.losses.reach, model.losses.lines
    counts_harm = lines.counts(People.FATALITIES) | lines.counts(People.INJURED)
    links = reach.link[model.losses.effects.unknown[reach.effect]]
    links = links[(counts_harm & (lines.amount > 0))[reach.line[links]]]
    replaced = model.calendar.installed & ~model.calendar.in_service(plan)
    return replaced & model.calendar.flags_for(*reach.measure[links].tolist())


def adding_deaths(model: Model, plan: Plan) -> Flags:
    """The plan's measures that raise expected deaths, given the rest."""
    model = model.at_stated_frequencies
    deaths = model.losses.stakes * model.losses.lines.counts(People.FATALITIES)
    return (plan > 0) & (
        model.losses.marginal_prevented(plan, deaths) < -1e-12 * expected_deaths(model, plan)
    )
