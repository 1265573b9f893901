"""The sections of the What-if page that vary settings: rates and periods."""

from dataclasses import replace
from functools import partial

import streamlit as st

from forestall.analysis.whatif import rates as studies
from forestall.analysis.whatif.cases import compare_schedules
from forestall.base import formats
from forestall.base.cells import to_stored
from forestall.base.i18n import N_, _
from forestall.base.problems import StudyError
from forestall.charts import rates as charts
from forestall.study.edits.rows import with_setting
from forestall.study.schema.settings import SETTINGS
from forestall.study.selection import Starts
from forestall.ui.components import kept_inputs, solving, widgets
from forestall.ui.components.figures import show_meaning
from forestall.ui.components.tables import result_table
from forestall.ui.session.workspace import Workspace
from forestall.views.whatif import rates as views
from measures.whatif.rates import build_up_rates

_RATE = replace(SETTINGS["discount_rate"], needed=True, help="")
_PARTS = (
    replace(_RATE, name="risk_free", label=N_("Risk-free rate, nominal")),
    replace(_RATE, name="inflation", label=N_("Inflation")),
    replace(_RATE, name="premium", label=N_("Risk premium"), default=0.0, least=0),
)
_MOST_COLUMNS = 11


def _rates_asked(workspace: Workspace) -> tuple[float, ...] | None:
    low, high = (formats.typed(100 * rate) for rate in studies.usual_span(workspace.study))
    label, usual = _("Rates, %"), _("{low} to {high}", low=low, high=high)
    advice = _("A list such as 3, 7, 12, or a range such as 0 to 30.")
    text = kept_inputs.text(workspace, "rates asked", label, usual, help=advice, width=300)
    try:
        asked = studies.rates_typed(workspace.study, text, _MOST_COLUMNS)
    except StudyError as error:
        widgets.errors([f"{error.problems[0].cause} {advice}"])
        return None
    show_meaning("; ".join(formats.percent(rate, 4) for rate in asked))
    return asked


def _span(asked: tuple[float, ...]) -> tuple[float, float]:
    """A single rate is shown with a point on either side."""
    margin = 0.01 * (min(asked) == max(asked))
    return min(asked) - margin, max(asked) + margin


def rates(workspace: Workspace, measures: Starts) -> None:
    study, answer = workspace.study, st.container()
    if (asked := _rates_asked(workspace)) is None:
        return
    span, every = _span(asked), studies.beside_each_measure(study, measures)
    result_table(
        views.curves_table(workspace.result(studies.npu_curves, every, asked), study.currency)
    )
    plot, names = st.container(), dict(enumerate(name for name, _measures in every))
    shown = kept_inputs.several(
        workspace, "rate curves", _("Lines to plot"), names, list(names)[:5], 9
    )
    if shown:
        curves = studies.npu_curves(
            study, tuple(every[n] for n in shown), studies.spaced(*span, 61)
        )
        schedule = study.model.finance.schedule
        with plot:
            own_rate = schedule[0][1] if len(schedule) == 1 else None
            widgets.chart(charts.npu_by_rate(curves, own_rate, study.currency))
        result_table(views.swaps_table(curves.swaps))
    with answer:
        recommended = solving.best(workspace).portfolio.starts
        bands = solving.in_steps(workspace, _("Solving at each rate"), studies.rate_bands, *span)
        if bands is None:
            return
        widgets.answer(views.bands_sentence(bands, recommended))
    widgets.chart(charts.bands(bands, views.band_labels(study, bands, recommended), recommended))
    result_table(views.bands_table(study, bands, recommended))


def periods(workspace: Workspace, measures: Starts) -> None:
    study, answer = workspace.study, st.container()
    if (asked := _rates_asked(workspace)) is None:
        return
    grid = studies.rate_by_period(study, measures, asked)
    with answer:
        widgets.answer(views.grid_sentence(grid))
    widgets.chart(charts.heat_map(grid, study.currency))
    compared = solving.in_steps(workspace, _("Solving at each rate"), compare_schedules, measures)
    if compared is not None:
        table = views.cases_table(study, compared, schedules=True)
        widgets.chart(charts.cases(compared, table.title, study.currency))
        result_table(table)
    result_table(views.grid_table(grid, study.currency))
    with st.container(border=True):
        _rate_builder(workspace)


def _rate_builder(workspace: Workspace) -> None:
    st.markdown(f"**{_('Build a rate')}**")
    given = kept_inputs.figures(workspace, "build a rate", _PARTS)
    widgets.warnings([views.mixing_advice(workspace.study)])
    if given is None:
        return
    labels = N_("Use the nominal rate, {rate}"), N_("Use the real rate, {rate}")
    with st.container(horizontal=True):
        for label, rate in zip(labels, build_up_rates(**given), strict=True):
            if st.button(widgets.plain(_(label, rate=formats.percent(rate, 4)))):
                parts = (
                    f"{_(part.label)}: {formats.percent(given[part.name], 4)}" for part in _PARTS
                )
                value = to_stored(round(rate, 6), _RATE)
                change = partial(
                    with_setting, workspace.study.stored(), "discount_rate", value, "; ".join(parts)
                )
                widgets.act(workspace, change)
