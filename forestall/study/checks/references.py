"""Ids and the references to them, which may give an id or a name in any case and spacing."""

import re
from collections import Counter
from collections.abc import Callable, Sequence

from forestall.base.cells import CellError
from forestall.base.columns import EVERY, Column, Kind, Row
from forestall.base.i18n import _
from forestall.base.parsing import is_blank
from forestall.base.problems import no_such, quoted
from forestall.base.vocabulary import fold, recognise
from forestall.study.checks.findings import Findings
from forestall.study.schema.standard import ALIASES, hierarchy_rows
from forestall.study.schema.tables import NAMED, TABLES

_SUGGESTIONS = 30
"""A suggestion compares a word with every name, so a table full of slips gets only a few."""


class Names:
    """Finds a table's rows by id, or else by name."""

    def __init__(self, rows: Sequence[Row]) -> None:
        rows = [row for row in rows if "id" in row]
        self._known = list(dict.fromkeys(r[k] for r in rows for k in ("id", "name") if k in r))
        self._ids: dict[str, list[str]] = {}
        for row in rows:
            for name in filter(None, {row.get("name"), *row.get(ALIASES, ())}):
                self._ids.setdefault(fold(name), []).append(row["id"])
        self._ids |= {fold(row["id"]): [row["id"]] for row in rows}
        self._longest = max((len(re.findall("[,;]", key)) + 1 for key in self._ids), default=1)
        self._misses = 0

    def __contains__(self, text: str) -> bool:
        return fold(text) in self._ids

    def one(self, text: str) -> str:
        ids = list(dict.fromkeys(self._ids.get(fold(text), [])))
        if len(ids) > 1:
            raise CellError(
                _(
                    "several rows are named {name}. Give one of their ids: {ids}.",
                    name=quoted(text),
                    ids=", ".join(ids),
                )
            )
        if not ids:
            self._misses += 1
            raise CellError(no_such(text, self._known if self._misses <= _SUGGESTIONS else ()))
        return ids[0]

    def several(self, names: str | Sequence[str]) -> list[str]:
        """Resolve a list. Given as text, it is split at the commas that are not part of a name."""
        words = self.split(names, self.__contains__) if isinstance(names, str) else names
        return list(dict.fromkeys(map(self.one, words)))

    def split(self, names: str, is_whole: Callable[[str], bool]) -> list[str]:
        pieces = re.split("([,;])", names)
        found, start = [], 0
        while start < len(pieces):
            ends = range(min(start + 2 * self._longest - 1, len(pieces)), start, -2)
            end = next((e for e in ends if is_whole("".join(pieces[start:e]))), start + 1)
            found.append("".join(pieces[start:end]).strip())
            start = end + 1
        return [name for name in found if name]


def assign_ids(found: Findings) -> None:
    for table in NAMED:
        _clear_blank_ids(found.tables[table])
        first: dict[str, int] = {}
        for index, row in enumerate(found.tables[table]):
            if "id" not in row and "name" in row:
                row["id"] = row["name"]
            if "id" not in row:
                if (table, index) not in found.faulty:
                    found.fault(table, index, "name", _("the row needs a name or an id."))
            elif row["id"] == EVERY:
                found.fault(table, index, "id", _("* stands for every row, so it cannot be an id."))
            elif (earlier := first.setdefault(fold(row["id"]), index)) != index:
                cause = _(
                    "{name} is already used in row {row}. Each row needs its own.",
                    name=quoted(row["id"]),
                    row=found.number(table, earlier),
                )
                found.fault(table, index, "id", cause)


def _clear_blank_ids(rows: Sequence[Row]) -> None:
    """Beside a name, `n/a` is no id, and nor is a `none` that fills several rows."""
    uses = Counter(fold(row.get("id", "")) for row in rows)
    for row in rows:
        key = row.get("id", "")
        if "name" in row and is_blank(key) and (uses[fold(key)] > 1 or not key.isalpha()):
            row.pop("id", None)


def resolve_references(found: Findings) -> None:
    """Replace every reference by the id that it means."""
    targets = {**found.tables, "hierarchy": hierarchy_rows(found.tables["hierarchy"])}
    names: dict[str, Names] = {}
    for table in TABLES.values():
        for column in (column for column in table.declared if column.refers):
            for index, row in enumerate(found.tables[table.name]):
                if column.name not in row:
                    continue
                if column.refers not in names:
                    names[column.refers] = Names(targets[column.refers])
                try:
                    row[column.name] = _resolve(row[column.name], column, names[column.refers])
                except CellError as error:
                    found.fault(table.name, index, column.name, str(error))
                    row[column.name] = None
                if row[column.name] is None:
                    del row[column.name]


def _resolve(text: str, column: Column, names: Names) -> str | list[str] | None:
    if isinstance(text, str) and text not in names and is_blank(text):
        if column.needed:
            raise CellError(_("this is needed."))
        return None
    if column.kind is Kind.REFERENCES:
        return names.several(text)
    if column.every and text not in names and (text == EVERY or recognise(text, {"all": "All"})):
        return EVERY
    return names.one(text)
