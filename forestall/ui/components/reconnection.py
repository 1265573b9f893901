"""What a tab needs to carry on after the server has forgotten it, as on a restart.

Streamlit reconnects without redrawing, so the next edit would go to a widget that the new session
does not know. `data/reconnection.js` has the page redrawn first, through a hidden button. The tab's
open sections and kept inputs come back from a hidden field, whose text the browser holds.
"""

import json
import time
from contextlib import suppress

import streamlit as st

from forestall.ui.session.workspace import Workspace

_MEMORY = "reconnection-memory"
_HIDDEN = "<style>div:has(> .st-key-reconnection) { display: none }</style>"


def prepare(workspace: Workspace, *, is_new_session: bool) -> None:
    """Draw the hidden widgets, and in a new session take back what the browser has kept."""
    if not is_new_session:
        inputs = {n: v for n, v in workspace.scratch.items() if _is_input(v)}
        st.session_state[_MEMORY] = json.dumps({workspace.key: inputs})
    st.html(_HIDDEN)
    with st.container(key="reconnection"):
        memory = st.text_input("·", key=_MEMORY)
        st.fragment(_button)("probe")  # Only a session that has survived can run a fragment.
        _button("redraw")
    if is_new_session:
        with suppress(ValueError, TypeError, KeyError):
            workspace.scratch.update(json.loads(memory)[workspace.key])


def _is_input(value: object) -> bool:
    """Whether it is what a widget gives, or a form's texts by name, and so comes back from JSON."""
    if isinstance(value, dict):
        return all(isinstance(text, str) for pair in value.items() for text in pair)
    if isinstance(value, list):
        return all(isinstance(text, str) for text in value)
    return isinstance(value, str | int)


def _button(name: str) -> None:
    """Its label changes with every run, which tells the script that the server has answered."""
    st.button(str(time.time_ns()), key=f"reconnection-{name}")
