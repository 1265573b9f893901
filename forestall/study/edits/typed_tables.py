"""A table as text, the way people see and type it: names for ids, labels for keywords."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress

from forestall.base.cells import CellError, Unreadable, read_cell, to_typed, typed_marks
from forestall.base.columns import NUMERIC, Column, Kind, Row, Table, Tables
from forestall.base.entered import Context, context_of, entered
from forestall.base.i18n import _
from forestall.base.parsing import Marks, is_blank
from forestall.base.problems import quoted
from forestall.base.vocabulary import fold
from forestall.study.checks.references import Names
from forestall.study.edits.identities import Match, matched
from forestall.study.edits.identities import TypedRow as TypedRow
from forestall.study.edits.rows import free_id, ids_in_use, without
from forestall.study.schema.standard import hierarchy_rows
from forestall.study.schema.tables import TABLES, column_in
from forestall.study.study import Study, distinct_names


def labels_of(study: Study, table: str) -> dict[str, str]:
    """What each id of a table is shown as."""
    return _labels(table, study.tables[table])


def _labels(table: str, own: list[Row]) -> dict[str, str]:
    rows = hierarchy_rows(own) if table == "hierarchy" else own
    return dict(zip((row["id"] for row in rows), distinct_names(rows), strict=True))


def typed_rows(study: Study, table: str, rows: Sequence[Row] | None = None) -> list[TypedRow]:
    schema = TABLES[table]
    labels = {c.name: labels_of(study, c.refers) for c in schema.declared if c.refers}

    def text(row: Row, name: str) -> str:
        if name in labels:
            ids = row[name] if isinstance(row[name], list) else [row[name]]
            return ", ".join(labels[name].get(one, one) for one in ids)
        known = name in schema.columns
        return to_typed(row[name], column_in(schema, name, row)) if known else str(row[name])

    own = labels_of(study, table) if table == "hierarchy" else {}
    return [
        ({"name": own.get(row["id"], str(row["id"]))} if "id" in schema.columns else {})
        | {name: text(row, name) for name in row}
        for row in (study.tables[table] if rows is None else rows)
    ]


def column_for(schema: Table, name: str, cells: Row) -> Column:
    """A column as it applies to a row that is still text, with labels for its keywords."""
    if schema.columns[name].kind is not Kind.VARIES:
        return schema.columns[name]
    row = {key: cell for key, cell in cells.items() if cell}
    for key in row.keys() & schema.columns.keys():
        if schema.columns[key].kind in (Kind.KEYWORD, Kind.WORD):
            with suppress(CellError):
                row[key] = read_cell(row[key], schema.columns[key])
    return column_in(schema, name, row)


def figures_in(table: str, cells: Row) -> dict[str, Column]:
    """The filled cells of a typed row that are for figures, each with its column."""
    schema = TABLES[table]
    filled = (name for name in schema.columns if cells.get(name))
    columns = {name: column_for(schema, name, cells) for name in filled}
    return {name: column for name, column in columns.items() if column.kind in NUMERIC}


def with_figures_read(
    table: str, cells: Row, context: Context, stated: Collection[tuple[str, str]] = ()
) -> Row:
    """A typed row, its figures ready for the checks.

    `stated` holds the app's own cells, as a column and its text. Those are never in doubt.
    """
    return cells | {
        name: entered(cells[name], column, context)
        for name, column in figures_in(table, cells).items()
        if (name, cells[name]) not in stated
    }


def match_rows(study: Study, table: str, typed: Sequence[TypedRow]) -> Match:
    """Which of the study's rows the typed ones are."""
    if "id" not in TABLES[table].columns:
        return Match(list(typed))
    before = {row["id"]: row for row in typed_rows(study, table)}
    return matched(before, typed, ids_in_use(study.tables, table))


def with_typed_rows(study: Study, table: str, typed: Sequence[TypedRow]) -> tuple[Tables, Marks]:
    """The study's tables with one replaced by what was typed, and how to read its numbers.

    A row that is gone takes along what cannot stand without it. A cell that is in doubt is made
    unreadable, so that the checks report the question with the table's other faults.
    """
    schema, match = TABLES[table], match_rows(study, table, typed)
    stated = {cell for row in typed_rows(study, table) for cell in row.items()}
    context = context_of(study.currency, _new_figures(table, match.rows, stated))
    rows = [with_figures_read(table, row, context, stated) for row in match.rows]
    if "id" in schema.columns:
        _give_ids(study, table, rows)
    for column in (column for column in schema.declared if column.refers):
        ids = {label: one for one, label in labels_of(study, column.refers).items()}
        if column.refers == table:
            named = [row for row in rows if "id" in row]
            ids |= {label: one for one, label in _labels(table, named).items()}
        _resolve(rows, column, ids)
    tables = study.stored() | {table: rows}
    if "id" not in schema.columns:
        return tables, typed_marks()
    if _mark_doubts(rows, match):
        return tables, typed_marks()
    remaining = _labels(table, [row for row in rows if "id" in row])
    return without(tables, table, set(study.ids(table)) - remaining.keys()), typed_marks()


def _new_figures(
    table: str, rows: Sequence[TypedRow], stated: Collection[tuple[str, str]]
) -> Iterator[str]:
    for row in rows:
        for name in figures_in(table, row):
            if (name, text := row[name]) not in stated:
                # The app's own `1,234`, in a table left waiting in another language, is decimal.
                yield text + "0" if (name, text.replace(",", ".")) in stated else text


def _give_ids(study: Study, table: str, rows: list[Row]) -> None:
    """A new row gets an id that no other has had, or it would inherit what refers to that one."""
    shown = labels_of(study, table)
    unnamed = {row["id"] for row in study.tables[table] if "name" not in row}
    held = [*study.tables[table], *(row for row in rows if row.get("id"))]
    taken = {fold(row["id"]) for row in held}
    for row in rows:
        if not row.get("id") and row.get("name"):
            is_free = fold(row["name"]) not in taken
            row["id"] = row["name"] if is_free else free_id(row["name"], held)
        elif row.get("id") in unnamed and row.get("name") == shown[row["id"]]:
            del row["name"]


def _mark_doubts(rows: list[Row], match: Match) -> bool:
    """Make unreadable the names that leave it open which row is which, and say if there are any."""
    causes = {
        place: _("this is needed. To delete a row, tick it at the left and press Delete.")
        for place, row in enumerate(match.rows)
        if row.get("name") == ""
    }
    for place in match.repeated:
        causes[place] = _("{name} is the name of another row.", name=quoted(rows[place]["name"]))
    for place, old in match.doubtful.items():
        causes[place] = _(
            "is this {name} renamed, or a new row in its place?", name=quoted(old["name"])
        )
    for place, cause in causes.items():
        rows[place]["name"] = Unreadable(cause)
        rows[place]["id"] = match.rows[place].get("id") or f"#{place}"
    return bool(causes)


def _resolve(rows: list[Row], column: Column, ids: Mapping[str, str]) -> None:
    """Put ids for the names in a column. Shown names come first, as the ids are out of sight."""
    names = Names([{"id": label} for label in ids])
    for row in rows:
        text = row.get(column.name, "")
        if is_blank(text) or (column.kind is Kind.REFERENCE and text not in names):
            continue
        with suppress(CellError):
            if column.kind is Kind.REFERENCES:
                row[column.name] = [ids[label] for label in names.several(text)]
            else:
                row[column.name] = ids[names.one(text)]
