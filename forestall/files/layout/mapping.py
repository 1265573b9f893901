"""Decide what each column of a grid is read as."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from forestall.base.cells import as_text
from forestall.base.columns import Column, Kind, Table
from forestall.base.i18n import _
from forestall.base.problems import Problem, quoted
from forestall.files.layout.headers import Header
from forestall.files.readers import grid as grids
from forestall.files.readers.grid import Grid
from forestall.study.draft import Draft
from forestall.study.migration import own_name
from forestall.study.schema.headings import (
    FIGURES,
    HeadingFit,
    Unit,
    heading_of,
    unit_mentioned,
    unit_of,
)

OWN = ""
"""In a mapping: keep the column as the user's own."""
MONEY = (Kind.MONEY, Kind.VARIES)


@dataclass
class Located:
    """A table in a grid, and what each of the grid's columns is read as."""

    grid: Grid
    table: Table
    header: Header
    names: dict[int, str] = field(default_factory=dict)
    units: dict[int, Unit] = field(default_factory=dict)
    unsure: dict[int, str] = field(default_factory=dict)
    """The headers that are unknown, or that compete for one column."""

    def column(self, place: int) -> Column | None:
        return self.table.columns.get(self.names.get(place, ""))


def name_columns(
    found: Located, places: list[int], mapping: Mapping[int, str], draft: Draft
) -> None:
    table, texts = found.table, found.header.texts
    headings = {p: h for p, text in texts.items() if (h := heading_of(text, table))}
    taken = {name: place for place, name in mapping.items() if name in table.columns}
    for place, heading in sorted(headings.items(), key=lambda pair: -pair[1].fit):
        name = heading.column.name
        if place in mapping or not heading.fit:
            continue
        first = taken.setdefault(name, place)
        rival = headings.get(first)
        yields = heading.fit is HeadingFit.REMARKED and (not rival or rival.fit > heading.fit)
        if first != place and heading.column.kind is not Kind.TEXT and not yields:
            found.unsure[first] = texts.get(first, "")
            found.names[place] = f"{texts[place]} [{grids.letters(place)}]"
            _rivals(found, name, first, place, draft)
    for place, name in mapping.items():
        if name in table.columns and taken[name] != place:
            _rivals(found, name, place, taken[name], draft)
    for name, place in taken.items():
        found.names[place], read = name, headings.get(place)
        unit = read.unit if read and read.column.name == name else None
        if place in mapping and not unit:
            unit = _mapped_unit(texts.get(place, ""), table.columns[name])
        if unit:
            found.units[place] = unit
    for place in places:
        text = texts.get(place) or _("Column {letter}", letter=grids.letters(place))
        if place in mapping or not found.column(place):
            found.unsure[place] = text
        if place not in found.names:
            text = own_name(text, table) if place in mapping else text
            clash = text in found.names.values() or text in table.columns
            found.names[place] = f"{text} [{grids.letters(place)}]" if clash else text


def _rivals(found: Located, name: str, one: int, other: int, draft: Draft) -> None:
    cause = _(
        "columns {one} and {other} both give it. Remove or rename one.",
        one=grids.letters(min(one, other)),
        other=grids.letters(max(one, other)),
    )
    draft.problems.append(Problem(cause, found.table.name, None, name))


def _mapped_unit(text: str, column: Column) -> Unit | None:
    if column.kind not in FIGURES:
        return None
    tails = (text[mark.start() :] for mark in re.finditer(r"[\s,(\[%]", text[:200]))
    unit = next(filter(None, (unit_of(tail, column.kind) for tail in tails)), None)
    if unit and unit != Unit():
        return unit
    if "%" in text and column.kind is not Kind.MONEY:
        return Unit(percent=True)
    return unit_mentioned(text) if column.kind in MONEY else None


def ask_about_costs(found: Located, mapping: Mapping[int, str], draft: Draft) -> None:
    """A cost is optional, so one under an unknown header would quietly count as nothing."""
    table = found.table
    cost = next((column.name for column in table.declared if column.kind is Kind.MONEY), None)
    if cost is None or table.main or cost in found.names.values():
        return
    for name in (found.names[place] for place in found.unsure.keys() - mapping.keys()):
        texts = [as_text(row[name]) for row in draft.sheets[table.name].rows if name in row]
        counts = texts == [str(number + 1) for number in range(len(texts))]
        if not counts and not heading_of(name, table) and any(re.match(r"\W?\d", t) for t in texts):
            cause = _(
                "it holds figures, and the table has no {name} column. If it is that, name it so; "
                "if not, add an empty {name} column.",
                name=quoted(cost),
            )
            draft.problems.append(Problem(cause, table.name, None, name))
