"""The study beside its own named cases, and beside another saved study."""

from dataclasses import replace
from functools import partial

import streamlit as st

from forestall.analysis.comparison import differences
from forestall.analysis.optimum import SIDE_LIMIT, optimize
from forestall.analysis.whatif.cases import compare_cases
from forestall.base.cells import to_stored
from forestall.base.i18n import _
from forestall.base.problems import StudyError
from forestall.charts import rates as charts
from forestall.study.edits.rows import with_case
from forestall.study.schema.settings import BASES, SETTINGS
from forestall.study.selection import Starts
from forestall.ui.components import kept_inputs, naming, solving, widgets
from forestall.ui.components.entry.editor import table_editor
from forestall.ui.components.tables import result_table
from forestall.ui.session.workspace import Workspace, saved_study
from forestall.views.whatif import rates as views
from forestall.views.whatif.comparison import answers_table, differences_table

_CASE_SETTINGS = ("discount_rate", "years", "budget", "damage_growth", "cost_growth")


def show(workspace: Workspace, measures: Starts) -> None:
    with st.container():
        _other_study(workspace)
    _cases(workspace, measures)


def _other_study(workspace: Workspace) -> None:
    saved = workspace.others()
    if not saved:
        st.caption(_("To compare two versions of a study, choose Save a copy and change the copy."))
        return
    options = {"": _("Choose")} | saved
    key = kept_inputs.choice(
        workspace, "other study", _("Compare with a saved study"), options, width=520
    )
    if not key:
        return
    study = workspace.study
    try:
        other = saved_study(key)
        theirs = workspace.kept(other.fingerprint, partial(optimize, other, time_limit=SIDE_LIMIT))
        result_table(answers_table((study, solving.best(workspace)), (other, theirs)))
    except StudyError as error:
        widgets.errors(error.problems)
        return
    result_table(differences_table(list(differences(study, other))))


def _cases(workspace: Workspace, measures: Starts) -> None:
    study = workspace.study
    with st.container():
        compared = solving.in_steps(
            workspace, _("Solving each case"), compare_cases, measures, whole=True
        )
        if compared:
            widgets.answer(views.cases_sentence(compared))
            widgets.chart(charts.cases(compared, _("Cases compared"), study.currency))
            result_table(views.cases_table(study, compared))
        elif compared is not None:
            widgets.answer(_("Save a case, such as a cautious one, to compare it with the study."))
    with st.container(border=True):
        _case_form(workspace)
    table_editor(workspace, "cases")


def _case_form(workspace: Workspace) -> None:
    study = workspace.study
    with st.container(horizontal=True):
        name = naming.field(workspace, "case name", _("Name of the case"), width=300)
        bases = {"": _("As it stands")} | {key: _(label) for key, label in BASES.items()}
        basis = kept_inputs.choice(
            workspace, "case basis", _("Basis in this case"), bases, width=300
        )
    columns = [replace(SETTINGS[key], needed=False, default=None) for key in _CASE_SETTINGS]
    given = kept_inputs.figures(workspace, "case", columns, len(columns))
    st.caption(_("Blank settings stay as in the study. The table below takes any setting."))
    taken = [row.case for row in study.cases]
    if naming.save_button(_("Save the case"), name, taken, type="primary") and given is not None:
        stated = given | {"basis": basis or None}
        changes = {k: to_stored(v, SETTINGS[k]) for k, v in stated.items() if v is not None}
        # The next case starts from a blank form, or it would inherit these settings unseen.
        fields = (f"case {key}" for key in ("name", *stated))
        widgets.act(
            workspace,
            partial(with_case, study.stored(), name.text, changes),
            name.report(taken),
            then=partial(kept_inputs.forget, workspace, *fields),
        )
