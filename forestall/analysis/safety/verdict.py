"""The verdict that goes with every recommendation: is this set safe?"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from damage.lines import People
from forestall.analysis.safety.laws import death_laws, laws_in_doubt, laws_sentence
from forestall.analysis.safety.lives import (
    LifeSaver,
    call_for,
    has_lines,
    lacks_value_of_life,
    untested,
)
from forestall.base import formats
from forestall.base.i18n import _
from forestall.base.problems import quoted
from forestall.study.study import Study
from measures.plan import Plan
from measures.safety.alarp import adding_deaths, expected_deaths, replaced_unknowns
from measures.safety.limits import BREACH, IndividualLimit, Limit, SocietalLimit
from measures.safety.safest import years_in_breach

DUTCH_LINE = SocietalLimit(criterion=-1, constant=1e-3, slope=2.0)
"""Shown where a study has no criterion of its own. It binds nobody."""


@dataclass(frozen=True)
class Breach:
    kind: str
    """individual or societal."""
    name: str
    ratio: float
    laws: tuple[str, ...] = ()
    """For a place, the laws of death in force there."""


@dataclass(frozen=True)
class Safety:
    ok: bool | None
    """None where nobody is at risk, or where the test could not be made in full."""
    verdict: str
    findings: tuple[str, ...] = ()
    """The reasons, each a sentence."""
    fatalities_before: float | None = None
    fatalities_after: float | None = None
    adds_deaths: tuple[str, ...] = ()
    breaches: tuple[Breach, ...] = ()
    """Once the plan is finished."""
    called_for: tuple[str, ...] = ()
    years_in_breach: tuple[int, ...] = ()


def limits_of(study: Study) -> list[Limit]:
    """Each place's risk limit, and the study's own F/N lines."""
    places = enumerate(study.places if study.site else ())
    lines = enumerate(study.criteria if has_lines(study, People.FATALITIES) else ())
    return [
        *(IndividualLimit(index, place.risk_limit) for index, place in places if place.people),
        *(
            SocietalLimit(index, one.constant, one.slope)
            for index, one in lines
            if one.plot == "fn"
        ),
    ]


def safety_of(study: Study, plan: Plan, left_out: Sequence[LifeSaver], *more: str) -> Safety:
    """`left_out` is the life test on this plan, and `more` adds findings."""
    model = study.model
    doubts = laws_in_doubt(study, study.in_service(plan))
    if not (has_lines(study, People.FATALITIES) or has_lines(study, People.INJURED) or doubts):
        return Safety(
            None,
            _("The study states no deaths or injuries, so safety was not assessed."),
            tuple(filter(None, [laws_sentence(study)])),
            0.0,
            0.0,
        )
    if not model.losses.scenarios.has_frequencies:
        return Safety(
            None, _("Safety was not assessed: that needs a frequency for every scenario.")
        )
    limits = limits_of(study)
    breaches = tuple(_breaches(study, plan, limits))
    years = tuple(years_in_breach(model, plan, limits))
    adding = study.ids_of(adding_deaths(model, plan))
    called = sorted((s for s in left_out if s.called_for), key=lambda s: -(s.justified_spend or 0))
    doubts += untested(left_out, study.currency)
    doubts += [
        _("This set replaces {name}, whose effect on people is not known.", name=quoted(name))
        for name in study.names_of(study.ids_of(replaced_unknowns(model, plan)))
    ]
    if lacks_value_of_life(study):
        doubts.insert(0, _("The life test was not made: the study gives no value of life."))
    faults = [
        *map(_breach_sentence, breaches),
        *([_years_sentence(study, years)] if years and len(years) < model.finance.years else []),
        *(_adding_sentence(study, plan, measure) for measure in adding),
        *(call_for(saver, study.currency) for saver in called),
    ]
    basis = None if any(breach.laws for breach in breaches) else laws_sentence(study)
    ok = False if faults else None if doubts else True
    verdict = _verdict(
        ok, has_limits=bool(limits), breaks=bool(breaches), waits=bool(years), adds=bool(adding)
    )
    return Safety(
        ok=ok,
        verdict=f"{verdict} {_values_sentence(study)}".strip() if ok else verdict,
        findings=tuple(filter(None, (*faults, *more, *doubts, basis, *_remarks(study, plan)))),
        fatalities_before=expected_deaths(model, model.calendar.empty_plan()),
        fatalities_after=expected_deaths(model, plan),
        adds_deaths=adding,
        breaches=breaches,
        called_for=tuple(saver.id for saver in called),
        years_in_breach=years,
    )


def _verdict(ok: bool | None, *, has_limits: bool, breaks: bool, waits: bool, adds: bool) -> str:
    if breaks:
        return _("Not safe: the risk to life is above a limit, which no sum of money justifies.")
    if adds:
        return _("Not safe: a measure in this set raises the expected deaths.")
    if waits:
        return _("Not safe in every year: for a time, the risk to life is above a limit.")
    if ok is None:
        return _("No all-clear: people are at risk, and safety could not be tested in full.")
    if not ok:
        return _("Not safe enough: a measure that the life test calls for is left out.")
    if has_limits:
        return _("Every risk limit is met, and the life test calls for no other measure on offer.")
    return _("The life test calls for no other measure on offer. No risk limit was set or tested.")


def _breaches(study: Study, plan: Plan, limits: Sequence[Limit]) -> Iterator[Breach]:
    for limit in limits:
        if (ratio := limit.ratio(study.model, plan > 0)) <= BREACH:
            continue
        if isinstance(limit, IndividualLimit):
            place = study.places[limit.place]
            yield Breach("individual", place.shown_name, ratio, death_laws(study, place.id))
        elif isinstance(limit, SocietalLimit):
            yield Breach("societal", study.criteria[limit.criterion].name, ratio)


def _values_sentence(study: Study) -> str:
    """An all-clear is only as demanding as these two."""
    if (value := study.settings.value_of_life) is None:
        return ""
    return _(
        "The test values a life at {value}, with a disproportion factor of {factor}.",
        value=formats.short_money(value, study.currency),
        factor=formats.number(study.settings.disproportion),
    )


def _times(ratio: float) -> str:
    """Rounding must not hide that it is above 1."""
    return formats.number(ratio, max(3, 2 - math.floor(math.log10(ratio - 1))))


def _breach_sentence(breach: Breach) -> str:
    figures = {"name": quoted(breach.name), "ratio": _times(breach.ratio)}
    if breach.kind == "societal":
        return _("Deadly accidents come up to {ratio} times as often as {name} allows.", **figures)
    return _(
        "A person at {name} runs {ratio} times the risk limit (law of death: {laws}).",
        laws="; ".join(breach.laws),
        **figures,
    )


def _years_sentence(study: Study, years: Sequence[int]) -> str:
    return _("A risk limit is broken in: {years}.", years=study.year_span(years))


def _adding_sentence(study: Study, plan: Plan, measure: str) -> str:
    without = plan * ~study.model.calendar.flags_for(study.ids("measures").index(measure))
    return _(
        "{name} raises the expected deaths from {before} to {after} a year.",
        name=quoted(study.names_of([measure])[0]),
        before=formats.number(expected_deaths(study.model, without), 3),
        after=formats.number(expected_deaths(study.model, plan), 3),
    )


def _remarks(study: Study, plan: Plan) -> Iterator[str]:
    """What breaks no limit, and should still be known."""
    model = study.model
    if not has_lines(study, People.FATALITIES):
        return
    has_own_line = any(line.plot == "fn" for line in study.criteria)
    if not has_own_line and (ratio := DUTCH_LINE.ratio(model, plan > 0)) > BREACH:
        yield _(
            "Deadly accidents come up to {ratio} times as often as the Dutch guide line allows. "
            "It is shown for comparison, and is not one of this study's limits.",
            ratio=_times(ratio),
        )
    today = expected_deaths(model, model.calendar.empty_plan())
    for first, until, working in model.stages(plan)[:-1]:
        if expected_deaths(model, working) > today * BREACH:
            years = study.year_span(range(first, until))
            yield _("Expected deaths are higher than today in: {years}.", years=years)
