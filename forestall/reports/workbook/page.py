"""A sheet of results: a title, a note, a header, and columns of values or formulas."""

import math
import re
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from itertools import count
from typing import Any

import numpy as np
from xlsxwriter.utility import quote_sheetname, xl_col_to_name

from damage.arrays import Floats
from forestall.base.formats import MISSING, Style
from forestall.base.i18n import _
from forestall.base.problems import StudyError, quoted
from forestall.files.conventions import RESULT_MARK
from forestall.files.writers.sheet import QuickSheet
from forestall.files.writers.xlsx import HEADER, Book
from forestall.views.table import FigureHeading, ResultTable

Key = Hashable
TOP = 3
"""The first row below the header."""
FIXED: dict[str, Any] = {"font_color": "#6B6B6B", "italic": True}
"""The look of a figure that stays as exported, on a sheet where others follow the inputs."""
_LONGEST_FORMULA = 8192
"""Excel opens no workbook that has a longer one."""
_ADDRESS = re.compile(r"(?:'(?:[^']|'')++'|(?<![\w.])[\w.]++)!\$[A-Z]+\$\d+(?![\d:])")
NUMBER_FORMATS = {
    Style.TEXT: "General",
    Style.MONEY: "[>=100]#,##0;[<=-100]-#,##0;0.00",
    Style.NUMBER: "[>=0.001]#,##0.0000;[>0]0.00E+00;0.00##",
    Style.WHOLE: "0",
    Style.SHARE: "0.00%",
}


def titled_sheet(book: Book, title: str, header_row: int | None) -> QuickSheet:
    name = re.sub(r"[\[\]:*?/\\']", " ", title)
    name = name if len(name) <= 31 else name[:29].rsplit(" ", 1)[0].rstrip(",")
    taken = {sheet.name.casefold() for sheet in book.workbook.worksheets()}
    names = (name if number == 1 else f"{name[:28]} {number}" for number in count(1))
    sheet = book.sheet(next(one for one in names if one.casefold() not in taken), header_row)
    book.put(sheet, 0, 0, f"{RESULT_MARK} {title}", bold=True, font_size=14)
    return sheet


def paragraph(
    book: Book, sheet: QuickSheet, row: int, text: str, last: int, width: float, **look: Any
) -> None:
    """Text across the columns up to `last`, in a row tall enough for it."""
    style = book.style(text_wrap=True, **look)
    sheet.merge_range(row, 0, row, last, "", style)
    book.put(sheet, row, 0, text[:32_000], text_wrap=True, **look)
    sheet.set_row(row, min(400, 15 * math.ceil(1.12 * len(text) / width) + 4))


def formula(
    book: Book, sheet: QuickSheet, row: int, column: int, text: str, value: Any, **look: Any
) -> None:
    _write_formulas(sheet, column, [(row, text, value)], book.style(**look))


def _write_formulas(
    sheet: QuickSheet, column: int, cells: Iterable[tuple[int, str, Any]], style: Any
) -> None:
    """The engine's value is stored beside each formula, for readers that do not recalculate."""
    own = f"{quote_sheetname(sheet.name)}!"
    written = [
        (row, text.replace(own, ""), MISSING if value is None or value != value else value)
        for row, text, value in cells
    ]
    if any(len(text) >= _LONGEST_FORMULA for _row, text, _value in written):
        raise StudyError(
            _(
                "A formula on the sheet {name} would be too long for Excel. Export the report or "
                "the CSV tables instead.",
                name=quoted(sheet.name),
            )
        )
    sheet.put_formulas(column, written, style)


def constant(value: Any) -> str:
    return repr(float(value)).upper()


def cells_referred_to(book: Book) -> set[str]:
    """Every single cell that a formula so far names in full, as in `damage!$C$2`."""
    texts = (text for sheet in book.workbook.worksheets() for text in sheet.formulas)
    return {address for text in texts if "!$" in text for address in _ADDRESS.findall(text)}


def _present(cells: Iterable[tuple[int, Any]]) -> list[tuple[int, Any]]:
    return [(row, value) for row, value in cells if value is not None and value == value]


class Page:
    def __init__(
        self,
        book: Book,
        title: str,
        note: str,
        fields: Mapping[Any, FigureHeading],
        height: int,
        *,
        shown: bool = True,
    ) -> None:
        """A sheet that is not `shown` is hidden, unless the workbook is to be full."""
        self.book, self.fields, self.height = book, fields, height
        self.sheet = titled_sheet(book, title, TOP - 1)
        if not (shown or book.is_full):
            self.sheet.hide()
        self._places = {key: place for place, key in enumerate(fields)}
        self._letters = {key: xl_col_to_name(place) for key, place in self._places.items()}
        self._stored: dict[Key, Sequence[Any]] = {}
        self._prefix = f"{quote_sheetname(self.sheet.name)}!"
        widths = [34 if field.style is Style.TEXT else 16 for field in fields.values()]
        for place, (field, width) in enumerate(zip(fields.values(), widths, strict=True)):
            side = "left" if field.style is Style.TEXT else "right"
            book.put(self.sheet, TOP - 1, place, field.label, align=side, **HEADER)
            self.sheet.set_column(place, place, width)
        self.sheet.set_row(TOP - 1, 46)
        self.sheet.fit_to_pages(math.ceil(sum(widths) / 200), 0)
        self.sheet.repeat_columns(0)
        last = min(max(len(widths), 2), 7) - 1
        paragraph(book, self.sheet, 1, note, last, sum(widths[: last + 1]), font_color="#555555")

    def cell(self, key: Key, row: int) -> str:
        return f"{self._prefix}{self._letters[key]}{TOP + 1 + row}"

    def place(self, key: Key) -> int:
        return self._places[key]

    def product(self, keys: Iterable[Key], row: int) -> str:
        return "*".join(self.cell(key, row) for key in keys)

    def span(self, key: Key, start: int = 0, stop: int | None = None) -> str:
        """A run of one column. On an empty page it is one blank cell."""
        last, letter = max(self.height if stop is None else stop, start + 1), self._letters[key]
        return f"{self._prefix}${letter}${TOP + 1 + start}:${letter}${TOP + last}"

    def across(self, row: int, first: Key, last: Key) -> str:
        return f"{self.cell(first, row)}:{self._letters[last]}{TOP + 1 + row}"

    def series(self, categories: Key, values: Key, stop: int | None = None) -> dict[str, Any]:
        """Two columns for a chart, with a copy for readers that do not look the cells up."""
        columns = {"categories": categories, "values": values}
        return {role: self.span(key, 0, stop) for role, key in columns.items()} | {
            f"{role}_data": self._stored[key][:stop] for role, key in columns.items()
        }

    def _store(self, key: Key, values: Iterable[Any]) -> Sequence[Any]:
        # An array's own numbers are slow to take one by one.
        self._stored[key] = values.tolist() if isinstance(values, np.ndarray) else list(values)
        return self._stored[key]

    def _style(self, key: Key, **look: Any) -> Any:
        style = self.fields[key].style
        wrapping = {"text_wrap": True} if style is Style.TEXT else {"align": "right"}
        return self.book.style(num_format=NUMBER_FORMATS[style], **wrapping, **look)

    def values(self, key: Key, values: Iterable[Any], **look: Any) -> None:
        cells = _present(enumerate(self._store(key, values), TOP))
        self.sheet.put_values(self._places[key], cells, self._style(key, **look))

    def formulas(
        self,
        key: Key,
        text: Callable[[int], str | None],
        values: Iterable[Any],
        *,
        sparse: bool = False,
    ) -> None:
        """A formula for each row; where `text` gives None, the value stands as exported.

        In a `sparse` column, a row without a value stays empty.
        """
        live, fixed = [], []
        for row, value in enumerate(self._store(key, values)):
            if sparse and value is None:
                continue
            if (written := text(row)) is None:
                fixed.append((TOP + row, value))
            else:
                live.append((TOP + row, written, value))
        _write_formulas(self.sheet, self._places[key], live, self._style(key))
        self.sheet.put_values(self._places[key], _present(fixed), self._style(key, **FIXED))


class LongProducts:
    """Keeps a product within a formula's length, by working out parts of it on a sheet."""

    def __init__(self, book: Book) -> None:
        self._book = book
        self._page: Page | None = None

    def of(self, terms: Sequence[str], values: Floats) -> str:
        if sum(map(len, terms)) + len(terms) < _LONGEST_FORMULA // 2:
            return "*".join(terms)
        if self._page is None:
            fields = {"part": FigureHeading(_("Share left"), Style.SHARE)}
            note = _("Parts of products that are too long for one formula.")
            self._page = Page(self._book, _("Working: products"), note, fields, 0, shown=False)
        page, first = self._page, self._page.height
        size = _LONGEST_FORMULA // 2 // max(map(len, terms)) or 1
        for start in range(0, len(terms), size):
            text, value = "*".join(terms[start : start + size]), values[start : start + size].prod()
            formula(self._book, page.sheet, TOP + page.height, 0, text, value)
            page.height += 1
        return f"PRODUCT({page.span('part', first)})"


def write_result(book: Book, table: ResultTable, remark: str = "", *, shown: bool = True) -> None:
    """A table of plain values."""
    fields = dict(enumerate(table.fields))
    note = f"{table.note} {remark}".strip()
    page = Page(book, table.title, note, fields, len(table.rows), shown=shown)
    lines = [1] * len(table.rows)
    for place, field in fields.items():
        cells = [row[place] for row in table.rows]
        page.values(place, (c[:32_000] if isinstance(c, str) else c for c in cells))
        if field.style is Style.TEXT:
            lengths = [len(cell or "") for cell in cells]
            width = min(max(max(lengths, default=0) + 2, 34), 80)
            page.sheet.set_column(place, place, width)
            lines = [
                max(n, math.ceil(size / width)) for n, size in zip(lines, lengths, strict=True)
            ]
    # Not every spreadsheet fits a row to its wrapped text when it opens the file.
    for row, needed in enumerate(lines, TOP):
        page.sheet.set_row(row, min(15 * needed, 400))
