"""The best set at each budget."""

from collections.abc import Callable

from measures.model import Model
from measures.portfolio.search import Best, NoPortfolioError
from measures.rules import Budget, PurchaseCap


def frontier(
    model: Model,
    solve: Callable[[Model], Best],
    steps: int,
    stated: float | None,
    progress: Callable[[float], object],
) -> list[Best]:
    """Best sets from the cheapest up; the last is the best with no cap on capital.

    Each next budget lies just below the last set's cost, so no solve repeats an answer. The
    `stated` budget is always among them. Budgets by year are set aside.
    """
    uncapped = model.with_only(tuple(r for r in model.rules if not isinstance(r, PurchaseCap)))
    found = [solve(uncapped)]
    top = budget = float(model.costs.capital @ (found[0].plan > 0))
    while (spent := float(model.costs.capital @ (found[-1].plan > 0))) > 0:
        budget = max(min(spent * (1 - 1e-6), budget - top / steps), 0.0)
        if stated is not None and stated < spent * (1 - 1e-12):
            budget = max(budget, stated)
        progress(1 - budget / top)
        try:
            found.append(solve(uncapped.with_rules(Budget(budget))))
        except NoPortfolioError:
            break
    return found[::-1]
