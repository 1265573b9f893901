"""What differs between two studies."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from forestall.base.columns import Row, Table
from forestall.base.i18n import _
from forestall.study.edits.typed_tables import typed_rows
from forestall.study.schema.source import MEMORY
from forestall.study.schema.tables import TABLES, identifying_columns
from forestall.study.study import Study


@dataclass(frozen=True)
class Difference:
    """As people read them. A whole row that one study lacks has no column."""

    table: str
    row: str
    column: str
    before: str
    after: str


def _by_identity(study: Study, table: Table) -> dict[object, Row]:
    seen, rows, naming = Counter[object](), dict[object, Row](), identifying_columns(table)
    for row in study.tables[table.name]:
        key = tuple(row.get(name) for name in naming)
        seen[key] += 1
        rows[key, seen[key]] = row
    return rows


def differences(one: Study, other: Study) -> Iterator[Difference]:
    for table in (table for table in TABLES.values() if table.name != MEMORY):
        sides = [_by_identity(study, table) for study in (one, other)]
        naming = ["name"] if "id" in table.columns else identifying_columns(table)
        for key in (key for key in sides[0] | sides[1] if sides[0].get(key) != sides[1].get(key)):
            before, after = (
                typed_rows(study, table.name, [rows[key]])[0] if key in rows else {}
                for study, rows in zip((one, other), sides, strict=True)
            )
            row = ", ".join(filter(None, map((before or after).get, naming)))
            if not (before and after) and table.name != "settings":
                states = (_("Present") if cells else _("Absent") for cells in (before, after))
                yield Difference(_(table.label), row, "", *states)
                continue
            for name in (name for name in before | after if name != "key"):
                if before.get(name, "") != after.get(name, ""):
                    label = _(table.columns[name].label) if name in table.columns else name
                    label = "" if name == "value" else label
                    yield Difference(
                        _(table.label), row, label, before.get(name, ""), after.get(name, "")
                    )
