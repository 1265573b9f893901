"""What the checks and edits have to say, in the words on the screen."""

from collections.abc import Mapping, Sequence

from forestall.base.columns import Row, Table
from forestall.base.i18n import _
from forestall.base.problems import Problem, quoted
from forestall.study.schema.settings import SETTINGS
from forestall.study.schema.tables import TABLES

Shown = Mapping[str, Sequence[Row]]


def located(problem: Problem, tables: Shown | None = None) -> str:
    """A problem with labels for its table and column, and its row's name if `tables` has one."""
    schema = TABLES.get(problem.table or "")
    if schema is None:
        return str(problem)
    place = [_label(schema, problem.column) or problem.column]
    if schema.name != "settings":
        place = [_(schema.label), _row(problem.row, (tables or {}).get(schema.name, ())), *place]
    where = ", ".join(filter(None, place))
    return f"{where}: {problem.cause}" if where else problem.cause


def on_screen(problem: Problem) -> str:
    """A problem under its field's label, for a place that shows only one row."""
    schema = TABLES.get(problem.table or "")
    if schema is None:
        return str(problem)
    return f"{_label(schema, problem.column) or _(schema.label)}: {problem.cause}"


def _label(schema: Table, name: str | None) -> str:
    columns = schema.columns | (SETTINGS if "key" in schema.columns else {})
    column = columns.get("name" if name == "id" else name or "")
    return _(column.label) if column else ""


def _row(number: int | None, rows: Sequence[Row]) -> str:
    if number is None:
        return ""
    name = rows[number - 1].get("name") if 0 < number <= len(rows) else None
    is_distinct = name and sum(row.get("name") == name for row in rows) == 1
    return quoted(name) if is_distinct else _("row {number}", number=number)


def deletions(before: Shown, after: Shown) -> str:
    """How many rows each table has lost, as a sentence; empty if none has."""
    lost = {_(one.label): len(before[name]) - len(after[name]) for name, one in TABLES.items()}
    counts = ", ".join(f"{label}: {count}" for label, count in lost.items() if count > 0)
    return counts and _("Rows deleted. {counts}. Undo brings them back.", counts=counts)
