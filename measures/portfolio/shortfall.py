"""How much more money would let a plan meet the rules."""

import time
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from measures.formulation.highs import Status
from measures.formulation.program import Expression
from measures.model import Model
from measures.plan import Plan
from measures.portfolio.goals import Feasibility
from measures.portfolio.lazy_constraints import solve_checked
from measures.portfolio.search import feasible
from measures.rules import Budget, PurchaseCap, YearlyBudget


@dataclass(frozen=True)
class Shortfall:
    """Money that is enough, if it is added to each of some caps."""

    amount: float
    is_least: bool
    """Whether it is proven that less is not."""


def funded_in_year_one(model: Model) -> list[PurchaseCap]:
    """The caps that money added at the start would lift."""
    return [
        rule
        for rule in model.rules
        if isinstance(rule, Budget) or (isinstance(rule, YearlyBudget) and rule.since == 1)
    ]


def overrun(model: Model, plan: Plan, caps: Sequence[PurchaseCap]) -> float:
    """The most by which the plan passes any of these caps, in money; 0 if it keeps them all."""
    return max([0.0, *(float(cap.spent(model, plan).sum()) - cap.limit for cap in caps)])


def least_shortfall(model: Model, caps: Sequence[PurchaseCap], deadline: float) -> Shortfall | None:
    """Minimise s, such that spending <= limit + s for each of these caps and all other rules hold.

    Gives None if no sum is enough, and the least found if `deadline`, a reading of
    `time.monotonic`, passes. Raises UndecidedError if it has found none by then.
    """
    uncapped = model.with_only(tuple(rule for rule in model.rules if rule not in caps))
    if (plan := feasible(uncapped, deadline)) is None:
        return None
    plan = _without_costliest(uncapped, plan, deadline)
    x = Feasibility().formulated(uncapped, uncapped.open_choice())
    extra_money = Expression.of(x.program.variables(1), overrun(model, plan, caps))
    x.program.objective = extra_money
    for cap in caps:
        x.program.at_most(cap.spending(x) + extra_money * -1, cap.limit)
    cheapest = solve_checked(uncapped, x, deadline)
    amount = min(overrun(model, one, caps) for one in (plan, cheapest.plan) if one is not None)
    return Shortfall(amount, is_least=cheapest.status is Status.OPTIMAL)


def _without_costliest(model: Model, plan: Plan, deadline: float) -> Plan:
    """The plan without as many of its costliest measures as bisection finds the rules to spare.

    This is the answer to fall back on if the solver finds none in time.
    """
    costliest_first = np.argsort(-model.costs.capital * (plan > 0)).tolist()
    spared, too_many = 0, int(np.count_nonzero(plan)) + 1
    while too_many - spared > 1 and time.monotonic() < deadline:
        middle = (spared + too_many) // 2
        smaller = plan * ~model.calendar.flags_for(*costliest_first[:middle])
        if model.allows(smaller):
            plan, spared = smaller, middle
        else:
            too_many = middle
    return plan
