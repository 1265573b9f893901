"""The cheapest way to a protection score, or under the limits on risk to life."""

from dataclasses import dataclass

from forestall.analysis.objective import objective_of
from forestall.analysis.optimum import SIDE_LIMIT, Optimum, optimize, solve
from forestall.base.problems import InfeasibleError
from forestall.study.study import Study


@dataclass(frozen=True)
class WayToScore:
    """The cheapest set that reaches a score or, if none does, the one that comes nearest."""

    target: float
    """A share from 0 to 1."""
    is_reached: bool
    best: Optimum


def cheapest(study: Study) -> Optimum:
    """The cheapest set that meets the study's rules and limits, whatever its own objective is.

    Raises InfeasibleError, which says what clashes, if there is none.
    """
    return optimize(study.with_settings(objective="cheapest"), time_limit=SIDE_LIMIT)


def way_to_score(study: Study, target: float) -> WayToScore:
    """The way to `target` within the study's budgets, rules and limits on risk to life.

    Raises InfeasibleError if those cannot be met at any score.
    """
    try:
        return WayToScore(target, True, cheapest(study.with_settings(min_score=target)))
    except InfeasibleError:
        return WayToScore(target, False, cheapest(study.with_settings(min_score=_highest(study))))


def _highest(study: Study) -> float:
    """The highest score that the cheapest objective's rules allow."""
    untargeted = study.with_settings(objective="cheapest", min_score=0)
    model = objective_of(untargeted).constrained(untargeted.model)
    by_score = untargeted.with_settings(objective="score")
    return min(model.score(solve(by_score, SIDE_LIMIT, model).plan), 1.0)
