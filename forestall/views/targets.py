"""The cheapest way to a target, in words."""

from forestall.analysis.optimum import Optimum
from forestall.analysis.safety.verdict import limits_of
from forestall.analysis.targets import WayToScore
from forestall.base.formats import listed, percent, short_money
from forestall.base.i18n import _
from forestall.base.problems import quoted
from forestall.study.study import Study

_MOST_NAMES = 6


def way_to_score_sentence(study: Study, way: WayToScore) -> str:
    """What to buy for the target score, or how near to it one can come."""
    figures = _figures(study, way.best) | {
        "target": percent(way.target),
        "score": percent(way.best.portfolio.protection_score),
    }
    buys = bool(way.best.portfolio.measures)
    if way.is_reached and buys:
        answer = _(
            "The cheapest way to {target} is to buy {names} for {capital}. The score is then "
            "{score}, and NPU is {npu}.",
            **figures,
        )
    elif way.is_reached:
        answer = _("The score is {score} already, so {target} needs no measure.", **figures)
    elif buys:
        answer = _(
            "No set within the budget and the rules reaches {target}. The highest score on offer "
            "is {score}, with {names} for {capital}.",
            **figures,
        )
    else:
        answer = _(
            "No set within the budget and the rules raises the score above {score}.", **figures
        )
    if buys and limits_of(study):
        answer += " " + _("The set is also chosen to meet the limits on risk to life.")
    return _qualified(answer, way.best)


def way_under_limits_sentence(study: Study, cheapest: Optimum) -> str:
    """The cheapest set that meets the limits on risk to life, and whether that is enough."""
    if not cheapest.portfolio.measures:
        return _qualified(_("The limits are met with no new measure."), cheapest)
    answer = _(
        "The cheapest way to meet the limits is to buy {names} for {capital}. Its NPU is {npu}.",
        **_figures(study, cheapest),
    )
    return _qualified(answer, cheapest)


def _figures(study: Study, best: Optimum) -> dict[str, str]:
    names = [quoted(name) for name in study.names_of(best.portfolio.measures)]
    return {
        "names": listed(names, _MOST_NAMES),
        "capital": short_money(best.portfolio.capital_cost, study.currency),
        "npu": short_money(best.portfolio.npu, study.currency),
    }


def _qualified(answer: str, best: Optimum) -> str:
    """A cheap set is never shown without what stands against it."""
    unproven = "" if best.optimal else _("It is not proven to be the cheapest.")
    has_no_verdict = best.safety.ok is None and not best.safety.fatalities_after
    verdict = "" if best.safety.ok or has_no_verdict else best.safety.verdict
    return " ".join(filter(None, (answer, unproven, verdict)))
