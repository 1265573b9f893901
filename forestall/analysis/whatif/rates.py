"""Discount-rate studies: NPU against rate, and where the decision changes."""

import itertools
import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from damage.arrays import Floats
from forestall.analysis import optimum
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
    id: str
    npu: float | None


@dataclass(frozen=True)
class AtRate:
    rate: float
    measures: tuple[MeasureNpu, ...]
    portfolio: Portfolio
    """The best at this rate."""
    optimal: bool
    set_npu: float | None
    """Of the set that was asked for, if any."""


@dataclass(frozen=True)
class RateBand:
    low: float
    high: float
    measures: tuple[str, ...]
    proven: bool
    starts: Starts


@dataclass(frozen=True)
class Swap:
    rate: float
    better_below: str
    better_above: str
    npu: float


@dataclass(frozen=True)
class Curve:
    name: str
    npu: tuple[float, ...]
    irr: float | None


@dataclass(frozen=True)
class Curves:
    rates: tuple[float, ...]
    curves: tuple[Curve, ...]
    swaps: tuple[Swap, ...]


@dataclass(frozen=True)
class Sweep(StudyResult):
    rates: tuple[AtRate, ...]
    recommended: tuple[str, ...]
    bands: tuple[RateBand, ...]
    swaps: tuple[Swap, ...]
    cases: tuple[Case, ...]
    starts: Starts
    """Of the recommended measures."""


@dataclass(frozen=True)
class RatePeriodTable:
    rates: tuple[float, ...]
    periods: tuple[int, ...]
    npu: tuple[tuple[float, ...], ...]
    """For each period, NPU at each rate."""

    @property
    def values(self) -> list[float]:
        return [npu for row in self.npu for npu in row]

    @property
    def paying(self) -> int:
        return sum(npu > 0 for npu in self.values)


def usual_span(study: Study) -> tuple[float, float]:
    """From zero to a round rate well above the study's own."""
    own = study.model.finance.rates
    return min(0.0, float(own.min())), max(0.3, float(np.ceil(own.max() * 10 + 0.25)) / 10)


def spaced(low: float, high: float, count: int) -> tuple[float, ...]:
    return tuple(np.linspace(low, high, count).round(10).tolist())


def checked_rates(study: Study, given: Sequence[float | str]) -> Floats:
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
    """Percentages, as a list or as the two ends of a range that `most` rates then fill."""
    text = re.sub(r"^(?:from|от) ", "", text.strip(), flags=re.IGNORECASE)
    ends = re.split(r" (?:to|до|[-–—]) |…|\.\.+|(?<=[\d%])[-–](?=\d)", text)
    # A comma parts a list, unless it stands between digits where it could be the decimal mark.
    is_decimal = ";" in text or (
        formats.decimal_mark() == "," and not re.search(r"\d,\d+,\d", text)
    )
    words = ends if len(ends) == 2 else re.split(r";|,?\s+(?!\s*%)" + "|," * (not is_decimal), text)
    percents = [f"{word.strip().rstrip('% ')}%" for word in words if word.strip()]
    rates = checked_rates(study, percents).tolist()
    return spaced(min(rates), max(rates), most) if len(ends) == 2 else tuple(sorted(set(rates)))


def with_own_rate(study: Study, rates: Sequence[float]) -> tuple[float, ...]:
    schedule = study.model.finance.schedule
    return tuple(sorted({*rates, *([round(schedule[0][1], 10)] if len(schedule) == 1 else [])}))


def sweep(
    study: Study,
    rates: Sequence[float | str] | None = None,
    measures: Selection | None = None,
) -> Sweep:
    """Every measure's NPU and the best set at each flat rate, and the study's named cases."""
    grid = checked_rates(study, spaced(*usual_span(study), 11) if rates is None else rates)
    model = study.model
    ids = study.ids("measures")
    low, high = float(grid.min()), float(grid.max())
    asked = None if measures is None else study.choose(measures)
    rows = []
    for rate, npus in zip(grid.tolist(), whatif.npu_at(appraise_each(model), grid).T, strict=True):
        variant = whatif.at_rate(model, rate)
        best = optimum.solve(study, SIDE_LIMIT, variant)
        each = tuple(map(MeasureNpu, ids, map(figure, np.where(model.incomplete, np.nan, npus))))
        set_npu = None if asked is None else float(variant.npu(asked))
        portfolio = appraise_portfolio(study, best.plan, variant)
        rows.append(AtRate(rate, each, portfolio, best.optimal, set_npu))
    as_it_stands = optimum.solve(study, SIDE_LIMIT)
    recommended = study.starts_of(as_it_stands.plan)
    leading = asked_set(study, measures) + each_measure(study)[:FEW]
    proven = as_it_stands.optimal and all(row.optimal for row in rows)
    return Sweep(
        warnings=warnings_of(study, "" if proven else _("Some of these sets are not proven best.")),
        assumptions=assumptions_of(study),
        rates=tuple(rows),
        recommended=study.ids_of(as_it_stands.plan),
        starts=recommended,
        bands=rate_bands(study, low, high),
        swaps=npu_curves(study, leading, (low, high)).swaps,
        cases=compare_cases(study, recommended if asked is None else study.starts_of(asked)),
    )


def each_measure(study: Study) -> Sets:
    """Every measure that has an NPU as an alternative of its own, from the highest NPU down."""
    order = np.argsort(
        -study.model.ledger.marginal_net_value(study.model.calendar.empty_plan()), kind="stable"
    )
    ids, names = study.ids("measures"), study.names("measures")
    starts = study.model.calendar.plan_of(~study.model.incomplete).tolist()
    return tuple((names[m], (Start(ids[m], starts[m]),)) for m in order if starts[m])


def beside_each_measure(study: Study, measures: Starts) -> Sets:
    """The set first, unless it is no more than one of the measures."""
    own = ((_("This set"), measures),) if len(measures) > 1 else ()
    return own + each_measure(study)


def asked_set(study: Study, measures: Selection | None) -> Sets:
    return () if measures is None else ((_("Your set"), study.starts_of(study.choose(measures))),)


def npu_curves(study: Study, sets: Sets, rates: Sequence[float]) -> Curves:
    """Swaps are found among the first few alternatives, since their number grows as the square."""
    grid = checked_rates(study, rates)
    plan = [study.choose(measures) for _name, measures in sets]
    appraisals = appraise_plans(study.model, plan)
    figures = zip(sets, whatif.npu_at(appraisals, grid).tolist(), appraisals.irr[0], strict=True)
    found = whatif.swaps(appraise_plans(study.model, plan[: FEW + 5]), grid.min(), grid.max())
    return Curves(
        tuple(grid.tolist()),
        tuple(Curve(name, tuple(npus), figure(irr)) for (name, _m), npus, irr in figures),
        tuple(Swap(rate, sets[a][0], sets[b][0], npu) for rate, a, b, npu in found),
    )


def rate_bands(
    study: Study, low: float, high: float, progress: Progress = unobserved
) -> tuple[RateBand, ...]:
    few = study.model.count <= FEW
    own = float(np.clip(study.model.finance.rates[0], low, high))
    first = checked_rates(study, [own, *spaced(low, high, 21 if few else 2)]).tolist()
    most = 80 if few else 14
    done = itertools.count()

    def solve(rate: float) -> Best:
        progress(min(next(done) / (30 if few else most), 1.0))
        return optimum.solve(study, optimum.each_of_many(study), whatif.at_rate(study.model, rate))

    found = whatif.bands(study.model, first, solve, most)
    return tuple(
        RateBand(b.low, b.high, study.ids_of(b.plan), b.proven, study.starts_of(b.plan))
        for b in found
    )


def rate_by_period(study: Study, measures: Selection, given: Sequence[float]) -> RatePeriodTable:
    model, rates = study.model, checked_rates(study, given)
    low, high = rates.min(), rates.max()
    wanted = np.ceil(model.finance.years * np.array([0.25, 0.5, 0.75, 1, 1.25, 1.5, 2]))
    periods = [
        years
        for years in sorted({min(int(years), LONGEST_PERIOD) for years in wanted})
        if all(
            is_computable(whatif.over_years(model, years).finance.at_rate(r)) for r in (low, high)
        )
    ]
    npu = whatif.npu_by_period(model, study.choose(measures), rates, periods)
    return RatePeriodTable(tuple(rates.tolist()), tuple(periods), tuple(map(tuple, npu.tolist())))
