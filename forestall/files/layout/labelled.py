"""Settings that stand in labelled cells, or across a row, and not in a table of their own."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from forestall.base.cells import CellError, InUnit, as_text, read_cell
from forestall.base.columns import NUMERIC
from forestall.base.parsing import Marks
from forestall.files.layout.headers import setting_of
from forestall.files.readers.grid import Cells
from forestall.study.schema.headings import Heading, HeadingFit

_WIDEST = 12
_YEAR = re.compile(
    r"(?:\b(?:for|in|на) )?(?:(?:year|год) (\d\d?)\b|(?:FY)?(20\d\d)\b(?: г\w*\.?)?)", re.I
)


@dataclass(frozen=True)
class Labelled:
    key: str
    value: Any
    row: int
    """The row of the value."""
    across: bool = False
    year: int | None = None
    """For one year's budget."""


def _label(cell: Any) -> Heading | None:
    heading = setting_of(cell) if isinstance(cell, str) and len(cell) < 60 else None
    return heading if heading and heading.fit else None


def _setting(label: Heading, cell: Any, row: int, *, across: bool = False) -> Labelled | None:
    """A loose label, such as "Period", counts only beside a value that suits it."""
    if label.unit and not isinstance(cell, InUnit):
        cell = InUnit(cell, label.unit.power, label.unit.percent, currency=label.unit.currency)
    try:
        if read_cell(cell, label.column, Marks(False, True)) is None:
            return None
    except CellError:
        is_figure = label.column.kind in NUMERIC and re.match(r"\W?\d", as_text(cell))
        if not is_figure or (label.fit < HeadingFit.EXACT and label.column.name == "years"):
            return None
    return Labelled(label.column.name, cell, row, across)


def _year_budget(cells: Cells, row: int) -> Labelled | None:
    """A row such as "Budget 2027 | 100 000"."""
    text, value = (cells[place] for place in sorted(cells)[:2])
    if not (year := _YEAR.search(text) if isinstance(text, str) else None):
        return None
    label = _label(_YEAR.sub("", text).strip(" ,:"))
    found = _setting(label, value, row) if label and label.column.name == "budget" else None
    return found and replace(found, year=int(year[1] or year[2]))


def settings_in(rows: Mapping[int, Cells], number: int) -> list[Labelled]:
    """The settings that one row labels."""
    cells = rows[number]
    if len(cells) > _WIDEST:
        return []
    if len(cells) > 1 and (budget := _year_budget(cells, number)):
        return [budget]
    labels = {place: label for place, cell in cells.items() if (label := _label(cell))}
    below = rows.get(number + 1, {})
    figures = sum(label.column.kind in NUMERIC for label in labels.values())
    all_words = not any(re.match(r"\W?\d", as_text(cell)) for cell in cells.values())
    if all_words and figures and 2 * len(labels) > len(cells) > 1:
        places = (place for place in labels if place in below)
        found = (_setting(labels[p], below[p], number + 1, across=True) for p in places)
        return list(filter(None, found))
    return list(filter(None, _beside(cells, labels, number)))


def _beside(cells: Cells, labels: Mapping[int, Heading], number: int) -> Iterator[Labelled | None]:
    places = sorted(cells)
    for place, following in zip(places, [*places[1:], None], strict=True):
        if place in labels and following is not None and following not in labels:
            yield _setting(labels[place], cells[following], number)
        elif isinstance(cells[place], str):
            for part in re.split(r"[;\n]|, ", cells[place][:300]):
                name, *value = re.split("[:=]", part, maxsplit=1)
                if value and (label := _label(name)):
                    yield _setting(label, value[0].strip(), number)
