"""The answer on one screen: what to buy and when, whether it is safe, and how sure."""

from functools import partial

import streamlit as st

from forestall.analysis.optimum import Optimum
from forestall.analysis.portfolio import appraise_measures
from forestall.analysis.safety.verdict import Safety, safety_of
from forestall.analysis.whatif.assurance import assurance_of
from forestall.analysis.whatif.means import advice_at_means
from forestall.base.i18n import _
from forestall.base.problems import InfeasibleError
from forestall.charts.appraisal import npu_ranking
from forestall.study.memory import without_doubts
from forestall.study.selection import Starts
from forestall.study.study import Study
from forestall.ui.components import headline, navigation, solving, widgets
from forestall.ui.components.curves import offer_curves
from forestall.ui.components.exports import export_buttons
from forestall.ui.components.tables import result_table
from forestall.ui.components.verdict import offer_safe_set, show_verdict
from forestall.ui.session.workspace import Workspace
from forestall.views import appraisal, arithmetic, decision, portfolio


def show(workspace: Workspace) -> None:
    study = workspace.study
    if not navigation.has_measures(study):
        if study.scenarios:
            _breach_today(workspace)
            export_buttons(workspace, (), None)
        return
    try:
        best = solving.best(workspace)
    except InfeasibleError as error:
        widgets.errors(error.problems)
        navigation.link("measures", _("Objective and limits"), "frontier")
        navigation.link(
            "measures", _("Prerequisites, exclusions and status are set on each measure"), "form"
        )
        return
    starts = best.portfolio.starts
    at_means = workspace.result(_at_means, starts)
    widgets.first_warnings([*decision.undermining(study, best.portfolio, best), at_means])
    with st.container():
        if study.doubts:
            checked = partial(widgets.commit, workspace, without_doubts(study.stored()))
            label = _("I have checked how the file was read")
            st.button(
                label,
                on_click=widgets.in_language(checked),
                type="tertiary",
                icon=":material/check:",
            )
        offer_curves(workspace)
    st.subheader(widgets.plain(portfolio.recommendation(study, best)), anchor=False)
    with st.container(gap="xsmall"):
        if starts:
            st.write(widgets.plain(appraisal.worth_sentence(best.portfolio, study.currency)))
        show_verdict(best.safety)
        offer_safe_set(workspace, best)
    with st.container(gap="xsmall"):
        _purchases(workspace, best)
    export_buttons(workspace, starts, best)
    with st.container(horizontal=True):
        navigation.link("measures", _("The plan, and why the others are out"), "best")
        if starts:
            with st.popover(_("Arithmetic"), type="tertiary"):
                widgets.steps(arithmetic.all_steps(study, best.portfolio))
    headline.assumptions(study, portfolio.proof_sentence(study, best))


def _breach_today(workspace: Workspace) -> None:
    """A limit on risk to life can be broken before any measure is listed."""
    safety = workspace.result(_safety_today)
    if safety.breaches:
        show_verdict(safety)


def _safety_today(study: Study) -> Safety:
    return safety_of(study, study.model.calendar.empty_plan(), ())


def _at_means(study: Study, starts: Starts) -> str:
    return advice_at_means(study, study.choose(starts))


def _purchases(workspace: Workspace, best: Optimum) -> None:
    study, found = workspace.study, best.portfolio
    sure = workspace.result(assurance_of, found.starts)
    result_table(
        decision.purchases_table(study, found, best.overlap, sure), titled=False, bare=True
    )
    if not found.measures and not study.model.incomplete.all():
        widgets.chart(npu_ranking(workspace.result(appraise_measures), study.currency))
    if sureness := decision.sureness_sentence(found, sure, study.currency):
        st.markdown(f"**{_('How sure.')}** {widgets.plain(sureness)}")
    following = decision.more_money_sentence(study, best), decision.quotes_sentence(study, best)
    if any(following):
        st.markdown(f"**{_('What next.')}** {widgets.plain(' '.join(following))}")
