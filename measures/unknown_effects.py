"""What can be said of a measure whose effect is not known. The model counts that effect as none."""

import numpy as np

from damage.arrays import Floats, net
from measures.model import Model
from measures.portfolio.changes import Changes
from measures.rules import Unpriced


def with_unknown_effects_at_best(model: Model) -> Model:
    """The model in which each unknown effect of a measure on offer removes all that it reaches."""
    effects, reach = model.losses.effects, model.losses.reach
    unknown = effects.unknown & ~model.calendar.installed[effects.measure]
    if not unknown.any():
        return model
    links = reach.link[unknown[reach.effect]]
    tables = (
        table.overridden(reach.measure[links], reach.line[links])
        for table in model.losses.consequences
    )
    remaining = np.where(unknown, 0.0, model.losses.remaining)
    return model.with_losses(remaining=remaining, consequences=tuple(tables))


def share_to_pay(changes: Changes) -> Floats:
    """As (measures,): the switching value of each one's unknown effects, the least share that pays.

    The share is of the loss that they reach, after the known effects, when the measure works. NPU
    is linear in it, so it is -NPU(0) / (NPU(1) - NPU(0)). It is 0 where the known effects suffice,
    above 1 or infinite where none does, and NaN without an unknown effect or without a price.
    """
    model = changes.model
    is_asked = model.effect_unknown & ~changes.having_rule(Unpriced)
    if not is_asked.any():
        return np.full(model.count, np.nan)
    pv_known = changes.pv_prevented()
    shortfall = net(changes.pv_cost(), pv_known)
    pv_within_reach = net(
        changes.valued_by(with_unknown_effects_at_best(model).ledger).pv_prevented(), pv_known
    )
    share = np.divide(
        shortfall, pv_within_reach, out=np.full(model.count, np.inf), where=pv_within_reach > 0
    )
    return np.where(is_asked, np.where(shortfall < 0, 0.0, share), np.nan)
