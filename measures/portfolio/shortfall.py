"""How much more money would let a plan meet the rules."""

from collections.abc import Sequence

import numpy as np

from measures.formulation.program import Expression
from measures.model import Model
from measures.plan import Plan
from measures.portfolio.goals import Feasibility
from measures.portfolio.search import feasible, solve_checked
from measures.rules import Budget, PurchaseCap, YearlyBudget


def funded_in_year_one(model: Model) -> list[PurchaseCap]:
    """The caps that money added at the start would lift."""
    return [
        rule
        for rule in model.rules
        if isinstance(rule, Budget) or (isinstance(rule, YearlyBudget) and rule.since == 1)
    ]


def overrun(model: Model, plan: Plan, caps: Sequence[PurchaseCap]) -> float:
    """The most by which the plan passes any of these caps."""
    return max([0.0, *(float(cap.spent(model, plan).sum()) - cap.limit for cap in caps)])


def least_shortfall(model: Model, caps: Sequence[PurchaseCap]) -> float | None:
    """The least sum which, added to each of these caps, lets a plan meet every rule; or None."""
    others = model.with_only(tuple(rule for rule in model.rules if rule not in caps))
    if (plan := feasible(others)) is None:
        return None
    enough = overrun(model, plan, caps)
    x = Feasibility().formulated(others, others.open_choice())
    added = x.program.objective = Expression.of(x.program.variables(1), enough)
    for cap in caps:
        x.program.at_most(cap.spending(x) + added * -1, cap.limit)
    cheapest = solve_checked(others, x, np.inf)[0]
    return enough if cheapest is None else overrun(model, cheapest, caps)
