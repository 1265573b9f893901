"""Charts of a hazard's reach, individual risk and a fitted harm law."""

from collections.abc import Mapping, Sequence

import altair as alt

from forestall.analysis.reach import Reach
from forestall.analysis.safety.individual import PlaceRisk
from forestall.base.formats import number
from forestall.base.i18n import _
from forestall.charts import BLUE, GREY, ORANGE, TOP, Chart, style
from forestall.charts.risk_curves import log_axis

_HEAT = ("#8C2D04", "#CC4C02", "#EC7014", "#FE9929", "#FEC44F", "#FEE391")
_NEGLIGIBLE = 1e-9


def load_by_distance(reach: Reach, distance_m: float | None) -> Chart:
    names = [f"{zone.name}: {number(zone.radius_m, 3)} {_('m')}" for zone in reach.zones]
    starts = [0.0, *(zone.radius_m for zone in reach.zones)]
    rings = (
        {"series": n, "distance": a, "to": b, "tip": n}
        for n, a, b in zip(names, starts, starts[1:], strict=False)
    )
    across = alt.X(
        "distance:Q",
        title=_("Distance, m"),
        scale=alt.Scale(domain=[0, reach.curve[-1][0]], nice=False),
    )
    chart = (
        style.data(rings)
        .mark_rect(opacity=0.3)
        .encode(across, style.colours(names, _HEAT), style.tip(), x2="to:Q")
    )
    if reach.zones[0].load:
        top = 3 * reach.zones[0].load
        rows = (
            {"distance": d, "load": load, "tip": f"{number(d)}: {number(load)}"}
            for d, load in reach.curve
        )
        up = alt.Y("load:Q", title=reach.label, scale=alt.Scale(domain=[0, top], nice=False))
        chart += style.data(rows).mark_line(color=BLUE, clip=True).encode(across, up, style.tip())
    if distance_m:
        chart += style.marker("distance", distance_m, _("Your distance"), top=True)
    return style.finish(chart, _("Damage zones"), 220 if reach.zones[0].load else 70)


def individual_risk(places: Sequence[PlaceRisk]) -> Chart:
    top = sorted(places, key=lambda p: -p.before / p.limit)[:TOP]
    labels = [_("Before"), _("After"), _("Limit")]
    points = [
        (p.name, label, risk)
        for p in top
        for label, risk in zip(labels, (p.before, p.after, p.limit), strict=True)
    ]
    rows = (
        {
            "name": n,
            "series": label,
            "value": max(risk, _NEGLIGIBLE),
            "tip": f"{n}. {label}: {number(risk)}",
        }
        for n, label, risk in points
    )
    axis = alt.X(
        "value:Q",
        title=_("Yearly chance of death"),
        **log_axis(max(p[2], _NEGLIGIBLE) for p in points),
    )
    shapes = alt.Shape(
        "series:N",
        scale=alt.Scale(domain=labels, range=["square", "circle", "M0,-1.6V1.6"]),
        legend=None,
    )
    chart = (
        style.data(rows)
        .mark_point(size=110, opacity=1, strokeWidth=3)
        .encode(
            axis,
            style.names_axis([p.name for p in top]),
            style.colours(labels, (ORANGE, BLUE, GREY)),
            shapes,
            style.tip(),
        )
    )
    return style.finish(
        chart, _("Individual risk"), 32 * len(top) + 10, _("A risk below 1e-9 is drawn at 1e-9.")
    )


def probability_plot(points: Sequence[Mapping[str, float]]) -> Chart:
    laws = {"normal": _("Normal"), "lognormal": _("Lognormal"), "weibull": _("Weibull")}
    kept = points[:: len(points) // 500 + 1]
    rows = (
        {"series": label, "observed": p["observed"], "fitted": p[law]}
        for p in kept
        for law, label in laws.items()
    )
    free = alt.Scale(zero=False)
    axes = (
        alt.X("fitted:Q", title=_("Expected by the law"), scale=free),
        alt.Y("observed:Q", title=_("Observed"), scale=free),
    )
    diagonal = ({"observed": p["observed"], "fitted": p["observed"]} for p in kept)
    chart = style.data(diagonal).mark_line(color=GREY).encode(*axes)
    chart += style.data(rows).mark_circle().encode(*axes, style.colours(list(laws.values())))
    return style.finish(
        chart, _("Probability plot"), subtitle=_("The nearer the line, the better the law fits.")
    )
