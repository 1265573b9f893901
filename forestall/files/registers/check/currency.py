"""A register is in one currency."""

from collections.abc import Sequence

from forestall.base.columns import Kind
from forestall.base.i18n import _
from forestall.base.problems import Problem
from forestall.files.layout.figures import unit_in_cell
from forestall.files.registers.find.legends import Scales
from forestall.files.registers.table.meanings import KINDS
from forestall.files.registers.table.table import RegisterTable
from forestall.study.checks.reading import currencies_of
from forestall.study.schema.headings import unit_mentioned


def currency_of(tables: Sequence[RegisterTable], scales: Scales, problems: list[Problem]) -> str:
    """The one that its amounts name, else its title, classes or formats. Two add a problem."""
    first = tables[0]
    named = sorted(set[str]().union(*map(_named_in, tables)))
    if len(named) > 1:
        cause = _(
            "some amounts are in {one}, and others in {other}. Give all in one currency.",
            one=named[0],
            other=named[1],
        )
        problems.append(Problem(cause, first.title))
    titled = [unit.currency for unit in map(unit_mentioned, first.block.titles) if unit]
    explained = [code for legend in scales.legends for code in sorted(_named_in(legend))]
    explained += [code for text in scales.answers.scales.values() for code in currencies_of(text)]
    shown = first.block.grid.currencies
    return next(
        filter(None, [*named, *titled, *explained, *(shown if len(shown) == 1 else ())]), ""
    )


def _named_in(table: RegisterTable) -> set[str]:
    money = [column for column in table.having(*KINDS) if column.kind is Kind.MONEY]
    cells = {cells[c.place] for cells in table.rows.values() for c in money if c.place in cells}
    units = {table.text(number, c.unit) for c in money if c.unit for number in table.rows}
    scales = [*(c.money_scale for c in money), *(unit_in_cell(text, Kind.MONEY) for text in units)]
    headed = {scale.currency for scale in scales if scale and scale.currency}
    return {code for cell in cells for code in currencies_of(cell)} | headed
