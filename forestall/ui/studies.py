"""The buttons that start, find, copy and download studies."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from forestall.base.i18n import N_, _
from forestall.base.problems import StudyError
from forestall.files.opening import example
from forestall.files.writers.saving import study_bytes
from forestall.study.study import Study
from forestall.ui.components import kept_inputs, waiting, widgets
from forestall.ui.importing.dialog import import_dialog
from forestall.ui.importing.site import site_dialog
from forestall.ui.session import saved, store
from forestall.ui.session.workspace import Workspace

_CONTAINERS = {".xlsx": N_("Workbook"), ".json": N_("JSON file"), ".zip": N_("CSV files in a zip")}
_MOST_LISTED = 6
_ASKED = "asked of the study"


def study_buttons(workspace: Workspace) -> None:
    if st.button(_("Describe my site"), icon=":material/factory:", width="stretch"):
        site_dialog(workspace)
    if st.button(_("Open my spreadsheet"), icon=":material/upload:", width="stretch"):
        import_dialog(workspace)
    with st.container(horizontal=True, gap="xsmall"):
        if st.button(_("New")):
            settings = {
                "name": workspace.free_name(_("My study")),
                "years": 10,
                "discount_rate": 0.07,
            }
            document = {"settings": settings | {"residual_value": True}, "scenarios": []}
            workspace.open(Study.from_dict(document))
            st.rerun()
        with st.popover(_("Open"), key=f"open-{workspace.opening}"):
            _open_menu(workspace)
        with st.popover(_("Download"), key=f"download-{workspace.opening}"):
            _download_menu(workspace)
    with st.container(horizontal=True, gap="small"):
        for label, icon, action, is_possible in (
            (_("Undo"), "undo", workspace.undo, bool(workspace.history)),
            (_("Redo"), "redo", workspace.redo, bool(workspace.undone)),
            (_("Save a copy"), "content_copy", workspace.save_copy, True),
        ):
            st.button(
                label,
                on_click=partial(st.session_state.update, {_ASKED: action}),
                icon=f":material/{icon}:",
                disabled=not is_possible,
                type="tertiary",
            )


def do_what_was_asked() -> None:
    """Undo, redo or copy, now that any field which the same click left has been taken in."""
    if action := st.session_state.pop(_ASKED, None):
        action()


def _template() -> bytes:
    from forestall.reports.template import template

    return template(example("minimal"))


def _download_menu(workspace: Workspace) -> None:
    study = workspace.study
    waiting.beside_files(workspace, "download")
    st.caption(_("The study alone. The report and the results are on Decision."))
    for suffix, label in _CONTAINERS.items():
        make = partial(study_bytes, study, suffix)
        widgets.download(_(label), make, study.name + suffix, f"study{suffix}", type="tertiary")
    st.caption(_("A workbook to fill in, with drop-downs, help for each column and example rows."))
    widgets.download(_("Template"), _template, "template.xlsx", "template", type="tertiary")


def _open_menu(workspace: Workspace) -> None:
    if others := workspace.others():
        st.caption(_("Saved studies"))
    for key, label in kept_inputs.searched(workspace, "studies", others, _MOST_LISTED).items():
        with st.container(horizontal=True, horizontal_alignment="distribute"):
            if st.button(widgets.plain(label), key=key, type="tertiary"):
                if not workspace.resume(key) and not workspace.messages:
                    workspace.messages.append(_("That study is no longer on this computer."))
                st.rerun()
            done = _("Deleted. Restore, at the foot of Open, brings it back.")
            _filing_button(workspace, _("Delete"), store.delete, key, done)
    st.caption(_("Examples"))
    for name, study in saved.examples(workspace.language).items():
        if st.button(widgets.plain(study.name), key=f"example-{name}", type="tertiary"):
            workspace.open(example(name))
            st.rerun()
    _deleted_studies(workspace)


def _deleted_studies(workspace: Workspace) -> None:
    if deleted := saved.labels(saved.studies(workspace.visitor, "deleted")):
        st.caption(_("Deleted studies"))
    for key, label in kept_inputs.searched(workspace, "deleted", deleted, _MOST_LISTED).items():
        with st.container(horizontal=True, vertical_alignment="center"):
            st.caption(widgets.plain(label))
            _filing_button(workspace, _("Restore"), store.restore, key)
            _filing_button(workspace, _("Delete for good"), store.purge, key)


def _filing_button(
    workspace: Workspace, label: str, action: Callable[[str], None], key: str, done: str = ""
) -> None:
    def act() -> None:
        try:
            action(key)
            workspace.done = done
        except StudyError as error:
            workspace.messages.append(str(error))

    st.button(label, f"{action.__name__}-{key}", on_click=widgets.in_language(act), type="tertiary")
