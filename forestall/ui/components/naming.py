"""Saving under a name. What already has that name is replaced only by a button that says so."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from forestall.base.i18n import _
from forestall.base.problems import quoted
from forestall.base.vocabulary import fold
from forestall.ui.components import kept_inputs
from forestall.ui.components.widgets import plain
from forestall.ui.session.workspace import Workspace


@dataclass(frozen=True)
class Name:
    text: str
    below: DeltaGenerator
    """The room for a message under its field."""

    def is_among(self, taken: Collection[str]) -> bool:
        return fold(self.text) in map(fold, taken)

    def report(self, taken: Collection[str]) -> str:
        """What to say once it is saved. `taken` holds the names from before."""
        if self.is_among(taken):
            return _("Replaced {name}. Undo brings the old one back.", name=quoted(self.text))
        return _("Saved {name}.", name=quoted(self.text))


def field(
    workspace: Workspace, slot: str, label: str, default: str = "", width: int | None = None
) -> Name:
    with (box := st.container(gap="xsmall", width=width or "stretch")):
        return Name(kept_inputs.text(workspace, slot, label, default), box)


def refuse(below: DeltaGenerator, cause: str) -> None:
    """Say why below the name's field, which in a long form may be out of sight."""
    below.error(plain(cause))
    st.toast(_("Not saved. See the message below the name."))


def save_button(label: str, name: Name, taken: Collection[str], **look: Any) -> bool:
    """Whether to save now: under a new name, or under a taken one after "Replace it"."""
    is_taken = name.is_among(taken)
    with st.container(horizontal=True):
        is_asked = st.button(label, **look)
        is_replacing = is_taken and st.button(_("Replace it"), key=f"replace {label}")
    if is_taken:
        text = _(
            "The study already has {name}. Give another name, or choose Replace it.",
            name=quoted(name.text),
        )
        if is_asked:
            refuse(name.below, text)
        else:
            name.below.warning(plain(text))
        return is_replacing
    if is_asked and not name.text:
        refuse(name.below, _("this is needed."))
    return is_asked and bool(name.text)
