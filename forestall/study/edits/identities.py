"""Which of a study's rows each row of a typed table is.

An editor hides the ids, and they stay in their places when other text is pasted over the rows.
So a row is known by its name, and by its place only where the name is new.
"""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field

from forestall.base.vocabulary import fold

TypedRow = dict[str, str]


@dataclass(frozen=True)
class Match:
    rows: list[TypedRow]
    """Each with the id of the row that it is, or none if it is new. As typed, while in doubt."""
    moved: bool = False
    """Whether a name now stands where another row was."""
    repeated: list[int] = field(default_factory=list)
    """The positions of rows that were given the name of another."""
    doubtful: dict[int, TypedRow] = field(default_factory=dict)
    """By position, the study's row that a typed one either renames or replaces."""


def matched(
    before: Mapping[str, TypedRow], typed: Sequence[TypedRow], in_use: Collection[str]
) -> Match:
    """Match typed rows with the study's, which `before` gives by id.

    `in_use` holds the ids that other rows refer to. A column counts as pasted if it changed beside
    a name that did. In the other columns, a row that moved keeps its own cells.
    """
    rows = list(typed)
    names = [fold(row.get("name", "")) for row in rows]
    places = [before.get(row.get("id", ""), {}) for row in rows]
    changed = [
        n for n, name in enumerate(names) if name and name != fold(places[n].get("name", ""))
    ]
    uses, old_uses = Counter(names), Counter(fold(row["name"]) for row in before.values())
    if repeated := [n for n in changed if uses[names[n]] > 1]:
        return Match(rows, repeated=repeated)
    by_name = {
        fold(row["name"]): row for row in before.values() if old_uses[fold(row["name"])] == 1
    }
    arrived = {n: by_name[names[n]] for n in changed if names[n] in by_name}
    taken = {row["id"] for row in arrived.values()}
    moved = any(places[n] for n in arrived)
    differing = {n: _differing(rows[n], places[n]) for n in changed}
    doubtful = {
        n: places[n]
        for n in changed
        if n not in arrived and places[n] and places[n]["id"] not in taken
        if moved or (differing[n] and places[n]["id"] in in_use)
    }
    if doubtful:
        return Match(rows, doubtful=doubtful)
    brought = {"name"}.union(*differing.values())
    for n in changed:
        if n in arrived or rows[n].get("id") in taken:
            left = {name: text for name, text in arrived.get(n, {}).items() if name not in brought}
            rows[n] = left | _only(rows[n], brought)
    # An emptied row waits for what is pasted into it, if deleting it would take others along.
    waiting = set(in_use) - taken
    kept = [
        row
        for row in rows
        if row.get("id") in waiting or any(text for name, text in row.items() if name != "id")
    ]
    return Match(kept, moved)


def _only(row: TypedRow, columns: Collection[str]) -> TypedRow:
    """These cells of a row, as a new row."""
    return {name: text for name, text in row.items() if name in columns and name != "id"}


def as_new(row: TypedRow, replaced: TypedRow) -> TypedRow:
    """A row without what the one that it replaces has left in its cells."""
    return _only(row, {"name", *_differing(row, replaced)})


def _differing(row: TypedRow, other: TypedRow) -> set[str]:
    columns = (row.keys() | other.keys()) - {"id", "name"}
    return {name for name in columns if row.get(name, "") != other.get(name, "")}
