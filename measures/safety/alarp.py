"""The life test: the test of gross disproportion, by which the UK's HSE judges ALARP.

A risk is ALARP, as low as reasonably practicable, when no further measure is called for:

harm = deaths x value of life + the lines priced per injured
net cost = present costs - present prevented damage, without the lines that price people
a measure is called for when harm falls and net cost <= disproportion x present harm prevented.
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
from measures.tolerances import LAST_DIGITS, NEGLIGIBLE, ROUNDING


@dataclass(frozen=True)
class LifeValues:
    """How harm to people is weighed against money."""

    value_of_life: float
    """The value of preventing a fatality (VPF), in money."""
    disproportion: float
    """The gross disproportion factor: how many times the harm prevented a measure may cost."""
    life_component: int
    """The position of the damage component in which the study itself prices lives."""

    def harm(self, model: Model) -> Floats:
        """As (lines,): the harm, in money, of one unit of each line. Only people have any.

        A death is worth `value_of_life`. An injury is worth its scenario's money that is priced per
        injured person, divided by the number injured.
        """
        lines, scenario_count = model.losses.lines, len(model.losses.scenarios)
        counts_injured = lines.counts(People.INJURED)
        prices_injury = lines.is_money & (lines.per == People.INJURED)
        injury_cost = lines.by_scenario(lines.amount, prices_injury, scenario_count)
        injured = lines.by_scenario(lines.amount, counts_injured, scenario_count)
        cost_per_injury = np.nan_to_num(ratio(injury_cost, injured, injured > 0))[lines.scenario]
        counts_deaths = lines.counts(People.FATALITIES)
        return self.value_of_life * counts_deaths + cost_per_injury * counts_injured

    def other_money(self, model: Model) -> Flags:
        """As (lines,): the money that prices no life or injury. The rest is already in `harm`."""
        lines = model.losses.lines
        prices_people = np.isin(lines.per, (People.FATALITIES, People.INJURED))
        return lines.is_money & ~prices_people & (lines.component != self.life_component)

    def ledger(self, model: Model) -> Ledger:
        """The ledger whose net value is disproportion x present harm prevented - net cost."""
        model = model.at_stated_frequencies
        # A measure exactly on the line is called for, so the search must prefer to have it.
        weight = self.disproportion * (1 + NEGLIGIBLE)
        unit_values = weight * self.harm(model) + self.other_money(model)
        return model.ledger.valuing(model.losses.stakes * unit_values)


@dataclass(frozen=True, eq=False)
class LifeTest:
    """The test's figures, each as (measures,). Both costs are NaN for a measure without a price."""

    lives_per_year: Floats
    """The fall in potential loss of life (PLL) once the measure works, in deaths a year."""
    discounted_lives: Floats
    """The deaths prevented over the period, discounted like money, but without growth."""
    pv_cost: Floats
    net_cost: Floats
    """`pv_cost`, less the present value of the `LifeValues.other_money` that is prevented."""
    justified_spend: Floats
    """The disproportion factor x the present value of the harm prevented, in money."""
    effect_unknown: Flags
    """Where so, the figures count that effect as the model does, and must not be shown."""

    @property
    def cost_per_life(self) -> Floats:
        """The gross cost of averting a fatality (GCAF); NaN where no life is saved."""
        return ratio(self.pv_cost, self.discounted_lives, self.discounted_lives > 0)

    @property
    def net_cost_per_life(self) -> Floats:
        """The net cost of averting a fatality (NCAF); NaN where no life is saved."""
        return ratio(self.net_cost, self.discounted_lives, self.discounted_lives > 0)

    @property
    def protects(self) -> Flags:
        """Whether each measure lowers deaths, or harm as a whole."""
        return (self.lives_per_year > 0) | (self.justified_spend > 0)

    @property
    def called_for(self) -> Flags:
        """Whether each is reasonably practicable: harm falls, and net cost <= justified spend."""
        is_proportionate = self.net_cost <= self.justified_spend * (1 + ROUNDING)
        return (self.justified_spend > 0) & is_proportionate


def life_test(model: Model, values: LifeValues, plan: Plan | None) -> LifeTest:
    """Test each measure as a change to the plan or, if that is None, alone on today's facility.

    Lives are judged at the stated frequencies, whatever the study's basis.
    """
    model = model.at_stated_frequencies
    losses, finance = model.losses, model.finance
    changes = Changes.alone(model) if plan is None else Changes.to(model, plan)
    deaths = losses.stakes * losses.lines.counts(People.FATALITIES)
    harm = losses.stakes * values.harm(model)
    pv_cost = np.where(changes.having_rule(Unpriced), np.nan, changes.pv_cost())

    def pv_prevented(stakes: Floats, *, growing: bool = True) -> Floats:
        ledger = model.ledger.valuing(stakes, growing=growing)
        return changes.valued_by(ledger).pv_prevented()

    discounted_lives = _beyond_rounding(
        pv_prevented(deaths, growing=False), deaths.sum() * finance.flow_factors.sum()
    )
    pv_harm_prevented = _beyond_rounding(pv_prevented(harm), harm.sum() * finance.damage_annuity)
    return LifeTest(
        lives_per_year=_beyond_rounding(changes.prevented(deaths), deaths.sum()),
        discounted_lives=discounted_lives,
        pv_cost=pv_cost,
        net_cost=pv_cost - pv_prevented(losses.stakes * values.other_money(model)),
        justified_spend=values.disproportion * pv_harm_prevented,
        effect_unknown=changes.having_rule(EffectUnknown),
    )


def _beyond_rounding(change: Floats, total: float) -> Floats:
    """Each change in a total, or zero where it is no more than that total's rounding."""
    return np.where(np.abs(change) > LAST_DIGITS * total, change, 0.0)


def potential_loss_of_life(model: Facility, plan: Plan | Flags) -> float:
    """The potential loss of life (PLL), in deaths a year, once the plan is finished."""
    losses = model.losses.at_stated_frequencies
    return float(losses.expected(plan) @ losses.lines.counts(People.FATALITIES))


def replaced_with_unknown_effects(model: Model, plan: Plan) -> Flags:
    """As (measures,): the installed ones that the plan replaces, with unknown effects on people."""
    reach, lines = model.losses.reach, model.losses.lines
    counts_casualties = lines.counts(People.FATALITIES) | lines.counts(People.INJURED)
    has_casualties = counts_casualties & (lines.amount > 0)
    unknown_links = reach.link[model.losses.effects.unknown[reach.effect]]
    casualty_links = unknown_links[has_casualties[reach.line[unknown_links]]]
    is_replaced = model.calendar.installed & ~model.calendar.in_service(plan)
    return is_replaced & model.calendar.flags_for(*reach.measure[casualty_links].tolist())


def measures_raising_pll(model: Model, plan: Plan) -> Flags:
    """As (measures,): the plan's measures that raise PLL, beside the rest of the plan."""
    model = model.at_stated_frequencies
    deaths = model.losses.stakes * model.losses.lines.counts(People.FATALITIES)
    marginal_lives_saved = model.losses.marginal_prevented(plan, deaths)
    return (plan > 0) & (marginal_lives_saved < -ROUNDING * potential_loss_of_life(model, plan))
