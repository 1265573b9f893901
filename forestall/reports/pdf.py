"""The report for whoever signs the budget. Text reaches typst as data, never as markup."""

import json
import math
import re
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import typst
from babel.dates import format_date

from forestall.base.formats import Style
from forestall.base.i18n import _, language
from forestall.base.resources import DATA
from forestall.charts.images import as_pdfs, not_drawn, why_not_drawn
from forestall.reports import contents
from forestall.reports.results import ExportResults
from forestall.reports.section import PrintedTable, Section
from forestall.views.appraisal import headline_figures
from forestall.views.safety.life_safety import verdict_sentences
from forestall.views.table import FigureHeading

_LINE = 108
"""About how many characters of a table fit across the page."""
_MEMO_ROWS = 12
_UNBROKEN_ROWS, _UNBROKEN_LINES = 8, 20
"""A table of at most so many rows, and a table or row of at most so many lines, stays on a page."""


@dataclass(frozen=True)
class Report:
    pdf: bytes
    warnings: tuple[str, ...]
    """That charts are left out, if any are. The report says so in the place of each."""


def report(results: ExportResults) -> Report:
    sections = contents.sections(results, everything=results.is_full)
    with TemporaryDirectory() as name:
        folder = Path(name)
        charts = _charts(sections, folder)
        printed = [
            _section(section, drawn, is_full=results.is_full)
            for section, drawn in zip(sections, charts, strict=True)
        ]
        document = _memo(results) | {
            "sections": [one for one in printed if one["texts"] or one["charts"] or one["tables"]]
        }
        source = folder / "report.typ"
        source.write_bytes((DATA / "report.typ").read_bytes())
        pdf = bytes(typst.compile(str(source), sys_inputs={"report": json.dumps(document)}))
    if all("file" in chart for drawn in charts for chart in drawn):
        return Report(pdf, ())
    return Report(pdf, (_("Charts are left out of the report.") + " " + why_not_drawn(),))


def _memo(results: ExportResults) -> dict[str, Any]:
    safety = verdict_sentences(results.safety, 4)
    warnings, purchases = results.first_cautions, contents.purchases(results)
    today = format_date(date.today(), "long", language())
    figures = headline_figures(results.portfolio, results.study.currency)
    return {
        "language": language(),
        "title": _breakable(results.study.name),
        "subtitle": _("Appraisal of protective measures") + ", " + today,
        "recommendation": [_breakable(text) for text in contents.recommendation(results)],
        "safety": [_breakable(text) for text in safety],
        "is_unsafe": results.safety.ok is False,
        "figures": [
            [field.label, _breakable(value)] for field, value in figures.values() if results.starts
        ],
        "warnings": [_breakable(text) for text in warnings],
        "provenance": contents.provenance(results),
        "purchases": _table(PrintedTable(purchases, rows=_MEMO_ROWS)) if purchases.rows else None,
        "grounds": [[title, _breakable(text)] for title, text in contents.grounds(results).items()],
    }


def _section(section: Section, charts: list[dict[str, str]], *, is_full: bool) -> dict[str, Any]:
    parts = (part for part in section.parts if part.printed is not None and part.table.rows)
    return {
        "title": section.title,
        "texts": [_breakable(text) for text in section.texts if text],
        "charts": charts,
        "tables": [_table(part) for part in parts if part.brief or is_full],
    }


def _breakable(text: str) -> str:
    """Let a very long word wrap instead of running off the page."""
    return re.sub(r"(\S{24})(?=\S{4})", "\\1\u200b", text)


def _charts(sections: list[Section], folder: Path) -> list[list[dict[str, str]]]:
    """For each section's charts, the `file` in the folder or the sentence on its `omission`."""
    charts = [(place, make()) for place, section in enumerate(sections) for make in section.charts]
    images = as_pdfs([chart for _place, chart in charts])
    printed: list[list[dict[str, str]]] = [[] for _section in sections]
    for number, ((place, chart), image) in enumerate(zip(charts, images, strict=True)):
        if image:
            path = folder / f"chart{number}.pdf"
            path.write_bytes(image)
            printed[place].append({"file": path.name})
        else:
            printed[place].append({"omission": not_drawn(chart)})
    return printed


def _lines(row: list[str], widths: list[float]) -> int:
    """About how many lines a row takes in columns that are so many characters wide."""
    return max(
        sum(math.ceil(len(line) / width) or 1 for line in cell.splitlines())
        for cell, width in zip(row, widths, strict=True)
    )


def _room(field: FigureHeading, cells: list[str]) -> tuple[float, float]:
    """In characters: what a column needs so that nothing overflows, and what more it could use."""
    words = [len(word) for cell in cells for word in re.split("[ \n\u200b]", cell)]
    least = max(*words, *(1.1 * len(word) for word in field.label.split()), 1) + 2
    filled = [len(cell) for cell in cells if cell]
    usual = (
        (max(filled) + sum(filled) / len(filled)) / 2 if filled and field.style is Style.TEXT else 0
    )
    return least, max(usual - least, min(len(field.label) / 2 - least + 4, 8), 2)


def _table(part: PrintedTable) -> dict[str, Any]:
    table = (part.table.only(*part.printed) if part.printed else part.table).filled()
    rows = table.rows[: part.rows]
    note = table.note
    if len(rows) < len(table.rows):
        note += " " + _(
            "The first {shown} of {total} rows; the workbook has all.",
            shown=len(rows),
            total=len(table.rows),
        )
    cells = [[_breakable(cell) for cell in row] for row in table.shown(rows)]
    needs = [_room(field, [row[n] for row in cells]) for n, field in enumerate(table.fields)]
    needed = sum(least for least, _wanted in needs)
    wishes = sum(wanted for _least, wanted in needs)
    scale = min(1.0, _LINE / needed)
    spare = _LINE / scale - needed
    widths = [least + spare * wanted / wishes for least, wanted in needs]
    lines = [_lines(row, widths) for row in cells]
    return {
        "widths": widths,
        "breakable": len(rows) > _UNBROKEN_ROWS or sum(lines) > _UNBROKEN_LINES,
        "scale": scale,
        "title": _breakable(table.title),
        "header": [_breakable(field.label) for field in table.fields],
        "figures": [field.style is not Style.TEXT for field in table.fields],
        "rows": [
            {"cells": row, "breakable": count > _UNBROKEN_LINES}
            for row, count in zip(cells, lines, strict=True)
        ],
        "note": _breakable(note.strip()),
    }
