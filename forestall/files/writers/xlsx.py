"""Write cells to an .xlsx workbook so that they read back exactly, and text stays text."""

import io
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

import xlsxwriter
from xlsxwriter.utility import quote_sheetname

from forestall.base.cells import FLAGS, read_cell
from forestall.base.columns import NUMERIC, Column, Kind
from forestall.base.i18n import _
from forestall.files.writers.sheet import QuickSheet
from forestall.files.writers.tabular import StoredTable, spelt, stored_tables
from forestall.study.schema.settings import SETTINGS
from forestall.study.schema.source import MEMORY
from forestall.study.study import Study

NUMBER_FORMATS = {Kind.MONEY: "#,##0.00"}
"""Shares have none: Excel stores 0.35, typed over a percentage, as 0.35%."""
HEADER = {"bold": True, "bg_color": "#1F3A5F", "font_color": "white", "text_wrap": True}
_SPARE = 500
_LONGEST_LIST = 255


class Book:
    def __init__(self, target: io.BytesIO, *, is_full: bool) -> None:
        self.is_full = is_full
        self.workbook = xlsxwriter.Workbook(target, {"in_memory": True})
        self._styles: dict[tuple[tuple[str, Any], ...], Any] = {}

    def style(self, **properties: Any) -> Any:
        key = tuple(properties.items())
        if key not in self._styles:
            self._styles[key] = self.workbook.add_format({"valign": "top", **properties})
        return self._styles[key]

    def sheet(self, name: str, header_row: int | None = 0) -> QuickSheet:
        sheet: QuickSheet = self.workbook.add_worksheet(name, QuickSheet)
        sheet.set_landscape()
        sheet.set_paper(9)
        sheet.fit_to_pages(1, 0)
        sheet.set_footer("&L&A&R&P / &N")
        if header_row is not None:
            sheet.freeze_panes(header_row + 1, 1)
            sheet.repeat_rows(header_row)
        return sheet

    def put(self, sheet: QuickSheet, row: int, column: int, value: Any, **style: Any) -> None:
        if value is not None:
            sheet.put_values(column, [(row, value)], self.style(**style))


@contextmanager
def book_in(target: io.BytesIO, *, is_full: bool = True) -> Iterator[Book]:
    book = Book(target, is_full=is_full)
    yield book
    book.workbook.close()


def write_tables(book: Book, tables: Sequence[StoredTable]) -> None:
    """A sheet for each table, with each column's help on its header and drop-downs below."""
    ids = {
        table.schema.name: f"={quote_sheetname(table.title)}!$A$2:$A${len(table.rows) + _SPARE}"
        for table in tables
        if "id" in table.headers
    }
    for table in tables:
        sheet = _write_table(book, table)
        if table.schema.name == MEMORY:
            sheet.hide()
            continue
        for place, name in enumerate(table.headers):
            if column := table.schema.columns.get(name):
                sheet.data_validation(0, place, 0, place, {"validate": "any", **_prompt(column)})
                if choices := _drop_down(column, ids):
                    sheet.data_validation(1, place, len(table.rows) + _SPARE, place, choices)
        for number, row in enumerate(table.rows, 1):
            if table.schema.name == "settings" and (column := SETTINGS.get(row["key"])):
                choices = _drop_down(column, ids) or {"validate": "any"}
                sheet.data_validation(number, 1, number, 1, choices | _prompt(column))


def _write_table(book: Book, table: StoredTable) -> QuickSheet:
    sheet = book.sheet(table.title)
    for place, (name, header) in enumerate(table.headers.items()):
        book.put(sheet, 0, place, header, **HEADER)
        longest = max((len(str(table.written(name, row))) for row in table.rows[:200]), default=0)
        if _is_money(table, name):
            longest += 7
        width = min(max(longest, len(header), 8) + 2, 60)
        sheet.set_column(place, place, width)
        for shape, cells in _by_format(table, name).items():
            style = book.style(num_format=shape) if shape else book.style(text_wrap=True)
            sheet.put_values(place, cells, style)
    return sheet


def _by_format(table: StoredTable, name: str) -> dict[str, list[tuple[int, Any]]]:
    """A column's rows and values under each number format. Text has none."""
    cells = defaultdict(list)
    for number, row in enumerate(table.rows, 1):
        if row.get(name) is None:
            continue
        column, value = table.column(name, row), table.written(name, row)
        if column is None or column.kind is Kind.TEXT:
            cells[""].append((number, value))
        elif column.kind is Kind.SHARE and isinstance(value, str):
            # Beyond 100% a share needs its sign. The format has it, so formulas get a number.
            cells["0.0##%"].append((number, read_cell(value, column)))
        else:
            cells[NUMBER_FORMATS.get(column.kind, "General")].append((number, value))
    return cells


def _is_money(table: StoredTable, name: str) -> bool:
    column = table.schema.columns.get(name)
    return column is not None and column.kind in (Kind.MONEY, Kind.VARIES)


def _prompt(column: Column) -> dict[str, str]:
    return {"input_title": _(column.label)[:32], "input_message": _(column.help)[:255]}


def _drop_down(column: Column, ids: Mapping[str, str]) -> dict[str, Any] | None:
    """Only a keyword must come from its list; a name or a word of the user's own may be typed."""
    keywords = [spelt(k, column) for k in (FLAGS if column.kind is Kind.FLAG else column.choices)]
    source = ids.get(column.refers) if column.refers else keywords
    if column.kind in NUMERIC:
        return None
    if not source or len(",".join(keywords)) > _LONGEST_LIST or "," in "".join(keywords):
        return None
    strict = column.kind in (Kind.KEYWORD, Kind.FLAG)
    return {"validate": "list", "source": source, "show_error": strict}


def study_workbook(study: Study) -> bytes:
    """The study's own tables and nothing else."""
    target = io.BytesIO()
    with book_in(target) as book:
        write_tables(book, stored_tables(study))
    return target.getvalue()
