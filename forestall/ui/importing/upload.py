"""Files on their way in, and everything that the user has said about them."""

import hashlib
import re
from collections.abc import MutableMapping
from dataclasses import dataclass, field, replace
from typing import Any

import streamlit as st

from forestall.base.vocabulary import fold
from forestall.files.layout.answers import Answers
from forestall.files.layout.blocks import contents_of
from forestall.files.readers.grid import Grid
from forestall.study.draft import Draft, Place
from forestall.ui.session import store

PREVIEW_ROWS = 4
MOST_FIELDS = 30


@dataclass
class Upload:
    key: str
    name: str
    source: list[Grid] | Draft
    answers: Answers = field(default_factory=Answers)
    typed: dict[str, str] = field(default_factory=dict)
    """What stands in the fields. Only what can be read is among the answers."""
    corrections: dict[Place, str] = field(default_factory=dict)
    """Cells of a study's tables, typed anew."""
    into: str | None = None
    """The one table to bring into the open study; empty for a new study."""
    recalled: bool = False
    refills: int = 0
    """How often answers were set from code, after which their fields must be drawn anew."""
    usual_settings: dict[str, str] = field(default_factory=dict)
    """The period and rate given for the last file like it. A file's own come first."""

    def keeping(
        self, answers: MutableMapping[Any, Any], what: Any, *parts: object
    ) -> dict[str, Any]:
        """The arguments that make a widget put its value among the answers."""
        key = "-".join(map(str, (self.key, what, *parts)))

        def keep() -> None:
            answers.pop(what, None)
            if st.session_state[key] is not None:
                answers[what] = st.session_state[key]

        return {"key": key, "on_change": keep}

    @property
    def headers(self) -> str:
        """The same for any file with the same headers."""
        grids = [] if isinstance(self.source, Draft) else self.source
        blocks = (block for grid in grids if grid.rows for block in contents_of(grid).blocks)
        heads = [(place, fold(h.shown)) for block in blocks for place, h in block.heads.items()]
        return hashlib.sha256(repr(heads).encode()).hexdigest()

    def start_again(self) -> None:
        """Forget what was said about the file. The period and the rate are not about it."""
        self.answers = Answers(settings=self.answers.settings)
        self.typed = {key: text for key, text in self.typed.items() if key in self.answers.settings}
        self.corrections, self.recalled = {}, False
        self.refills += 1

    def recall(self, visitor: str) -> None:
        said = store.answers_for(visitor, self.headers)
        # Another file with the same headers may well count in other units.
        meanings = said.get("meanings", {}).items()
        said["meanings"] = {name: text for name, text in meanings if not re.search("[%*]", text)}
        self.answers = self.answers.after(said)
        self.recalled = bool(self.answers.lasting())
        self.usual_settings = said.get("settings", {})

    def remember(self, visitor: str) -> None:
        answers = self.answers
        settings = {k: v for k, v in answers.settings.items() if k in ("years", "discount_rate")}
        said = replace(answers, decimal_mark="").lasting() | {"settings": settings}
        store.remember_answers(visitor, self.headers, said)
