"""A plan year by year: what is paid, what damage is left, and why each measure waits."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from forestall.analysis.rule_wording import describe_rule
from forestall.base.i18n import _
from forestall.study.study import Study
from measures.model import Model
from measures.plan import Plan
from measures.rules import NotBefore, PurchaseCap, Rule


@dataclass(frozen=True)
class PlanYear:
    """One year of a plan, from 1. Money is at that year's prices, and is not discounted."""

    year: int
    budget: float | None
    """None for a year that has no budget to keep."""
    spent: float
    """On purchases and renewals, at that year's prices."""
    expected_damage: float
    available: float | None
    """The budget with what earlier years carry over."""
    running: float
    """The change in running costs against today."""


@dataclass(frozen=True)
class Scheduled:
    """One measure of a plan. Its years count from 1."""

    id: str
    name: str
    start: int
    works_from: int
    payments: tuple[float, ...]
    """In each of the plan's years, renewals included."""
    delay_cost: float
    """The NPU that is lost if it starts a year later."""
    why: str
    """Why it starts no sooner. Empty in year 1."""
    waits_for_money: bool
    """Whether nothing but a budget keeps it from starting a year sooner."""


def plan_length(model: Model, plan: Plan) -> int:
    """The budgeted years, and any more until everything works and is paid for."""
    ends = np.maximum(model.calendar.works_from(plan), plan + model.costs.paying_years - 1)
    last = max(model.calendar.budget_years, int(ends[plan > 0].max(initial=1)))
    return min(last, model.finance.years)


def plan_years(study: Study, model: Model, plan: Plan) -> Iterator[PlanYear]:
    """The plan's first `plan_length` years, in the study's model or a variant of it.

    Where money carries over, available = the year's budget + last year's available - its spending.
    """
    spent, finance = model.ledger.budget_draw(plan).sum(axis=0).tolist(), model.finance
    length, budgets, unspent = plan_length(model, plan), study.yearly_budgets, 0.0
    for first, until, working in model.stages(plan):
        damage, running = (
            float(model.losses.annual_damage(working)),
            float(model.calendar.change(model.costs.annual, working)),
        )
        for index in range(first - 1, min(until - 1, length)):
            budget = budgets[index] if index < len(budgets) else None
            available = None if budget is None else budget + unspent
            unspent = available - spent[index] if available and study.settings.carry_over else 0.0
            yield PlanYear(
                year=index + 1,
                budget=budget,
                spent=spent[index],
                expected_damage=damage * float(finance.damage_profile[index]),
                available=available,
                running=running * float(finance.cost_profile[index]),
            )


def schedule_of(study: Study, plan: Plan) -> tuple[Scheduled, ...]:
    """The plan's measures, from the first to start."""
    model, ids, names = study.model, study.ids("measures"), study.names("measures")
    paid = model.ledger.budget_draw(plan)[:, : plan_length(model, plan)]
    worth, works_from = model.ledger.marginal_net_value(plan), model.calendar.works_from(plan)
    later = model.ledger.marginal_net_value(plan, plan + (plan > 0))
    sooner = model.ledger.marginal_net_value(plan, plan - (plan > 1))
    members = sorted(np.flatnonzero(plan).tolist(), key=lambda m: (plan[m], -worth[m]))
    rules = sorted(model.rules, key=lambda rule: not isinstance(rule, NotBefore))
    obstacles = {
        m: _broken(model, rules, plan - model.calendar.flags_for(m)) for m in members if plan[m] > 1
    }
    return tuple(
        Scheduled(
            id=ids[m],
            name=names[m],
            start=int(plan[m]),
            works_from=int(works_from[m]),
            payments=tuple(paid[m].tolist()),
            delay_cost=float(worth[m] - later[m]),
            why=_why_it_waits(study, obstacles.get(m), gains=bool(sooner[m] > worth[m])),
            waits_for_money=[isinstance(r, PurchaseCap) for r in obstacles.get(m, ())] == [True],
        )
        for m in members
    )


def _broken(model: Model, rules: Sequence[Rule], plan: Plan) -> list[Rule]:
    """Of the budgets, only the first: each takes a pass over every measure and year."""
    broken, is_over_budget = [], False
    for rule in rules:
        is_budget = isinstance(rule, PurchaseCap)
        if not (is_budget and is_over_budget) and not rule.holds(model, plan):
            broken.append(rule)
            is_over_budget |= is_budget
    return broken


def _why_it_waits(study: Study, obstacles: Sequence[Rule] | None, *, gains: bool) -> str:
    """`obstacles` are the rules that starting a year sooner would break; None in year 1."""
    if obstacles is None:
        return ""
    if obstacles:
        return _("It cannot start a year sooner: {rule}.", rule=describe_rule(study, obstacles[0]))
    if gains:
        return ""
    return _("Starting sooner would cost more than it prevents.")
