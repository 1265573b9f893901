"""What can go wrong, and what it costs."""

import streamlit as st

from forestall.analysis.evaluation import Baseline, baseline_of
from forestall.base import formats
from forestall.base.i18n import N_, _
from forestall.base.problems import quoted
from forestall.charts.appraisal import damage_by_component
from forestall.study.schema.hazards import HAZARD_TABLES
from forestall.ui.components import headline as appraisal
from forestall.ui.components import kept_inputs, navigation, widgets
from forestall.ui.components.curves import offer_curves
from forestall.ui.components.entry.editor import table_editor
from forestall.ui.components.entry.forms import Form, row_form
from forestall.ui.components.tables import result_table
from forestall.ui.pages.sections import calculators, presets
from forestall.ui.pages.sections.hazards import hazards
from forestall.ui.session.workspace import Workspace
from forestall.views.appraisal import basis_caution, damage_table, event_tree_table
from forestall.views.arithmetic import baseline_steps
from forestall.views.assumptions import notes_table

_FORM = Form(
    table="scenarios",
    shown={"name": 8, "frequency": 4, "fatalities": 3, "injured": 3, "affected": 3},
    child_table="damage",
    link="scenario",
    child_shown={"component": 5, "item": 5, "amount": 4, "quantity": 3, "unit_cost": 4, "share": 3},
    new_child={"component": "assets"},
    new_label=N_("New scenario"),
    children_label=N_("What one event costs. Give an amount, or a quantity and a unit cost."),
    add_label=N_("Add a line"),
)


def show(workspace: Workspace) -> None:
    study = workspace.study
    parts = {
        **({"results": (_("Damage"), _damage)} if study.scenarios else {}),
        "form": (_("Add or edit"), _form),
        "calculators": (_("Work out the damage"), _working_out),
        **({"hazards": (_("Hazards"), hazards)} if study.hazards or study.places else {}),
        "tables": (_("Tables"), _tables),
    }
    section, draw = kept_inputs.open_section(workspace, "risks", parts)
    if section in ("results", "tables"):
        widgets.cautions(study, "scenarios", "damage")
    with st.container():
        offer_curves(workspace)
    with st.container(key=f"risks-{section}"):
        draw(workspace)


def _damage(workspace: Workspace) -> None:
    study, baseline = workspace.study, workspace.result(baseline_of)
    _answer(workspace, baseline)
    if baseline.expected_annual_damage:
        widgets.chart(damage_by_component(baseline, study.currency))
    result_table(damage_table(study, baseline))
    if any(scenario.parent for scenario in study.scenarios):
        result_table(event_tree_table(study, baseline))
    with st.expander(_("Where the figures came from")):
        result_table(notes_table(study), titled=False)


def _form(workspace: Workspace) -> None:
    study, baseline = workspace.study, workspace.result(baseline_of)
    with st.container():
        _answer(workspace, baseline)
    row_form(workspace, _FORM)
    st.caption(
        _(
            "Not sure? Type a range, such as 1/500 to 1/50. Under More: a return period, a parent "
            "for a branch, and a curve."
        )
    )
    if baseline.scenarios:
        navigation.link("measures", _("Next: measures"))
        result_table(damage_table(study, baseline))


def _working_out(workspace: Workspace) -> None:
    with st.expander(_("From tariffs and quantities")):
        presets.tariffs(workspace)
        presets.damage_line(workspace)
    calculators.show(workspace)


def _tables(workspace: Workspace) -> None:
    for table in ("scenarios", "damage"):
        table_editor(workspace, table)
    is_open, keeping = kept_inputs.remembered(workspace, "hazard tables", False)
    if not workspace.study.hazards and st.toggle(_("Hazard tables"), is_open, **keeping):
        for schema in HAZARD_TABLES:
            table_editor(workspace, schema.name)


def _answer(workspace: Workspace, baseline: Baseline) -> None:
    study = workspace.study
    if not baseline.scenarios:
        widgets.answer(_("What can go wrong? Describe one accident at a time."))
        return
    sentence = _(
        "Accidents are expected to cost {total} a year. The largest part is {name}.",
        total=formats.short_money(baseline.expected_annual_damage, study.currency),
        name=quoted(baseline.ranked[0].name),
    )
    widgets.answer(sentence)
    with st.container(horizontal=True, vertical_alignment="center"):
        with st.popover(_("Arithmetic"), type="tertiary"):
            widgets.steps(baseline_steps(baseline))
        appraisal.assumptions(study)
    widgets.warnings([basis_caution(study, None)])
