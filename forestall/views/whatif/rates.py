"""Tables and sentences for discount-rate studies and named cases."""

from collections.abc import Callable, Sequence
from typing import Any

from forestall.analysis.whatif.cases import Case
from forestall.analysis.whatif.rates import Curves, RateBand, RatePeriodTable, Swap, Sweep
from forestall.base.formats import Style, percent
from forestall.base.i18n import _
from forestall.study.selection import Starts
from forestall.study.study import Study
from forestall.views.portfolio import change_phrase, set_phrase
from forestall.views.table import (
    FigureHeading,
    ResultColumn,
    ResultTable,
    money_column,
    text_column,
)
from forestall.views.terms import (
    rate_column,
    rate_text,
    term,
    term_column,
)


def bands_sentence(bands: Sequence[RateBand], recommended: Starts) -> str:
    own = [band for band in bands if band.starts == recommended]
    span = {"low": rate_text(bands[0].low), "high": rate_text(bands[-1].high)}
    if not own:
        return _("At flat rates from {low} to {high}, other sets beat the recommendation.", **span)
    if len(bands) == 1:
        sentence = _("The recommendation holds at every rate tried, from {low} to {high}.", **span)
    else:
        spans = (
            _("from {low} to {high}", low=rate_text(b.low), high=rate_text(b.high)) for b in own
        )
        sentence = _("The recommendation holds {spans}.", spans=", ".join(spans))
        if bands[-1] in own:
            sentence += " " + _("Higher rates were not tried.")
    return sentence if all(band.proven for band in own) else sentence + " " + _("(not proven)")


def _band_label(study: Study, band: RateBand, recommended: Starts) -> str:
    text = change_phrase(study, recommended, band.starts) or _("The recommendation")
    return text if band.proven else _("(not proven)") + " " + text


def band_labels(study: Study, bands: Sequence[RateBand], recommended: Starts) -> list[str]:
    return [_band_label(study, band, recommended) for band in bands]


def bands_table(study: Study, bands: Sequence[RateBand], recommended: Starts) -> ResultTable:
    return ResultTable(
        "rate-bands",
        _("The best set at each rate"),
        bands,
        [
            rate_column("low", _("From"), lambda band: band.low),
            rate_column("high", _("To"), lambda band: band.high),
            text_column("best", _("Best set"), lambda band: _band_label(study, band, recommended)),
        ],
        _("+ adds a measure to the recommendation, − drops one, and → moves one."),
    )


def npu_at(rate: float) -> str:
    """The name of the column for a rate."""
    return f"npu at {rate}"


def _npu_columns(
    rates: Sequence[float], currency: str, npus: Callable[[Any], Sequence[float | None]]
) -> list[ResultColumn]:
    """`npus` gives an item's NPU at each of the rates."""

    def column(place: int, rate: float) -> ResultColumn:
        return money_column(
            npu_at(rate), rate_text(rate, 4), currency, lambda item: npus(item)[place]
        )

    return [column(place, rate) for place, rate in enumerate(rates)]


def curves_table(curves: Curves, currency: str) -> ResultTable:
    return ResultTable(
        "npu-by-rate",
        _("NPU by discount rate"),
        curves.curves,
        [
            text_column("name", _("Alternative"), lambda curve: curve.name),
            term_column("irr"),
            *_npu_columns(curves.rates, currency, lambda curve: curve.npu),
        ],
    )


def swaps_table(swaps: Sequence[Swap]) -> ResultTable:
    return ResultTable(
        "swaps",
        _("Where two swap places"),
        swaps,
        [
            rate_column("rate", _("Rate"), lambda swap: swap.rate),
            text_column("below", _("Better below it"), lambda swap: swap.better_below),
            text_column("above", _("Better above it"), lambda swap: swap.better_above),
        ],
    )


def sweep_table(study: Study, sweep: Sweep) -> ResultTable:
    return ResultTable(
        "best-by-rate",
        _("NPU of the best set"),
        sweep.rates,
        [
            rate_column("rate", _("Rate"), lambda best: best.rate),
            ResultColumn("npu", term("npu", study.currency), lambda best: best.portfolio.npu),
            ResultColumn(
                "capital_cost",
                term("capital_cost", study.currency),
                lambda best: best.portfolio.capital_cost,
            ),
            text_column(
                "measures",
                _("Measures"),
                lambda best: "; ".join(study.described(best.portfolio.starts)),
            ),
        ],
    )


def grid_sentence(grid: RatePeriodTable) -> str:
    return _(
        "This set pays in {paying} of these {total} pairs of a rate and a period.",
        paying=grid.paying,
        total=len(grid.values),
    )


def grid_table(grid: RatePeriodTable, currency: str) -> ResultTable:
    return ResultTable(
        "rate-by-period",
        _("NPU by rate and period"),
        grid.periods,
        [
            ResultColumn(
                "years", FigureHeading(_("Period, years"), Style.WHOLE), lambda years: years
            ),
            *_npu_columns(grid.rates, currency, lambda years: grid.npu[grid.periods.index(years)]),
        ],
    )


def cases_sentence(cases: Sequence[Case]) -> str:
    return _(
        "This set pays in {paying} of {total} cases. The best set stays the same in {same}.",
        paying=sum(case.set_npu > 0 for case in cases),
        total=len(cases),
        same=sum(case.has_best_of(cases[0]) for case in cases),
    )


def cases_table(study: Study, cases: Sequence[Case], *, schedules: bool = False) -> ResultTable:
    first = cases[0].best if cases else None

    def best(case: Case) -> str:
        if case.best is None:
            return _("No set meets the rules.")
        if first is None or case is cases[0] or not case.best.optimal:
            return set_phrase(study, case.best)
        return change_phrase(study, first.starts, case.best.starts) or _("The same")

    return ResultTable(
        "schedules" if schedules else "cases-compared",
        _("Flat rates and schedules") if schedules else _("Cases compared"),
        cases,
        [
            text_column("name", _("Case"), lambda case: case.name),
            money_column(
                "set_npu", _("NPU of this set"), study.currency, lambda case: case.set_npu
            ),
            money_column(
                "best_npu",
                _("NPU of the best set"),
                study.currency,
                lambda case: case.best.npu if case.best else None,
            ),
            text_column("best", _("Best set"), best),
            text_column(
                "changes",
                _("Source") if schedules else _("What changes"),
                lambda case: case.changes,
            ),
        ],
    )


def mixing_advice(study: Study) -> str:
    growth = study.settings.damage_growth, study.settings.cost_growth
    rule = _(
        "Do not mix real and nominal. A real rate goes with amounts in today's prices; a nominal "
        "rate goes with amounts that grow with inflation."
    )
    if any(growth):
        advice = _(
            "Here damage grows by {damage} and costs by {cost} a year. If that is inflation, "
            "a real rate would overstate what is prevented.",
            damage=percent(growth[0]),
            cost=percent(growth[1]),
        )
    else:
        advice = _(
            "This study's amounts do not grow, so a nominal rate would understate what is "
            "prevented."
        )
    return f"{rule} {advice}"
