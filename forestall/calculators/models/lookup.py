"""Reading the standards' tables, for the calculators that share the need. It declares none."""

import re
from collections.abc import Sequence
from functools import cache

from damage.hazards.two_way_table import TwoWayTable
from forestall.base import formats
from forestall.base.i18n import _
from forestall.base.resources import read_csv
from forestall.calculators.declaration import Calculator, Input, Warn

CALCULATORS: tuple[Calculator, ...] = ()


def rows_of(table: str) -> list[dict[str, str]]:
    """The rows of `data/tables/<table>.csv`, each as text by its heading."""
    return read_csv(f"tables/{table}.csv")


def row_named(table: str, name: str) -> dict[str, str]:
    """The row that has this name in its first column."""
    return next(row for row in rows_of(table) if next(iter(row.values())) == name)


def curve(table: str, along: str, of: str) -> tuple[list[float], list[float]]:
    """The columns headed `along` and `of`, as x and y, without the rows in which y is blank."""
    rows = [row for row in rows_of(table) if row[of]]
    return [float(row[along]) for row in rows], [float(row[of]) for row in rows]


@cache
def grid(table: str) -> TwoWayTable:
    """A table with one quantity in its first column and the other in its headings."""
    headings = list(rows_of(table)[0])[1:]
    figures = [[float(cell) for cell in row.values()] for row in rows_of(table)]
    return TwoWayTable(
        [row[0] for row in figures],
        [float(re.sub(r"[A-Z]$", "", heading)) for heading in headings],
        [row[1:] for row in figures],
    )


def warn_of_edge(declared: Input, value: float, axis: Sequence[float], warn: Warn) -> None:
    """Warn if an input's value lies beyond a table's rising axis, whose edge is then used."""
    if not axis[0] <= value <= axis[-1]:
        warn(
            _(
                "{name} is {value}, outside the table's range of {low} to {high}. The figures for "
                "{edge} are used.",
                name=declared.title,
                value=formats.typed(value),
                low=formats.typed(axis[0]),
                high=formats.typed(axis[-1]),
                edge=formats.typed(axis[0] if value < axis[0] else axis[-1]),
            )
        )
