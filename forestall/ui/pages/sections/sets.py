"""The best set beside the user's own, the reasons for it, and what other budgets would buy."""

from functools import partial

import streamlit as st

from forestall.analysis import optimum
from forestall.analysis.evaluation import change_by_scenario
from forestall.analysis.explanations import overlap_of
from forestall.analysis.optimum import Optimum
from forestall.analysis.portfolio import appraise_portfolio, beside_user_sets, scheduled_picks
from forestall.analysis.safety.lives import life_savers
from forestall.analysis.safety.verdict import safety_of
from forestall.base import formats
from forestall.base.columns import name_of
from forestall.base.i18n import _
from forestall.base.problems import InfeasibleError
from forestall.charts import portfolio as charts
from forestall.charts.appraisal import before_and_after, cumulative_npu
from forestall.study.edits.rows import with_alternative, with_picks, without
from forestall.study.edits.typed_tables import labels_of
from forestall.ui.components import headline as appraisal
from forestall.ui.components import kept_inputs, naming, solving, widgets
from forestall.ui.components.entry.settings import setting
from forestall.ui.components.exports import export_buttons
from forestall.ui.components.tables import result_table
from forestall.ui.components.verdict import show_verdict
from forestall.ui.pages.sections.plan import plan
from forestall.ui.session.workspace import Workspace
from forestall.views import portfolio as views
from forestall.views.appraisal import cash_flow_table, change_table, sets_table


def _best(workspace: Workspace) -> Optimum | None:
    with st.container():
        try:
            return solving.best(workspace)
        except InfeasibleError as error:
            widgets.errors(error.problems)
    return None


def best_set(workspace: Workspace) -> None:
    study = workspace.study
    if (best := _best(workspace)) is None:
        return
    widgets.answer(views.recommendation(study, best))
    show_verdict(best.safety)
    if best.overlap.members and study.is_plan:
        plan(workspace, best)
    elif best.overlap.members:
        widgets.chart(charts.contributions(best.overlap, study.currency))
    result_table(views.members_table(best.overlap, study.currency))
    _left_out(workspace, best)
    if best.overlap.members:
        with st.expander(_("Cash flow, and damage before and after")):
            appraisal.portfolio_figures(study, best.portfolio)
            changes = change_by_scenario(study, study.choose(best.portfolio.starts))
            widgets.chart(before_and_after(changes, study.currency))
            result_table(change_table(changes, study.currency))
            result_table(cash_flow_table(best.portfolio, study.currency))


def own_picks(workspace: Workspace) -> None:
    study, best = workspace.study, _best(workspace)
    left, right = st.columns([2, 3])
    with left:
        _ticks(workspace, best)
    sets = beside_user_sets(study, {_("Recommended"): best.portfolio} if best else {})
    picked = workspace.result(scheduled_picks)
    picks = appraise_portfolio(study, picked)
    with right:
        npu = formats.short_money(picks.npu, study.currency)
        widgets.answer(_("Your picks have NPU {npu}.", npu=npu))
        widgets.warnings(picks.warnings)
        if picks.measures:
            show_verdict(safety_of(study, picked, life_savers(study, picked)))
        if series := {n: p.running_total for n, p in list(sets.items())[:9]}:
            widgets.chart(cumulative_npu(series, study.currency))
        _alternatives(workspace, picks.measures)
    appraisal.portfolio_figures(study, picks)
    export_buttons(workspace, picks.starts, None)
    result_table(sets_table(study, sets))
    widgets.cautions(study, "alternatives")
    result_table(views.members_table(overlap_of(study, picked), study.currency))


def _ticks(workspace: Workspace, best: Optimum | None) -> None:
    study = workspace.study
    picked = study.ids_of(study.picks)
    recommended = best.portfolio.measures if best else ()
    priced = study.ids_of(~study.model.incomplete & ~study.model.calendar.installed)
    names = dict(zip(priced, study.names_of(priced), strict=True))
    shown = kept_inputs.searched(workspace, "picks", names, 30)

    def toggle(measure: str) -> None:
        now = set(workspace.study.ids_of(workspace.study.picks))
        widgets.commit(workspace, with_picks(workspace.study.stored(), now ^ {measure}))

    with st.container(gap="xxsmall"):
        for measure, name in shown.items():
            st.checkbox(
                widgets.plain(name) + (" ★" if measure in recommended else ""),
                measure in picked,
                widgets.widget_key(workspace, "pick", measure, measure in picked),
                on_change=widgets.in_language(partial(toggle, measure)),
            )
    st.caption(_("★ marks the recommended measures."))
    if best and st.button(_("Pick the recommended set")):
        widgets.act(workspace, lambda: with_picks(study.stored(), recommended))


def _alternatives(workspace: Workspace, picked: tuple[str, ...]) -> None:
    study = workspace.study
    slot, taken = "alternative name", [name_of(row) for row in study.tables["alternatives"]]
    name = naming.field(workspace, slot, _("Name for these picks"), width=260)
    if naming.save_button(_("Save as an alternative"), name, taken):
        widgets.act(
            workspace,
            partial(with_alternative, study.stored(), name.text, picked),
            name.report(taken),
            then=partial(kept_inputs.forget, workspace, slot),
        )
    if saved := labels_of(study, "alternatives"):
        with st.container(horizontal=True, vertical_alignment="bottom"):
            key = kept_inputs.choice(
                workspace, "alternative", _("Saved alternative"), saved, width=260
            )
            if st.button(_("Pick it")):
                measures = next(one.measures for one in study.alternatives if one.id == key)
                widgets.act(workspace, lambda: with_picks(study.stored(), measures))
            if st.button(_("Delete")):
                widgets.act(workspace, lambda: without(study.stored(), "alternatives", {key}))


def _left_out(workspace: Workspace, best: Optimum) -> None:
    study, names = workspace.study, {entry.id: entry.name for entry in best.left_out}
    if not names:
        st.info(_("Every measure is in the best set."))
        return
    asked = list(names)
    if study.model.count > optimum.FEW:
        asked = kept_inputs.several(
            workspace, "force", _("Try forcing these in"), names, asked[:1], 10
        )
    label = _("Solving again with each measure")
    given = (best.portfolio.starts, tuple(asked))
    forced = solving.in_steps(workspace, label, optimum.forcing, *given)
    result_table(views.left_out_table(study, best.left_out, forced or {}))


def frontier(workspace: Workspace) -> None:
    study, keys = workspace.study, ("objective", "min_score", "annual_budget")
    for place, key in zip(st.columns(len(keys)), keys, strict=True):
        with place:
            setting(workspace, key, "page")
    points = solving.in_steps(workspace, _("Solving for each budget"), optimum.budget_frontier)
    if points is None:
        return
    widgets.answer(views.frontier_sentence(points, study.currency))
    widgets.chart(charts.frontier(study, points, score=False))
    result_table(views.frontier_table(study, points))
