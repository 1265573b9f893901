"""What a study remembers of its source.

The memory is one of the study's tables, so it goes wherever they go. What was read is kept packed
as a few long texts: an edit then carries it along without checking a second copy of every cell.
"""

import base64
import json
import math
import zlib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from forestall.base import i18n, limits
from forestall.base.columns import Row, Tables
from forestall.base.i18n import _
from forestall.base.problems import Doubt, StudyError
from forestall.study.draft import Draft, Sheet, format_of
from forestall.study.migration import migrated
from forestall.study.schema.source import MEMORY
from forestall.study.schema.tables import FORMAT, NAMED, TABLES

Ids = dict[str, dict[str, str]]
"""By table, a text for some of its rows' ids."""
_LONGEST_PIECE = 8_000


@dataclass(frozen=True)
class Reading:
    """What a source gave when it was read."""

    tables: Tables
    """Checked rows, of only those tables that the source has."""
    answers: dict[str, Any]
    """What reading it in the same way takes, as JSON."""
    language: str
    """That of the names which reading made up, such as `Measure against Fire`."""
    file_ids: Ids
    """The ids that the source itself gives its rows."""
    stems: Ids
    """For a row whose name holds its position, as `Fire (row 7)` does: the rest of the name."""
    doubts: Sequence[str] = ()
    """What reading could not account for."""


def memory_of(reading: Reading, renamed: Ids) -> list[Row]:
    """The rows of the memory. `renamed` gives the study's id for an id of the reading."""
    document = json.dumps(vars(reading) | {"format": FORMAT}, sort_keys=True, check_circular=False)
    text = base64.b64encode(zlib.compress(document.encode(), 1)).decode()
    # Pieces of one length, since a spreadsheet could take a short last one for a number.
    size = math.ceil(len(text) / math.ceil(len(text) / _LONGEST_PIECE))
    pieces = [{"packed": text[start : start + size]} for start in range(0, len(text), size)]
    return [*pieces, *({"doubt": text} for text in reading.doubts), *_renaming_rows(renamed)]


def reading_in(memory: Sequence[Row]) -> Reading:
    """Raises StudyError if the memory is empty or damaged."""
    if not memory:
        cause = _(
            "This study remembers no source, so it cannot be updated from a file. Open the file "
            "as a new study; that one will remember it."
        )
        raise StudyError(cause)
    try:
        return _unpacked("".join(row.get("packed", "") for row in memory))
    except (ValueError, TypeError, LookupError, AttributeError, RecursionError, zlib.error):
        cause = _(
            "The study's memory of its source is damaged, so it cannot be updated. Its own "
            "figures are whole. Use an earlier copy, or open the file as a new study."
        )
        raise StudyError(cause) from None


def doubts_in(memory: Iterable[Row]) -> list[Doubt]:
    return [Doubt(row["doubt"]) for row in memory if "doubt" in row]


def without_doubts(tables: Tables) -> Tables:
    """The tables of a study whose user has checked its reading."""
    return tables | {MEMORY: [row for row in tables[MEMORY] if "doubt" not in row]}


def _unpacked(text: str) -> Reading:
    stream = zlib.decompressobj()
    data = stream.decompress(base64.b64decode(text), limits.UNPACKED_SIZE.most * limits.MEGABYTE)
    if not stream.eof:
        raise ValueError
    document = json.loads(data)
    version = format_of(document.pop("format"))
    reading = Reading(**document)
    sheets = {TABLES[name].name: Sheet(rows) for name, rows in reading.tables.items()}
    latest = migrated(Draft(sheets, format=version)).sheets
    language = reading.language if reading.language in i18n.LANGUAGES else i18n.language()
    return replace(reading, tables={n: s.rows for n, s in latest.items()}, language=language)


def renamed_in(memory: Iterable[Row]) -> Ids:
    """The study's id for each id of the reading that it does not share."""
    renamed: Ids = {table: {} for table in NAMED}
    for row in memory:
        if row.get("renamed_in") in renamed and row.keys() >= {"renamed_from", "renamed_to"}:
            renamed[row["renamed_in"]][row["renamed_from"]] = row["renamed_to"]
    return renamed


def _renaming_rows(renamed: Ids) -> Iterator[Row]:
    for table, ids in renamed.items():
        for old, new in sorted(ids.items()):
            if old != new:
                yield {"renamed_in": table, "renamed_from": old, "renamed_to": new}


class Carried(list[Row]):
    """A memory on its way through an edit, with the tables as they were before that edit."""

    def __init__(self, before: Tables) -> None:
        super().__init__(map(dict, before[MEMORY]))
        self.before = before


def following_renamings(given: Sequence[Row], tables: Tables) -> list[Row]:
    """The memory in checked `tables`, with the ids that an edit changed. `given` is the draft's."""
    memory = tables[MEMORY]
    if not (memory and isinstance(given, Carried)):
        return memory
    renamed = renamed_in(memory)
    for table, ids in renamed.items():
        as_read = {own: read for read, own in ids.items()}
        for old, new in _replaced_ids(given.before, tables, table):
            # If that id of the reading has moved on already, this is a row of the user's own.
            if old in as_read or old not in ids:
                ids[as_read.get(old, old)] = new
    return [*(row for row in memory if "renamed_in" not in row), *_renaming_rows(renamed)]


def _replaced_ids(before: Tables, after: Tables, table: str) -> list[tuple[str, str]]:
    """The old and new id of each row that an edit renamed.

    Such a row stands where one has gone. It has kept that one's references, or its other cells.
    """
    old_ids, new_ids = ({row["id"] for row in tables[table]} for tables in (before, after))
    gone, fresh = old_ids - new_ids, new_ids - old_ids
    if not (gone and fresh):
        return []
    in_use, unnamed = _referred_to(after, table), {"id": "", "name": ""}
    return [
        (old["id"], new["id"])
        for old, new in zip(before[table], after[table], strict=False)
        if old["id"] in gone and new["id"] in fresh
        if new["id"] in in_use or old | unnamed == new | unnamed
    ]


def _referred_to(tables: Mapping[str, Sequence[Row]], target: str) -> set[str]:
    return {
        row.get(column.name, "")
        for table in TABLES.values()
        for column in table.declared
        if column.refers == target and column.needed
        for row in tables[table.name]
        if not isinstance(row.get(column.name), list)
    }
