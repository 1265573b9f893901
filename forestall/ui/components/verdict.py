"""The safety verdict on a set, with the button that adopts a safe one."""

from functools import partial

import streamlit as st

from forestall.analysis import optimum, targets
from forestall.analysis.optimum import SIDE_LIMIT, Optimum
from forestall.analysis.safety.lives import lacks_value_of_life
from forestall.analysis.safety.verdict import Safety
from forestall.base.i18n import _
from forestall.base.problems import StudyError
from forestall.study.edits.rows import with_setting
from forestall.study.study import Study
from forestall.ui.components import widgets
from forestall.ui.session.workspace import Workspace
from forestall.views.safety.life_safety import safe_set_sentence, verdict_sentences
from forestall.views.targets import way_under_limits_sentence


def show_verdict(safety: Safety, most: int = 2) -> None:
    verdict, *findings = verdict_sentences(safety, most)
    text = f"**{widgets.plain(verdict)}** {widgets.plain(' '.join(findings))}"
    if safety.ok is False:
        st.error(text, icon=":material/report:")
    elif safety.ok:
        st.success(text, icon=":material/health_and_safety:")
    elif safety.fatalities_after == 0 and not findings:
        widgets.caption(verdict)
    else:
        st.warning(text, icon=":material/help:")


def _safest(study: Study) -> Optimum | str:
    """The safest set, or why there is none."""
    if lacks_value_of_life(study):
        return _("To see the best set with lives weighed, give a value of life on the Safety page.")
    try:
        return optimum.safest(study, time_limit=SIDE_LIMIT)
    except StudyError as error:
        return str(error)


def offer_safe_set(workspace: Workspace, best: Optimum) -> None:
    if best.safety.ok is not False or best.objective == "safety":
        return
    study, safest = workspace.study, workspace.result(_safest)
    text, button = st.columns([5, 1], vertical_alignment="center")
    if isinstance(safest, str):
        text.write(widgets.plain(safest))
    else:
        text.write(widgets.plain(safe_set_sentence(study, best, safest)))
        if button.button(_("Adopt this set"), type="primary"):
            widgets.act(workspace, partial(with_setting, study.stored(), "objective", "safety"))
    _offer_cheapest_set(workspace, best.safety, said=safest)


def _cheapest(study: Study) -> Optimum | str:
    """The cheapest set under the limits, or why there is none."""
    try:
        return targets.cheapest(study)
    except StudyError as error:
        return str(error)


def _offer_cheapest_set(workspace: Workspace, safety: Safety, said: Optimum | str) -> None:
    """Where a limit is breached: the cheapest set that meets it, unless that was just `said`."""
    study = workspace.study
    if not safety.breaches:
        return
    found = workspace.result(_cheapest)
    if isinstance(found, str):
        if found != said:
            st.write(widgets.plain(found))
        return
    text, button = st.columns([5, 1], vertical_alignment="center")
    text.write(widgets.plain(way_under_limits_sentence(study, found)))
    if button.button(_("Adopt the cheapest")):
        widgets.act(workspace, partial(with_setting, study.stored(), "objective", "cheapest"))
