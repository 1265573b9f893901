"""The verdict that goes with every recommendation: is this set safe?"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from damage.lines import People
from forestall.analysis.safety.laws import death_laws, laws_in_doubt, laws_sentence
from forestall.analysis.safety.lives import (
    LifeSaver,
    called_for_sentence,
    has_lines,
    lacks_value_of_life,
    untested_cautions,
)
from forestall.base import formats
from forestall.base.i18n import _
from forestall.base.problems import quoted
from forestall.study.study import Study
from measures.plan import Plan
from measures.safety.alarp import (
    measures_raising_pll,
    potential_loss_of_life,
    replaced_with_unknown_effects,
)
from measures.safety.limits import (
    BREACH,
    IndividualLimit,
    RiskLimit,
    SocietalLimit,
    years_in_breach,
)

DUTCH_LINE = SocietalLimit(criterion=-1, constant=1e-3, slope=2.0)
"""Shown where a study has no criterion of its own. It binds nobody."""


@dataclass(frozen=True)
class Breach:
    """A limit on risk to life that a set exceeds. It is named after its place or its criterion."""

    kind: str
    """individual or societal."""
    name: str
    ratio: float
    """The risk as a multiple of the limit. For an F/N line, at the curve's worst point."""
    laws: tuple[str, ...] = ()
    """For a place, the laws of death in force there."""


@dataclass(frozen=True)
class Safety:
    """The verdict on a set, with the findings behind it. Measures are given by id."""

    ok: bool | None
    """None where nobody is at risk, or where the test could not be made in full."""
    verdict: str
    findings: tuple[str, ...] = ()
    """The reasons, each a sentence."""
    fatalities_before: float | None = None
    """Expected deaths a year today."""
    fatalities_after: float | None = None
    """The same once the plan is finished."""
    adds_deaths: tuple[str, ...] = ()
    """The members that raise expected deaths, given the others."""
    breaches: tuple[Breach, ...] = ()
    """The limits that are exceeded once the plan is finished."""
    called_for: tuple[str, ...] = ()
    """The measures outside the set that the life test calls for, by falling justified spend."""
    years_in_breach: tuple[int, ...] = ()


def limits_of(study: Study) -> list[RiskLimit]:
    """The binding limits: individual risk at each place with people, and the study's F/N lines."""
    places = enumerate(study.places if study.site else ())
    criteria = enumerate(study.criteria if has_lines(study, People.FATALITIES) else ())
    return [
        *(IndividualLimit(index, place.risk_limit) for index, place in places if place.people),
        *(
            SocietalLimit(index, criterion.constant, criterion.slope)
            for index, criterion in criteria
            if criterion.plot == "fn"
        ),
    ]


def safety_of(
    study: Study, plan: Plan, left_out: Sequence[LifeSaver], *further_findings: str
) -> Safety:
    """The verdict on a plan. `left_out` is the life test on it, from `life_savers(study, plan)`.

    A fault makes `ok` False: a breached limit, a member that adds deaths, or a measure that is
    called for and left out. Without one, a doubt makes it None: a law of death that overlooks a
    cause, an effect or a price that the test lacks, or no value of life. `further_findings` are
    listed after the faults, and do not change the verdict.
    """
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
    breach_years = tuple(years_in_breach(model, plan, limits))
    adds_deaths = study.ids_of(measures_raising_pll(model, plan))
    called_for = sorted(
        (saver for saver in left_out if saver.called_for),
        key=lambda saver: -(saver.justified_spend or 0),
    )
    doubts += untested_cautions(left_out, study.currency)
    doubts += [
        _("This set replaces {name}, whose effect on people is not known.", name=quoted(name))
        for name in study.names_of(study.ids_of(replaced_with_unknown_effects(model, plan)))
    ]
    if lacks_value_of_life(study):
        doubts.insert(0, _("The life test was not made: the study gives no value of life."))
    # A measure that works only after the period mends the finished plan, and none of its years.
    is_said_already = bool(breaches) and len(breach_years) == model.finance.years
    faults = [
        *map(_breach_sentence, breaches),
        *([_years_sentence(study, breach_years)] if breach_years and not is_said_already else []),
        *(_adds_deaths_sentence(study, plan, measure) for measure in adds_deaths),
        *(called_for_sentence(saver, study.currency) for saver in called_for),
    ]
    # The sentence on a breach at a place already names its laws.
    laws_named = None if any(breach.laws for breach in breaches) else laws_sentence(study)
    ok = False if faults else None if doubts else True
    verdict = _verdict_sentence(
        ok,
        has_limits=bool(limits),
        breached_when_finished=bool(breaches),
        breached_in_some_year=bool(breach_years),
        adds_deaths=bool(adds_deaths),
    )
    return Safety(
        ok=ok,
        verdict=f"{verdict} {_life_values_sentence(study)}".strip() if ok else verdict,
        findings=tuple(
            filter(None, (*faults, *further_findings, *doubts, laws_named, *_remarks(study, plan)))
        ),
        fatalities_before=potential_loss_of_life(model, model.calendar.empty_plan()),
        fatalities_after=potential_loss_of_life(model, plan),
        adds_deaths=adds_deaths,
        breaches=breaches,
        called_for=tuple(saver.id for saver in called_for),
        years_in_breach=breach_years,
    )


def _verdict_sentence(
    ok: bool | None,
    *,
    has_limits: bool,
    breached_when_finished: bool,
    breached_in_some_year: bool,
    adds_deaths: bool,
) -> str:
    """The headline, which names only the gravest fault."""
    if breached_when_finished:
        return _("Not safe: the risk to life is above a limit, which no sum of money justifies.")
    if adds_deaths:
        return _("Not safe: a measure in this set raises the expected deaths.")
    if breached_in_some_year:
        return _("Not safe in every year: for a time, the risk to life is above a limit.")
    if ok is None:
        return _("No all-clear: people are at risk, and safety could not be tested in full.")
    if not ok:
        return _("Not safe enough: a measure that the life test calls for is left out.")
    if has_limits:
        return _("Every risk limit is met, and the life test calls for no other measure on offer.")
    return _("The life test calls for no other measure on offer. No risk limit was set or tested.")


def _breaches(study: Study, plan: Plan, limits: Sequence[RiskLimit]) -> Iterator[Breach]:
    for limit in limits:
        if (ratio := limit.ratio(study.model, plan > 0)) <= BREACH:
            continue
        if isinstance(limit, IndividualLimit):
            place = study.places[limit.place]
            yield Breach("individual", place.shown_name, ratio, death_laws(study, place.id))
        elif isinstance(limit, SocietalLimit):
            yield Breach("societal", study.criteria[limit.criterion].name, ratio)


def _life_values_sentence(study: Study) -> str:
    """States the value of life and the disproportion factor, on which an all-clear depends."""
    if (value := study.settings.value_of_life) is None:
        return ""
    return _(
        "The test values a life at {value}, with a disproportion factor of {factor}.",
        value=formats.short_money(value, study.currency),
        factor=formats.number(study.settings.disproportion),
    )


def _formatted_ratio(ratio: float) -> str:
    """A ratio above 1, with enough digits that it is never rounded to 1."""
    excess_magnitude = math.floor(math.log10(ratio - 1))
    return formats.number(ratio, max(3, 2 - excess_magnitude))


def _breach_sentence(breach: Breach) -> str:
    figures = {"name": quoted(breach.name), "ratio": _formatted_ratio(breach.ratio)}
    if breach.kind == "societal":
        return _("Deadly accidents come up to {ratio} times as often as {name} allows.", **figures)
    return _(
        "A person at {name} runs {ratio} times the risk limit (law of death: {laws}).",
        laws="; ".join(breach.laws),
        **figures,
    )


def _years_sentence(study: Study, years: Sequence[int]) -> str:
    return _("A risk limit is broken in: {years}.", years=study.year_span(years))


def _adds_deaths_sentence(study: Study, plan: Plan, measure: str) -> str:
    without = plan * ~study.model.calendar.flags_for(study.ids("measures").index(measure))
    return _(
        "{name} raises the expected deaths from {before} to {after} a year.",
        name=quoted(study.names_of([measure])[0]),
        before=formats.number(potential_loss_of_life(study.model, without), 3),
        after=formats.number(potential_loss_of_life(study.model, plan), 3),
    )


def _remarks(study: Study, plan: Plan) -> Iterator[str]:
    """Findings that break no limit: crossing the Dutch line, and interim years with more deaths."""
    model = study.model
    if not has_lines(study, People.FATALITIES):
        return
    has_fn_criterion = any(line.plot == "fn" for line in study.criteria)
    if not has_fn_criterion and (ratio := DUTCH_LINE.ratio(model, plan > 0)) > BREACH:
        yield _(
            "Deadly accidents come up to {ratio} times as often as the Dutch guide line allows. "
            "It is shown for comparison, and is not one of this study's limits.",
            ratio=_formatted_ratio(ratio),
        )
    deaths_today = potential_loss_of_life(model, model.calendar.empty_plan())
    for first, until, working in model.stages(plan)[:-1]:
        if potential_loss_of_life(model, working) > deaths_today * BREACH:
            years = study.year_span(range(first, until))
            yield _("Expected deaths are higher than today in: {years}.", years=years)
