"""The first sheet: the recommendation, its figures as they stand now, and two charts."""

from typing import Any

from forestall.base.formats import listed
from forestall.base.i18n import _
from forestall.charts import BLUE, ORANGE, TOP
from forestall.files.writers.sheet import QuickSheet
from forestall.files.writers.xlsx import HEADER, Book
from forestall.reports import contents
from forestall.reports.workbook import page
from forestall.reports.workbook.checks import Checks
from forestall.reports.workbook.money_sheets import MoneySheets
from forestall.reports.workbook.result_sheets import ResultSheets, benefit_cost
from forestall.views.safety.life_safety import verdict_sentences
from forestall.views.table import in_currency
from forestall.views.terms import term

_WIDTHS = (44, 22, 22, 30)


def _figures(sheets: ResultSheets, money: MoneySheets) -> dict[str, str]:
    members, cash = sheets.members, sheets.cash
    pv_prevented = money.present("prevented", "damage", "flow")
    pv_cost = f"({money.present('running', 'cost', 'flow')}+{money.present('bought', 'purchase')})"
    return {
        "npu": cash.cell("cumulative", money.last),
        "capital_cost": f"SUM({members.span('capital_cost')})",
        "annual_cost": money.years.cell("running", money.last),
        "prevented_per_year": money.years.cell("prevented", money.last),
        "pv_prevented": pv_prevented,
        "pv_cost": pv_cost,
        "bcr": benefit_cost(pv_prevented, pv_cost),
        "protection_score": sheets.score_formula(),
        "irr": "",
        "payback_year": "",
    }


def fill_summary(
    book: Book,
    sheet: QuickSheet,
    sheets: ResultSheets,
    money: MoneySheets,
    checks: Checks,
) -> None:
    results, changed = sheets.results, checks.changed

    def say(row: int, text: str, **look: Any) -> None:
        page.paragraph(book, sheet, row, text, len(_WIDTHS) - 1, sum(_WIDTHS), **look)

    for place, width in enumerate(_WIDTHS):
        sheet.set_column(place, place, width)
    sheet.set_portrait()
    sheet.fit_to_pages(1, 1)
    sheet.hide_gridlines(2)
    answer, *reasons = contents.recommendation(results)
    verdict, *findings = verdict_sentences(results.safety)
    say(1, results.study.name, bold=True)
    headline = _("As exported: {text}", text=f"{answer} {verdict}")
    withdrawn = _(
        "The inputs or the set have changed, so the recommendation and the safety verdict no "
        "longer hold. Only Forestall can judge them again. The text below is as exported."
    )
    say(2, max(headline, withdrawn, key=len), bold=True)
    text = f'IF({checks.edited},"{withdrawn}",{checks.keep_headline(headline)})'
    page.formula(book, sheet, 2, 0, text, headline, bold=True, text_wrap=True)
    bought = listed(results.study.described(results.starts), 15) + "." if results.starts else ""
    say(3, " ".join([bought, *findings, *reasons, *contents.grounds(results).values()]).strip())
    alarm = _(
        "The inputs have changed in a way that the formulas do not follow. Open this file in "
        "Forestall and export it again."
    )
    say(4, alarm)
    look = {"bold": True, "font_color": "#C00000", "text_wrap": True}
    page.formula(book, sheet, 4, 0, f'IF({changed},"{alarm}"," ")', " ", **look)
    for place, label in enumerate((_("Figure"), _("Now"), _("As exported"))):
        book.put(sheet, 5, place, label, align="right" if place else "left", **HEADER)
    for row, (name, text) in enumerate(_figures(sheets, money).items(), 6):
        field = term(name, results.study.currency)
        value = getattr(results.portfolio, name)
        shape: dict[str, Any] = {"num_format": page.NUMBER_FORMATS[field.style], "align": "right"}
        book.put(sheet, row, 0, field.label)
        book.put(sheet, row, 2, value, **shape, **page.FIXED)
        if text:
            page.formula(
                book, sheet, row, 1, f"IF({changed},NA(),{text})", value, bold=True, **shape
            )
    follows = _(
        "The figures follow the input sheets: the rate, growth, timing, costs, lifetimes, "
        "frequencies, amounts, effects, and the set and start years on the Portfolio sheet. "
        "These do not follow: the search for the best set, the safety verdict, the "
        "period, the basis, the weights, hazards, grey figures, sheets marked as values, and rows "
        "that are added, sorted or pointed elsewhere. For those, open this file in Forestall."
    )
    if not book.is_full:
        follows += " " + _(
            "The working and the other results are on hidden sheets: right-click a sheet's tab, "
            "and choose Unhide."
        )
    row += 2
    for warning in results.first_cautions:
        say(row, warning, bg_color="#FFF6E0")
        row += 1
    say(row + 1, follows, font_color="#555555")
    say(row + 2, contents.provenance(results), font_color="#555555")
    _charts(book, sheet, sheets, row + 4)


def _charts(book: Book, sheet: QuickSheet, sheets: ResultSheets, row: int) -> None:
    currency, shown = sheets.study.currency, min(sheets.measures.height, 2 * TOP)
    # XlsxWriter takes a title that looks like a cell's address for a formula.
    money = {"name": in_currency(_("NPU"), currency).replace("!", "!\u200b"), "num_format": "#,##0"}
    by_year = sheets.cash.series("year", "cumulative")
    line = _chart(book, "line", _("Cumulative NPU by year"), by_year | {"line": {"color": BLUE}})
    line.set_x_axis({"name": _("Year"), "label_position": "low"})
    line.set_y_axis(money)
    sheet.insert_chart(row, 0, line)
    if shown:
        series = {
            **sheets.measures.series("name", "npu", shown),
            "fill": {"color": BLUE},
            "invert_if_negative": True,
            "invert_if_negative_color": ORANGE,
            "gap": 50,
        }
        cut = _("NPU of the first {count} measures, each alone", count=shown)
        title = _("NPU of each measure alone") if shown == sheets.measures.height else cut
        bars = _chart(book, "bar", title, series, 120 + 22 * shown)
        bars.set_y_axis({"reverse": True, "label_position": "low"})
        bars.set_x_axis(money)
        sheet.insert_chart(row + 16, 0, bars)


def _chart(book: Book, kind: str, title: str, series: dict[str, Any], height: int = 300) -> Any:
    chart = book.workbook.add_chart({"type": kind})
    chart.add_series(series)
    chart.set_title({"name": title, "name_font": {"size": 12}})
    chart.set_legend({"none": True})
    chart.set_size({"width": 820, "height": height})
    return chart
