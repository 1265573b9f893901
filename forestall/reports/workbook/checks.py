"""The alarm: formulas that notice a change to the inputs which the other formulas do not follow.

It fails closed. A cell must stay as exported unless some formula refers to it, or it is a label.
"""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from itertools import pairwise

from damage.arrays import NONE
from forestall.base.cells import FLAGS, read_cell
from forestall.base.columns import NUMERIC, Column, Kind
from forestall.base.formats import Style
from forestall.base.i18n import _
from forestall.files.writers.tabular import spelt
from forestall.files.writers.xlsx import Book
from forestall.reports.workbook.addresses import Inputs
from forestall.reports.workbook.measure_sheet import Members
from forestall.reports.workbook.page import Page
from forestall.study.schema.core import PEOPLE
from forestall.study.schema.source import MEMORY
from forestall.views.table import Field

_LABELS = ("name", "item", "note")
"""Columns, and the setting, on which no figure depends."""
_OPTIONAL = ("capital_cost", "annual_cost", "lifetime", "share", "damage_growth", "cost_growth")
"""Figures for which the formulas understand a blank."""
_MOST_CELLS = 25
"""In one check, since a formula's length is limited."""
_HEADER_ROW = -1


@dataclass(frozen=True)
class _Check:
    table: str
    row: int | None = None
    test: str = ""
    """What must hold, for a check that is not about `columns`."""
    columns: tuple[str, ...] = ()
    """The cells of the row that it watches."""


class Checks:
    """Laid out before the formulas, which depend on it, and filled once they are all written."""

    def __init__(self, book: Book, inputs: Inputs, members: Members) -> None:
        self._inputs = inputs
        self._checks = [*_tables(inputs), *_orders(inputs), *_members(members)]
        widest = max(len(check.columns) for check in self._checks)
        self._copies: dict[int, list[object]] = {
            place: [None] * len(self._checks) for place in range(widest)
        }
        """A copy in a cell, unlike text in a formula, may be of any length."""
        fields: dict[object, Field] = {
            "table": Field(_("Table")),
            "row": Field(_("Row"), Style.WHOLE),
            "changed": Field(_("Changed"), Style.WHOLE),
            **dict.fromkeys(self._copies, Field(_("As exported"), Style.NUMBER)),
        }
        note = _("What the formulas take for granted. If any of it changes, the summary says so.")
        self._page = Page(book, _("Working: checks"), note, fields, len(self._checks), shown=False)
        self.changed = f"SUM({self._page.span('changed')})>0"
        """A formula that is true once any check fails."""

    def fill(self, followed: Collection[str]) -> None:
        """`followed` holds the addresses that the formulas refer to."""
        page, checks = self._page, self._checks
        tests = [check.test or self._watch(n, followed) for n, check in enumerate(checks)]
        for key, copies in self._copies.items():
            page.values(key, copies)
        page.values("table", (self._inputs.tables[check.table].title for check in checks))
        page.values("row", (None if check.row is None else check.row + 2 for check in checks))
        page.formulas("changed", lambda n: f"IFERROR(IF(AND({tests[n]}),0,1),1)", [0] * len(tests))

    def _watch(self, number: int, followed: Collection[str]) -> str:
        check, page, tests = self._checks[number], self._page, []
        assert check.row is not None
        for place, name in enumerate(check.columns):
            cell = self._inputs.cell(check.table, check.row, name)
            column, value = _exported(self._inputs, check.table, check.row, name)
            if column and cell in followed and (freedom := _may_become(cell, column, value)):
                tests.append(freedom)
            elif value is None or value == "":
                tests.append(f'{cell}=""')
            else:
                self._copies[place][number] = value
                tests.append(f'{cell}<>"",{cell}={page.cell(place, number)}')
        return ",".join(tests)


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
    if column.name in _OPTIONAL:
        return f'IF({cell}="",TRUE,AND({_legal(cell, column)}))'
    return "" if value is None else _legal(cell, column)


def _legal(cell: str, column: Column) -> str:
    bounds = ((">=", column.least), (">", column.above), ("<=", column.most))
    tests = [f"ISNUMBER({cell})", *(f"{cell}{sign}{at}" for sign, at in bounds if at is not None)]
    if column.kind is Kind.WHOLE:
        tests.append(f"{cell}=INT({cell})")
    return ",".join(tests)


def _tables(inputs: Inputs) -> Iterator[_Check]:
    for table, stored in inputs.tables.items():
        if table == MEMORY:
            continue
        yield _Check(table, test=inputs.same_shape(table))
        yield from _row(table, _HEADER_ROW, list(stored.headers))
        watched = [name for name in stored.headers if name not in _LABELS]
        for number, row in enumerate(stored.rows):
            is_label = table == "settings" and row["key"] in _LABELS
            yield from _row(table, number, ["key"] if is_label else watched)


def _row(table: str, number: int, columns: list[str]) -> Iterator[_Check]:
    for start in range(0, len(columns), _MOST_CELLS):
        yield _Check(table, number, columns=tuple(columns[start : start + _MOST_CELLS]))


def _members(members: Members) -> Iterator[_Check]:
    """Each measure is in or out, and those whose worth the formulas cannot find stay put."""
    page = members.page
    for measure, (year, start) in enumerate(zip(members.plan, members.starts, strict=True)):
        inside, starts = page.cell("in", measure), members.start(measure)
        if members.pinned[measure]:
            tests = f"{inside}={int(year > 0)},{starts}={start}"
        else:
            tests = f"OR({inside}=0,{inside}=1),{starts}=INT({starts}),{starts}>=1"
        yield _Check("measures", test=f"{tests},ISNUMBER({inside}),{starts}<={members.last_start}")


def _orders(inputs: Inputs) -> Iterator[_Check]:
    """A curve's points keep their order, and branches stay within 100% in sum."""
    scenarios = inputs.study.model.losses.scenarios
    for points in scenarios.curves:
        for first, second in pairwise(points.tolist()):
            in_order = f"{inputs.likelihood(first)}>{inputs.likelihood(second)}"
            yield _Check("scenarios", second, in_order)
    for parent, branches in scenarios.tree.families.items():
        if parent != NONE and 1 < len(branches) <= 200:
            total = "+".join(map(inputs.likelihood, branches.tolist()))
            yield _Check("scenarios", parent, f"{total}<=1.000000001")
