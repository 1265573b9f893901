"""LossDistribution: what may actually happen in one period, if every input is exactly right."""

from dataclasses import dataclass

import numpy as np

from damage.outcomes import chance_of_any, period_losses
from forestall.base import formats
from forestall.base.i18n import _
from forestall.base.problems import quoted
from forestall.study.selection import Selection
from forestall.study.study import Study
from measures.model import Model
from measures.plan import Plan
from measures.safety.outcomes import outcomes

PERIODS = 20_000


@dataclass(frozen=True)
class Exceeded:
    loss: float
    chance: float


@dataclass(frozen=True)
class Losses:
    """Totals over the period, at the stated prices and not discounted."""

    chance_of_accident: float
    mean: float
    p50: float
    p95: float
    p99: float
    curve: tuple[Exceeded, ...]


@dataclass(frozen=True)
class LossDistribution:
    periods: int
    before: Losses
    after: Losses


def frequencies_needed(study: Study) -> str:
    """Why there are no risk curves and no luck. Empty if there are."""
    scenarios = study.model.losses.scenarios
    if not scenarios.has_frequencies:
        return _("Risk needs a stated frequency for every scenario, whatever the basis.")
    if not scenarios.yearly:
        return ""
    return _(
        "Risk curves and luck need frequencies, and only a yearly loss is given for {names}.",
        names=formats.listed([quoted(study.names("scenarios")[s]) for s in scenarios.yearly], 3),
    )


def loss_distribution_of(study: Study, measures: Selection, seed: int) -> LossDistribution | None:
    """None without stated frequencies."""
    if not study.model.losses.scenarios.has_events:
        return None
    sets = study.model.calendar.empty_plan(), study.choose(measures)
    return LossDistribution(PERIODS, *(_losses(study.model, plan, seed) for plan in sets))


def _losses(model: Model, plan: Plan, seed: int) -> Losses:
    left, years = outcomes(model.losses, plan), model.finance.years
    events = years * left.weight
    totals = period_losses(events, left.damage, PERIODS, seed)
    levels = np.unique(np.quantile(totals, 1 - np.geomspace(1, 1e-3, 120), method="lower"))
    p50, p95, p99 = np.percentile(totals, [50, 95, 99]).tolist()
    return Losses(
        chance_of_accident=chance_of_any(left.frequency.sum(), years),
        mean=float(events @ left.damage),
        p50=p50,
        p95=p95,
        p99=p99,
        curve=tuple(Exceeded(loss, float((totals > loss).mean())) for loss in levels.tolist()),
    )
