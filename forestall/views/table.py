"""A table of results, before any output has decided how to draw it."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from forestall.base import formats
from forestall.base.formats import Style


@dataclass(frozen=True)
class FigureHeading:
    """How a figure is headed and shown."""

    label: str
    style: Style = Style.TEXT
    help: str = ""

    def show(self, value: Any) -> str:
        if isinstance(value, str):
            return value
        if self.style is Style.MONEY:
            return formats.number(value, 3)
        return formats.chance(value) if self.style is Style.SHARE else formats.number(value)


Value = Callable[[Any], Any]
"""Takes a column's cell from the item that a row is about."""


@dataclass(frozen=True)
class ResultColumn:
    """A header together with its figures. Outputs choose it by `name`, in any language."""

    name: str
    field: FigureHeading
    value: Value


def text_column(name: str, label: str, value: Value) -> ResultColumn:
    return ResultColumn(name, FigureHeading(label), value)


def number_column(name: str, label: str, value: Value, explanation: str = "") -> ResultColumn:
    return ResultColumn(name, FigureHeading(label, Style.NUMBER, explanation), value)


def share_column(name: str, label: str, value: Value, explanation: str = "") -> ResultColumn:
    return ResultColumn(name, FigureHeading(label, Style.SHARE, explanation), value)


def money_column(
    name: str, label: str, currency: str, value: Value, explanation: str = ""
) -> ResultColumn:
    return ResultColumn(
        name, FigureHeading(in_currency(label, currency), Style.MONEY, explanation), value
    )


@dataclass
class ResultTable:
    key: str
    """Names its CSV file, in any language."""
    title: str
    items: Sequence[Any]
    """What each row is about."""
    columns: Sequence[ResultColumn]
    note: str = ""

    def __post_init__(self) -> None:
        # At once, since a download is written later and outside the reader's language.
        self.rows = [tuple(column.value(item) for column in self.columns) for item in self.items]
        self.fields = [column.field for column in self.columns]

    def column(self, name: str) -> ResultColumn:
        return {column.name: column for column in self.columns}[name]

    def values(self, name: str) -> list[Any]:
        return list(map(self.column(name).value, self.items))

    def only(self, *names: str) -> "ResultTable":
        """With these columns alone, to fit a page."""
        return replace(self, columns=[self.column(name) for name in names])

    def filled(self) -> "ResultTable":
        """Without the columns of text that are empty."""
        kept = [c for n, c in enumerate(self.columns) if any(row[n] != "" for row in self.rows)]
        return replace(self, columns=kept) if 0 < len(kept) < len(self.columns) else self

    def cells(self) -> list[Sequence[Any]]:
        return [[field.label for field in self.fields], *self.rows]

    def shown(self, rows: Iterable[Sequence[Any]] | None = None) -> list[list[str]]:
        return [
            [field.show(value) for field, value in zip(self.fields, row, strict=True)]
            for row in (self.rows if rows is None else rows)
        ]


def in_currency(label: str, currency: str) -> str:
    return f"{label}, {currency}" if currency else label


def indented(name: str, depth: int) -> str:
    """A node's name in an outline."""
    return "│  " * (depth - 1) + "└ " + name if depth else name
