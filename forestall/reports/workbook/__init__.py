"""The workbook with live formulas. It restates the engine so that an auditor can follow it.

    losses        effect_sheet, scenario_sheet, damage_sheets
    amounts       measure_sheet: a column for each measure's price, running cost and the like
    dated flows   money_sheets, `_timing`: what a measure is paid at each time
    yearly flows  measure_sheet, `running`, for the set; result_sheets for each measure
    the alarm     checks watches every cell that no formula refers to; conditions holds the rest

The values stored beside the formulas are the engine's, so only a recalculation shows a formula
that is behind. tests/reports/test_workbook_drift.py makes one for every numeric input.
"""

import io

from forestall.base import limits
from forestall.base.i18n import _
from forestall.files.writers.xlsx import book_in
from forestall.reports import contents
from forestall.reports.results import ExportResults
from forestall.reports.workbook.addresses import Inputs
from forestall.reports.workbook.checks import Checks
from forestall.reports.workbook.conditions import conditions
from forestall.reports.workbook.damage_sheets import DamageSheets
from forestall.reports.workbook.measure_sheet import MeasureSheet, Members
from forestall.reports.workbook.money_sheets import MoneySheets
from forestall.reports.workbook.page import cells_referred_to, titled_sheet, write_result
from forestall.reports.workbook.result_sheets import ResultSheets
from forestall.reports.workbook.summary import fill_summary
from forestall.views.table import ResultTable, text_column

_AMONG_THE_INPUTS = ("settings-used", "notes", "sources", "effects-assumed")
_IN_VIEW = ("plan-by-year",)


def live_workbook(results: ExportResults) -> bytes:
    model, target = results.study.model, io.BytesIO()
    inputs = Inputs(results.study)
    with book_in(target, is_full=results.is_full) as book:
        summary = titled_sheet(book, _("Summary"), None)
        members = Members(book, inputs, results.plan)
        limits.FORMULAS.enforce(
            (len(model.losses.lines) + len(model.losses.shares)) * members.stages
            + len(results.study.effects)
            + model.count * model.finance.years
            + len(model.losses.scenarios) * len({line.component for line in results.study.damage})
        )
        tables = contents.tables(results)
        remark = _("Values as exported; they do not follow the inputs.")
        for table in (table for table in tables if table.key in _IN_VIEW):
            write_result(book, table, remark, shown=results.study.is_plan)
        sheets = ResultSheets(book, results, members)
        inputs.write(book)
        warning = text_column("warning", _("Warning"), str)
        warnings = ResultTable("warnings", _("Warnings"), results.cautions, [warning])
        for table in (warnings, *tables):
            if table.rows and table.key not in (*sheets.replaces, *_AMONG_THE_INPUTS, *_IN_VIEW):
                write_result(book, table, remark, shown=False)
        results.progress(0.8)
        damage = DamageSheets(book, MeasureSheet(book, inputs, members))
        checks = Checks(book, inputs, conditions(damage))
        money = MoneySheets(book, damage, checks.changed)
        sheets.fill(damage, money)
        fill_summary(book, summary, sheets, money, checks)
        checks.fill(followed=cells_referred_to(book))
        results.progress(0.9)
    return target.getvalue()
