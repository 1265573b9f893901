"""Changes to a study's tables. Each returns new tables, which are then checked like any others."""

from collections.abc import Collection, Iterator, Sequence
from itertools import count
from typing import Any

from forestall.base.columns import Column, Row, Tables, name_of
from forestall.base.i18n import _
from forestall.base.problems import StudyError
from forestall.base.vocabulary import fold
from forestall.study.schema.tables import TABLES


def with_setting(tables: Tables, key: str, value: Any, note: str | None = None) -> Tables:
    """A discount rate replaces the discount schedule. The row keeps its place and its note."""
    rows = {row["key"]: row for row in tables["settings"]}
    rows[key] = rows.get(key, {}) | {"key": key, "value": value} | ({"note": note} if note else {})
    changed = tables | {"settings": list(rows.values())}
    return changed | {"discount": []} if key == "discount_rate" and value is not None else changed


def with_cells(tables: Tables, table: str, column: str, values: dict[str, Any]) -> Tables:
    """Set one column in the rows with these ids."""
    rows = [r | {column: values[r["id"]]} if r["id"] in values else r for r in tables[table]]
    return tables | {table: rows}


def with_picks(tables: Tables, measures: Collection[str]) -> Tables:
    ticks = {row["id"]: row["id"] in measures or None for row in tables["measures"]}
    return with_cells(tables, "measures", "picked", ticks)


def with_alternative(tables: Tables, name: str, measures: Sequence[str]) -> Tables:
    """Save a set under a name, in place of any alternative of that name."""
    others = [row for row in tables["alternatives"] if fold(name_of(row)) != fold(name)]
    new = {"id": free_id(name, others), "name": name, "measures": list(measures)}
    return tables | {"alternatives": [*others, new]}


def with_case(tables: Tables, name: str, settings: Row) -> Tables:
    """Save a case, in place of any of that name."""
    if not settings:
        raise StudyError(_("A case needs at least one setting that differs."))
    others = [row for row in tables["cases"] if fold(row["case"]) != fold(name)]
    rows = [{"case": name, "key": key, "value": value} for key, value in settings.items()]
    return tables | {"cases": others + rows}


def free_id(name: str, rows: Sequence[Row]) -> str:
    """The name itself, unless a row that has since been renamed still holds it as its id."""
    taken = {
        fold(r["id"]) for r in rows if r.get("id") and fold(r.get("name") or r["id"]) != fold(name)
    }
    options = (name if number == 1 else f"{name} {number}" for number in count(1))
    return next(option for option in options if fold(option) not in taken)


def _references_to(table: str) -> Iterator[tuple[str, Column]]:
    for source in TABLES.values():
        yield from ((source.name, column) for column in source.declared if column.refers == table)


def ids_in_use(tables: Tables, table: str) -> set[str]:
    """The ids of a table's rows that other rows refer to."""
    cells = (
        row.get(column.name) for source, column in _references_to(table) for row in tables[source]
    )
    return {one for cell in cells if cell for one in ([cell] if isinstance(cell, str) else cell)}


def with_new_id(tables: Tables, table: str, old: str, new: str) -> Tables:
    """Make every reference to a row follow its new id."""
    changed = dict(tables)
    for source, column in _references_to(table):
        changed[source] = [_redirected(row, column, {old: new}) for row in changed[source]]
    return changed


def _redirected(row: Row, column: Column, ids: dict[str, str | None]) -> Row:
    if not (value := row.get(column.name)):
        return row
    if isinstance(value, list):
        return row | {column.name: [new for old in value if (new := ids.get(old, old))]}
    return row | {column.name: ids.get(value, value)}


def without(tables: Tables, table: str, ids: set[str]) -> Tables:
    """Remove rows, with the branches, lines and effects that cannot stand without them."""
    changed = tables | {table: [row for row in tables[table] if row.get("id") not in ids]}
    for source, column in _references_to(table):
        if not column.needed and column.name not in ("parent", "place"):
            gone: dict[str, str | None] = dict.fromkeys(ids)
            changed[source] = [_redirected(row, column, gone) for row in changed[source]]
        elif "id" not in TABLES[source].columns:
            changed[source] = [row for row in changed[source] if row.get(column.name) not in ids]
        elif orphans := {
            row["id"] for row in changed[source] if "id" in row and row.get(column.name) in ids
        }:
            changed = without(changed, source, orphans)
    return changed
