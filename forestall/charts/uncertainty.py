"""Charts of the tornado, the simulation and the loss distribution."""

from collections.abc import Sequence

import altair as alt

from forestall.analysis.whatif.loss_distribution import LossDistribution
from forestall.analysis.whatif.sensitivity import Tornado
from forestall.analysis.whatif.simulation import Driver, Spread, Uncertainty
from forestall.base.formats import chance, money, percent
from forestall.base.i18n import _
from forestall.charts import BLUE, GREY, ORANGE, TOP, Chart, style
from forestall.charts.style import MoneyUnit
from forestall.views.whatif.uncertainty import bar_value


def tornado(found: Tornado, currency: str, most: int = TOP) -> Chart:
    top, labels = found.bars[:most], [_("NPU rises"), _("NPU falls")]
    unit = MoneyUnit.of((npu for bar in top for npu in (bar.npu_low, bar.npu_high)), currency)
    rows = [
        {
            "name": bar.name,
            "start": found.npu / unit.size,
            "value": npu / unit.size,
            "series": labels[1] if npu < found.npu else labels[0],
            "label": bar_value(bar, value),
            "tip": f"{bar.name} = {bar_value(bar, value)}: {money(npu, currency)}",
        }
        for bar in top
        for value, npu in ((bar.low, bar.npu_low), (bar.high, bar.npu_high))
    ]
    axis = alt.X("value:Q", title=unit.title(_("NPU")), scale=alt.Scale(padding=50, nice=False))
    base = style.data(rows).encode(axis, style.names_axis([bar.name for bar in top], 400))
    chart = base.mark_bar().encode(style.colours(labels, (BLUE, ORANGE)), style.tip(), x2="start:Q")
    ends = base.encode(text="label:N")
    chart += ends.transform_filter("datum.value > datum.start").mark_text(
        align="left", dx=4, color=GREY
    )
    chart += ends.transform_filter("datum.value < datum.start").mark_text(
        align="right", dx=-4, color=GREY
    )
    note = f"{_('Each end shows the value tried.')} {style.top_note(len(found.bars), most)}"
    return style.finish(
        chart + style.zero_line("x"), _("What moves NPU most"), 22 * len(top) + 10, note
    )


def histogram(found: Uncertainty, currency: str) -> Chart:
    unit = MoneyUnit.of((end for one in found.histogram for end in (one.low, one.high)), currency)
    labels = [_("Pays"), _("Does not pay")]
    rows = (
        {
            "value": one.low / unit.size,
            "to": one.high / unit.size,
            "share": 100 * one.share,
            "floor": 0,
            "series": labels[0] if one.high > 0 else labels[1],
            "tip": f"{money(one.low)} … {money(one.high)}: {percent(one.share)}",
        }
        for one in found.histogram
    )
    chart = (
        style.data(rows)
        .mark_rect()
        .encode(
            alt.X("value:Q", title=unit.title(_("NPU"))),
            alt.Y("share:Q", title=_("Share of draws") + ", %"),
            style.colours(labels, (BLUE, ORANGE)),
            style.tip(),
            x2="to:Q",
            y2="floor:Q",
        )
    )
    chart += style.marker("value", found.portfolio.point / unit.size, _("Point estimate"), top=True)
    return style.finish(chart, _("How NPU of this set may turn out"))


def intervals(spreads: Sequence[Spread[float]], currency: str) -> Chart:
    top = sorted(spreads, key=lambda spread: -spread.mean)[:TOP]
    unit = MoneyUnit.of((end for spread in top for end in (spread.p05, spread.p95)), currency)
    rows = (
        {
            "name": s.name,
            "value": s.p05 / unit.size,
            "to": s.p95 / unit.size,
            "middle": s.p50 / unit.size,
            "label": chance(s.chance_positive),
            "tip": f"{s.name}: {money(s.p05)} … {money(s.p95)}",
        }
        for s in top
    )
    base = style.data(rows).encode(style.names_axis([spread.name for spread in top]))
    axis = alt.X("value:Q", title=unit.title(_("NPU")), scale=alt.Scale(padding=40, nice=False))
    chart = base.mark_rule(color=BLUE, size=3).encode(axis, style.tip(), x2="to:Q")
    chart += base.mark_circle(color=BLUE, size=80, opacity=1).encode(x="middle:Q")
    chart += base.mark_text(align="left", dx=6, color=GREY).encode(x="to:Q", text="label:N")
    note = _("From the 5th to the 95th percentile, with the median and the chance that it pays.")
    title = _("Simulated NPU of measures")
    return style.finish(chart + style.zero_line("x"), title, 24 * len(top) + 10, note)


def drivers(found: Sequence[Driver]) -> Chart:
    top = found[:8]
    rows = ({"name": d.name, "value": 100 * d.share_of_variance, "tip": d.name} for d in top)
    axis = alt.X("value:Q", title=_("Share of the variance") + ", %")
    names = style.names_axis([driver.name for driver in top], 400)
    chart = style.data(rows).mark_bar(color=BLUE).encode(axis, names, style.tip())
    return style.finish(chart, _("What drives the spread"), 22 * len(top) + 10)


def losses(distribution: LossDistribution, currency: str) -> Chart:
    curves = {_("Before"): distribution.before.curve, _("After"): distribution.after.curve}
    unit = MoneyUnit.of((point.loss for curve in curves.values() for point in curve), currency)
    rows = (
        {
            "series": label,
            "loss": p.loss / unit.size,
            "chance": 100 * p.chance,
            "tip": f"{label}. > {money(p.loss)}: {percent(p.chance)}",
        }
        for label, curve in curves.items()
        for p in curve
    )
    chart = (
        style.data(rows)
        .mark_line(interpolate="step-after")
        .encode(
            alt.X("loss:Q", title=unit.title(_("Total loss in the period"))),
            alt.Y("chance:Q", title=_("Chance of losing more") + ", %"),
            style.colours(list(curves), (ORANGE, BLUE)),
            style.tip(),
        )
    )
    return style.finish(chart, _("Luck: losses in the period"))
