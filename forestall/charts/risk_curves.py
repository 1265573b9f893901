"""F/N and F/G curves, and the cost per life saved."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

import altair as alt

from forestall.analysis.risk import Risk
from forestall.analysis.safety.lives import LifeSaver
from forestall.base.formats import number
from forestall.base.i18n import _
from forestall.charts import BLUE, GREY, ORANGE, SERIES, TOP, Chart, style
from forestall.charts.appraisal import paired_money
from forestall.charts.style import MoneyUnit
from forestall.study.schema.whatif import PLOTS

_SPAN = 1e4
"""Largest to smallest size on the axis. A model's millionth of a death would squeeze the rest."""


def log_axis(values: Iterable[float]) -> dict[str, Any]:
    """A scale over whole powers of ten, with a label at each."""
    powers = [math.log10(value) for value in values]
    ticks = [10.0**n for n in range(math.ceil(min(powers)) - 1, math.floor(max(powers)) + 2)]
    shape = ",~f" if ticks[0] >= 1e-4 and ticks[-1] <= 1e6 else "~e"
    scale = alt.Scale(type="log", domain=[ticks[0], ticks[-1]])
    return {"scale": scale, "axis": alt.Axis(values=ticks, format=shape)}


def risk_curves(risk: Risk, plot: str, currency: str) -> Chart:
    """Needs a point before or after."""
    curves = {_("Before"): risk.before.points(plot), _("After"): risk.after.points(plot)}
    points = [point for curve in curves.values() for point in curve]
    least = max(size for size, _f in points) / _SPAN
    points = [point for point in points if point[0] >= least]
    unit = (
        MoneyUnit.of((size for size, _f in points), currency) if plot == "fg" else MoneyUnit(1, "")
    )
    across, up = log_axis(s / unit.size for s, _f in points), log_axis(f for _s, f in points)
    (left, right), floor = across["scale"].domain, up["scale"].domain[0]
    rows = []
    for label, curve in curves.items():
        # Steps too small to see are merged. Taking every nth point would cut into the rare tail.
        merged = {round(200 * math.log10(f)): (s / unit.size, f) for s, f in curve}
        kept = [(size, frequency) for size, frequency in merged.values() if size >= left]
        steps = [(left, kept[0][1]), *kept, (kept[-1][0], floor)] if kept else []
        rows += [
            {
                "series": label,
                "size": s,
                "frequency": f,
                "order": n,
                "tip": f"{label}. ≥ {number(s)}: {number(f)}",
            }
            for n, (s, f) in enumerate(steps)
        ]
    criteria = {c.name: c for c in risk.criteria if c.plot == plot}
    colours = style.colours([*curves, *criteria], (ORANGE, BLUE, GREY, *SERIES[2:]))
    axes = (
        alt.X(
            "size:Q",
            title=_("Deaths, N or more") if plot == "fn" else unit.title(_("Damage, G or more")),
            **across,
        ),
        alt.Y("frequency:Q", title=_("Events a year"), **up),
    )
    chart = (
        style.data(rows)
        .mark_line(interpolate="step-before")
        .encode(*axes, colours, style.tip(), order="order:Q")
    )
    lines = [
        {"series": name, "size": size, "frequency": criterion.limit(size * unit.size)}
        for name, criterion in criteria.items()
        for size in (left, right)
    ]
    if lines:
        chart += style.data(lines).mark_line(strokeDash=[6, 4], clip=True).encode(*axes, colours)
    return style.finish(chart, _(PLOTS[plot]), 300)


def life_test(savers: Sequence[LifeSaver], currency: str) -> Chart | None:
    """None where the test was not made."""
    tested = [s for s in savers if s.justified_spend and s.net_cost is not None]
    if not tested:
        return None
    tested.sort(key=lambda s: (s.net_cost or 0) - (s.justified_spend or 0))
    rows = [(s.name, max(s.net_cost or 0, 0), s.justified_spend or 0) for s in tested[:TOP]]
    unit = MoneyUnit.of((value for _name, *values in rows for value in values), currency)
    series = {_("Net cost, if any"): GREY, _("Justified spend"): BLUE}
    title = _("A measure is called for where its blue bar is the longer")
    chart = paired_money(rows, unit, _("Present value"), series)
    return style.finish(chart, title, 32 * len(rows) + 10, style.top_note(len(tested)))
