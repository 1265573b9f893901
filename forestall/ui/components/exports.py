"""The report, the workbook and the tables, each made when it is asked for."""

from dataclasses import replace
from functools import partial

import streamlit as st

from forestall.analysis.optimum import Optimum, Progress
from forestall.base.i18n import N_, _
from forestall.base.problems import StudyError
from forestall.reports.export import export_bytes
from forestall.reports.results import ExportResults
from forestall.study.selection import Starts
from forestall.ui.components import background, kept_inputs, waiting, widgets
from forestall.ui.session import store
from forestall.ui.session.workspace import Workspace

_FILES = {
    ".pdf": (N_("Report"), N_("For whoever signs the budget. Its first page is a decision memo.")),
    ".xlsx": (
        N_("Workbook"),
        N_("Live formulas that an auditor can follow. It opens again in Forestall."),
    ),
    ".zip": (
        N_("Tables"),
        N_("The study and every table of results as CSV files, in this language's format."),
    ),
}
_CLICK_ONCE = """<script>(function click() {{
    const button = document.querySelector(".st-key-file-{key} button");
    if (window.fetched === "{key}") return;
    if (button) {{ window.fetched = "{key}"; button.click(); }} else setTimeout(click, 50);
}})()</script>"""


def export_buttons(workspace: Workspace, starts: Starts, best: Optimum | None) -> None:
    """Streamlit's own deferred download shows neither progress nor why a file is refused."""
    study, slot = workspace.study, "export"
    about = (study.fingerprint, starts, workspace.language)
    waiting.beside_files(workspace, "export")
    with st.container(horizontal=True, vertical_alignment="center"):
        for suffix, (label, purpose) in _FILES.items():
            if st.button(
                _(label),
                help=_(purpose),
                icon=":material/download:",
                type="primary" if suffix == ".pdf" else "secondary",
            ):
                workspace.scratch[slot] = about, suffix, store.new_id()
        full, keeping = kept_inputs.remembered(workspace, "full", False)
        st.checkbox(
            _("In full"), full, help=_("Print every section, and hide no sheet."), **keeping
        )
        asked_about, suffix, key = workspace.scratch.get(slot, (None, "", ""))
        if asked_about == about:
            _fetch(workspace, ExportResults(study, best, starts, full), suffix, key)


def _make(results: ExportResults, suffix: str, progress: Progress) -> bytes:
    return export_bytes(replace(results, progress=progress), suffix)


def _fetch(workspace: Workspace, results: ExportResults, suffix: str, key: str) -> None:
    try:
        make = partial(_make, results, suffix)
        data = background.result(workspace, "export", key, _("Making the file"), make)
    except StudyError as error:
        widgets.errors(error.problems)
        return
    if data is None:
        return
    name = widgets.safe_name(results.study.name + suffix)
    label = widgets.plain(_("{name} is ready", name=name))
    st.download_button(label, data, name, key=f"file-{key}", on_click="ignore", type="tertiary")
    if workspace.scratch.get("fetched") != key:
        workspace.scratch["fetched"] = key
        st.html(_CLICK_ONCE.format(key=key), unsafe_allow_javascript=True, width="content")
