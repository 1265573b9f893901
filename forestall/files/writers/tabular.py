"""A study's tables as sheets and CSV files hold them."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

from forestall.base.cells import FLAGS, to_typed
from forestall.base.columns import Column, Kind, Row, Table
from forestall.base.i18n import _, language
from forestall.files.conventions import OWN_MARK, is_unit_header, scaling_unit
from forestall.study.schema.core import CORE
from forestall.study.schema.settings import SETTINGS
from forestall.study.schema.source import MEMORY
from forestall.study.schema.tables import FORMAT, TABLES, column_in
from forestall.study.study import Study


@dataclass(frozen=True)
class StoredTable:
    schema: Table
    headers: dict[str, str]
    """What each column is headed with: its name in English, and its label in other languages."""
    rows: list[Row]

    @property
    def title(self) -> str:
        return _(self.schema.label) if _is_labelled(self.schema) else self.schema.name

    def column(self, name: str, row: Row) -> Column | None:
        return column_in(self.schema, name, row) if name in self.schema.columns else None

    def written(self, name: str, row: Row) -> Any:
        column = self.column(name, row)
        return spelt(row.get(name), column) if column else row.get(name)

    def cells(self) -> list[list[Any]]:
        body = [[self.written(name, row) for name in self.headers] for row in self.rows]
        return [list(self.headers.values()), *body]


def _is_labelled(schema: Table) -> bool:
    """Whether files head it in the reader's words. Nobody reads the memory."""
    return language() != "en" and schema.name != MEMORY


def spelt(value: Any, column: Column) -> Any:
    """A keyword as files hold it: itself in English, and its label in other languages."""
    choices = FLAGS if column.kind is Kind.FLAG else column.choices
    return _(choices[value]) if language() != "en" and value in choices else value


def stored_tables(
    study: Study, *, everything: bool = False, offered: Collection[str] = ()
) -> list[StoredTable]:
    """The tables, columns and settings in use or `offered`; or `everything`, for a template."""
    tables = study.stored()
    stated = {row["key"] for row in tables["settings"]}
    tables["settings"] += [
        {"key": key} for key in SETTINGS if key not in stated and (everything or key in offered)
    ]
    tables["settings"].append({"key": "format", "value": FORMAT})
    return [
        _stored_table(
            TABLES[name], rows, TABLES[name].columns if everything or not rows else offered
        )
        for name, rows in tables.items()
        if rows or (everything and name != MEMORY) or name in CORE
    ]


def _stored_table(schema: Table, rows: list[Row], offered: Collection[str]) -> StoredTable:
    used = dict.fromkeys(name for row in rows for name in row)
    headers = {
        column.name: _(column.label) if _is_labelled(schema) else column.name
        for column in schema.declared
        if column.name in offered or column.name in used or column.name == "note"
    }
    for row in rows:
        for name in row.keys() & schema.columns.keys():
            column = column_in(schema, name, row)
            if column.kind is Kind.REFERENCES:
                row[name] = to_typed(row[name], column)
            elif column.kind is Kind.FLAG:
                row[name] = "yes" if row[name] else "no"
    own = {name: _own_header(name, rows) for name in used if name not in headers}
    return StoredTable(schema, headers | own, rows)


def _own_header(name: str, rows: list[Row]) -> str:
    """Saved figures are in full, so a `$M` of the user's own beside them must not scale them."""
    is_marked = is_unit_header(name) and (
        name.startswith(OWN_MARK) or any(scaling_unit(row.get(name)) for row in rows)
    )
    return OWN_MARK + name if is_marked else name
