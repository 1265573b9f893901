"""Charts of a set of measures, the budget frontier and the protection score."""

from collections.abc import Sequence

import altair as alt

from forestall.analysis.explanations import Overlap
from forestall.analysis.optimum import FEW, Point
from forestall.analysis.score import Node
from forestall.base.formats import money, percent
from forestall.base.i18n import _
from forestall.charts import BLUE, GREY, TOP, Chart, style
from forestall.charts.appraisal import paired_bars, paired_money
from forestall.charts.style import MoneyUnit
from forestall.study.study import Study


def contributions(overlap: Overlap, currency: str) -> Chart:
    top = overlap.members[:TOP]
    unit = MoneyUnit.of((member.npu_alone for member in top), currency)
    rows = [(member.name, member.npu_alone, member.npu_added) for member in top]
    series = {_("Alone"): GREY, _("Given the others"): BLUE}
    chart = paired_money(rows, unit, _("NPU"), series)
    note = style.top_note(len(overlap.members))
    return style.finish(chart, _("What each measure adds"), 30 * len(top) + 10, note)


def frontier(study: Study, points: Sequence[Point], *, score: bool) -> Chart:
    budget, currency = study.total_budget, study.currency
    across = MoneyUnit.of((point.capital_cost for point in points), currency)
    up = MoneyUnit.of((point.npu for point in points), currency)
    rows = [
        {
            "budget": p.capital_cost / across.size,
            "value": 100 * p.protection_score if score else p.npu / up.size,
            "tip": f"{money(p.capital_cost, currency)}: {_('NPU')} {money(p.npu, currency)}; "
            + percent(p.protection_score),
        }
        for p in points
    ]
    axes = (
        alt.X("budget:Q", title=across.title(_("Budget"))),
        alt.Y("value:Q", title=_("Protection score") + ", %" if score else up.title(_("NPU"))),
    )
    plateau = rows[-1] | {"budget": 1.15 * points[-1].capital_cost / across.size}
    chart = (
        style.data([*rows, plateau]).mark_line(interpolate="step-after", color=BLUE).encode(*axes)
    )
    chart += style.data(rows).mark_circle(color=BLUE, opacity=1).encode(*axes, style.tip())
    if budget is not None and budget <= 1.15 * points[-1].capital_cost:
        chart += style.marker("budget", budget / across.size, _("Your budget"))
    title = _("Protection score against cost") if score else _("NPU of the best set, by budget")
    notes = [_("All the money is taken to be there in the first year.")] if study.budgets else []
    if not score or study.model.count > FEW:
        notes.append(_("Between two dots, a budget may buy more than the line shows."))
    return style.finish(chart, title, subtitle=notes)


def levels(nodes: Sequence[Node]) -> Chart:
    top = sorted(nodes, key=lambda node: -node.global_)[:TOP]
    rows = [
        (
            n.name,
            100 * (n.level or 0),
            100 * (n.level_after or 0),
            percent(n.level),
            percent(n.level_after),
        )
        for n in top
    ]
    axis = alt.X("value:Q", title=_("Level") + ", %", scale=alt.Scale(domain=[0, 100]))
    title = _("How far protection is in place")
    return style.finish(
        paired_bars(rows, axis), title, 30 * len(top) + 10, style.top_note(len(nodes))
    )
