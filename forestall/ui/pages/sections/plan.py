"""A plan over years: its timeline, its money, and what moving a measure would cost."""

from functools import partial

import streamlit as st

from forestall.analysis.optimum import Move, Optimum, moving
from forestall.base.i18n import _
from forestall.base.problems import quoted
from forestall.charts import plan as charts
from forestall.study.edits.budgets import fixed_start, with_fixed_start, with_free_start
from forestall.study.selection import Start, Starts
from forestall.study.study import Study, study_of
from forestall.ui.components import kept_inputs, widgets
from forestall.ui.components.tables import result_table
from forestall.ui.session.workspace import Workspace
from forestall.views import plan as views


def plan(workspace: Workspace, best: Optimum) -> None:
    study, portfolio = workspace.study, best.portfolio
    widgets.chart(charts.timeline(study, portfolio, best.schedule))
    widgets.caption(views.planning_gain_sentence(study, best))
    if len(study.yearly_budgets) > 1:
        with st.container(border=True):
            _move(workspace, best)
    left, right = st.columns(2)
    with left:
        widgets.chart(charts.spending(study, portfolio))
    with right:
        widgets.chart(charts.damage_steps(study, portfolio))
    result_table(views.request_table(study, portfolio, best.schedule))
    result_table(views.waiting_table(study, best.schedule))


def _move(workspace: Workspace, best: Optimum) -> None:
    study, names = workspace.study, {one.id: one.name for one in best.schedule}
    with st.container(horizontal=True):
        measure = kept_inputs.choice(workspace, "move", _("Move a measure"), names, width=380)
        now = next(one.start for one in best.schedule if one.id == measure)
        others = (year for year in range(1, len(study.yearly_budgets) + 1) if year != now)
        years = {0: _("Choose a year")} | {year: study.year_name(year) for year in others}
        year = kept_inputs.choice(workspace, f"move {measure}", _("Start in"), years, width=180)
    _kept(workspace, measure, names[measure])
    if not year:
        return
    with st.spinner(_("Finding the best set")):
        move = workspace.result(_moving, best.portfolio.starts, Start(measure, year))
    st.write(widgets.plain(" ".join(views.move_sentences(study, best.portfolio, move))))
    if not move.replanned:
        return
    stated = next(one for one in study.measures if one.id == measure)
    if (stated.earliest_year or stated.latest_year) and not fixed_start(study, measure):
        st.caption(_("Keeping it there replaces the earliest and latest years that you gave it."))
    keep = _("It becomes required, with that year as its earliest and its latest.")
    if st.button(_("Keep it there"), help=keep):
        widgets.act(
            workspace,
            partial(with_fixed_start, study, Start(measure, year)),
            then=partial(kept_inputs.reset, workspace, "move", measure),  # The order may change.
        )


def _moving(study: Study, starts: Starts, moved: Start) -> Move:
    """A new move takes the place of the last, so the last one's rule does not hold it back."""
    if fixed_start(study, moved.id):
        study = study_of(with_free_start(study, moved.id))
    return moving(study, starts, moved)


def _kept(workspace: Workspace, measure: str, name: str) -> None:
    study = workspace.study
    if not (year := fixed_start(study, measure)):
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        text = _("{name} is kept in {year}.", name=quoted(name), year=study.year_name(year))
        st.markdown(widgets.plain(text), width="content")
        free = _("It is no longer required, and has no earliest or latest year.")
        if st.button(_("Let the plan choose"), help=free):
            widgets.act(workspace, partial(with_free_start, study, measure))
