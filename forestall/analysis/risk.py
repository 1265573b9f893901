"""F/N and F/G curves, and life safety. All at the stated frequencies, whatever the basis."""

from dataclasses import dataclass

import numpy as np

from damage.arrays import Floats, sum_by
from damage.outcomes import exceedance
from forestall.analysis.hazards import Load, loads
from forestall.analysis.optimum import set_in_question
from forestall.analysis.result import StudyResult, assumptions_of, warnings_of
from forestall.analysis.safety.individual import PlaceRisk, individual_risks
from forestall.analysis.safety.lives import LifeSaver, life_savers
from forestall.analysis.safety.verdict import DUTCH_LINE, Safety, safety_of
from forestall.analysis.whatif.loss_distribution import frequencies_needed
from forestall.base.i18n import _
from forestall.study.selection import Selection
from forestall.study.study import Study
from measures.plan import Plan
from measures.safety.outcomes import outcomes


@dataclass(frozen=True)
class FnPoint:
    """A point of an F/N curve: the events a year that kill `n` people or more."""

    n: float
    frequency: float


@dataclass(frozen=True)
class FgPoint:
    """A point of an F/G curve: the events a year that cost `damage` or more."""

    damage: float
    frequency: float


@dataclass(frozen=True)
class Share:
    """The deaths a year in the outcomes that end at a scenario, and their share of all."""

    id: str
    name: str
    expected_fatalities: float
    share: float | None


@dataclass(frozen=True)
class Profile:
    """Societal risk with one set of measures: expected deaths a year, and the two curves.

    Every field is None unless all frequencies are stated. The curves are also None if a scenario
    gives only its yearly loss, since they need the size of each event.
    """

    expected_fatalities: float | None = None
    fn: tuple[FnPoint, ...] | None = None
    fg: tuple[FgPoint, ...] | None = None
    scenarios: tuple[Share, ...] | None = None

    def points(self, plot: str) -> list[tuple[float, float]]:
        """The "fn" or "fg" curve as (deaths or damage, events a year), by rising size."""
        if plot == "fn":
            return [(point.n, point.frequency) for point in self.fn or ()]
        return [(point.damage, point.frequency) for point in self.fg or ()]


@dataclass(frozen=True)
class Criterion:
    """A line of tolerable risk on the "fn" or "fg" plot: frequency = constant / size^slope."""

    name: str
    plot: str
    constant: float
    slope: float

    def limit(self, size: float) -> float:
        """The most events a year that may reach this size, in deaths or money."""
        return float(self.constant / size**self.slope)

    def worst_ratio(self, profile: Profile) -> float | None:
        """The most that the curve reaches as a multiple of the line: above 1 it crosses it."""
        ratios = (frequency / self.limit(size) for size, frequency in profile.points(self.plot))
        return max(ratios, default=None)


@dataclass(frozen=True)
class Risk(StudyResult):
    """What `risk` gives: societal and individual risk, the life test, and the verdict on a set."""

    portfolio: tuple[str, ...]
    before: Profile
    after: Profile
    criteria: tuple[Criterion, ...]
    """The study's lines, or the Dutch one if it has none."""
    measures: tuple[LifeSaver, ...]
    """The life test of each measure alone."""
    left_out: tuple[LifeSaver, ...]
    """The life test of each measure outside the portfolio, as a change to it."""
    places: tuple[PlaceRisk, ...]
    loads: tuple[Load, ...]
    safety: Safety


def risk(study: Study, measures: Selection | None = None) -> Risk:
    """Risk before and after `measures`, or else the best set, and each measure's cost per life."""
    starts, cautions = set_in_question(study, measures)
    plan = study.choose(starts)
    dutch = Criterion(_("Dutch criterion"), "fn", DUTCH_LINE.constant, DUTCH_LINE.slope)
    study_criteria = (
        Criterion(row.name, row.plot, row.constant, row.slope) for row in study.criteria
    )
    left_out = life_savers(study, plan)
    safety = safety_of(study, plan, left_out)
    distinct_warnings = dict.fromkeys([*cautions, *safety.findings, frequencies_needed(study)])
    return Risk(
        warnings=warnings_of(study, *distinct_warnings),
        assumptions=assumptions_of(study),
        portfolio=study.ids_of(plan),
        before=_profile(study, study.model.calendar.empty_plan()),
        after=_profile(study, plan),
        criteria=tuple(study_criteria) or (dutch,),
        measures=life_savers(study),
        left_out=left_out,
        places=individual_risks(study, plan),
        loads=loads(study, plan),
        safety=safety,
    )


def _profile(study: Study, plan: Plan) -> Profile:
    losses = study.model.losses
    if not losses.scenarios.has_frequencies:
        return Profile()
    residual = outcomes(losses, plan)
    deaths_by_outcome = residual.weight * residual.fatalities
    deaths_by_scenario = sum_by(deaths_by_outcome, residual.scenario, len(study.scenarios))
    total = float(deaths_by_scenario.sum())
    rows = zip(
        study.ids("scenarios"), study.names("scenarios"), deaths_by_scenario.tolist(), strict=True
    )
    shares = tuple(
        Share(key, name, deaths, deaths / total if total else None) for key, name, deaths in rows
    )
    if not losses.scenarios.has_events:
        return Profile(expected_fatalities=total, scenarios=shares)
    fn_points = _exceedance_points(*residual.fn_pairs)
    fg_points = _exceedance_points(residual.frequency, residual.damage)
    return Profile(
        expected_fatalities=total,
        fn=tuple(FnPoint(*point) for point in fn_points),
        fg=tuple(FgPoint(*point) for point in fg_points),
        scenarios=shares,
    )


def _exceedance_points(frequency: Floats, sizes: Floats) -> list[list[float]]:
    """From two arrays as (outcomes,), pairs of a size and the frequency of that size or more."""
    return np.array(exceedance(frequency, sizes)).T.tolist()
