"""What could be done, and which of it pays."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import streamlit as st

from forestall.analysis.portfolio import (
    MeasureAppraisal,
    appraise_measures,
    appraise_portfolio,
    running_totals,
)
from forestall.base.i18n import N_, _
from forestall.charts.appraisal import cumulative_npu, npu_ranking
from forestall.ui.components import headline as appraisal
from forestall.ui.components import kept_inputs, navigation, widgets
from forestall.ui.components.entry.editor import table_editor
from forestall.ui.components.entry.forms import Form, row_form
from forestall.ui.components.tables import result_table
from forestall.ui.pages.sections import sets
from forestall.ui.session.workspace import Workspace
from forestall.views.appraisal import (
    basis_caution,
    cash_flow_table,
    measures_table,
    ranked,
    ranking_sentence,
)

_FOR_ENTRY = ("form", "physical", "tables")
_FORM = Form(
    table="measures",
    shown={"name": 9, "capital_cost": 4, "annual_cost": 4, "lifetime": 3, "reliability": 3},
    child_table="effects",
    link="measure",
    child_shown={"scenario": 9, "target": 5, "reduction": 4, "after": 4},
    new_child={"target": "damage"},
    new_label=N_("New measure"),
    children_label=N_("What it changes."),
    add_label=N_("Add an effect"),
)
_WHERE_PEOPLE_ARE = replace(
    _FORM,
    new_child={},
    children_label=N_(
        "What it changes. Does it protect people? Then its target is Frequency or Damage. If it "
        "does not, as insurance does not, choose Money only, or one component such as Assets."
    ),
)
_PHYSICAL = replace(
    _FORM,
    child_table="changes",
    child_shown={"hazard": 6, "input": 7, "value": 3, "factor": 3, "add": 3},
    new_child={},
    children_label=N_("What it changes in a hazard. Give a new value, a factor or an addition."),
    add_label=N_("Add a change"),
)


def show(workspace: Workspace) -> None:
    study = workspace.study
    if not navigation.has_scenarios(study):
        return
    is_on_offer = not study.model.calendar.installed.all()
    parts: dict[str, tuple[str, Callable[[Workspace], None]]] = {
        "results": (_("Compared"), _compared),
        "form": (_("Add or edit"), _usual_form),
        **(
            {"physical": (_("Physical changes"), partial(_form, _PHYSICAL))}
            if study.hazards
            else {}
        ),
        "best": (_("The plan") if study.is_plan else _("Best set"), sets.best_set),
        "own": (_("Your picks"), sets.own_picks),
        "frontier": (_("Other budgets and limits"), sets.frontier),
        "tables": (_("Tables"), _tables),
    }
    parts = {key: part for key, part in parts.items() if is_on_offer or key in _FOR_ENTRY}
    section, draw = kept_inputs.open_section(workspace, "measures", parts)
    if section in ("results", "tables"):
        widgets.cautions(study, "measures", "effects")
    with st.container(key=f"measures-{section}"):
        draw(workspace)
    appraisal.assumptions(study)


def _usual_form(workspace: Workspace) -> None:
    _form(
        _FORM if workspace.study.model.losses.lines.is_money.all() else _WHERE_PEOPLE_ARE, workspace
    )


def _form(form: Form, workspace: Workspace) -> None:
    study = workspace.study
    if not study.measures:
        widgets.answer(_("What could you do about it? Describe one measure at a time."))
    _answer(workspace)
    row_form(workspace, form)
    if study.measures:
        navigation.link("decision", _("Next: the decision"))
        result_table(measures_table(study, workspace.result(appraise_measures)))


def _answer(workspace: Workspace) -> list[MeasureAppraisal]:
    """Say which measure leads, and return those with a price, the best first."""
    every = ranked(workspace.result(appraise_measures))
    priced = [measure for measure in every if measure.npu_with_required is not None]
    with st.container():
        if every:
            widgets.answer(ranking_sentence(priced, workspace.study.currency))
    return priced


def _tables(workspace: Workspace) -> None:
    _answer(workspace)
    for table in ("measures", "effects"):
        table_editor(workspace, table)
    is_used = bool(workspace.study.payments) or "payments" in workspace.drafts
    with st.expander(_("Prices paid in parts"), is_used):
        table_editor(workspace, "payments")


def _compared(workspace: Workspace) -> None:
    study, appraised = workspace.study, workspace.result(appraise_measures)
    widgets.warnings([basis_caution(study, None)])
    if priced := _answer(workspace):
        widgets.chart(npu_ranking(appraised, study.currency))
    result_table(measures_table(study, appraised))
    if priced:
        with st.expander(_("Year by year")):
            _by_year(workspace, priced)


def _by_year(workspace: Workspace, measures: list[MeasureAppraisal]) -> None:
    study, names = workspace.study, {measure.id: measure.name for measure in measures}
    shown = kept_inputs.several(
        workspace, "by year", _("Measures to plot"), names, list(names)[:1], 8
    )
    if shown:
        widgets.chart(cumulative_npu(running_totals(study, shown), study.currency))
    if len(shown) == 1:
        alone = appraise_portfolio(study, study.choose(shown))
        appraisal.portfolio_figures(study, alone)
        result_table(cash_flow_table(alone, study.currency))
