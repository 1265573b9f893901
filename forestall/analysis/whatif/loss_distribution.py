"""Luck: what may actually happen in one period, if every input is exactly right."""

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
    """The chance that the period's total is above this loss."""

    loss: float
    chance: float


@dataclass(frozen=True)
class PeriodLosses:
    """Totals over the period, at the stated prices and not discounted."""

    chance_of_accident: float
    mean: float
    p50: float
    p95: float
    p99: float
    curve: tuple[Exceeded, ...]


@dataclass(frozen=True)
class LossDistribution:
    """Without and with a plan, each from so many simulated periods."""

    periods: int
    before: PeriodLosses
    after: PeriodLosses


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
    """The period's total loss today, and under this plan year by year, as compound Poisson sums.

    Gives None without stated frequencies. The same seed gives the same percentiles.
    """
    if not study.model.losses.scenarios.has_events:
        return None
    sets = study.model.calendar.empty_plan(), study.choose(measures)
    return LossDistribution(PERIODS, *(_losses(study.model, plan, seed) for plan in sets))


def _losses(model: Model, plan: Plan, seed: int) -> PeriodLosses:
    """Each stage of the plan brings the outcomes of the measures that work in it, for its years."""
    stages = [
        (until - first, outcomes(model.losses, working))
        for first, until, working in model.stages(plan)
    ]
    expected_events = np.concatenate([years * stage.weight for years, stage in stages])
    damage = np.concatenate([stage.damage for _years, stage in stages])
    expected_accidents = sum(years * float(stage.frequency.sum()) for years, stage in stages)
    totals = period_losses(expected_events, damage, PERIODS, seed)
    levels = np.unique(np.quantile(totals, 1 - np.geomspace(1, 1e-3, 120), method="lower"))
    p50, p95, p99 = np.percentile(totals, [50, 95, 99]).tolist()
    return PeriodLosses(
        chance_of_accident=chance_of_any(expected_accidents, years=1),
        mean=float(expected_events @ damage),
        p50=p50,
        p95=p95,
        p99=p99,
        curve=tuple(Exceeded(loss, float((totals > loss).mean())) for loss in levels.tolist()),
    )
