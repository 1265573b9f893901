"""The textbook model of the best set or plan, for synthetic studies: the yardstick for ours."""

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import dok_array

from forestall import Study


def plain_npu(study: Study, seconds: float) -> tuple[float, bool]:
    """The best NPU found, and whether it is proven to within 1e-6.

    In each budget year, each line's avoided share grows one measure at a time.
    """
    model, settings = study.model, study.settings
    budgets = [row.budget for row in study.budgets] or [settings.budget or 0]
    years, count, line, cut = (
        len(budgets),
        model.count,
        model.losses.reach.line,
        1 - model.losses.shares,
    )
    factor = (1 + model.finance.schedule[0][1]) ** -np.arange(settings.years + 1.0)
    stake = np.outer([*factor[1:years], factor[years:].sum()], model.losses.money_stakes[line])
    price = np.outer(factor[:years] - [*factor[1:years], 0], model.costs.capital)
    owned = np.arange(price.size).reshape(price.shape)
    avoided = price.size + np.arange(stake.size).reshape(stake.shape)

    rows: list[tuple[dict[int, float], float]] = []
    for year, budget in enumerate(budgets):
        bought = dict(zip(owned[year], model.costs.capital, strict=True))
        if year:
            bought |= zip(owned[year - 1], -model.costs.capital, strict=True)
            rows += [({owned[year - 1, m]: 1, owned[year, m]: -1}, 0) for m in range(count)]
        rows.append((bought, budget))
        earlier: dict[int, list[int]] = {}
        for link, (own, measure) in enumerate(
            zip(avoided[year], model.losses.reach.measure, strict=True)
        ):
            before = earlier.setdefault(line[link], [])
            rows.append(({own: 1, owned[year, measure]: -cut[link]}, 0))
            rows.append(({own: 1, **dict.fromkeys(before, cut[link])}, cut[link]))
            before.append(own)
    matrix = dok_array((len(rows), price.size + stake.size))
    for number, (terms, _bound) in enumerate(rows):
        for column, value in terms.items():
            matrix[number, column] = value
    result = milp(
        np.append(price, -stake) * 1e4 / (model.losses.money_stakes.sum() * factor[1:].sum()),
        constraints=LinearConstraint(matrix, ub=[bound for _terms, bound in rows]),
        integrality=np.arange(matrix.shape[1]) < price.size,
        bounds=Bounds(0, 1),
        options={"mip_rel_gap": 1e-6, "time_limit": seconds},
    )
    has = result.x[owned] > 0.5
    return float(model.npu(has.any(axis=0) * (has.argmax(axis=0) + 1))), result.status == 0
