"""Find each row in the three versions: the source as it was, the study, and the source now.

No row is ever matched by its position.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import count
from typing import NamedTuple

from forestall.base.columns import NUMERIC, Kind, Row, Table, Tables, name_of
from forestall.base.vocabulary import fold
from forestall.study.memory import Ids, Reading
from forestall.study.schema.source import MEMORY
from forestall.study.schema.tables import NAMED, TABLES, identifying_columns

Key = Callable[[Row], Hashable | None]
Traits = Callable[[Row], set[Hashable]]
_MOST_COMPARISONS = 250_000


class Versions(NamedTuple):
    """One row. A version that lacks it has an empty one."""

    base: Row
    mine: Row
    theirs: Row


@dataclass(frozen=True)
class Matched:
    """The three versions, with the study's ids in all of them."""

    rows: dict[str, list[Versions]]
    """By table, in the study's order. Any other row follows the one above it in the source."""
    ids: Ids
    """For each id in the source as it is now, the one that stands for it here."""


class _Pairing:
    """Pairs the rows of two lists, in passes from the surest evidence to the weakest."""

    def __init__(self, left: Sequence[Row], right: Sequence[Row]) -> None:
        self.left, self.right = dict(enumerate(left)), dict(enumerate(right))
        """The rows that are still single, by position."""
        self.pairs: dict[int, int] = {}

    def by(self, left_key: Key, right_key: Key | None = None) -> None:
        """Pair the rows that have a key to themselves."""
        for ones, others in self._groups(left_key, right_key or left_key):
            if len(ones) == len(others) == 1:
                self.join(ones[0], others[0])

    def by_likeness(self, key: Key, left_traits: Traits, right_traits: Traits) -> None:
        """Among rows that share a key, pair twins, and then those most like one another."""
        for ones, others in self._groups(key, key):
            left = {one: frozenset(left_traits(self.left[one])) for one in ones}
            right = {other: frozenset(right_traits(self.right[other])) for other in others}
            twins = _grouped(right.items())
            for one in ones:
                if waiting := twins.get(left[one]):
                    self.join(one, other := waiting.pop(0))
                    del left[one], right[other]
            if 0 < len(left) * len(right) <= _MOST_COMPARISONS:
                for one, other in _closest(left, right):
                    self.join(one, other)

    def _groups(self, left_key: Key, right_key: Key) -> list[tuple[list[int], list[int]]]:
        if not (self.left and self.right):
            return []
        left = _grouped((place, left_key(row)) for place, row in self.left.items())
        right = _grouped((place, right_key(row)) for place, row in self.right.items())
        return [(left[key], right[key]) for key in left if key is not None and key in right]

    def join(self, one: int, other: int) -> None:
        self.pairs[one] = other
        del self.left[one], self.right[other]


def _grouped(keyed: Iterable[tuple[int, Hashable]]) -> dict[Hashable, list[int]]:
    groups = defaultdict(list)
    for place, key in keyed:
        groups[key].append(place)
    return groups


def _closest(
    left: Mapping[int, frozenset[Hashable]], right: Mapping[int, frozenset[Hashable]]
) -> Iterator[tuple[int, int]]:
    """The pairs of which each shares more with the other than with any other row."""

    def best(traits: frozenset[Hashable], among: Mapping[int, frozenset[Hashable]]) -> int | None:
        shared = _grouped((place, len(traits & theirs)) for place, theirs in among.items())
        most = max(len(traits & theirs) for theirs in among.values())
        return shared[most][0] if most and len(shared[most]) == 1 else None

    for one, traits in left.items():
        if (other := best(traits, right)) is not None and best(right[other], left) == one:
            yield one, other


def match(
    base: Reading, mine: Tables, theirs: Reading, renamed: Ids, marked: Mapping[str, str]
) -> Matched:
    """`renamed` is what the study remembers. `marked` gives the source's new name for an old one.

    A table that the source no longer has is the study's own.
    """
    old = {n: base.tables.get(n, []) if n in theirs.tables else [] for n in TABLES if n != MEMORY}
    new = {name: theirs.tables.get(name, []) for name in old}
    places, old_ids, new_ids = {}, Ids(), Ids()
    for name in NAMED:
        in_study = _named_in_study(old[name], mine[name], renamed[name])
        shown = {old[name][b]["id"]: name_of(mine[name][m]) for b, m in in_study.items()}
        in_source = _named_in_source(name, base, theirs, shown, marked) if old[name] else {}
        places[name] = _places(old[name], mine[name], new[name], in_study, in_source, _name)
        new[name] = _with_steady_names(old[name], new[name], in_source, base, theirs, name)
        old_ids[name], new_ids[name] = _common_ids(places[name], old[name], mine[name], new[name])
        for t in (t for b, m, t in places[name] if b is None and m is None and t is not None):
            # A new row whose id was taken would also repeat a name that is its id.
            if (row := new[name][t]).get("name") == row["id"]:
                new[name][t] = row | {"name": new_ids[name][row["id"]]}
    rows = {}
    for name in old:
        table = TABLES[name]
        before = [with_ids(table, row, old_ids) for row in old[name]]
        after = [with_ids(table, row, new_ids) for row in new[name]]
        found = places[name] if name in NAMED else _line_places(table, before, mine[name], after)
        rows[name] = [
            Versions(_at(before, b), _at(mine[name], m), _at(after, t)) for b, m, t in found
        ]
    return Matched(rows, new_ids)


Place = tuple[int | None, int | None, int | None]
"""A row's position in each of the three versions."""


def _at(rows: Sequence[Row], place: int | None) -> Row:
    return {} if place is None else rows[place]


def _name(row: Row) -> str:
    return fold(name_of(row))


def _named_in_study(
    old: Sequence[Row], mine: Sequence[Row], renamed: Mapping[str, str]
) -> dict[int, int]:
    pairing = _Pairing(old, mine)
    pairing.by(lambda row: renamed.get(row["id"]), lambda row: row["id"])
    pairing.by(lambda row: None if row["id"] in renamed else row["id"], lambda row: row["id"])
    pairing.by(_name)
    return pairing.pairs


def _named_in_source(
    table: str, base: Reading, theirs: Reading, shown: Mapping[str, str], marked: Mapping[str, str]
) -> dict[int, int]:
    """By name, then as the user marked them, by the file's own id, and last by their figures."""
    old, new = base.tables[table], theirs.tables[table]
    pairing = _Pairing(*(_with_evidence(reading, table) for reading in (base, theirs)))
    pairing.by(lambda row: row["stem"] if row["is_alone"] else None)
    # Ids that have shifted under their names only count the rows.
    ids = [
        [reading.file_ids.get(table, {}).get(row["id"]) for reading, row in both]
        for b, t in pairing.pairs.items()
        for both in [((base, old[b]), (theirs, new[t]))]
    ]
    are_positions = any(one and other and one != other for one, other in ids)
    new_names = {fold(before): fold(after) for before, after in marked.items()}
    pairing.by(lambda row: new_names.get(fold(shown.get(row["id"], ""))), _name)
    pairing.by(lambda row: new_names.get(_name(row)), _name)
    if not are_positions:
        pairing.by(lambda row: None if row["is_counted"] else row["file_id"])
    pairing.by_likeness(lambda row: row["stem"], _traits(base, table), _traits(theirs, table))
    if not are_positions:
        pairing.by(lambda row: row["file_id"])
    if all(len({row.get("curve") for row in rows}) == 1 for rows in (old, new)):
        # A file that is one curve names its points after itself.
        pairing.by(lambda row: row["point"])
    return pairing.pairs


def _with_evidence(reading: Reading, table: str) -> list[Row]:
    """Each row of a source as what it can be known by."""
    rows, stems = reading.tables[table], reading.stems.get(table, {})
    file_ids = reading.file_ids.get(table, {})
    names = [fold(stems.get(row["id"], name_of(row))) for row in rows]
    namesakes = _grouped(enumerate(names))
    return [
        {
            "id": row["id"],
            "name": name_of(row),
            "stem": stem,
            "is_alone": bool(stem) and len(namesakes[stem]) == 1,
            "file_id": fold(file_ids.get(row["id"], "")) or None,
            "is_counted": file_ids.get(row["id"]) == str(number),
            "point": row.get("frequency") if "curve" in row else None,
        }
        for number, (row, stem) in enumerate(zip(rows, names, strict=True), 1)
    ]


def _traits(reading: Reading, table: str) -> Traits:
    """What a row says, with what its damage lines and effects say. Worked out when first asked."""
    traits: dict[str, set[Hashable]] = {}

    def gather() -> None:
        traits.update({row["id"]: _said(TABLES[table], row) for row in reading.tables[table]})
        for name, rows in reading.tables.items():
            owners = [c.name for c in TABLES[name].declared if c.refers == table and c.needed]
            for column, row in ((column, row) for column in owners for row in rows):
                if isinstance(owner := row[column], str) and owner in traits:
                    traits[owner] |= {(name, said) for said in _said(TABLES[name], row)}

    def traits_of(row: Row) -> set[Hashable]:
        if not traits:
            gather()
        return traits[row["id"]]

    return traits_of


def _said(table: Table, row: Row) -> set[Hashable]:
    """A row's figures and texts. Its names and keywords say nothing of which namesake it is."""
    telling = NUMERIC | {Kind.VARIES, Kind.TEXT}
    return {
        (name, value)
        for name, value in row.items()
        if name not in ("name", "item")
        and (name not in table.columns or table.columns[name].kind in telling)
    }


def _with_steady_names(
    old: Sequence[Row],
    new: Sequence[Row],
    pairs: Mapping[int, int],
    base: Reading,
    theirs: Reading,
    table: str,
) -> list[Row]:
    """A row that has only moved, from `Fire (row 3)` to `Fire (row 7)`, has not been renamed."""
    rows, old_stems, new_stems = list(new), base.stems.get(table, {}), theirs.stems.get(table, {})
    numbered = set(new_stems.values())
    for b, t in pairs.items():
        was = old_stems.get(old[b]["id"], name_of(old[b]))
        if was == new_stems.get(new[t]["id"], name_of(new[t])) and was in numbered:
            rows[t] = new[t] | {"name": name_of(old[b])}
    return rows


def _line_places(
    table: Table, old: Sequence[Row], mine: Sequence[Row], new: Sequence[Row]
) -> list[Place]:
    """For rows without ids, such as damage lines and effects."""
    naming = identifying_columns(table)
    owners = [name for name in naming if table.columns[name].refers]

    def key(row: Row) -> Hashable:
        return tuple(fold(str(row.get(name, ""))) for name in naming)

    def said(row: Row) -> set[Hashable]:
        return _said(table, row)

    def paired(others: Sequence[Row]) -> _Pairing:
        pairing = _Pairing(old, others)
        pairing.by(key)
        pairing.by_likeness(key, said, said)
        pairing.by(key)
        return pairing

    in_study = paired(mine)
    if owners:
        # A line that the user gave another component or target is still that line.
        in_study.by(lambda row: (tuple(map(row.get, owners)), frozenset(said(row))))
    return _places(old, mine, new, in_study.pairs, paired(new).pairs, key)


def _places(
    old: Sequence[Row],
    mine: Sequence[Row],
    new: Sequence[Row],
    in_study: Mapping[int, int],
    in_source: Mapping[int, int],
    key: Key,
) -> list[Place]:
    """Join the two pairings. A row that both sides added, or renamed alike, is one row."""
    base_of = {m: b for b, m in in_study.items()}
    theirs_of = {m: in_source[b] for m, b in base_of.items() if b in in_source}
    both = _Pairing(mine, new)
    both.left = {m: row for m, row in both.left.items() if m not in theirs_of}
    for t in in_source.values():
        del both.right[t]
    both.by(key)
    theirs_of |= both.pairs
    mine_of = {t: m for m, t in theirs_of.items()}
    source_of = {t: b for b, t in in_source.items()}
    following: dict[int | None, list[Place]] = defaultdict(list)
    above = None
    for t in range(len(new)):
        if t in mine_of:
            above = mine_of[t]
        else:
            following[above].append((source_of.get(t), None, t))
    places = following[None] if mine_of else []
    for m in range(len(mine)):
        places += [(base_of.get(m), m, theirs_of.get(m)), *following[m]]
    places += [] if mine_of else following[None]
    gone = (b for b in range(len(old)) if b not in in_study and b not in in_source)
    return [*places, *((b, None, None) for b in gone)]


def _common_ids(
    places: Sequence[Place], old: Sequence[Row], mine: Sequence[Row], new: Sequence[Row]
) -> tuple[dict[str, str], dict[str, str]]:
    """For each id of the source, then and now, the study's; or else one that is free."""
    taken = {fold(row["id"]) for row in mine}
    old_ids, new_ids = dict[str, str](), dict[str, str]()
    for b, m, t in places:
        if m is None:
            wanted = (_at(new, t) or _at(old, b))["id"]
            options = (f"{wanted} {number}" if number > 1 else wanted for number in count(1))
            common = next(option for option in options if fold(option) not in taken)
            taken.add(fold(common))
        else:
            common = mine[m]["id"]
        old_ids |= {} if b is None else {old[b]["id"]: common}
        new_ids |= {} if t is None else {new[t]["id"]: common}
    return old_ids, new_ids


def with_ids(table: Table, row: Row, ids: Ids) -> Row:
    """The row with other ids in place of its own, and of those that it refers to."""
    changed = dict(row)
    for name, value in row.items():
        column = table.columns.get(name)
        if column and (new := ids.get(table.name if name == "id" else column.refers)):
            is_list = isinstance(value, list)
            changed[name] = [new.get(v, v) for v in value] if is_list else new.get(value, value)
    return changed
