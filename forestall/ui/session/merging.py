"""A three-way merge of what two tabs did to one study.

`base` is what this tab last saw on disk, `ours` is that with this tab's change, and `theirs` is
what is on disk now. Ours is the later change, so it wins a cell that both have set.
"""

import json
from collections import Counter
from collections.abc import Callable, Mapping
from typing import Any

from forestall.base.columns import Row
from forestall.base.problems import StudyError
from forestall.study.schema.source import MEMORY
from forestall.study.study import as_stored, study_of
from forestall.ui.session.version import Version

_IDENTITY = {"settings": "key", "budgets": "year"}
"""The column that says which row it is, in the tables that have one and no id."""


class _ClashError(Exception):
    """To keep one side's change would lose the other's."""


def merged(base: Version, ours: Version, theirs: Version) -> Version | None:
    """Both tabs' changes, or None if they cannot stand together."""
    stored = [as_stored(version.study.tables) for version in (base, ours, theirs)]
    try:
        drafts = _by_key(base.drafts, ours.drafts, theirs.drafts, _clash)
        tables = _by_key(stored[0], stored[1], stored[2], _table)
        # A draft is a whole table: once corrected, it would wipe out what the other tab changed.
        for version, own in ((ours, stored[1]), (theirs, stored[2])):
            if any(tables[name] != own[name] for name in version.drafts if name in drafts):
                return None
        return Version(study_of(tables), drafts)
    except (_ClashError, StudyError):
        return None


def _by_key(
    base: Mapping[Any, Any],
    ours: Mapping[Any, Any],
    theirs: Mapping[Any, Any],
    resolve: Callable[[Any, Any, Any, Any], Any],
) -> dict[Any, Any]:
    """Take each entry from the side that changed it, or from `resolve(key, base, ours, theirs)`."""
    result = {}
    for key in {**ours, **theirs}:
        old, our, their = base.get(key), ours.get(key), theirs.get(key)
        if our in (old, their):
            value = their
        else:
            value = our if their == old else resolve(key, old, our, their)
        if value is not None:
            result[key] = value
    return result


def _clash(*_sides: object) -> None:
    raise _ClashError


def _table(
    name: str, base: list[Row] | None, ours: list[Row] | None, theirs: list[Row] | None
) -> list[Row]:
    if name == MEMORY:
        raise _ClashError  # Its rows are pieces of one whole.
    sides, column = (base or [], ours or [], theirs or []), _IDENTITY.get(name, "id")
    if not all(column in row for rows in sides for row in rows):
        return _anonymous_rows(*sides)
    old, our, their = ({row[column]: row for row in rows} for rows in sides)
    return list(_by_key(old, our, their, _row).values())


def _row(_key: object, base: Row | None, ours: Row | None, theirs: Row | None) -> Row:
    """A row that one side deleted, or two new rows that took the same id, cannot be merged."""
    if ours is None or theirs is None or (base is None and "id" in ours):
        raise _ClashError
    return _by_key(base or {}, ours, theirs, lambda _column, _old, our, _their: our)


def _anonymous_rows(base: list[Row], ours: list[Row], theirs: list[Row]) -> list[Row]:
    """Rows known only by their cells. One that both sides changed would be counted twice."""
    old, our, their = (
        Counter(json.dumps(row, sort_keys=True) for row in rows) for rows in (base, ours, theirs)
    )
    if (old - our) & (old - their):
        raise _ClashError
    added = (our - old) - (their - old)
    return [json.loads(row) for row in (their - (old - our) + added).elements()]
