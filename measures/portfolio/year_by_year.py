"""The plan of someone who never saves up: the best set for each year in turn."""

import time
from dataclasses import replace

from measures.model import Model
from measures.plan import Plan
from measures.portfolio.goals import NetValue
from measures.portfolio.search import NoPortfolioError, best_plan
from measures.rules import MinScore, Required


def year_by_year(model: Model, seconds: float) -> Plan | None:
    """None if buying in that way runs into the rules, or the time runs out."""
    deadline, years = time.monotonic() + seconds, model.calendar.budget_years
    open_, plan = model.open_choice(), model.calendar.empty_plan()
    for year in range(1, years + 1):
        choice = open_.within(plan == 0, year, year).fixing(plan > 0, plan)
        # What a later year can still provide is not demanded yet.
        later = [
            rule
            for rule in model.rules
            if (isinstance(rule, Required) and open_.last[rule.measure] > year)
            or (isinstance(rule, MinScore) and year < years)
        ]
        now = model.with_only(tuple(rule for rule in model.rules if rule not in later))
        choice = replace(choice, needed=(plan > 0) | (choice.needed & (open_.last <= year)))
        try:
            best = best_plan(now, [NetValue(model.ledger)], deadline - time.monotonic(), choice)
        except NoPortfolioError:
            return None
        if best.gap > 1e-3:
            return None
        plan = best.plan
    return plan if model.allows(plan) else None
