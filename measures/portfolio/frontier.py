"""The best set at each budget."""

from collections.abc import Callable

from measures.model import Model
from measures.portfolio.search import Best, NoPortfolioError
from measures.rules import Budget, PurchaseCap
from measures.tolerances import BUDGET_STEP, ROUNDING


def frontier(
    model: Model,
    solve: Callable[[Model], Best],
    steps: float,
    stated: float | None,
    progress: Callable[[float], object],
) -> list[Best]:
    """The efficient frontier of value against capital, by the epsilon-constraint method.

    Gives best sets from the cheapest up; the last is the best with no cap on capital. Each next
    budget lies below the last set's cost, so no solve repeats an answer, and at least 1 / `steps`
    of the dearest set's cost below the last budget. The `stated` budget is always among them.
    Budgets by year are set aside. `progress` is told the share that is done.
    """
    uncapped = model.with_only(tuple(r for r in model.rules if not isinstance(r, PurchaseCap)))
    found = [solve(uncapped)]
    uncapped_cost = budget = float(model.ledger.counted_price @ (found[0].plan > 0))
    while (spent := float(model.ledger.counted_price @ (found[-1].plan > 0))) > 0:
        budget = max(min(spent * (1 - BUDGET_STEP), budget - uncapped_cost / steps), 0.0)
        if stated is not None and stated < spent * (1 - ROUNDING):
            budget = max(budget, stated)
        progress(1 - budget / uncapped_cost)
        try:
            found.append(solve(uncapped.with_rules(Budget(budget))))
        except NoPortfolioError:
            break
    return found[::-1]
