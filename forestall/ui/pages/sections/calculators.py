"""The calculators."""

from functools import partial

import streamlit as st

from forestall.analysis.reach import reach_of
from forestall.base.i18n import _
from forestall.base.problems import StudyError
from forestall.calculators import Calculation, calculate, calculators, field_of
from forestall.calculators.declaration import Calculator
from forestall.charts.hazards import load_by_distance, probability_plot
from forestall.study.edits.rows import with_setting
from forestall.study.schema.settings import SETTINGS
from forestall.ui.components import kept_inputs, widgets
from forestall.ui.components.tables import result_table
from forestall.ui.pages.sections.calculator_form import calculator_form
from forestall.ui.pages.sections.hazard_form import use_in_a_scenario
from forestall.ui.session.workspace import Workspace
from forestall.views.safety import calculators as views
from forestall.views.safety.hazards import zones_table
from forestall.views.table import FigureHeading


def show(workspace: Workspace) -> None:
    titles = {
        one.name: _(one.title)
        for one in sorted(calculators().values(), key=lambda one: _(one.title))
    }
    left, right = st.columns([2, 3], gap="medium")
    with left:
        calculator = calculators()[
            kept_inputs.choice(workspace, "calculator", _("Calculator"), titles)
        ]
        typed, places = calculator_form(workspace, calculator)
    with right:
        widgets.answer(_(calculator.summary))
        try:
            result = calculate(calculator.name, **typed)
        except StudyError as error:
            st.info(_("Correct the inputs to see the result."))
            for problem in error.problems:
                declared = calculator.by_name.get(problem.column or "")
                named = f"{declared.title}: {problem.cause}" if declared else problem.cause
                places.get(problem.column or "", st).error(widgets.plain(named))
        else:
            _result(workspace, calculator, result)
        st.markdown(f"**{_('Method')}**")
        widgets.caption(f"{_(calculator.method)} {views.screening_caution()}")
        with st.expander(_("Inputs and their ranges")):
            result_table(views.inputs_table(calculator), titled=False)


def _result(workspace: Workspace, calculator: Calculator, result: Calculation) -> None:
    outputs = {one.name: one for one in calculator.outputs}
    main = [one for one in outputs.values() if one.main and result.outputs[one.name] is not None]
    if main:
        widgets.headline(
            [
                (FigureHeading(_(o.label)), views.shown_output(o, result.outputs[o.name]), [])
                for o in main[:3]
            ]
        )
    with st.container():
        widgets.warnings(result.warnings)
    key, offered = calculator.fills or ("", ())
    for name in offered:
        label = _(outputs[name].label)
        note = f"{_(calculator.title)}: {label}"
        setting = _(SETTINGS[key].label).lower()
        offer = _("Set {setting} to this: {figure}", setting=setting, figure=label)
        if st.button(widgets.plain(offer)):
            workspace.done = _("Saved in the study's settings.")
            widgets.act(
                workspace,
                partial(with_setting, workspace.study.stored(), key, result.outputs[name], note),
            )
    if points := result.outputs.get("probability_plot"):
        widgets.chart(probability_plot(points))
    if calculator.field:
        _hazard(workspace, calculator, result)
    result_table(views.outputs_table(calculator, result))


def _hazard(workspace: Workspace, calculator: Calculator, result: Calculation) -> None:
    try:
        field = field_of(calculator, result.inputs)[0]
        distance = calculator.metres(result.inputs)
    except StudyError as error:
        widgets.caption(" ".join(problem.cause for problem in error.problems))
        return
    reach = reach_of(field, distance)
    with st.container():
        if reach:
            widgets.chart(load_by_distance(reach, distance))
    with st.container(border=True):
        use_in_a_scenario(workspace, calculator, result, field)
    if reach:
        result_table(zones_table(reach))
