"""Find a table's header in a grid, and tell which table a grid holds."""

import re
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

from forestall.base.cells import as_text
from forestall.base.columns import Kind, Table
from forestall.files.conventions import known_columns
from forestall.files.readers.grid import Cells, Grid
from forestall.study.schema.headings import (
    FIGURES,
    Heading,
    HeadingFit,
    heading_among,
    heading_of,
    unit_of,
)
from forestall.study.schema.settings import SETTINGS
from forestall.study.schema.tables import TABLES

_SEARCHED_ROWS = 60
_SETTINGS = tuple(SETTINGS.values())


@dataclass(frozen=True)
class Header:
    number: int
    """Its last row. The table's rows follow it."""
    texts: dict[int, str]
    known: set[str] = field(default_factory=set)
    titles: tuple[int, ...] = ()
    """The rows above it."""


def setting_of(cell: Any) -> Heading | None:
    return heading_among(as_text(cell), _SETTINGS, "keywords")


def find_header(grid: Grid, table: Table) -> Header:
    """The row that names the most of the table's columns; failing that, the first wide one."""
    top = dict(islice(grid.rows.items(), _SEARCHED_ROWS))
    rows = {number: _with_groups(grid, number, table) for number in top}
    known = {number: known_columns(cells.values(), table) for number, cells in rows.items()}
    wide = [number for number in top if len(top[number]) > 1]
    # A lone word such as "Scenario" above wider rows is a title.
    number = max(wide or top, key=lambda n: len(known[n]))
    if not known[number]:
        number = next((n for n in top if known[n]), number)
    unheaded = table.name == "settings" and not known[number] >= {"key", "value"}
    if unheaded and (bare := _bare_settings(top)):
        return bare
    texts = {place: as_text(cell) for place, cell in sorted(rows[number].items())}
    spanned = [m.top for m in grid.merges if m.top < number <= m.bottom]
    titles = tuple(n for n in top if n < min(spanned, default=number))
    units = top.get(number + 1, {})
    if _are_units(units, texts, table):
        texts |= {p: f"{texts[p]}, {cell}" for p, cell in units.items() if cell.strip("-–—")}
        return Header(number + 1, texts, known[number], titles)
    return Header(number, texts, known[number], titles)


def _are_units(cells: Cells, texts: dict[int, str], table: Table) -> bool:
    """Whether a row gives the units of the figures, and nothing but dashes besides."""
    stated = []
    for place, cell in cells.items():
        heading = heading_of(texts.get(place, ""), table)
        if not isinstance(cell, str) or place not in texts:
            return False
        if cell.strip("-–—"):
            kind = heading.column.kind if heading else Kind.TEXT
            is_unit = re.fullmatch(r"[(\[]\D*[)\]]", cell) or unit_of(cell, kind)
            stated.append(bool(kind in FIGURES and is_unit and cell.strip("0")))
    return bool(stated) and all(stated)


def _with_groups(grid: Grid, number: int, table: Table) -> Cells:
    """A row read as the lower level of a header: `Capital` under `Costs, $M`."""
    cells = dict(grid.rows[number])
    for merge in islice(grid.merges, 2000):
        above = grid.rows.get(merge.top, {}).get(merge.left)
        if isinstance(above, str) and merge.top < number <= merge.bottom:
            cells[merge.left] = above
        elif isinstance(above, str) and merge.bottom == number - 1:
            for place in (p for p in grid.rows[number] if merge.left <= p <= merge.right):
                for text in (f"{cells[place]} {above}", f"{above} {cells[place]}"):
                    heading = heading_of(text, table)
                    if (
                        heading
                        and heading.fit >= HeadingFit.SYNONYM
                        and heading.column.kind in FIGURES
                    ):
                        cells[place] = text
                        break
    return cells


def _bare_settings(rows: dict[int, Cells]) -> Header | None:
    """Settings under no header, or under one in unknown words: the keys show where they are."""
    pairs = {number: sorted(cells) for number, cells in rows.items() if len(cells) > 1}
    keys = [(n, p) for n, places in pairs.items() for p in places[:-1] if setting_of(rows[n][p])]
    if not keys:
        return None
    first, key = keys[0]
    # The value is the first figure beside a key; a unit or a symbol may stand between.
    beside = [(p, as_text(rows[n][p])) for n, at in keys if at == key for p in pairs[n] if p > key]
    value = next((p for p, text in beside if re.match(r"\W?\d(?!/)", text)), beside[0][0])
    # A figure above the first known key is a misspelt setting, and must not pass for a title.
    first = min([first, *(n for n in pairs if re.match(r"\W?\d", as_text(rows[n].get(value))))])
    titles = tuple(number for number in rows if number < first)
    return Header(first - 1, {key: "key", value: "value"}, {"key", "value"}, titles)


def table_headed(grid: Grid) -> str | None:
    """The one table that a grid's header fits best, if it fits any."""
    fits = {}
    for name, table in TABLES.items():
        header = find_header(grid, table)
        if _fits(header, table) and (name != "settings" or _has_settings(grid)):
            fits[name] = len(header.known)
    best = [name for name, count in fits.items() if count == max(fits.values())]
    return best[0] if len(best) == 1 else None


def _fits(header: Header, table: Table) -> bool:
    known = header.known
    return (
        len(known) >= max(2, len(header.texts) / 2)
        and all(column.name in known for column in table.declared if column.needed)
        and ("id" not in table.columns or bool(known & {"id", "name"}))
        and any(table.columns[name].kind in FIGURES | {Kind.REFERENCES} for name in known)
    )


def _has_settings(grid: Grid) -> bool:
    """A cover sheet may give a name and a period too, so two figures must be there."""
    rows = islice(grid.rows.values(), _SEARCHED_ROWS)
    keys = (setting_of(c) for cells in rows if len(cells) > 1 for c in list(cells.values())[:2])
    return len({k.column for k in keys if k and k.fit and k.column.kind in FIGURES}) > 1
