"""A worksheet that takes its cells a column at a time.

XlsxWriter spends 10 to 40 microseconds on each cell, and a large study has half a million. So the
cells' XML is made here, and the library does all the rest. This leans on its private methods, which
is why pyproject.toml holds it to one minor version.
"""

import math
import re
from collections.abc import Iterable
from typing import Any

from xlsxwriter.format import Format
from xlsxwriter.utility import xl_col_to_name
from xlsxwriter.worksheet import Worksheet

_SURELY_FITS = 16_000
"""A longer text may pass a cell's limit, which counts some characters twice."""
_CHAINED_CODES = re.compile("_x[0-9A-Fa-f]{4}_x[0-9A-Fa-f]{4}_")
"""Text like two character codes that share an underscore. XlsxWriter escapes only the first."""


class QuickSheet(Worksheet):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__()
        self.formulas: list[str] = []
        """Every formula so far."""

    def put_values(self, column: int, cells: Iterable[tuple[int, Any]], style: Format) -> None:
        """Each cell is a row and its text or number. Text stays text, and no digit is lost."""
        start, middle = _tag_around_row(column, style)
        rows = []
        for row, value in cells:
            if not isinstance(value, str):
                self.table[row][column] = f"{start}{row + 1}{middle}{_number(value)}"
            elif len(value) > _SURELY_FITS:
                self.write_string(row, column, value, style)
                continue
            else:
                shared = self._shared_index(value)
                self.table[row][column] = f'{start}{row + 1}{middle} t="s"><v>{shared}</v></c>'
            rows.append(row)
        self._extend_to(rows, column)

    def put_formulas(
        self, column: int, cells: Iterable[tuple[int, str, Any]], style: Format
    ) -> None:
        """Each cell is a row, a formula without its `=`, and its value, as a text or a number."""
        start, middle = _tag_around_row(column, style)
        rows = []
        for row, formula, value in cells:
            tag = f"<f>{_escaped(formula)}</f>"
            if isinstance(value, str):
                rest = f' t="str">{tag}<v>{_escaped(value)}</v></c>'
            else:
                rest = _number(value, tag)
            self.table[row][column] = f"{start}{row + 1}{middle}{rest}"
            self.formulas.append(formula)
            rows.append(row)
        self._extend_to(rows, column)

    def _shared_index(self, text: str) -> int:
        if "_x" in text and _CHAINED_CODES.search(text):
            return self.str_table._get_rich_string_index(_as_markup(text))
        return self.str_table._get_shared_string_index(text)

    def _extend_to(self, rows: list[int], column: int) -> None:
        if rows:
            self._check_dimensions(min(rows), column)
            self._check_dimensions(max(rows), column)

    def _write_cell(self, row: int, column: int, cell: Any) -> None:
        if isinstance(cell, str):
            self.fh.write(cell)
        else:
            super()._write_cell(row, column, cell)

    def _calculate_spans(self) -> None:
        """They are an optional hint, and take a pass over every cell."""


def _tag_around_row(column: int, style: Format) -> tuple[str, str]:
    return f'<c r="{xl_col_to_name(column)}', f'" s="{style._get_xf_index()}"'


def _number(value: Any, formula: str = "") -> str:
    if math.isfinite(value):
        return f">{formula}<v>{float(value)!r}</v></c>"
    return f' t="e">{formula}<v>#NUM!</v></c>'


def _as_markup(text: str) -> str:
    """The text with its codes escaped, in a form that XlsxWriter passes on as it is."""
    shielded = re.sub("_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", _escaped(text))
    return f'<r><t xml:space="preserve">{shielded.replace("_", "&#95;")}</t></r>'


def _escaped(text: str) -> str:
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
