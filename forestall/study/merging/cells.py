"""What counts as one cell in a merge, and when two versions of it are the same."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

from forestall.base.columns import Kind, Row, Table
from forestall.study.schema.core import COSTS

Cell = tuple[str, ...]
"""Columns that change together. The first of them that is filled holds the figure."""
_NEEDS = {"unit_cost": "quantity", "probability": "parent"}
"""A way to state a figure, and the column that it cannot do without."""


def cells_of(table: Table, versions: Sequence[Row]) -> Iterator[Cell]:
    """The cells that some version of a row fills. A figure and its range are one."""
    filled = dict.fromkeys(name for row in versions for name in row)
    ranged = [cell for cell in _figures(table, versions) if not filled.keys().isdisjoint(cell)]
    yield from ranged
    taken = {"id", *(name for cell in ranged for name in cell)}
    yield from ((name,) for name in filled if name not in taken)


def _figures(table: Table, versions: Sequence[Row]) -> list[Cell]:
    if table.name == "measures":
        capital, annual = ((cost, f"{cost}_low", f"{cost}_high") for cost in COSTS)
        if any("capital_cost_low" in row for row in versions):
            return [(*capital, "distribution"), annual]
        return [capital, (*annual, "distribution")]
    if not table.main:
        return []
    ways = {table.main_of(row) for row in versions if row}
    needed = [_NEEDS[way] for way in sorted(ways & _NEEDS.keys())] if len(ways) > 1 else []
    return [(*table.main, *needed, "low", "high", "distribution")]


def part_of(row: Row, cell: Cell) -> Row:
    return {name: row[name] for name in cell if name in row}


def same(table: Table, one: Row, other: Row) -> bool:
    """Whether two rows, or two parts of rows, say the same."""
    return one == other or all(
        _same_value(table, name, one.get(name), other.get(name)) for name in one.keys() | other
    )


def _same_value(table: Table, name: str, one: Any, other: Any) -> bool:
    column = table.columns.get(name)
    if column is None:
        # A register joins what several of its rows say, in the order of those rows.
        return sorted((one or "").split("; ")) == sorted((other or "").split("; "))
    if column.kind is Kind.REFERENCES:
        return set(one or ()) == set(other or ())
    blank = False if column.kind is Kind.FLAG else column.default
    one, other = (blank if value is None else value for value in (one, other))
    if isinstance(one, float) and isinstance(other, float):
        # A spreadsheet that saves the study again keeps 15 digits.
        return math.isclose(one, other, rel_tol=1e-14)
    return bool(one == other)
