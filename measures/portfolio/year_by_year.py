"""The plan of someone who never saves up: the best set for each year in turn."""

import time
from dataclasses import replace

from measures.model import Model
from measures.plan import Plan
from measures.portfolio.goals import NetValue
from measures.portfolio.search import NoPortfolioError, UndecidedError, best_plan
from measures.rules import MinScore, Required
from measures.tolerances import NEAR_BEST_GAP


def year_by_year(model: Model, seconds: float) -> Plan | None:
    """The greedy plan: each budget year in turn starts the set that adds the most NPU.

    Gives None if buying in that way runs into the rules, or takes more than `seconds`.
    """
    deadline, years = time.monotonic() + seconds, model.calendar.budget_years
    any_start, plan = model.open_choice(), model.calendar.empty_plan()
    goals = [NetValue(model.ledger)]
    for year in range(1, years + 1):
        choice = any_start.within(plan == 0, year, year).fixing(plan > 0, plan)
        # What a later year can still provide is not demanded yet.
        later = [
            rule
            for rule in model.rules
            if (isinstance(rule, Required) and any_start.last[rule.measure] > year)
            or (isinstance(rule, MinScore) and year < years)
        ]
        now = model.with_only(tuple(rule for rule in model.rules if rule not in later))
        choice = replace(choice, needed=(plan > 0) | (choice.needed & (any_start.last <= year)))
        try:
            best = best_plan(now, goals, deadline - time.monotonic(), choice, give_up_at=deadline)
        except (NoPortfolioError, UndecidedError):
            return None
        if best.gap > NEAR_BEST_GAP:
            return None
        plan = best.plan
    return plan if model.allows(plan) else None
