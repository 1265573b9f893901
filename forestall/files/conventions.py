"""What Forestall's own files carry, on which its readers and writers agree."""

import re
import time
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any

from forestall.base import limits
from forestall.base.columns import Table
from forestall.base.vocabulary import recognise
from forestall.study.draft import TABLE_LABELS
from forestall.study.schema.headings import Unit, heading_of, unit_of
from forestall.study.schema.tables import TABLES

RESULT_MARK = "▸"
"""Starts the title of a sheet of results, so that reading passes over it."""
RESULTS_FOLDER = "results"
FORMULA = re.compile(r"'*[=+\-@]")
"""Text that a spreadsheet would run. An apostrophe goes before it, and comes off on reading."""
OWN_MARK = "'"
"""Goes before the header of a user's own Unit column that must scale nothing, and comes off."""
UNFINISHED = b"Forestall: unfinished save"
"""Starts the file that stands in for the scenarios while a folder's tables are being replaced."""
RECOVERY_COPY = "unfinished-save.zip"
"""Lies in the folder meanwhile, and holds the whole of what is being saved."""
PATIENCE = 2.0
"""For how many seconds a file that is in use is tried again."""
_PAUSE = 0.02


def attempts(seconds: float | None = None) -> Iterator[bool]:
    """Pace a loop that tries again for `seconds`, or for PATIENCE. Yields True for the last try."""
    deadline = time.monotonic() + (PATIENCE if seconds is None else seconds)
    while time.monotonic() < deadline:
        yield False
        time.sleep(_PAUSE)
    yield True


def table_named(name: str) -> str | None:
    """The table that a sheet or file is named for, with or without a number before it."""
    return recognise(re.sub(r"^[\d\W_]+|\s*\(\d+\)$", "", name), TABLE_LABELS, "tables")


def is_unit_header(text: str) -> bool:
    return bool(recognise(text, {"unit": "Unit"}, "columns"))


def scaling_unit(cell: Any) -> Unit | None:
    """The multiple or per cent that a cell under a Unit header gives its row, as `$M` does."""
    unit = unit_of(cell) if isinstance(cell, str) and len(cell) <= 40 else None
    return unit if unit and (unit.power or unit.percent) else None


def known_columns(cells: Iterable[Any], table: Table) -> set[str]:
    texts = (cell for cell in islice(cells, limits.COLUMNS.most) if isinstance(cell, str))
    headings = (heading_of(text, table) for text in texts if not text[:1].isdigit())
    return {heading.column.name for heading in headings if heading}


def most_known_columns(cells: list[Any]) -> int:
    """How many of one table's columns a row names, at most."""
    return max(len(known_columns(cells, table)) for table in TABLES.values())
