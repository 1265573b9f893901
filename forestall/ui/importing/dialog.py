"""The import dialog: the files, the questions that any of them may raise, and the way in."""

from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import PurePath

import streamlit as st

from forestall.analysis.evaluation import baseline_of
from forestall.base import formats
from forestall.base.cells import CellError
from forestall.base.entered import Context, unambiguous
from forestall.base.i18n import _
from forestall.base.problems import Doubt, Problem, StudyError, Working, quoted
from forestall.files.layout.answers import Answers
from forestall.files.layout.tables import locate_tables
from forestall.files.readers.containers import SUFFIXES, unpack
from forestall.files.remembering import remembering
from forestall.files.source import Layout, lay_out
from forestall.reports.register_template import register_template
from forestall.study.draft import Draft, Sheet
from forestall.study.schema.settings import SETTINGS
from forestall.study.schema.source import MEMORY
from forestall.study.schema.tables import TABLES
from forestall.study.study import Study, study_of
from forestall.ui.components import widgets
from forestall.ui.components.figures import figure_field, understood
from forestall.ui.components.widgets import plain
from forestall.ui.importing import updating
from forestall.ui.importing.pointing import offer_register
from forestall.ui.importing.register import show_arithmetic, show_register, shown_with_a_field
from forestall.ui.importing.tables import show_faults, show_tables
from forestall.ui.importing.upload import Upload
from forestall.ui.session import store
from forestall.ui.session.workspace import Workspace

_EXAMPLES = {"years": "10", "discount_rate": "5%"}


def import_dialog(workspace: Workspace) -> None:
    workspace.scratch.pop("upload", None)
    # A new key empties the uploader of files from a dialog that was closed.
    workspace.scratch["uploader"] = store.new_id()
    st.dialog(_("Open my spreadsheet"), width="large")(widgets.in_language(_dialog))(workspace)


def _dialog(workspace: Workspace) -> None:
    label = _("A risk register or loss table as you keep it, or a saved study")
    files = st.file_uploader(
        label,
        list(SUFFIXES),
        accept_multiple_files=True,
        label_visibility="collapsed",
        key=workspace.scratch.get("uploader"),
    )
    if not files:
        enough = _("One row for each risk, with how often it happens and its loss, is enough.")
        st.write(plain(f"{label}. {enough}"))
        blank = partial(register_template, ".xlsx", {})
        widgets.download(_("A one-sheet template"), blank, _("register") + ".xlsx", "register")
        return
    key = widgets.widget_key(workspace, "upload", *(file.file_id for file in files))
    try:
        upload = workspace.scratch.get("upload")
        if upload is None or upload.key != key:
            with st.spinner(_("Reading")):
                source = unpack([(file.name, file.getvalue()) for file in files])
                upload = Upload(
                    key, PurePath(files[0].name).stem if len(files) == 1 else "", source
                )
                upload.recall(workspace.visitor)
            workspace.scratch["upload"] = upload
        _review(workspace, upload)
    except StudyError as error:
        widgets.errors(error.problems)
    upload = workspace.scratch.get("upload")
    if upload and upload.key == key and replace(upload.answers, settings={}) != Answers():
        st.button(_("Forget my answers"), on_click=upload.start_again, type="tertiary")


def _review(workspace: Workspace, upload: Upload) -> None:
    is_update = updating.is_chosen(workspace, upload)
    layout = lay_out(upload.source, upload.answers)
    if upload.into is None:
        _begin(upload, layout)
        layout = lay_out(upload.source, upload.answers)
    if upload.recalled:
        widgets.caption(_("Your answers for the last file with these headers are filled in."))
    if upload.into:
        beside = workspace.study.stored()
        layout = lay_out(upload.source, replace(upload.answers, settings={}), beside)
        layout = replace(
            layout, draft=_joined(workspace.study, layout.draft, upload.into), lacking=[]
        )
    if layout.register:
        show_register(upload, layout.register)
    _decimal_mark(upload, layout.two_way)
    layout = replace(layout, draft=layout.draft.corrected(upload.corrections))
    study, problems = None, tuple[Problem, ...]()
    try:
        study = layout.preview(upload.name)
    except StudyError as error:
        problems = error.problems
    if layout.register:
        shown = shown_with_a_field(layout.register)
        widgets.errors([problem for problem in problems if problem not in shown])
        show_arithmetic(layout.register)
    else:
        show_faults(upload, layout.draft, problems, upload.into or "")
    if not is_update:
        _way_in(workspace, upload, layout, study)
    elif study:
        updating.show_update(workspace, upload)
    notices = [one for one in layout.draft.notices if not isinstance(one, Doubt | Working)]
    if notices:
        st.info(widgets.bullets(list(dict.fromkeys(notices))))
    if not layout.register:
        offer_register(upload)
        show_tables(upload, layout, upload.into or "")


def _begin(upload: Upload, layout: Layout) -> None:
    """A lone table is offered as a replacement. From here on, only the user changes that."""
    sheets = list(layout.draft.sheets)
    upload.into = sheets[0] if len(sheets) == 1 and not layout.register else ""
    upload.answers.settings |= {
        k: v for k, v in upload.usual_settings.items() if k in layout.lacking
    }


def _joined(study: Study, draft: Draft, table: str) -> Draft:
    others = TABLES.keys() - {table}
    problems = [problem for problem in draft.problems if problem.table == table]
    if table not in draft.sheets:
        problems.append(Problem(_("none of the files is read as this table."), table))
    sheets = {name: Sheet(rows) for name, rows in study.stored().items()}
    return Draft(
        sheets | {name: sheet for name, sheet in draft.sheets.items() if name == table},
        problems,
        [notice for notice in draft.notices if notice.table not in others],
    )


def _decimal_mark(upload: Upload, digits: str) -> None:
    if not digits:
        return
    mark, other = (",", ".") if "," in digits else (".", ",")
    options = {
        other: _("{number}: the mark separates thousands", number=digits.replace(mark, "")),
        mark: _("{number}: the mark is a decimal one", number=digits + "0"),
    }
    key = f"{upload.key}-mark-{digits}"

    def keep() -> None:
        upload.answers.decimal_mark = st.session_state[key]

    label = plain(_("What does {text} mean in this file?", text=quoted(digits)))
    chosen = next((n for n, m in enumerate(options) if m == upload.answers.decimal_mark), None)
    st.radio(label, list(options), chosen, options.__getitem__, key=key, on_change=keep)


def _way_in(workspace: Workspace, upload: Upload, layout: Layout, study: Study | None) -> None:
    if study and not upload.into:
        _yearly_loss(study, layout)
    with st.container(horizontal=True, vertical_alignment="center"):
        for key in layout.lacking:
            with st.container(width=190):
                _setting_field(upload, key)
        _destination(upload)
        # It stays enabled beside an empty field, or the click that leaves the field would be lost.
        label = _("Replace the table") if upload.into else _("Open the study")
        waiting = layout.questions and not any(q.sheet or q.choices for q in layout.questions)
        pressed = st.button(label, type="primary", disabled=not (study or waiting))
    if not pressed:
        return
    if not study or layout.unanswered():
        st.warning(_("First fill in the empty fields."))
    elif upload.into:
        widgets.act(workspace, study.stored)
    else:
        upload.remember(workspace.visitor)
        study = study if isinstance(upload.source, Draft) else remembering(study, upload.answers)
        workspace.open(study_of(study.with_settings(name=study.name).stored()), touched=True)
        st.session_state["arriving"] = True
        st.rerun()


def _setting_field(upload: Upload, key: str) -> None:
    column, settings = SETTINGS[key], upload.answers.settings

    def changed(text: str) -> None:
        upload.typed[key] = text
        settings.pop(key, None)
        with suppress(CellError):
            if understood(text, column, Context()):
                settings[key] = unambiguous(text, column, Context())

    text = upload.typed.get(key, settings.get(key, ""))
    example = _("such as {example}", example=_EXAMPLES[key])
    figure_field(column, text, f"{upload.key}-{key}", changed, Context(), placeholder=example)


def _yearly_loss(study: Study, layout: Layout) -> None:
    """A register's arithmetic has given it already, unless installed measures change it."""
    if not layout.register or study.model.calendar.installed.any():
        ours = formats.money(baseline_of(study).expected_annual_damage, study.currency)
        sentence = (
            _("With what is installed, the expected loss is {amount} a year.", amount=ours)
            if layout.register
            else _("{name}: the expected loss is {amount} a year.", name=study.name, amount=ours)
        )
        st.markdown(f"**{plain(sentence)}**")
    widgets.first_warnings(study.cautions)


def _destination(upload: Upload) -> None:
    if isinstance(upload.source, Draft):
        found = set(upload.source.sheets)
    else:
        found = set(locate_tables(upload.source, upload.answers).taken_for.values())
    options = {"": _("Open as a new study")} | {
        name: _("Replace only {table} in the open study", table=quoted(_(table.label)))
        for name, table in TABLES.items()
        if name in found - {MEMORY} or name == upload.into
    }
    key = f"{upload.key}-into-{list(options)}"

    def keep() -> None:
        upload.into = st.session_state[key]

    if len(options) > 1:
        chosen = list(options).index(upload.into or "")
        st.selectbox(
            _("What to do"),
            list(options),
            chosen,
            options.__getitem__,
            key=key,
            on_change=keep,
            width=380,
        )
