"""The three-way merge of a study with its source.

    The source                The study since                     Result
    changed, added, dropped   left it, or did the same            taken
    did not                   changed, added or deleted           kept
    changed or dropped        changed it otherwise, or built on   a conflict
    lowered a figure          has an installed measure on it      a conflict

Whole risks and measures are settled first, with everything that belongs to them; then the cells.
"""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from enum import StrEnum

from forestall.base.columns import Kind, Row, Table, Tables, name_of
from forestall.base.vocabulary import fold
from forestall.study.edits.rows import without
from forestall.study.memory import Ids, Reading, memory_of, reading_in, renamed_in
from forestall.study.merging.cells import Cell, cells_of, part_of, same
from forestall.study.merging.installed import Installed, is_lowered
from forestall.study.merging.matching import Matched, Versions, match, with_ids
from forestall.study.schema.source import MEMORY
from forestall.study.schema.tables import NAMED, TABLES, identifying_columns

Named = tuple[str, str]
"""A table, and the id of one of its rows."""
_RISKS = ("scenarios", "damage")


class Side(StrEnum):
    MINE = "mine"
    FILE = "file"


@dataclass(frozen=True)
class MergeChange:
    """What the merge does to one cell of the study or, with no cell, to a whole row."""

    table: str
    cell: Cell
    before: Row
    after: Row
    """The whole row. It is empty where there is none."""


@dataclass(frozen=True)
class Conflict:
    """One cell or, with no cell, a row that one side removed and the other changed or built on."""

    key: str
    """The same in every merge of these versions, whatever is chosen."""
    table: str
    cell: Cell
    versions: Versions
    installed: tuple[str, ...] = ()
    """The measures that a lowered figure may allow for already."""
    kept: Side | None = None
    """Until this is chosen, the study's version stands."""


@dataclass(frozen=True)
class Merge:
    tables: Tables
    """They remember the source as it is now, and are still to be checked."""
    changes: tuple[MergeChange, ...]
    conflicts: tuple[Conflict, ...]
    matched: Matched


Choose = Callable[[str], Side | None]
"""Gives the side to keep, for a conflict's key."""


def merge(mine: Tables, theirs: Reading, choose: Choose, marked: Mapping[str, str]) -> Merge:
    """Bring what a source has changed into a study's checked tables, which remember that source.

    `marked` gives the source's new name for each row that the user says it has renamed.
    """
    memory = mine[MEMORY]
    matched = match(reading_in(memory), mine, theirs, renamed_in(memory), marked)
    merger = _Merger(matched, choose)
    merged = merger.merged()
    changes = tuple(_changes(matched, merged))
    tables = _filled(merged)
    followed = _ids_that_follow_names(changes, tables)
    tables = {n: [with_ids(TABLES[n], row, followed) for row in rows] for n, rows in tables.items()}
    renamed = {
        table: {read: followed[table].get(own, own) for read, own in ids.items()}
        for table, ids in matched.ids.items()
    }
    order = list(TABLES)
    conflicts = sorted(merger.conflicts, key=lambda conflict: order.index(conflict.table))
    return Merge(tables | {MEMORY: memory_of(theirs, renamed)}, changes, tuple(conflicts), matched)


class _Merger:
    def __init__(self, matched: Matched, choose: Choose) -> None:
        self._rows, self._choose = matched.rows, choose
        self._asked = Counter[str]()
        self.conflicts: list[Conflict] = []

    def merged(self) -> Tables:
        """A row for each of the matched ones, which is empty if it goes."""
        removed = {
            (table, row.base["id"]): row
            for table in NAMED
            for row in self._rows[table]
            if row.base and not (row.mine and row.theirs)
        }
        gone = self._settle_removals(removed)
        # With no past, what belongs to a row that stays is simply new on the side that has it.
        rows = {
            name: [
                Versions(
                    _stripped(TABLES[name], row.base, removed),
                    _stripped(TABLES[name], row.mine, gone),
                    _stripped(TABLES[name], row.theirs, gone),
                )
                for row in rows
            ]
            for name, rows in self._rows.items()
        }
        merged = {
            name: [self._merged_row(TABLES[name], row, None) for row in rows[name]]
            for name in rows
            if name not in _RISKS
        }
        if any(_takes_rate(conflict) for conflict in self.conflicts):
            # As anywhere else, a rate replaces the schedule, which would override it unseen.
            merged["discount"] = [row.theirs for row in rows["discount"]]
        scenarios = [row.mine or row.theirs for row in rows["scenarios"]]
        installed = Installed(_filled(merged | {"scenarios": scenarios}))
        for name in _RISKS:
            merged[name] = [self._merged_row(TABLES[name], row, installed) for row in rows[name]]
        return _without_orphans({name: merged[name] for name in rows}, gone)

    def _settle_removals(self, removed: Mapping[Named, Versions]) -> dict[Named, Versions]:
        """Of the rows with ids that a side has removed, those that do go."""
        worked_on = {side: _worked_on(self._rows, removed, side) for side in Side}
        gone = {}
        for named, row in removed.items():
            holder = Side.MINE if row.mine else Side.FILE
            is_contested = (row.mine or row.theirs) and named in worked_on[holder]
            if not (is_contested and self._ask(TABLES[named[0]], (), row) is holder):
                gone[named] = row
        return gone

    def _merged_row(self, table: Table, row: Versions, installed: Installed | None) -> Row:
        base, mine, theirs = row
        is_given = "value" in theirs or (theirs and base)  # An emptied one clears the setting.
        if table.name == "settings" and (not is_given or (mine and not base)):
            return mine  # One that the source does not give, or that the user gave first.
        if same(table, base, theirs) or (mine and theirs and same(table, mine, theirs)):
            return mine
        if not (mine and theirs):
            if same(table, base, mine):
                return theirs
            if not (mine or theirs):
                return {}
            return mine if self._ask(table, (), row) is Side.MINE else theirs
        merged = dict(mine)
        for cell in cells_of(table, row):
            if self._takes(table, cell, row, installed):
                merged = {n: v for n, v in merged.items() if n not in cell} | part_of(theirs, cell)
        return merged

    def _takes(self, table: Table, cell: Cell, row: Versions, installed: Installed | None) -> bool:
        """Whether the source's version of a cell replaces the study's."""
        base, mine, theirs = (part_of(version, cell) for version in row)
        if same(table, base, theirs) or same(table, mine, theirs):
            return False
        if not same(table, base, mine):
            return self._ask(table, cell, row) is Side.FILE
        is_lower = is_lowered(cell, row.base, row.theirs)
        if installed and is_lower and (names := installed.acting_on(table.name, row.mine, cell)):
            return self._ask(table, cell, row, names) is Side.FILE
        return True

    def _ask(self, table: Table, cell: Cell, row: Versions, names: tuple[str, ...] = ()) -> Side:
        known = row.mine or row.theirs
        place = repr((table.name, *map(known.get, identifying_columns(table)), *cell[:1]))
        self._asked[place] += 1
        conflict = Conflict(f"{place} {self._asked[place]}", table.name, cell, row, names)
        kept = self._choose(conflict.key)
        self.conflicts.append(replace(conflict, kept=kept))
        return kept or Side.MINE


def _takes_rate(conflict: Conflict) -> bool:
    is_rate = conflict.table == "settings" and conflict.versions.theirs["key"] == "discount_rate"
    return is_rate and conflict.kept is Side.FILE


def _references(table: Table, row: Row) -> Iterator[tuple[Named, bool]]:
    """The rows that a row refers to, each with whether it belongs to that row and needs it."""
    for column in (column for column in table.declared if column.refers and column.name in row):
        for key in row[column.name] if column.kind is Kind.REFERENCES else [row[column.name]]:
            yield (column.refers, key), column.needed or column.name in ("parent", "place")


def _stripped(table: Table, row: Row, absent: Mapping[Named, object]) -> Row:
    """A row as it is without some named rows: empty if it is one, or is a line of one."""
    if not absent or not row:
        return row
    if (table.name, row.get("id")) in absent:
        return {}
    references = _references(table, row)
    if "id" not in row and any(named in absent for named, is_owner in references if is_owner):
        return {}
    return _unlisted(table, row, absent)


def _unlisted(table: Table, row: Row, absent: Mapping[Named, object]) -> Row:
    """A row without some named rows in its lists, such as the measures that it excludes."""
    lists = {
        name: [key for key in value if (table.columns[name].refers, key) not in absent]
        for name, value in row.items()
        if isinstance(value, list)
    }
    return {name: value for name, value in (row | lists).items() if value != []} if lists else row


def _worked_on(
    rows: Mapping[str, list[Versions]], removed: Mapping[Named, Versions], side: Side
) -> set[Named]:
    """The removed rows that one side has changed, or has added or changed something under."""
    found: set[Named] = set()
    for table, row in ((TABLES[n], row) for n in rows if removed for row in rows[n]):
        own = row.mine if side is Side.MINE else row.theirs
        if not own or own == row.base:
            continue
        references = set(_references(table, own))
        found |= {named for named, _is_owner in references - set(_references(table, row.base))}
        if not same(table, _unlisted(table, row.base, removed), _unlisted(table, own, removed)):
            found |= {
                (table.name, own.get("id", "")),
                *(n for n, is_owner in references if is_owner),
            }
    # A branch cannot stay without its parent.
    waiting = [named for named in found if named in removed]
    while waiting:
        named = waiting.pop()
        references = set(_references(TABLES[named[0]], removed[named].base))
        owners = {n for n, is_owner in references if is_owner and n in removed} - found
        found |= owners
        waiting += owners
    return found


def _filled(tables: Tables) -> Tables:
    return {name: [row for row in rows if row] for name, rows in tables.items()}


def _without_orphans(merged: Tables, gone: Mapping[Named, object]) -> Tables:
    """Empty the rows that hang from one that goes, such as a branch that the user added to it."""
    place = " place"
    tables = {
        name: [row | {place: n} for n, row in enumerate(merged.get(name, ())) if row]
        for name in TABLES
    }
    for table in dict.fromkeys(table for table, _id in gone):
        tables = without(tables, table, {key for name, key in gone if name == table})
    left = {name: {row.pop(place): row for row in rows} for name, rows in tables.items()}
    return {name: [left[name].get(n, {}) for n in range(len(merged[name]))] for name in merged}


def _changes(matched: Matched, merged: Tables) -> Iterator[MergeChange]:
    for name, rows in merged.items():
        table = TABLES[name]
        for (_base, before, _theirs), after in zip(matched.rows[name], rows, strict=True):
            if bool(before) != bool(after):
                yield MergeChange(name, (), before, after)
            elif before != after:
                for cell in cells_of(table, (before, after)):
                    if not same(table, part_of(before, cell), part_of(after, cell)):
                        yield MergeChange(name, cell, before, after)


def _ids_that_follow_names(changes: tuple[MergeChange, ...], tables: Tables) -> Ids:
    """An id that was only its row's name becomes the new name, as if the file had been opened."""
    followed: Ids = {table: {} for table in NAMED}
    taken = {(table, fold(row["id"])) for table in NAMED for row in tables[table]}
    for change in (change for change in changes if change.cell == ("name",)):
        if change.table not in NAMED or change.before["id"] != name_of(change.before):
            continue
        old, new = change.before["id"], name_of(change.after)
        if fold(old) == fold(new) or (change.table, fold(new)) not in taken:
            followed[change.table][old] = new
            taken.add((change.table, fold(new)))
    return followed
