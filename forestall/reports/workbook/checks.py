"""The alarm: formulas that notice a change to the inputs which the other formulas do not follow.

It fails closed. A cell must stay as exported unless some formula refers to it, or it is a label.
A change that the formulas do follow is noticed too, since no formula judges lives.
"""

from collections.abc import Collection, Iterable, Iterator
from typing import NamedTuple

from forestall.base.cells import FLAGS, read_cell
from forestall.base.columns import NUMERIC, Column, Kind
from forestall.base.formats import Style
from forestall.base.i18n import _
from forestall.files.writers.tabular import spelt
from forestall.files.writers.xlsx import Book
from forestall.reports.workbook.addresses import MAY_BE_BLANK, Inputs
from forestall.reports.workbook.conditions import Condition
from forestall.reports.workbook.page import Page
from forestall.study.schema.core import PEOPLE
from forestall.study.schema.source import MEMORY
from forestall.views.table import FigureHeading

_LABELS = ("name", "item", "note")
"""Columns, and the setting, on which no figure depends."""
_MOST_CELLS = 25
"""In one check, since a formula's length is limited."""
_HEADER_ROW = -1


class _Watch(NamedTuple):
    """Some cells of one row of the inputs."""

    table: str
    row: int
    columns: tuple[str, ...]


class Checks:
    """Laid out before the money's formulas, which depend on it, and filled after all of them."""

    def __init__(self, book: Book, inputs: Inputs, conditions: Iterable[Condition]) -> None:
        self._inputs = inputs
        self._checks = [*_tables(inputs), *conditions]
        widest = max(len(check.columns) for check in self._checks if isinstance(check, _Watch))
        self._copies: dict[int, list[object]] = {
            place: [None] * len(self._checks) for place in range(widest)
        }
        """A copy in a cell, unlike text in a formula, may be of any length."""
        fields: dict[object, FigureHeading] = {
            "table": FigureHeading(_("Table")),
            "row": FigureHeading(_("Row"), Style.WHOLE),
            "changed": FigureHeading(_("Changed"), Style.WHOLE),
            "edited": FigureHeading(_("Changed, and followed"), Style.WHOLE),
            **dict.fromkeys(self._copies, FigureHeading(_("As exported"), Style.NUMBER)),
            "headline": FigureHeading(_("Summary")),
        }
        note = _("What the formulas take for granted. If any of it changes, the summary says so.")
        self._page = Page(book, _("Working: checks"), note, fields, len(self._checks), shown=False)
        self.changed = f"SUM({self._page.span('changed')})>0"
        """A formula that is true once the formulas no longer fit the inputs."""
        self.edited = f"SUM({self._page.span('changed')},{self._page.span('edited')})>0"
        """A formula that is true once any input, or the set, is not as exported."""

    def keep_headline(self, text: str) -> str:
        """The address of a copy of the summary's headline, for a formula to show."""
        self._page.values("headline", [text])
        return self._page.cell("headline", 0)

    def fill(self, followed: Collection[str]) -> None:
        """`followed` holds the addresses that the formulas refer to."""
        page = self._page
        checks = [
            self._condition(number, check, followed) if isinstance(check, _Watch) else check
            for number, check in enumerate(self._checks)
        ]
        for key, copies in self._copies.items():
            page.values(key, copies)
        page.values("table", (self._inputs.tables[check.table].title for check in checks))
        page.values("row", (None if check.row is None else check.row + 2 for check in checks))
        page.formulas("changed", lambda n: _fails(checks[n].test), [0] * len(checks))
        may_change = [0 if check.untouched else None for check in checks]
        page.formulas("edited", lambda n: _fails(checks[n].untouched), may_change, sparse=True)

    def _condition(self, number: int, watch: _Watch, followed: Collection[str]) -> Condition:
        tests, untouched = [], []
        for place, name in enumerate(watch.columns):
            cell = self._inputs.cell(watch.table, watch.row, name)
            column, value = _exported(self._inputs, watch.table, watch.row, name)
            if value is None or value == "":
                same = f'{cell}=""'
            else:
                self._copies[place][number] = value
                same = f'{cell}<>"",{cell}={self._page.cell(place, number)}'
            if column and cell in followed and (freedom := _may_become(cell, column, value)):
                tests.append(freedom)
                untouched.append(same)
            else:
                tests.append(same)
        return Condition(watch.table, watch.row, ",".join(tests), ",".join(untouched))


def _fails(tests: str) -> str:
    return f"IFERROR(IF(AND({tests}),0,1),1)"


def _exported(inputs: Inputs, table: str, number: int, name: str) -> tuple[Column | None, object]:
    """A cell's column, if it is one of the schema's, and what the sheet holds there."""
    stored = inputs.tables[table]
    if number == _HEADER_ROW:
        return None, stored.headers[name]
    row = stored.rows[number]
    column, value = stored.column(name, row), stored.written(name, row)
    if column and column.kind is Kind.SHARE and isinstance(value, str) and value.endswith("%"):
        return column, read_cell(value, column)
    return column, value


def _may_become(cell: str, column: Column, value: object) -> str:
    """The tests on a cell that formulas refer to. Empty if it must stay as it is even so."""
    if column.kind in (Kind.KEYWORD, Kind.FLAG):
        keywords = FLAGS if column.kind is Kind.FLAG else column.choices
        spellings = ["", *(spelt(keyword, column) for keyword in keywords)]
        return "OR({})".format(",".join(f'{cell}="{word}"' for word in spellings))
    if column.kind not in NUMERIC or isinstance(value, str):
        return ""
    if column.name in PEOPLE:
        # A count of nobody makes no line of damage, so a count may neither reach nor leave zero.
        return f"ISNUMBER({cell}),{cell}>0" if value else f'OR({cell}="",{cell}=0)'
    if column.name in MAY_BE_BLANK:
        return f'IF({cell}="",TRUE,AND({_legal(cell, column, value)}))'
    return "" if value is None else _legal(cell, column, value)


def _legal(cell: str, column: Column, exported: object) -> str:
    bounds = ((">=", column.least), (">", column.above), ("<=", column.most))
    tests = [f"ISNUMBER({cell})", *(f"{cell}{sign}{at}" for sign, at in bounds if at is not None)]
    if column.kind is Kind.WHOLE:
        tests.append(f"{cell}=INT({cell})")
    if column.kind is Kind.SHARE and not (isinstance(exported, float) and abs(exported) > 1):
        # A formula cannot tell 500% from a 5 that was meant as 5%.
        tests.append(f"ABS({cell})<=1")
    return ",".join(tests)


def _tables(inputs: Inputs) -> Iterator[Condition | _Watch]:
    for table, stored in inputs.tables.items():
        if table == MEMORY:
            continue
        yield Condition(table, None, inputs.same_shape(table))
        yield from _row(table, _HEADER_ROW, list(stored.headers))
        watched = [name for name in stored.headers if name not in _LABELS]
        for number, row in enumerate(stored.rows):
            is_label = table == "settings" and row["key"] in _LABELS
            yield from _row(table, number, ["key"] if is_label else watched)


def _row(table: str, number: int, columns: list[str]) -> Iterator[_Watch]:
    for start in range(0, len(columns), _MOST_CELLS):
        yield _Watch(table, number, tuple(columns[start : start + _MOST_CELLS]))
