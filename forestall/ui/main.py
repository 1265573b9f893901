"""One run of the app: find the visitor's study, draw the sidebar, and show the page."""

import logging
import os
from functools import partial
from importlib import import_module

import streamlit as st

from forestall.base import i18n
from forestall.base.i18n import _
from forestall.base.problems import StudyError
from forestall.base.resources import DATA
from forestall.files.opening import example, load
from forestall.ui.components import reconnection, waiting, widgets
from forestall.ui.components.navigation import FORMER_PAGES, PAGES, go
from forestall.ui.launch import STUDY_VARIABLE
from forestall.ui.session import saved, store
from forestall.ui.session.workspace import Workspace
from forestall.ui.sidebar import sidebar
from forestall.ui.studies import do_what_was_asked

_OPENING_EXAMPLE = "plant"
_COOKIE = "forestall_visitor"
_SCRIPTS = ("app.js", "reconnection.js")


def run() -> None:
    st.set_page_config("Forestall", layout="wide")
    if is_new := "workspace" not in st.session_state:
        st.session_state["workspace"] = _arrive()
    workspace: Workspace = st.session_state["workspace"]
    with i18n.using(workspace.language):
        do_what_was_asked()
        workspace.follow_other_tabs()
        pages = {
            name: st.Page(partial(_show, name, workspace), title=_(title), url_path=name)
            for name, title in PAGES.items()
        }
        st.session_state["pages"] = pages
        former = (
            st.Page(partial(go, workspace, *target), title=name, url_path=name, visibility="hidden")
            for name, target in FORMER_PAGES.items()
        )
        page = st.navigation([*pages.values(), *former], position="top")
        # Navigation drops the query, and a refresh needs it.
        st.query_params.from_dict({"study": workspace.key, "lang": workspace.language})
        cookie = f"{_COOKIE}={workspace.visitor}; path=/; max-age=34560000; samesite=strict"
        st.html(DATA / "app.css")
        reconnection.prepare(workspace, is_new_session=is_new)
        sidebar(workspace)
        script = f"document.cookie = '{cookie}';"
        script += "".join((DATA / name).read_text("utf-8") for name in _SCRIPTS)
        st.sidebar.html(f"<script>{script}</script>", unsafe_allow_javascript=True)
        with st.container():
            _messages(workspace, page.url_path)
        if st.session_state.pop("arriving", False):
            st.switch_page(pages["decision"])
        page.run()


def _arrive() -> Workspace:
    """The study in the address, else the one given at launch, the visitor's last, or an example."""
    cookie = st.context.cookies.get(_COOKIE)
    visitor = str(cookie) if store.is_id(cookie) else store.new_id()
    last = store.recent(visitor)[:1]
    wishes = [st.query_params.get("lang"), *(entry.language for entry in last)]
    wishes += [os.environ.get("FORESTALL_LANG"), "en"]
    language = next(code for code in wishes if code is not None and code in i18n.LANGUAGES)
    with i18n.using(language):
        workspace = Workspace(visitor, language, example(_OPENING_EXAMPLE))
        asked, given = st.query_params.get("study"), os.environ.get(STUDY_VARIABLE)
        if store.is_id(asked) and workspace.resume(str(asked)):
            return workspace
        if asked and not workspace.messages:
            workspace.messages.append(
                _("That study was deleted. Restore, at the foot of Open, brings it back.")
                if any(entry.key == asked for entry in saved.studies(visitor, "deleted"))
                else _("That study is no longer on this computer.")
            )
        if last and not asked and not given and workspace.resume(last[0].key):
            return workspace
        try:
            workspace.open(load(given) if given else workspace.study)
        except StudyError as error:
            workspace.messages.append(str(error))
    return workspace


def _messages(workspace: Workspace, page: str) -> None:
    waiting.above_results(workspace, page or next(iter(PAGES)))
    widgets.warnings(workspace.messages)
    if workspace.done:
        st.toast(widgets.plain(workspace.done))
    workspace.messages, workspace.done = [], ""
    if workspace.unsaved:
        advice = _("Autosave failed. Your work is still open here; download the study to keep it.")
        widgets.errors([f"{advice} {workspace.unsaved}"])


def _show(name: str, workspace: Workspace) -> None:
    try:
        import_module(f"forestall.ui.pages.{name}").show(workspace)
    except StudyError as error:
        widgets.errors(error.problems)
    except Exception:
        logging.getLogger(__name__).exception("The %s page failed", name)
        st.error(_("This page hit a fault in Forestall. Your study is safe; the log has details."))
