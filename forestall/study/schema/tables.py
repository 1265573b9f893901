"""The one schema, which drives checks, editors, files, the template and the reference page."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cache
from typing import Any

from forestall.base.columns import Column, Kind, Table
from forestall.base.i18n import N_
from forestall.base.problems import declare_labels
from forestall.study.schema import core
from forestall.study.schema.core import NOTE
from forestall.study.schema.hazards import HAZARD_TABLES, WORD_INPUTS
from forestall.study.schema.protection import HIERARCHY, JUDGMENTS, WEIGHT_SETS
from forestall.study.schema.settings import KEY, SETTINGS, VALUE
from forestall.study.schema.source import SOURCE_MEMORY
from forestall.study.schema.timing import BUDGETS, DISCOUNT, PAYMENTS
from forestall.study.schema.whatif import ALTERNATIVES, CASES, CRITERIA

FORMAT = 3
KEPT_ASIDE = ("weight_sets", "alternatives", "cases", "criteria")
_NAMING = ("key", "case", "item", "year", "from_year", "expert", "set", "input", "law", "name")

_SETTINGS = Table(
    "settings", N_("Settings"), N_("The period, the rate and the budget."), (KEY, VALUE, NOTE)
)


TABLES = {
    table.name: table
    for table in (
        _SETTINGS,
        DISCOUNT,
        core.SCENARIOS,
        core.DAMAGE,
        core.MEASURES,
        core.EFFECTS,
        BUDGETS,
        PAYMENTS,
        HIERARCHY,
        JUDGMENTS,
        WEIGHT_SETS,
        ALTERNATIVES,
        CASES,
        CRITERIA,
        *HAZARD_TABLES,
        SOURCE_MEMORY,
    )
}
NAMED = tuple(name for name, table in TABLES.items() if "id" in table.columns)
"""The tables whose rows have ids."""


for _table in TABLES.values():
    _columns = _table.columns | (SETTINGS if "key" in _table.columns else {})
    declare_labels(_table.name, _table.label, {name: one.label for name, one in _columns.items()})


def identifying_columns(table: Table) -> list[str]:
    """The columns that say which row it is."""
    if "id" in table.columns:
        return ["id"]
    kinds = (Kind.REFERENCE, Kind.WORD)
    return [c.name for c in table.declared if c.name in _NAMING or (c.needed and c.kind in kinds)]


def column_in(table: Table, name: str, row: Mapping[str, Any]) -> Column:
    """A column as it applies to one row: `low` beside a probability is a share, for example.

    `row` must hold the columns that come before this one.
    """
    column = table.columns[name]
    if column.kind is not Kind.VARIES:
        return column
    if "input" in table.columns:
        is_word = "_".join(str(row.get("input")).lower().split()) in WORD_INPUTS
        return _of_kind(column, Kind.LABEL if is_word else Kind.NUMBER)
    if name == "value":
        return SETTINGS.get(row.get("key", ""), NOTE)
    if name == "after":
        kinds = {"frequency": Kind.FREQUENCY} | dict.fromkeys(core.PEOPLE, Kind.NUMBER)
        return _of_kind(column, kinds.get(row.get("target", ""), Kind.MONEY))
    return _bound(column, column_in(table, table.main_of(row), row))


@cache
def _of_kind(column: Column, kind: Kind) -> Column:
    return replace(column, kind=kind)


@cache
def _bound(column: Column, main: Column) -> Column:
    # A drawn share stops at 100%, so its range may run past that.
    return replace(column, kind=main.kind, least=main.least, above=main.above)
