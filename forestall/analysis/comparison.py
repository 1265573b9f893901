"""What differs between two studies."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from forestall.base.columns import Row, Table
from forestall.base.i18n import _
from forestall.study.edits.typed_tables import typed_rows
from forestall.study.schema.source import MEMORY
from forestall.study.schema.tables import TABLES, identifying_columns
from forestall.study.study import Study


@dataclass(frozen=True)
class Difference:
    """One difference, in the words of the screen. A row that one study lacks has no column."""

    table: str
    row: str
    column: str
    before: str
    after: str


def _rows_by_identity(study: Study, table: Table) -> dict[object, Row]:
    """Rows by their identifying cells and, since those may repeat, their occurrence from 1."""
    occurrences, rows = Counter[object](), dict[object, Row]()
    key_columns = identifying_columns(table)
    for row in study.tables[table.name]:
        key = tuple(row.get(name) for name in key_columns)
        occurrences[key] += 1
        rows[key, occurrences[key]] = row
    return rows


def differences(one: Study, other: Study) -> Iterator[Difference]:
    """Each cell that differs, and each row that only one study has, table by table.

    `one` gives `before`, and `other` gives `after`. The order of rows does not count, except among
    those with the same identifying cells.
    """
    for table in TABLES.values():
        if table.name == MEMORY:
            continue
        old_rows, new_rows = _rows_by_identity(one, table), _rows_by_identity(other, table)
        for key in old_rows | new_rows:
            if old_rows.get(key) != new_rows.get(key):
                before, after = (
                    typed_rows(study, table.name, [rows[key]])[0] if key in rows else {}
                    for study, rows in ((one, old_rows), (other, new_rows))
                )
                yield from _row_differences(table, before, after)


def _row_differences(
    table: Table, before: Mapping[str, str], after: Mapping[str, str]
) -> Iterator[Difference]:
    """Between two versions of a row, as typed. A study that lacks the row gives an empty one."""
    name_columns = ["name"] if "id" in table.columns else identifying_columns(table)
    row_name = ", ".join(filter(None, map((before or after).get, name_columns)))
    if not (before and after) and table.name != "settings":
        states = (_("Present") if cells else _("Absent") for cells in (before, after))
        yield Difference(_(table.label), row_name, "", *states)
        return
    for column in {**before, **after}:
        old, new = before.get(column, ""), after.get(column, "")
        if column != "key" and old != new:
            label = _(table.columns[column].label) if column in table.columns else column
            yield Difference(_(table.label), row_name, "" if column == "value" else label, old, new)
