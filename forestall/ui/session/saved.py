"""The saved studies that a visitor may see: all of them on loopback, and otherwise their own."""

import os
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from functools import cache, lru_cache
from typing import Any

from forestall.base import i18n
from forestall.base.formats import shortened
from forestall.base.i18n import _
from forestall.files.opening import EXAMPLES, example
from forestall.study.study import Study
from forestall.ui.session import address, store


@dataclass(frozen=True)
class Saved:
    key: str
    name: str
    changed: datetime


@cache
def examples(language: str) -> dict[str, Study]:
    with i18n.using(language):
        return {name: example(name) for name in EXAMPLES}


def studies(visitor: str, kind: str = "studies") -> list[Saved]:
    """The latest first, without examples that were only looked at. `kind` may be "deleted"."""
    files = store.files(kind)
    if not address.has_one_user():
        own = {entry.key for entry in store.recent(visitor)}
        files = {key: status for key, status in files.items() if key in own}
    found = []
    for key, status in sorted(files.items(), key=lambda item: -item[1].st_mtime_ns):
        if (name := _name(kind, key, _stamp(status))) is not None:
            changed = datetime.fromtimestamp(status.st_mtime).astimezone()
            found.append(Saved(key, name or _("Untitled study"), changed))
    return found


def labels(entries: list[Saved]) -> dict[str, str]:
    """Each study's name and time, by its key. No two are alike."""
    seen, shown = Counter[str](), {}
    for entry in reversed(entries):
        label = f"{shortened(entry.name, 60)} · {entry.changed:%Y-%m-%d %H:%M}"
        seen[label] += 1
        shown[entry.key] = label if seen[label] == 1 else f"{label} ({seen[label]})"
    return {entry.key: shown[entry.key] for entry in entries}


def _stamp(status: os.stat_result) -> tuple[int, int, int]:
    return status.st_ino, status.st_mtime_ns, status.st_size


@lru_cache(maxsize=5000)
def _name(kind: str, key: str, _stamp: object) -> str | None:
    """A study's name, read once for each state of its file. None for an example as it ships."""
    for source in (kind, "previous"):
        with suppress(ValueError, TypeError, AttributeError):
            record = store.decode(store.read(key, source) or b"")
            name = str(record.study.get("settings", {}).get("name") or "")
            return name if record.drafts or not _is_example(name, record.study) else None
    return ""


def _is_example(name: str, document: dict[str, Any]) -> bool:
    return any(
        study.name == name and study.to_dict() | {"format": 0} == document | {"format": 0}
        for language in i18n.LANGUAGES
        for study in examples(language).values()
    )
