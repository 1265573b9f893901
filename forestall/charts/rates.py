"""Charts of discount-rate studies and named cases."""

from collections.abc import Sequence
from textwrap import wrap

import altair as alt

from forestall.analysis.whatif.cases import Case
from forestall.analysis.whatif.rates import Curves, RateBand, RatePeriodTable
from forestall.base.formats import money, number
from forestall.base.i18n import _
from forestall.charts import BLUE, GREY, ORANGE, TOP, Chart, style
from forestall.charts.appraisal import paired_money
from forestall.charts.style import MoneyUnit
from forestall.study.selection import Starts
from forestall.views.terms import rate_text


def _rate_axis(low: float, high: float) -> alt.X:
    scale = alt.Scale(domain=[100 * low, 100 * high], nice=False)
    return alt.X("rate:Q", title=_("Discount rate") + ", %", scale=scale)


def npu_by_rate(curves: Curves, own_rate: float | None, currency: str) -> Chart:
    unit = MoneyUnit.of((npu for curve in curves.curves for npu in curve.npu), currency)
    low, high = curves.rates[0], curves.rates[-1]
    labels = {
        c.name: c.name if c.irr is None else f"{c.name} ({_('IRR')} {rate_text(c.irr)})"
        for c in curves.curves
    }
    names = list(labels.values())
    rows = (
        {
            "series": labels[c.name],
            "rate": 100 * rate,
            "value": npu / unit.size,
            "tip": f"{c.name}, {rate_text(rate)}: {money(npu)}",
        }
        for c in curves.curves
        for rate, npu in zip(curves.rates, c.npu, strict=True)
    )
    axes = _rate_axis(low, high), alt.Y("value:Q", title=unit.title(_("NPU")))
    chart = style.data(rows).mark_line().encode(*axes, style.colours(names), style.tip())
    chart += style.zero_line()
    zeros = [
        {
            "series": labels[c.name],
            "rate": 100 * c.irr,
            "value": 0,
            "tip": f"{c.name}: {_('IRR')} {rate_text(c.irr, 4)}",
        }
        for c in curves.curves
        if c.irr is not None and low <= c.irr <= high
    ]
    if zeros:
        marks = style.data(zeros).encode(*axes, style.colours(names))
        chart += marks.mark_circle(size=90, opacity=1).encode(style.tip())
    swaps = [
        {
            "rate": 100 * s.rate,
            "value": s.npu / unit.size,
            "tip": f"{rate_text(s.rate, 4)}: {s.better_below} → {s.better_above}",
        }
        for s in curves.swaps
    ]
    if swaps:
        chart += (
            style.data(swaps)
            .mark_point(shape="diamond", color=GREY, size=70)
            .encode(*axes, style.tip())
        )
    if own_rate is not None and low <= own_rate <= high:
        chart += style.marker("rate", 100 * own_rate, _("Your rate"))
    note = _("A dot marks an IRR; a diamond marks where two swap places.")
    return style.finish(chart, _("NPU by discount rate"), 320, note)


def bands(found: Sequence[RateBand], labels: Sequence[str], recommended: Starts) -> Chart:
    centre = next((n for n, band in enumerate(found) if band.starts == recommended), 0)
    first = max(0, min(centre - TOP // 2, len(found) - TOP))
    shown = list(zip(found, labels, strict=True))[first : first + TOP]
    rows = [
        {
            "name": "\n".join(wrap(f"{rate_text(band.low)} – {rate_text(band.high)}: {label}", 72)),
            "rate": 100 * band.low,
            "to": 100 * band.high,
            "colour": BLUE if band.starts == recommended else GREY,
            "tip": label,
        }
        for band, label in shown
    ]
    names = [str(row["name"]) for row in rows]
    lines = min(max(name.count("\n") for name in names) + 1, 6)
    axis = alt.Axis(
        labelExpr=f"slice(split(datum.label, '\\n'), 0, {lines})",
        labelLimit=560,
        labelOverlap=False,
        labelOffset=-6 * (lines - 1),
        ticks=False,
        domain=False,
    )
    chart = (
        style.data(rows)
        .mark_bar(height=16)
        .encode(
            _rate_axis(shown[0][0].low, shown[-1][0].high),
            alt.Y("name:N", sort=names, title=None, axis=axis),
            style.tip(),
            x2="to:Q",
            color=alt.Color("colour:N", scale=None),
        )
    )
    return style.finish(chart, _("The best set at each rate"), (10 + 14 * lines) * len(rows) + 6)


def heat_map(grid: RatePeriodTable, currency: str) -> Chart:
    unit = MoneyUnit.of(grid.values, currency)
    rates = [rate_text(rate, 4) for rate in grid.rates]
    largest = max(map(abs, grid.values)) or 1.0
    rows = (
        {
            "rate": rate,
            "years": years,
            "label": number(npu / unit.size, 3),
            "colour": BLUE if npu > 0 else ORANGE,
            "depth": 0.3 + 0.6 * abs(npu) / largest,
            "tip": money(npu, currency),
        }
        for years, row in zip(grid.periods, grid.npu, strict=True)
        for rate, npu in zip(rates, row, strict=True)
    )
    cells = style.data(rows).encode(
        alt.X("rate:N", sort=rates, title=_("Discount rate"), axis=alt.Axis(labelAngle=0)),
        alt.Y("years:O", sort="descending", title=_("Period, years")),
    )
    shading = {
        "color": alt.Color("colour:N", scale=None),
        "opacity": alt.Opacity("depth:Q", scale=None),
    }
    # A white ground keeps the figures readable in the dark theme too.
    chart = cells.mark_rect(color="white") + cells.mark_rect().encode(style.tip(), **shading)
    chart += cells.mark_text(color="black").encode(text="label:N")
    note = f"{unit.title(_('NPU'))}. {_('Blue pays; orange does not.')}"
    return style.finish(chart, _("NPU by rate and period"), 30 * len(grid.periods), note)


def cases(found: Sequence[Case], title: str, currency: str) -> Chart:
    pairs = [(c.name, c.set_npu, c.best.npu if c.best else None) for c in found[:TOP]]
    unit = MoneyUnit.of((value or 0 for _name, *values in pairs for value in values), currency)
    series = {_("This set"): GREY, _("The best set in that case"): BLUE}
    chart = paired_money(pairs, unit, _("NPU"), series)
    return style.finish(chart, title, 34 * len(pairs) + 10, style.top_note(len(found)))
