"""Typing that is not in the study yet. Results and files say so, and lead back to it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import partial

import streamlit as st

from forestall.base.columns import index_of
from forestall.base.formats import listed
from forestall.base.i18n import _
from forestall.base.problems import Problem, quoted
from forestall.study.schema.hazards import HAZARD_TABLES
from forestall.study.schema.tables import TABLES
from forestall.ui.components import kept_inputs, navigation, widgets
from forestall.ui.components.entry.editor import table_editor
from forestall.ui.components.messages import located, on_screen
from forestall.ui.session.workspace import Workspace

_EDITORS = {
    **dict.fromkeys(("scenarios", "damage"), ("risks", "tables")),
    **dict.fromkeys(("measures", "effects", "payments"), ("measures", "tables")),
    **dict.fromkeys(("hierarchy", "judgments", "weight_sets"), ("score", "tables")),
    "cases": ("whatif", "cases"),
    "criteria": ("safety", "curves"),
}
"""The page and the section of each table's editor. Any other table opens in a dialog."""
_FORMS = {
    "damage": ("scenarios", "risks", {"risks": "form"}),
    "exposure": ("places", "risks", {"risks": "hazards", "hazards": "places"}),
    "effects": ("measures", "measures", {"measures": "form"}),
    "changes": ("measures", "measures", {"measures": "physical"}),
}
"""By the table of a form's lines: the table of its row, its page, and the sections to open."""
_MOST_NOTICES = 4


@dataclass(frozen=True)
class _Edit:
    """Some typing that the results leave out, and where it is."""

    name: str
    notice: str
    page: str = ""
    choices: Mapping[str, object] = field(default_factory=dict)
    """What the page's kept inputs must hold for it to be in view."""
    table: str = ""
    """Blank for a form."""

    def is_in_view(self, workspace: Workspace, page: str) -> bool:
        return page == self.page and all(
            workspace.scratch.get(name, "") == value for name, value in self.choices.items()
        )


def above_results(workspace: Workspace, page: str) -> None:
    """Name each edit that waits out of sight. One that is in view has its own message."""
    hidden = [edit for edit in _edits(workspace) if not edit.is_in_view(workspace, page)]
    for number, edit in enumerate(hidden[:_MOST_NOTICES]):
        widgets.warnings([edit.notice])
        with st.container(horizontal=True):
            _link(workspace, edit, f"waiting-{number}")
            if edit.table:
                discard = widgets.in_language(partial(workspace.edit_table, edit.table, None))
                label, key = _("Discard this edit"), f"waiting-discard-{edit.table}"
                st.button(label, key, on_click=discard, type="tertiary")


def beside_files(workspace: Workspace, key: str) -> None:
    """Say what the files on offer leave out. `key` sets this place apart from others."""
    if edits := _edits(workspace):
        names = listed([edit.name for edit in edits])
        widgets.warnings([_("These files leave out the edits waiting in {names}.", names=names)])
        _link(workspace, edits[0], f"waiting-{key}")


def _link(workspace: Workspace, edit: _Edit, key: str) -> None:
    wording = _("Go to the {name} table") if edit.table else _("Go to {name}")
    label = widgets.plain(wording.format(name=edit.name))
    if not st.button(label, key, icon=":material/arrow_forward:", type="tertiary"):
        return
    if not edit.page:
        dialog = st.dialog(_(TABLES[edit.table].label), width="medium", on_dismiss="rerun")
        dialog(widgets.in_language(table_editor))(workspace, edit.table)
        return
    for name, value in edit.choices.items():
        kept_inputs.reset(workspace, name, value)
    workspace.renew_widgets()  # This closes the menu that the link may be in.
    navigation.go(workspace, edit.page)


def _edits(workspace: Workspace) -> list[_Edit]:
    return [*(_in_table(workspace, table) for table in workspace.drafts), *_in_forms(workspace)]


def _in_table(workspace: Workspace, table: str) -> _Edit:
    name = quoted(_(TABLES[table].label))
    notice = _(
        "Edits in the {table} table are waiting, and none of them is counted here. {fault}",
        table=name,
        fault=_fault(workspace, table, workspace.draft_problems[table][0]),
    )
    choices: dict[str, object] = {}
    page, section = _EDITORS.get(table, ("", ""))
    if any(table == schema.name for schema in HAZARD_TABLES):
        has_section = bool(workspace.study.hazards or workspace.study.places)
        page, section = "risks", "hazards" if has_section else "tables"
        choices = {"hazards": "tables"} if has_section else {"hazard tables": True}
    return _Edit(name, notice, page, {page: section} | choices, table)


def _fault(workspace: Workspace, table: str, problem: Problem) -> str:
    """A fault by its row's name and its column's label, as the editor shows them."""
    rows = workspace.drafts[table]
    if problem.table != table or not problem.row or problem.row > len(rows):
        return located(problem)
    name = rows[problem.row - 1].get("name")
    row = quoted(name) if name else _("row {number}", number=problem.row).capitalize()
    return f"{row}, {on_screen(problem)}"


def _in_forms(workspace: Workspace) -> Iterator[_Edit]:
    """A form keeps what is typed under "entry", the table of its lines, and its row's id."""
    for slot, entry in workspace.scratch.items():
        if not slot.startswith("entry ") or entry.typed == entry.saved:
            continue
        _entry, lines, chosen = slot.split(" ", 2)
        table, page, sections = _FORMS[lines]
        if not chosen or chosen in index_of(workspace.study.tables[table]):
            name = quoted(entry.row.get("name") or _("New"))
            notice = _("Typed in a form and not saved, so not counted here: {names}.", names=name)
            yield _Edit(name, notice, page, sections | {f"form {table}": chosen})
