"""A merge's changes and conflicts, in the labels of the screen."""

from typing import Any

from forestall.base.cells import to_typed
from forestall.base.columns import Kind, Row, name_of
from forestall.base.formats import listed, shortened
from forestall.base.i18n import _
from forestall.base.problems import quoted
from forestall.study.merging.cells import Cell
from forestall.study.merging.matching import Matched
from forestall.study.merging.merge import Conflict, Side
from forestall.study.schema.tables import NAMED, TABLES, column_in, identifying_columns


class Wording:
    """Puts the rows, cells and conflicts of one merge into words.

    Rows are called what the study calls them, or else what the source does.
    """

    def __init__(self, matched: Matched) -> None:
        self._names = {
            (table, row["id"]): name_of(row)
            for table in NAMED
            for versions in matched.rows[table]
            for row in [versions.mine or versions.theirs or versions.base]
        }

    def row(self, table: str, row: Row) -> str:
        """A row's name or, in a table without names, its identifying cells."""
        if table in NAMED:
            return self._names[table, row["id"]]
        key_columns = (name for name in identifying_columns(TABLES[table]) if name in row)
        return ", ".join(self._value(table, name, row) for name in key_columns)

    def column(self, table: str, cell: Cell, row: Row) -> str:
        """The label of a cell's column. Empty for a whole row, and for a setting's value."""
        if not cell or (table, cell) == ("settings", ("value",)):
            return ""
        return _label(table, figure_column(cell, row))

    def cell(self, table: str, cell: Cell, row: Row) -> str:
        """A figure with its range, or with no cell the figures of the whole row."""
        if not cell:
            return self._figures(table, row)
        range_columns = [name for name in cell if name in row and name.endswith(("low", "high"))]
        figure_columns = [
            name for name in cell if name in row and name not in (*range_columns, "distribution")
        ]
        text = ", ".join(self._value(table, name, row) for name in figure_columns)
        spread = (
            [" – ".join(self._value(table, name, row) for name in range_columns)]
            if range_columns
            else []
        )
        if row.get("distribution", "pert") != "pert" and "distribution" in cell:
            spread.append(self._value(table, "distribution", row))
        return f"{text} ({', '.join(spread)})".strip() if spread else text

    def _figures(self, table: str, row: Row) -> str:
        key_columns = identifying_columns(TABLES[table])
        columns = (c for c in TABLES[table].declared if c.name in row and c.name not in key_columns)
        return "; ".join(
            f"{_(column.label)}: {self._value(table, column.name, row)}"
            for column in columns
            if column.kind is not Kind.TEXT
        )

    def _value(self, table: str, name: str, row: Row) -> str:
        value: Any = row[name]
        if name not in TABLES[table].columns:
            return shortened(value, 200)
        column = column_in(TABLES[table], name, row)
        if column.refers:
            keys: list[str] = value if isinstance(value, list) else [value]
            return ", ".join(self._names.get((column.refers, key), key) for key in keys)
        return shortened(to_typed(value, column), 200)

    def place(self, conflict: Conflict) -> str:
        """Where a conflict is, as "table: row, column"."""
        table, known = conflict.table, conflict.versions.mine or conflict.versions.theirs
        parts = (self.row(table, known), self.column(table, conflict.cell, known))
        return f"{_(TABLES[table].label)}: {', '.join(filter(None, parts))}"

    def question(self, conflict: Conflict) -> str:
        """What the study and the file each did, as the user is asked about it."""
        table, cell, (base, mine, theirs) = conflict.table, conflict.cell, conflict.versions
        if not theirs:
            return _("The file no longer has this row, but you changed it or built on it.")
        if not mine:
            return _("You deleted this row, but the file has changed it or built on it.")
        base_text, mine_text, file_text = (
            self.cell(table, cell, row) or _("blank") for row in (base, mine, theirs)
        )
        if conflict.installed:
            return _(
                "The file lowers it from {old} to {new}. Does the new figure already allow for "
                "{names}? If so, keep the study's figure, or the protection would count twice.",
                old=base_text,
                new=file_text,
                names=listed(conflict.installed),
            )
        if not base:
            return _(
                "You entered {mine}, and the file now gives {new}.", mine=mine_text, new=file_text
            )
        return _(
            "It was {old}. You changed it to {mine}, and the file to {new}.",
            old=base_text,
            mine=mine_text,
            new=file_text,
        )

    def options(self, conflict: Conflict) -> dict[Side, str]:
        """The label of the answer that keeps each side."""
        table, cell, (_base, mine, theirs) = conflict.table, conflict.cell, conflict.versions
        if not theirs:
            return {Side.MINE: _("Keep the row"), Side.FILE: _("Delete it, with what is on it")}
        if not mine:
            return {Side.MINE: _("Leave it deleted"), Side.FILE: _("Bring it back from the file")}
        mine_text, file_text = (
            quoted(self.cell(table, cell, row) or _("blank")) for row in (mine, theirs)
        )
        if conflict.installed:
            return {
                Side.MINE: _("Yes: keep {value}", value=mine_text),
                Side.FILE: _("No: take {value}", value=file_text),
            }
        return {
            Side.MINE: _("Keep mine: {value}", value=mine_text),
            Side.FILE: _("Take the file's: {value}", value=file_text),
        }


def figure_column(cell: Cell, row: Row) -> str:
    """The column that holds a cell's figure in this row, rather than its range or distribution.

    If the row fills none, it is the cell's first column.
    """
    figures = (n for n in cell if n in row and not n.endswith(("low", "high", "distribution")))
    return next(figures, cell[0])


def _label(table: str, name: str) -> str:
    columns = TABLES[table].columns
    return _(columns[name].label) if name in columns else name
