"""The state of one table editor, apart from its drawing.

Streamlit's editor loses edits if its output is fed back as its input. So it gets a frozen copy
of the rows, and its running list of edits is applied to that copy afresh each time.
"""

from dataclasses import dataclass, field
from typing import Any

from forestall.study.edits.identities import TypedRow
from forestall.study.schema.tables import TABLES
from forestall.ui.session import store

Cell = tuple[int, str]
"""A line of the grid, counting the frozen rows and then the added ones, and a column."""


@dataclass
class EditorState:
    table: str
    frozen: list[TypedRow]
    showing: list[TypedRow] | None
    """The table after this editor's last edit. If it differs now, the grid is out of date."""
    key: str = field(default_factory=store.new_id)
    edits: dict[Cell, str] = field(default_factory=dict)
    pending: dict[Cell, str] = field(default_factory=dict)
    """The edits since the study last took the table in."""
    said: str = ""
    """How the figures of the last edit were understood."""
    lines: dict[int, TypedRow] = field(default_factory=dict)
    _added: int = 0
    _meant: dict[Cell, str] = field(default_factory=dict)
    """Ids that rows have been given, and references that have followed a new name."""

    def take(self, state: dict[str, Any]) -> list[TypedRow]:
        """The rows that the editor's state gives, but for the blank ones that the study lacks."""
        added = dict(enumerate(state["added_rows"], len(self.frozen)))
        if len(added) < self._added:  # The lines below a deleted one have moved up.
            self._meant = {
                cell: text for cell, text in self._meant.items() if cell[0] < len(self.frozen)
            }
        changed = {int(line): cells for line, cells in state["edited_rows"].items()} | added
        edits = {
            (line, name): text if isinstance(text, str) and text.strip() else ""
            for line, cells in changed.items()
            for name, text in cells.items()
        }
        # A cell that is put back as it was drops out of the editor's list.
        fresh = dict.fromkeys(self.edits.keys() - edits.keys(), "")
        fresh |= {cell: text for cell, text in edits.items() if self.edits.get(cell) != text}
        self._meant = {cell: text for cell, text in self._meant.items() if cell not in fresh}
        self.edits, self._added = edits, len(added)
        self.pending |= fresh
        rows = [dict(row) for row in self.frozen] + [{} for _line in added]
        for (line, name), text in (edits | self._meant).items():
            rows[line][name] = text
        deleted, has_ids = set(state["deleted_rows"]), "id" in TABLES[self.table].columns
        self.lines = {
            line: ({"name": ""} if has_ids else {}) | {k: text for k, text in row.items() if text}
            for line, row in enumerate(rows)
            if line not in deleted and any(row.values())
        }
        return list(self.lines.values())

    def follow(self, rows: list[TypedRow]) -> None:
        """Go on from the study's rows, once it has taken the table in.

        A new grid would lose the keys that are being typed, so this one stays while its lines are
        still the study's rows.
        """
        self.pending, self.showing = {}, rows
        schema = TABLES[self.table]
        if "id" not in schema.columns:
            return
        if [row["name"].strip() for row in self.lines.values()] != [row["name"] for row in rows]:
            self.showing = None
            return
        following = ["id", *(one.name for one in schema.declared if one.refers == self.table)]
        for line, row in zip(self.lines, rows, strict=True):
            self._meant |= {(line, name): row.get(name, "") for name in following}
