"""From settings and measures to the rules that a portfolio must respect."""

from collections.abc import Container, Iterator, Sequence

from forestall.base.columns import positions
from forestall.study.build.timing import timing_rules
from forestall.study.schema.contents import Contents
from forestall.study.schema.core import NOT_KNOWN, Measure
from forestall.study.schema.settings import Settings
from measures import rules
from measures.plan import Calendar


def build_rules(contents: Contents, calendar: Calendar) -> rules.Rules:
    unknown = {effect.measure for effect in contents.effects if effect.reduction == NOT_KNOWN}
    stated = [*_of_settings(contents.settings), *_of_measures(contents.measures, unknown)]
    return tuple(dict.fromkeys([*stated, *timing_rules(contents, calendar)]))


def _of_settings(settings: Settings) -> Iterator[rules.Rule]:
    if settings.budget is not None:
        yield rules.Budget(settings.budget)
    if settings.annual_budget is not None:
        yield rules.RunningCostCap(settings.annual_budget)
    if settings.min_score is not None:
        yield rules.MinScore(settings.min_score)


def _of_measures(measures: Sequence[Measure], unknown: Container[str]) -> Iterator[rules.Rule]:
    """`unknown` holds the ids of those with an effect that is not known."""
    index = positions(measure.id for measure in measures)
    for own, measure in enumerate(measures):
        if measure.id in unknown and not measure.is_installed:
            yield rules.EffectUnknown(own)
        if not measure.is_priced:
            yield rules.Unpriced(own)
        if measure.status == "required":
            yield rules.Required(own)
        if measure.status == "rejected":
            yield rules.Rejected(own)
        for other in (index[name] for name in measure.requires if index[name] != own):
            yield rules.Requires(own, other)
        for other in (index[name] for name in measure.excludes):
            # To exclude an installed measure is to replace it, which the calendar sees to.
            if not (measure.is_installed or measures[other].is_installed):
                yield rules.Excludes(min(own, other), max(own, other))
