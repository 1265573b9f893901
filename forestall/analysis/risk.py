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
    n: float
    frequency: float


@dataclass(frozen=True)
class FgPoint:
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
    """Every field is None without stated frequencies, and the curves with a yearly loss."""

    expected_fatalities: float | None = None
    fn: tuple[FnPoint, ...] | None = None
    fg: tuple[FgPoint, ...] | None = None
    scenarios: tuple[Share, ...] | None = None

    def points(self, plot: str) -> list[tuple[float, float]]:
        if plot == "fn":
            return [(point.n, point.frequency) for point in self.fn or ()]
        return [(point.damage, point.frequency) for point in self.fg or ()]


@dataclass(frozen=True)
class Criterion:
    name: str
    plot: str
    constant: float
    slope: float

    def limit(self, size: float) -> float:
        return float(self.constant / size**self.slope)

    def worst_ratio(self, profile: Profile) -> float | None:
        """The most that the curve reaches as a multiple of the line: above 1 it crosses it."""
        return max((f / self.limit(size) for size, f in profile.points(self.plot)), default=None)


@dataclass(frozen=True)
class Risk(StudyResult):
    portfolio: tuple[str, ...]
    before: Profile
    after: Profile
    criteria: tuple[Criterion, ...]
    measures: tuple[LifeSaver, ...]
    """Each alone."""
    left_out: tuple[LifeSaver, ...]
    """Each on top of the portfolio."""
    places: tuple[PlaceRisk, ...]
    loads: tuple[Load, ...]
    safety: Safety


def risk(study: Study, measures: Selection | None = None) -> Risk:
    """Risk before and after `measures`, or else the best set, and each measure's cost per life."""
    starts, cautions = set_in_question(study, measures)
    plan = study.choose(starts)
    dutch = Criterion(_("Dutch criterion"), "fn", DUTCH_LINE.constant, DUTCH_LINE.slope)
    own = (Criterion(row.name, row.plot, row.constant, row.slope) for row in study.criteria)
    left_out = life_savers(study, plan)
    safety = safety_of(study, plan, left_out)
    texts = dict.fromkeys([*cautions, *safety.findings, frequencies_needed(study)])
    return Risk(
        warnings=warnings_of(study, *texts),
        assumptions=assumptions_of(study),
        portfolio=study.ids_of(plan),
        before=_profile(study, study.model.calendar.empty_plan()),
        after=_profile(study, plan),
        criteria=tuple(own) or (dutch,),
        measures=life_savers(study),
        left_out=left_out,
        places=individual_risks(study, plan),
        loads=loads(study, plan),
        safety=safety,
    )


def _profile(study: Study, plan: Plan) -> Profile:
    if not study.model.losses.scenarios.has_frequencies:
        return Profile()
    left = outcomes(study.model.losses, plan)
    deaths = sum_by(left.weight * left.fatalities, left.scenario, len(study.scenarios))

    def curve(frequency: Floats, sizes: Floats) -> list[list[float]]:
        return np.array(exceedance(frequency, sizes)).T.tolist()

    has_events = study.model.losses.scenarios.has_events
    total = float(deaths.sum())
    rows = zip(study.ids("scenarios"), study.names("scenarios"), deaths.tolist(), strict=True)
    return Profile(
        expected_fatalities=total,
        fn=tuple(FnPoint(*point) for point in curve(*left.deadly)) if has_events else None,
        fg=tuple(FgPoint(*point) for point in curve(left.frequency, left.damage))
        if has_events
        else None,
        scenarios=tuple(Share(*row, row[2] / total if total else None) for row in rows),
    )
