"""The one place that reads a study's setting `objective`."""

from forestall.analysis.safety.lives import lacks_value_of_life, life_values
from forestall.analysis.safety.verdict import limits_of
from forestall.base.i18n import _
from forestall.base.problems import Problem, StudyError
from forestall.study.study import Study
from measures.objective import Cheapest, HighestScore, Objective, Safest
from measures.rules import Rules
from measures.safety.limits import NoMoreDeaths


def objective_of(study: Study) -> Objective:
    """What the best plan must maximise: NPU, the protection score, or safety.

    Raises StudyError if the safety objective lacks a value of life or a scenario's frequency.
    """
    name = study.settings.objective
    if name == "cheapest":
        return Cheapest(_rules_on_life(study))
    if name != "safety":
        return HighestScore() if name == "score" else Objective()
    if lacks_value_of_life(study):
        cause = _("the safety objective needs this, since people may die.")
        raise StudyError(Problem(cause, "settings", None, "value_of_life"))
    if not study.model.losses.scenarios.has_frequencies:
        cause = _("the safety objective needs a frequency for every scenario.")
        raise StudyError(Problem(cause, "settings", None, "objective"))
    return Safest(life_values(study), tuple(limits_of(study)))


def _rules_on_life(study: Study) -> Rules:
    """The study's limits on risk to life, and no rise in deaths. They need no value of life."""
    limits = limits_of(study)
    if study.model.losses.scenarios.has_frequencies:
        return (NoMoreDeaths(), *limits)
    if limits:
        cause = _("a limit on risk can be met only if every scenario has a frequency.")
        raise StudyError(Problem(cause, "settings", None, "objective"))
    return ()
