"""Autosaved studies on disk. An id is unguessable, and knowing it is the right to open it."""

import json
import os
import re
import secrets
import threading
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from forestall.base.i18n import _
from forestall.base.problems import StudyError
from forestall.base.resources import user_folder
from forestall.files.writers.replacing import patiently
from forestall.files.writers.saving import write_file
from forestall.ui.session import address

_MOST_STUDIES, _MOST_ANSWERS = 500, 20
_ONE_USER = "loopback"
"""Whose answers are kept on loopback. It is no visitor's id."""
_lock = threading.Lock()


class ConflictError(Exception):
    """The autosave has changed since this tab last read or wrote it."""


@dataclass(frozen=True)
class SavedWork:
    study: dict[str, Any]
    drafts: dict[str, list[dict[str, str]]] = field(default_factory=dict)
    """Table edits that do not pass the checks yet, as typed."""


def new_id() -> str:
    return secrets.token_hex(16)


def is_id(text: object) -> bool:
    return isinstance(text, str) and bool(re.fullmatch("[0-9a-f]{32}", text))


def _path(kind: str, key: str) -> Path:
    return user_folder() / kind / f"{key}.json"


def read(key: str, kind: str = "studies") -> bytes | None:
    """`kind` "previous" gives the study as it was before its last change."""
    try:
        return _path(kind, key).read_bytes()
    except OSError:
        return None


def files(kind: str) -> dict[str, os.stat_result]:
    """The status of each file of this kind, by its key."""
    found = {}
    with suppress(OSError):
        for path in (user_folder() / kind).glob("*.json"):
            with suppress(OSError):
                if is_id(path.stem):
                    found[path.stem] = path.stat()
    return found


def decode(data: bytes) -> SavedWork:
    """Raises ValueError if the autosave is damaged."""
    try:
        record = SavedWork(**json.loads(data))
        drafts = {name: [dict(row) for row in rows] for name, rows in record.drafts.items()}
    except (TypeError, AttributeError, RecursionError) as error:
        raise ValueError(error) from error
    return SavedWork(record.study, drafts)


def write(key: str, record: SavedWork, previous: SavedWork | None, expected: bytes | None) -> bytes:
    """Replace the autosave if it is still `expected`, and return what was written."""
    data = json.dumps(vars(record)).encode()
    with _lock:
        if read(key) not in (expected, None):
            raise ConflictError
        write_file(_path("studies", key), data)
        with suppress(StudyError, OSError):
            _path("deleted", key).unlink(missing_ok=True)  # A tab that edits it brings it back.
            if previous is None:
                _path("previous", key).unlink(missing_ok=True)
            else:
                write_file(_path("previous", key), json.dumps(vars(previous)).encode())
    return data


@dataclass(frozen=True)
class Recent:
    key: str
    name: str
    saved: str
    language: str
    touched: bool
    """False for an example that was only looked at; the next study takes its place."""


def recent(visitor: str) -> list[Recent]:
    """A visitor's studies, the latest first. A damaged list counts as empty."""
    try:
        return [Recent(**entry) for entry in json.loads(read(visitor, "visitors") or "[]")]
    except (ValueError, TypeError):
        return []


def remember(visitor: str, latest: Recent) -> None:
    with _lock, suppress(StudyError):
        others = [entry for entry in recent(visitor) if entry.key != latest.key and entry.touched]
        entries = [asdict(entry) for entry in [latest, *others][:_MOST_STUDIES]]
        write_file(_path("visitors", visitor), json.dumps(entries).encode())


def delete(key: str) -> None:
    """Put a study among the deleted ones. Raises StudyError if the disk refuses."""
    _move(_path("studies", key), _path("deleted", key))


def restore(key: str) -> None:
    """Bring a deleted study back. Raises StudyError if the disk refuses."""
    _move(_path("deleted", key), _path("studies", key))


def _move(source: Path, target: Path) -> None:
    with _lock:
        try:
            target.parent.mkdir(exist_ok=True)
            patiently(lambda: source.replace(target))
        except FileNotFoundError:
            pass  # Another tab has done it.
        except OSError as error:
            raise _refusal(target, error) from None


def purge(key: str) -> None:
    """Erase a deleted study, and its name in any list. Raises StudyError if the disk refuses."""
    with _lock:
        if _path("studies", key).exists():
            return  # Another tab has restored it.
        for path in (_path("deleted", key), _path("previous", key)):
            try:
                path.unlink(missing_ok=True)
            except OSError as error:
                raise _refusal(path, error) from None
        for visitor in files("visitors"):
            entries = recent(visitor)
            others = [asdict(entry) for entry in entries if entry.key != key]
            if len(others) < len(entries):
                write_file(_path("visitors", visitor), json.dumps(others).encode())


def _refusal(path: Path, error: OSError) -> StudyError:
    return StudyError(_("Cannot write {path}: {why}.", path=path, why=error.strerror))


def _answers(owner: str) -> dict[str, Any]:
    with suppress(ValueError, TypeError):
        return dict(json.loads(read(owner, "answers") or "{}"))
    return {}


def answers_for(visitor: str, headers: str) -> dict[str, Any]:
    """What the visitor said about the last file with these headers; on loopback, anyone."""
    owners = [visitor]
    if address.has_one_user():
        visitors = files("answers")
        owners = [_ONE_USER, *sorted(visitors, key=lambda one: -visitors[one].st_mtime_ns)]
    said = (_answers(owner).get(headers) for owner in owners)
    return next((answers for answers in said if isinstance(answers, dict)), {})


def remember_answers(visitor: str, headers: str, answers: dict[str, Any]) -> None:
    owner = _ONE_USER if address.has_one_user() else visitor
    with _lock, suppress(StudyError):
        known = _answers(owner)
        known.pop(headers, None)
        latest = [*known.items(), (headers, answers)][-_MOST_ANSWERS:]
        write_file(_path("answers", owner), json.dumps(dict(latest)).encode())
