"""Write a CSV file."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from typing import Any

from forestall.base import formats
from forestall.base.cells import as_text
from forestall.files.conventions import FORMULA


def write_csv(rows: Iterable[Sequence[Any]]) -> bytes:
    """As Excel expects it in the reader's language: with semicolons where commas are decimal."""
    mark = formats.decimal_mark()
    text = io.StringIO()
    delimiter = ";" if mark == "," else ","
    plain = csv.writer(text, delimiter=delimiter)
    quoting = csv.writer(text, delimiter=delimiter, quoting=csv.QUOTE_ALL)
    for row in rows:
        cells = [_written(cell, mark) for cell in row]
        # Reading takes a bare line of backticks for the fence around a pasted table.
        (quoting if cells and cells[0].startswith("```") else plain).writerow(cells)
    return text.getvalue().encode("utf-8-sig")


def _written(cell: Any, mark: str) -> str:
    text = as_text(cell)
    if isinstance(cell, str):
        return "'" + text if FORMULA.match(text) else text
    # A fourth decimal keeps 1.234 from ever being taken for a thousand and more.
    if re.fullmatch(r"-?[1-9]\d{0,2}\.\d{3}", text):
        text += "0"
    return text.replace(".", mark)
