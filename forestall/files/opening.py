"""From a file or a folder to a study."""

import json
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from forestall.base.i18n import _
from forestall.base.problems import StudyError, no_such
from forestall.base.resources import DATA
from forestall.files.layout.answers import Answers, answers_of
from forestall.files.readers.containers import unpack
from forestall.files.readers.disk import files_at
from forestall.files.readers.grid import Grid
from forestall.files.remembering import remembering
from forestall.files.source import lay_out
from forestall.study.draft import Draft
from forestall.study.study import Study

EXAMPLES = {path.stem: path for path in sorted((DATA / "examples").glob("*.json"))}
DEFAULT_EXAMPLE = "site"
EXAMPLE_TEXTS = ("name", "item", "note", "curve", "law")


def load(path: str | os.PathLike[str], **settings: Any) -> Study:
    """Open and check a study or a register. Keyword arguments override its settings.

    Three of them answer a register's questions, as the flags of the same names do:
    `map={"Chance": "frequency"}`, `scale={"likelihood:4": 0.1}` and `where={"Basis": "AEP"}`.
    """
    return open_study(Path(path), answers_in(settings))


def answers_in(keywords: Mapping[str, Any]) -> Answers:
    """The answers and settings that a program gives as keyword arguments."""
    settings = dict(keywords)
    meanings, scales, where = (settings.pop(key, None) or {} for key in ("map", "scale", "where"))
    return answers_of(meanings, scales, settings, where)


def example(name: str = DEFAULT_EXAMPLE) -> Study:
    """One of the studies that ship with Forestall, in the reader's language."""
    if name not in EXAMPLES:
        raise StudyError(no_such(name, EXAMPLES))
    text = EXAMPLES[name].read_text(encoding="utf-8")
    return Study.from_dict(json.loads(text, object_hook=_translated))


def _translated(row: dict[str, Any]) -> dict[str, Any]:
    texts = (key for key in row if key in EXAMPLE_TEXTS or key.endswith("_law"))
    return row | {key: _(row[key]) for key in texts if isinstance(row[key], str)}


def open_study(path: Path, answers: Answers) -> Study:
    """A study that is made from a register remembers it."""
    layout = lay_out(contents_at(path), answers)
    study = layout.study(path.resolve().stem)
    return remembering(study, answers) if layout.register else study


def contents_at(path: Path) -> list[Grid] | Draft:
    """The grids in a file or a folder, or the draft in a JSON file."""
    return unpack(files_at(path))
