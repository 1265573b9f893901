"""How sure NPU is, given the ranges of the inputs."""

import math
from dataclasses import dataclass, replace
from typing import Any, Generic, cast

import numpy as np

from damage.arrays import NONE
from damage.outcomes import chance_of_any
from forestall.analysis.optimum import Progress, set_in_question, unobserved
from forestall.analysis.portfolio import user_sets
from forestall.analysis.result import Priced_co, StudyResult, assumptions_of, warnings_of
from forestall.analysis.whatif.information import Information, solve_draws
from forestall.analysis.whatif.loss_distribution import (
    LossDistribution,
    frequencies_needed,
    loss_distribution_of,
)
from forestall.analysis.whatif.ranges import driver_names, inputs_of
from forestall.analysis.whatif.sensitivity import SWING, Tornado, tornado
from forestall.base import limits
from forestall.base.i18n import _
from forestall.base.problems import StudyError
from forestall.study.edits.typed_tables import labels_of
from forestall.study.selection import Selection
from forestall.study.study import Study
from measures.safety.outcomes import outcomes
from measures.tolerances import SLACK
from measures.whatif import simulation

DRAWS, SEED = 10_000, 1
_DRIVERS, _BINS = 15, 40
_VALUES_PER_SECOND = 12_000_000
"""Rows of a study times draws that take about a second."""


@dataclass(frozen=True)
class Spread(Generic[Priced_co]):
    """The distribution of one measure's or one set's NPU, in today's money."""

    id: str | None
    name: str
    measures: tuple[str, ...]
    point: Priced_co
    mean: Priced_co
    standard_error: Priced_co
    p05: Priced_co
    p50: Priced_co
    p95: Priced_co
    chance_positive: Priced_co
    chance_best: Priced_co
    """A measure's among the measures alone, a set's among the sets; doing nothing competes too."""
    chance_chosen: float | None = None
    """The share of the solves whose best set holds this measure. None for a set."""


@dataclass(frozen=True)
class Driver:
    """An input, with the share of the set's variance that it explains, and its pull in money."""

    name: str
    share_of_variance: float
    shift_of_mean: float


@dataclass(frozen=True)
class Bin:
    """The share of the draws whose NPU lies from `low` to `high`."""

    low: float
    high: float
    share: float


@dataclass(frozen=True)
class Uncertainty(StudyResult):
    """What the Monte Carlo over the inputs' ranges shows."""

    draws: int
    seed: int
    percentile_draws: int
    """Percentiles rest on the first so many draws, which keeps memory bounded."""
    ranges: int
    tied_ranges: int
    """Those with a `moves_with` label."""
    hazards_not_drawn: bool
    """Whether the study has hazards. Their inputs stay as stated in every draw."""
    chance_of_accident: float | None
    """Of at least one in the period, as things are today. None without stated frequencies."""
    measures: tuple[Spread[float | None], ...]
    portfolio: Spread[float]
    other_sets: tuple[Spread[float], ...]
    histogram: tuple[Bin, ...]
    drivers: tuple[Driver, ...]
    adjusted: dict[str, int]
    """Draws with shares_stopped at 1, siblings_scaled back, and curves_resorted."""

    @property
    def priced(self) -> list[Spread[float]]:
        """The measures that have an NPU."""
        return [cast(Spread[float], one) for one in self.measures if one.mean is not None]

    @property
    def has_spread(self) -> bool:
        """Whether any range bears on the set in question."""
        return not math.isclose(self.portfolio.p05, self.portfolio.p95, rel_tol=SLACK)

    @property
    def is_lopsided(self) -> bool:
        """Whether the mean differs from the point estimate by more than sampling error."""
        npu = self.portfolio
        return abs(npu.mean - npu.point) > 2 * npu.standard_error + SLACK * abs(npu.point)

    @property
    def strongest_pull(self) -> Driver | None:
        """The input that does most to move the mean away from the point estimate."""
        shift = self.portfolio.mean - self.portfolio.point
        pulls = [driver for driver in self.drivers if driver.shift_of_mean * shift > 0]
        return max(pulls, key=lambda driver: abs(driver.shift_of_mean), default=None)


@dataclass(frozen=True)
class Simulation(Information, Uncertainty):
    """All that `simulate` gives: the uncertainty, what is worth knowing, the tornado and luck."""

    tornado: Tornado
    luck: LossDistribution | None


def simulate(
    study: Study,
    measures: Selection | None = None,
    *,
    draws: int = DRAWS,
    seed: int = SEED,
    swing: float = SWING,
    solves: int = 0,
) -> Simulation:
    """NPU's distribution for every measure, and for `measures` together or else the best set.

    With `solves`, the best set is found again in so many draws, to say what is worth finding out.
    """
    _check(draws, seed)
    if not 0 < swing < 1:
        raise StudyError(_("The swing must lie between 0 and 1."))
    resolved = solve_draws(study, solves, draws, seed)
    plan, cautions = set_in_question(study, measures)
    found = uncertainty(study, plan, draws, seed)
    if study.model.losses.scenarios.yearly:
        cautions += (frequencies_needed(study),)
    chosen = (
        replace(m, chance_chosen=resolved.chance_chosen.get(m.id or "")) for m in found.measures
    )
    found = replace(found, warnings=found.warnings + cautions, measures=tuple(chosen))
    return Simulation(
        **vars(found),
        **vars(resolved.information),
        tornado=tornado(study, plan, swing),
        luck=loss_distribution_of(study, plan, seed),
    )


def usual_draws(study: Study) -> int:
    """As many as take about a second, where nobody has asked for a number."""
    size = len(study.scenarios) + len(study.damage) + len(study.effects) + len(study.measures)
    return int(np.clip(_VALUES_PER_SECOND // max(size, 1) // 1000 * 1000, 1000, DRAWS))


def _check(draws: int, seed: int) -> None:
    limits.DRAWS.enforce(draws)
    if draws < 2 or seed < 0:
        raise StudyError(_("A simulation needs at least 2 draws, and a seed of 0 or more."))


def _chance_of_accident(study: Study) -> float | None:
    model = study.model
    if not model.losses.scenarios.has_events:
        return None
    return chance_of_any(
        outcomes(model.losses, model.calendar.empty_plan()).frequency.sum(), model.finance.years
    )


def uncertainty(
    study: Study, measures: Selection, draws: int, seed: int, progress: Progress = unobserved
) -> Uncertainty:
    """The Monte Carlo for each measure alone, the plan `measures`, and the study's own sets.

    All see the same `draws`, and the same `seed` gives the same figures.
    """
    _check(draws, seed)
    sets = {study.starts_of(study.choose(measures)): _("This set")}
    for name, starts in user_sets(study).values():
        sets.setdefault(starts, name)
    inputs, count = inputs_of(study), study.model.count
    found = simulation.simulate(
        study.model, inputs, list(map(study.choose, sets)), draws, seed, progress
    )
    identities: list[tuple[str | None, str, tuple[str, ...]]] = [
        (m, name, (m,)) for m, name in labels_of(study, "measures").items()
    ]
    identities += [
        (None, name, tuple(start.id for start in starts)) for starts, name in sets.items()
    ]
    percentiles = np.percentile(found.sample, [5, 50, 95], axis=0)
    moments = found.point, found.mean, found.standard_error
    figures = np.vstack(
        [*moments, percentiles, found.chance_positive, found.chance_best]
    ).T.tolist()
    for measure in np.flatnonzero(study.model.incomplete):
        figures[measure] = [None] * len(figures[measure])
    spreads: tuple[Spread[Any], ...] = tuple(
        Spread(*names, *row) for names, row in zip(identities, figures, strict=True)
    )
    drivers = driver_names(study, inputs)
    # Below this share, an input cannot be told from sampling noise.
    leading = [
        n for n in np.argsort(-found.explained)[:_DRIVERS] if found.explained[n] > 12 / draws
    ]
    no_ranges = "" if len(inputs.ranged) else _("No figure has a range, so every draw is the same.")
    return Uncertainty(
        warnings=warnings_of(study, no_ranges),
        assumptions=assumptions_of(study),
        draws=draws,
        seed=seed,
        percentile_draws=len(found.sample),
        ranges=len(inputs.ranged),
        tied_ranges=int((inputs.label[inputs.ranged] != NONE).sum()),
        hazards_not_drawn=study.site is not None,
        chance_of_accident=_chance_of_accident(study),
        measures=spreads[:count],
        portfolio=spreads[count],
        other_sets=spreads[count + 1 :],
        histogram=tuple(Bin(*row) for row in simulation.histogram(found.sample[:, count], _BINS)),
        drivers=tuple(
            Driver(drivers[n], float(found.explained[n]), float(found.shift[n])) for n in leading
        ),
        adjusted=found.adjusted,
    )
