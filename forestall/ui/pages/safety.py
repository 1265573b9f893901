"""The verdict on lives, and what it rests on."""

from functools import partial

import streamlit as st

from forestall.analysis.risk import Risk, risk
from forestall.analysis.whatif.loss_distribution import frequencies_needed
from forestall.base.i18n import _
from forestall.charts.hazards import individual_risk
from forestall.charts.risk_curves import life_test, risk_curves
from forestall.library.presets import with_value_of_life
from forestall.study.schema.whatif import PLOTS
from forestall.ui.components import kept_inputs, navigation, solving, widgets
from forestall.ui.components.entry.editor import table_editor
from forestall.ui.components.entry.published import published_cells
from forestall.ui.components.entry.settings import setting
from forestall.ui.components.tables import result_table
from forestall.ui.components.verdict import offer_safe_set, show_verdict
from forestall.ui.session.workspace import Workspace
from forestall.views.safety import life_safety as views
from forestall.views.safety.hazards import individual_table, loads_table


def show(workspace: Workspace) -> None:
    if not navigation.has_scenarios(workspace.study):
        return
    heading, measures, best = solving.chosen_set(workspace)
    found = workspace.result(risk, measures)
    with heading:
        widgets.answer(views.deaths_sentence(found))
        st.caption(_("This page uses the stated frequencies, whatever the basis."))
    show_verdict(found.safety, most=12)
    if best and workspace.study.measures:
        offer_safe_set(workspace, best)
    if found.before.expected_fatalities is None:
        return
    has_people = not workspace.study.model.losses.lines.is_money.all()
    sections = {
        **({"lives": (_("The life test"), _lives)} if has_people else {}),
        "curves": (_("Risk curves"), _curves),
        **({"places": (_("Individual risk"), _places)} if workspace.study.hazards else {}),
    }
    _section, draw = kept_inputs.open_section(workspace, "safety", sections)
    draw(workspace, found)


def _curves(workspace: Workspace, found: Risk) -> None:
    currency = workspace.study.currency
    if reason := frequencies_needed(workspace.study):
        st.info(widgets.plain(reason))
    plots = [plot for plot in PLOTS if found.before.points(plot) or found.after.points(plot)]
    tables = [views.curve_table(found, plot, currency) for plot in plots]
    for place, plot, table in zip(st.columns(len(plots) or 1), plots, tables, strict=False):
        with place:
            widgets.chart(risk_curves(found, plot, currency))
            widgets.caption(table.note)
    for table in (views.criteria_table(found), views.shares_table(found)):
        result_table(table)
    with st.expander(_("The curves as tables")):
        for table in tables:
            result_table(table)
    table_editor(workspace, "criteria")


def _lives(workspace: Workspace, found: Risk) -> None:
    study = workspace.study
    value, factor, link = st.columns([1, 1, 2], vertical_alignment="bottom")
    with value:
        setting(workspace, "value_of_life", "page")
    with factor:
        setting(workspace, "disproportion", "page")
    with link:
        if chosen := published_cells(workspace, "value of life", ["value_of_life"]):
            widgets.act(workspace, partial(with_value_of_life, study, *chosen))
    if chart := life_test(found.measures, study.currency):
        widgets.chart(chart)
    if not any(saver.lives_saved_per_year or saver.untested for saver in found.measures):
        st.info(_("No measure changes the expected deaths."))
    result_table(views.lives_table(found.measures, study.currency))
    result_table(views.lives_table(found.left_out, study.currency, on_top=True))


def _places(workspace: Workspace, found: Risk) -> None:
    widgets.cautions(workspace.study, "hazards")
    if found.places:
        widgets.chart(individual_risk(found.places))
    else:
        st.info(_("Individual risk needs a hazard, and a place with people exposed to it."))
    result_table(individual_table(found.places))
    result_table(loads_table(found.loads))
