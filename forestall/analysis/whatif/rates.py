"""Discount-rate studies: NPU against rate, and where the decision changes.

A rate is a fraction a year, as in 0.08, and is flat: it takes the place of any schedule.
"""

import itertools
import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from damage.arrays import Floats
from forestall.analysis import optimum
from forestall.analysis.objective import objective_of
from forestall.analysis.optimum import FEW, SIDE_LIMIT, Progress, unobserved
from forestall.analysis.portfolio import Portfolio, appraise_portfolio
from forestall.analysis.result import StudyResult, assumptions_of, figure, warnings_of
from forestall.analysis.whatif.cases import Case, compare_cases
from forestall.base import formats, limits
from forestall.base.cells import CellError, Typed, read_cell
from forestall.base.i18n import _
from forestall.base.problems import Problem, StudyError
from forestall.study.build.assembly import is_computable
from forestall.study.schema.settings import LONGEST_PERIOD, SETTINGS
from forestall.study.selection import Selection, Start, Starts
from forestall.study.study import Study
from measures.appraisal import appraise_each, appraise_plans
from measures.portfolio.search import Best
from measures.whatif import rates as whatif

Sets = tuple[tuple[str, Starts], ...]
"""Each alternative's name and measures."""


@dataclass(frozen=True)
class MeasureNpu:
    """One measure's NPU alone. None if it lacks a price or a known effect."""

    id: str
    npu: float | None


@dataclass(frozen=True)
class AtRate:
    """The study at one rate: each measure alone, and the best set."""

    rate: float
    measures: tuple[MeasureNpu, ...]
    portfolio: Portfolio
    """The best at this rate."""
    optimal: bool
    set_npu: float | None
    """The NPU of the set that was asked for, if any."""


@dataclass(frozen=True)
class RateBand:
    """A span of rates over which the same plan is the best."""

    low: float
    high: float
    measures: tuple[str, ...]
    proven: bool
    """Whether the optimiser confirmed the plan at both ends."""
    starts: Starts


@dataclass(frozen=True)
class Swap:
    """A crossover rate, at which two alternatives have the same `npu` and change places."""

    rate: float
    better_below: str
    better_above: str
    npu: float


@dataclass(frozen=True)
class Curve:
    """An NPU profile: one alternative's NPU at each rate of its `Curves`."""

    name: str
    npu: tuple[float, ...]
    irr: float | None


@dataclass(frozen=True)
class Curves:
    """Several NPU profiles over the same rates, and where they cross."""

    rates: tuple[float, ...]
    curves: tuple[Curve, ...]
    swaps: tuple[Swap, ...]


@dataclass(frozen=True)
class Sweep(StudyResult):
    """What `sweep` gives. `recommended` is the best set at the study's stated rates."""

    rates: tuple[AtRate, ...]
    recommended: tuple[str, ...]
    bands: tuple[RateBand, ...]
    swaps: tuple[Swap, ...]
    cases: tuple[Case, ...]
    starts: Starts
    """Of the recommended measures."""


@dataclass(frozen=True)
class RatePeriodTable:
    """One set's NPU for each pair of a period, in years, and a rate."""

    rates: tuple[float, ...]
    periods: tuple[int, ...]
    npu: tuple[tuple[float, ...], ...]
    """For each period, NPU at each rate."""

    @property
    def values(self) -> list[float]:
        """Every NPU in the table, period by period."""
        return [npu for row in self.npu for npu in row]

    @property
    def paying(self) -> int:
        """How many of the pairs have an NPU above zero."""
        return sum(npu > 0 for npu in self.values)


def usual_span(study: Study) -> tuple[float, float]:
    """The lowest and highest rate to show by default: 0 to 30%, widened to hold the study's.

    The top is a multiple of 10%, at least 2.5 points above the study's highest rate.
    """
    study_rates = study.model.finance.rates
    next_tenth = float(np.ceil(study_rates.max() * 10 + 0.25)) / 10
    return min(0.0, float(study_rates.min())), max(0.3, next_tenth)


def spaced(low: float, high: float, count: int) -> tuple[float, ...]:
    """`count` evenly spaced rates, with both ends, rounded so that equal rates compare equal."""
    return tuple(np.linspace(low, high, count).round(10).tolist())


def checked_rates(study: Study, given: Sequence[float | str]) -> Floats:
    """As (rates,): fractions, from numbers that are fractions or from text such as "8%".

    Raises StudyError if there are none or too many, if one is no valid discount rate, or if it is
    too extreme to compound over the period.
    """
    limits.RATES.enforce(len(given))
    try:
        cells = (
            Typed(rate) if isinstance(rate, str) else f"{float(rate) * 100:.14g}%" for rate in given
        )
        rates = [read_cell(cell, SETTINGS["discount_rate"]) for cell in cells]
    except CellError as error:
        raise StudyError(Problem(str(error), column="rates")) from None
    if not rates or None in rates:
        raise StudyError(Problem(_("this is needed."), column="rates"))
    if not all(is_computable(study.model.finance.at_rate(r)) for r in (min(rates), max(rates))):
        cause = _("the rate or the growth is too extreme to compound over this period.")
        raise StudyError(Problem(cause, column="rates"))
    return np.array(rates)


def rates_typed(study: Study, text: str, most: int) -> tuple[float, ...]:
    """Rising rates from typed percentages: a list such as "3, 5, 8", or a range such as "0 to 20".

    A range is filled with `most` evenly spaced rates. Raises StudyError as `checked_rates` does.
    """
    text = re.sub(r"^(?:from|от) ", "", text.strip(), flags=re.IGNORECASE)
    ends = re.split(r" (?:to|до|[-–—]) |…|\.\.+|(?<=[\d%])[-–](?=\d)", text)
    # A comma parts a list, unless it stands between digits where it could be the decimal mark.
    comma_is_decimal = ";" in text or (
        formats.decimal_mark() == "," and not re.search(r"\d,\d+,\d", text)
    )
    is_range = len(ends) == 2
    separator = r";|,?\s+(?!\s*%)" + ("" if comma_is_decimal else "|,")
    words = ends if is_range else re.split(separator, text)
    percents = [f"{word.strip().rstrip('% ')}%" for word in words if word.strip()]
    rates = checked_rates(study, percents).tolist()
    return spaced(min(rates), max(rates), most) if is_range else tuple(sorted(set(rates)))


def with_study_rate(study: Study, rates: Sequence[float]) -> tuple[float, ...]:
    """The rates in rising order, each once, with the study's rate among them if it is flat."""
    schedule = study.model.finance.schedule
    flat_rate = [round(schedule[0][1], 10)] if len(schedule) == 1 else []
    return tuple(sorted({*rates, *flat_rate}))


def sweep(
    study: Study,
    rates: Sequence[float | str] | None = None,
    measures: Selection | None = None,
) -> Sweep:
    """Every measure's NPU and the best set at each flat rate, and the study's named cases.

    `rates` are fractions, or text such as "8%". By default there are 11, from 0 to 30% or as far as
    the study's rates need. If `measures` names a set, its NPU is given at each rate, and the cases
    test it in place of the recommended set.
    """
    grid = checked_rates(study, spaced(*usual_span(study), 11) if rates is None else rates)
    model = study.model
    ids = study.ids("measures")
    low, high = float(grid.min()), float(grid.max())
    asked_plan = None if measures is None else study.choose(measures)
    npu_by_rate = whatif.npu_at(appraise_each(model), grid).T  # (rates, measures)
    rows = []
    for rate, npus in zip(grid.tolist(), npu_by_rate, strict=True):
        variant = whatif.at_rate(model, rate)
        best = optimum.solve(study, SIDE_LIMIT, variant)
        known_npus = np.where(model.incomplete, np.nan, npus)
        measure_npus = tuple(map(MeasureNpu, ids, map(figure, known_npus)))
        set_npu = None if asked_plan is None else float(variant.npu(asked_plan))
        portfolio = appraise_portfolio(study, best.plan, variant)
        rows.append(AtRate(rate, measure_npus, portfolio, best.optimal, set_npu))
    best_as_stated = optimum.solve(study, SIDE_LIMIT)
    recommended = study.starts_of(best_as_stated.plan)
    leading_sets = asked_set(study, measures) + each_measure(study)[:FEW]
    proven = best_as_stated.optimal and all(row.optimal for row in rows)
    return Sweep(
        warnings=warnings_of(study, "" if proven else _("Some of these sets are not proven best.")),
        assumptions=assumptions_of(study),
        rates=tuple(rows),
        recommended=study.ids_of(best_as_stated.plan),
        starts=recommended,
        bands=rate_bands(study, low, high),
        swaps=npu_curves(study, leading_sets, (low, high)).swaps,
        cases=compare_cases(
            study, recommended if asked_plan is None else study.starts_of(asked_plan)
        ),
    )


def each_measure(study: Study) -> Sets:
    """Every measure that has an NPU as an alternative of its own, from the highest NPU down."""
    npu_alone = study.model.ledger.marginal_net_value(study.model.calendar.empty_plan())
    order = np.argsort(-npu_alone, kind="stable")
    ids, names = study.ids("measures"), study.names("measures")
    starts = study.model.calendar.plan_of(~study.model.incomplete).tolist()
    return tuple((names[m], (Start(ids[m], starts[m]),)) for m in order if starts[m])


def beside_each_measure(study: Study, measures: Starts) -> Sets:
    """The set and then every measure alone. A set of fewer than two measures is left out."""
    whole_set = ((_("This set"), measures),) if len(measures) > 1 else ()
    return whole_set + each_measure(study)


def asked_set(study: Study, measures: Selection | None) -> Sets:
    """The measures that the user named as one alternative, or no alternative for None."""
    return () if measures is None else ((_("Your set"), study.starts_of(study.choose(measures))),)


def npu_curves(study: Study, sets: Sets, rates: Sequence[float]) -> Curves:
    """Each alternative's NPU at each rate, and the crossover rates within their span.

    Swaps are sought only among the first FEW + 5 alternatives, since pairs grow as the square.
    """
    grid = checked_rates(study, rates)
    plans = [study.choose(measures) for _name, measures in sets]
    appraisals = appraise_plans(study.model, plans)
    figures = zip(sets, whatif.npu_at(appraisals, grid).tolist(), appraisals.irr[0], strict=True)
    swaps = whatif.crossover_rates(
        appraise_plans(study.model, plans[: FEW + 5]), grid.min(), grid.max()
    )
    return Curves(
        tuple(grid.tolist()),
        tuple(Curve(name, tuple(npus), figure(irr)) for (name, _starts), npus, irr in figures),
        tuple(Swap(rate, sets[below][0], sets[above][0], npu) for rate, below, above, npu in swaps),
    )


def rate_bands(
    study: Study, low: float, high: float, progress: Progress = unobserved
) -> tuple[RateBand, ...]:
    """The best plan at every rate from `low` to `high`, as bands in rising order.

    It solves at the study's rate and on a grid, then again wherever two of the plans found cross.
    The solves are limited in number, so a band may be left unproven.
    """
    is_small = study.model.count <= FEW
    study_rate = float(np.clip(study.model.finance.rates[0], low, high))
    grid = spaced(low, high, 21 if is_small else 2)
    first_rates = checked_rates(study, [study_rate, *grid]).tolist()
    most_solves = 80 if is_small else 14
    expected_solves = 30 if is_small else most_solves
    solves_done = itertools.count()

    def solve(rate: float) -> Best:
        progress(min(next(solves_done) / expected_solves, 1.0))
        return optimum.solve(study, optimum.each_of_many(study), whatif.at_rate(study.model, rate))

    ledger = objective_of(study).ledger(study.model)
    bands = whatif.bands(ledger, first_rates, solve, most_solves)
    return tuple(
        RateBand(
            band.low, band.high, study.ids_of(band.plan), band.proven, study.starts_of(band.plan)
        )
        for band in bands
    )


def rate_by_period(study: Study, measures: Selection, given: Sequence[float]) -> RatePeriodTable:
    """The set's NPU at the `given` rates, over periods from a quarter to twice the study's.

    A period is capped at the longest allowed, and left out if it is too long to compound over.
    """
    model, rates = study.model, checked_rates(study, given)
    low, high = rates.min(), rates.max()
    candidate_periods = np.ceil(model.finance.years * np.array([0.25, 0.5, 0.75, 1, 1.25, 1.5, 2]))
    periods = [
        years
        for years in sorted({min(int(years), LONGEST_PERIOD) for years in candidate_periods})
        if all(
            is_computable(whatif.over_years(model, years).finance.at_rate(rate))
            for rate in (low, high)
        )
    ]
    npu = whatif.npu_by_period(model, study.choose(measures), rates, periods)
    return RatePeriodTable(tuple(rates.tolist()), tuple(periods), tuple(map(tuple, npu.tolist())))
