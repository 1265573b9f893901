"""Charts of damage, measures and cash flow."""

from collections.abc import Mapping, Sequence

import altair as alt

from forestall.analysis.evaluation import Baseline, Change
from forestall.analysis.portfolio import MeasureAppraisal
from forestall.base.formats import money, short_money
from forestall.base.i18n import _
from forestall.charts import BLUE, GREY, ORANGE, TOP, Chart, style
from forestall.charts.style import MoneyUnit
from forestall.views.appraisal import ranked
from forestall.views.terms import component_label

_COMPONENT_COLOURS = {
    "life": "#7A4E2D",
    "labour": "#B8A800",
    "medical": "#CC79A7",
    "assets": "#3B5B92",
    "rescue": "#D55E00",
    "compensation": "#8E6BBF",
    "environment": "#009E73",
    "evacuation": "#E6C36A",
    "downtime": "#56B4E9",
    "other": GREY,
}
_OWN_COLOURS = ("#6B8E8E", "#B08D7A", "#9AA66B", "#C4A5C9")


def paired_bars(
    rows: Sequence[tuple[str, float, float, str, str]],
    axis: alt.X,
    series: Mapping[str, str] | None = None,
) -> Chart:
    """Two bars for each (name, first, second, and the two as text). `series` has their colours."""
    series = series or {_("Before"): ORANGE, _("After"): BLUE}
    labels = list(series)
    bars = (
        {
            "name": name,
            "series": label,
            "value": value,
            "tip": f"{name}. {label}: {text}",
            "label": text,
        }
        for name, before, after, *texts in rows
        for label, value, text in zip(labels, (before, after), texts, strict=True)
    )
    return style.with_values(
        style.data(bars)
        .mark_bar()
        .encode(
            axis,
            style.names_axis([row[0] for row in rows]),
            alt.YOffset("series:N", sort=labels),
            style.colours(labels, list(series.values())),
            style.tip(),
        )
    )


def paired_money(
    rows: Sequence[tuple[str, float, float | None]],
    unit: MoneyUnit,
    label: str,
    series: Mapping[str, str] | None = None,
) -> Chart:
    bars = [
        (
            name,
            first / unit.size,
            (second or 0) / unit.size,
            short_money(first),
            short_money(second),
        )
        for name, first, second in rows
    ]
    return paired_bars(bars, alt.X("value:Q", title=unit.title(label)), series)


def before_and_after(changes: Sequence[Change], currency: str) -> Chart:
    top = changes[:TOP]
    unit = MoneyUnit.of((change.before for change in top), currency)
    chart = paired_money([(c.name, c.before, c.after) for c in top], unit, _("Damage a year"))
    title = _("Expected annual damage, before and after")
    return style.finish(chart, title, 30 * len(top) + 10, style.top_note(len(changes)))


def damage_by_component(baseline: Baseline, currency: str) -> Chart:
    top = baseline.ranked[:TOP]
    unit = MoneyUnit.of((s.expected_annual_damage for s in top), currency)
    parts = [(s.name, key, value) for s in top for key, value in s.expected_components.items()]
    keys = list(dict.fromkeys(key for _name, key, _value in parts))
    own = {key: _OWN_COLOURS[place % len(_OWN_COLOURS)] for place, key in enumerate(keys)}
    palette = [(own | _COMPONENT_COLOURS)[key] for key in keys]
    rows = (
        {
            "name": name,
            "series": component_label(key),
            "value": value / unit.size,
            "tip": f"{name}. {component_label(key)}: {money(value, currency)}",
        }
        for name, key, value in parts
    )
    chart = (
        style.data(rows)
        .mark_bar()
        .encode(
            alt.X("value:Q", title=unit.title(_("Damage a year"))),
            style.names_axis([scenario.name for scenario in top]),
            style.colours([component_label(key) for key in keys], palette),
            style.tip(),
        )
    )
    totals = (
        {"name": s.name, "value": total / unit.size, "label": short_money(total)}
        for s in top
        for total in [s.expected_annual_damage]
    )
    chart += style.value_labels(
        style.data(totals).encode(alt.X("value:Q"), style.names_axis([s.name for s in top]))
    )
    title = _("Where the expected damage comes from")
    return style.finish(chart, title, 26 * len(top) + 10, style.top_note(len(baseline.scenarios)))


def npu_ranking(measures: Sequence[MeasureAppraisal], currency: str) -> Chart:
    """A measure that lacks a price or a known effect has no NPU, and so no bar."""
    npus = [(m.name, npu) for m in ranked(measures) if (npu := m.npu_with_required) is not None]
    top, labels = npus[:TOP], [_("Pays"), _("Does not pay")]
    unit = MoneyUnit.of((npu for _name, npu in top), currency)
    rows = (
        {
            "name": name,
            "value": npu / unit.size,
            "series": labels[0] if npu > 0 else labels[1],
            "tip": f"{name}: {money(npu, currency)}",
            "label": short_money(npu),
        }
        for name, npu in top
    )
    chart = (
        style.data(rows)
        .mark_bar()
        .encode(
            alt.X("value:Q", title=unit.title(_("NPU"))),
            style.names_axis([name for name, _npu in top]),
            style.colours(labels, (BLUE, ORANGE)),
            style.tip(),
        )
    )
    title = _("NPU of each measure alone")
    if any(measure.requires for measure in measures):
        title = _("NPU of each measure, with what it requires")
    return style.finish(
        style.with_values(chart), title, 24 * len(top) + 10, style.top_note(len(npus))
    )


def cumulative_npu(series: Mapping[str, Sequence[float]], currency: str) -> Chart:
    unit = MoneyUnit.of((value for values in series.values() for value in values), currency)
    rows = (
        {
            "series": name,
            "year": year,
            "value": value / unit.size,
            "tip": f"{name}, {year}: {money(value, currency)}",
        }
        for name, values in series.items()
        for year, value in enumerate(values)
    )
    lines = (
        style.data(rows)
        .mark_line(point=True)
        .encode(
            alt.X(
                "year:Q", title=_("Year"), axis=alt.Axis(tickMinStep=1), scale=alt.Scale(nice=False)
            ),
            alt.Y("value:Q", title=unit.title(_("NPU"))),
            style.colours(list(series)),
            style.tip(),
        )
    )
    note = _("A line pays back where it rises above zero for good.")
    return style.finish(lines + style.zero_line(), _("Cumulative NPU by year"), subtitle=note)
