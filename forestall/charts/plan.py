"""Charts of a plan over years."""

from collections.abc import Sequence

import altair as alt

from forestall.analysis.portfolio import Portfolio
from forestall.analysis.schedule import Scheduled
from forestall.base.formats import money, short_money
from forestall.base.i18n import _
from forestall.charts import BLUE, GREY, ORANGE, TOP, Chart, style
from forestall.charts.style import MoneyUnit
from forestall.study.study import Study


def _years(labels: Sequence[str]) -> alt.X:
    scale = alt.Scale(domain=list(labels), paddingInner=0.08)
    return alt.X("year:N", title=None, scale=scale, axis=alt.Axis(labelAngle=0))


def _with_values(bars: Chart) -> Chart:
    text = bars.mark_text(baseline="bottom", dy=-2, fontSize=11)
    return bars + text.encode(text="label:N", color=alt.value(GREY))


def timeline(study: Study, portfolio: Portfolio, schedule: Sequence[Scheduled]) -> Chart:
    """What is built when. A year in which a measure is paid for shows the amount."""
    labels = [study.year_name(year.year) for year in portfolio.years]
    building, working, top = _("Being built"), _("Working"), schedule[:TOP]
    rows = [
        {
            "name": one.name,
            "year": label,
            "series": working if year >= one.works_from else building,
            "paid": money(paid) if paid else "",
            "tip": f"{one.name}, {label}: {money(paid, study.currency)}",
        }
        for one in top
        for year, (label, paid) in enumerate(zip(labels, one.payments, strict=True), 1)
        if year >= one.start
    ]
    base = style.data(rows).encode(_years(labels), style.names_axis([one.name for one in top]))
    cells = base.mark_rect(cornerRadius=3, stroke="white", strokeWidth=2).encode(
        style.colours([building, working], [GREY, BLUE]), style.tip()
    )
    chart = cells + base.mark_text(color="white", fontWeight="bold").encode(text="paid:N")
    note = style.top_note(len(schedule))
    return style.finish(chart, _("What is built when, and what is paid"), 26 * len(top) + 4, note)


def spending(study: Study, portfolio: Portfolio) -> Chart:
    years, spent, limit = portfolio.years, _("Spent"), _("Available")
    labels = [study.year_name(year.year) for year in years]
    unit = MoneyUnit.of((max(year.spent, year.available or 0) for year in years), study.currency)
    rows = [
        {
            "year": label,
            "series": series,
            "value": amount / unit.size,
            "tip": f"{series}: {money(amount, study.currency)}",
            "label": short_money(amount),
        }
        for label, year in zip(labels, years, strict=True)
        for series, amount in ((spent, year.spent), (limit, year.available))
        if amount is not None
    ]
    chart = (
        style.data(rows)
        .mark_bar()
        .encode(
            _years(labels),
            alt.Y("value:Q", title=unit.name or None),
            alt.XOffset("series:N", sort=[limit, spent]),
            style.colours([limit, spent], [GREY, BLUE]),
            style.tip(),
        )
    )
    return style.finish(_with_values(chart), _("Spending against each year's budget"), 190)


def damage_steps(study: Study, portfolio: Portfolio) -> Chart:
    today = _("Today")
    amounts = {today: portfolio.damage_before}
    amounts |= {study.year_name(year.year): year.expected_damage for year in portfolio.years}
    unit = MoneyUnit.of(amounts.values(), study.currency)
    rows = [
        {
            "year": label,
            "value": amount / unit.size,
            "colour": ORANGE if label == today else BLUE,
            "tip": money(amount, study.currency),
            "label": short_money(amount),
        }
        for label, amount in amounts.items()
    ]
    chart = (
        style.data(rows)
        .mark_bar()
        .encode(
            _years(list(amounts)),
            alt.Y("value:Q", title=unit.name or None),
            alt.Color("colour:N", scale=None),
            style.tip(),
        )
    )
    return style.finish(_with_values(chart), _("Expected damage in each year"), 190)
