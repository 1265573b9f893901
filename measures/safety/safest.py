"""The best plan that meets every risk limit and takes all that is reasonably practicable."""

from collections.abc import Sequence
from dataclasses import replace

from measures.formulation.variables import Variables
from measures.model import Model
from measures.plan import Plan
from measures.portfolio.search import feasible
from measures.safety.limits import BREACH, Limit, NoMoreDeaths


def with_safety_constraints(model: Model, limits: Sequence[Limit]) -> Model:
    """The model with the limits on risk to life as rules, and with no rise in deaths allowed.

    The finished plan must meet the limits. So must each earlier year in which any plan can, the
    later years first.
    """
    constrained = model.with_rules(NoMoreDeaths(), *limits)
    earlier_stages = Variables(model, model.open_choice()).stages[:-1] if limits else []
    for stage in reversed(earlier_stages):
        sooner = constrained.with_rules(*(replace(limit, year=stage.first) for limit in limits))
        constrained = constrained if feasible(sooner) is None else sooner
    return constrained


def years_in_breach(model: Model, plan: Plan, limits: Sequence[Limit]) -> list[int]:
    """The years, counted from 1, in which the plan's residual risk is above any of the limits."""
    return [
        year
        for first, until, working in model.stages(plan)
        if any(limit.ratio(model, working) > BREACH for limit in limits)
        for year in range(first, until)
    ]
