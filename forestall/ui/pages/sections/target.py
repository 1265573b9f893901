"""A target for the protection score, answered with the cheapest set that reaches it."""

from dataclasses import replace

import streamlit as st

from forestall.analysis.targets import WayToScore, way_to_score
from forestall.base.columns import Tables
from forestall.base.i18n import _
from forestall.base.problems import StudyError
from forestall.study.edits.rows import with_setting
from forestall.study.schema.settings import SETTINGS
from forestall.study.study import Study
from forestall.ui.components import kept_inputs, widgets
from forestall.ui.session.workspace import Workspace
from forestall.views.targets import way_to_score_sentence


def score_target(workspace: Workspace) -> None:
    """Asking changes nothing in the study. Adopting sets its objective and least score."""
    study = workspace.study
    explanation = _("Type a score, such as 40%, to see the cheapest way to reach it.")
    column = replace(SETTINGS["min_score"], label=_("Target score"), help=explanation)
    field, answer, button = st.columns([1, 4, 1], vertical_alignment="center")
    with field:
        typed = kept_inputs.figures(workspace, "score target", [column], across=1)
    target = (typed or {}).get(column.name)
    if target is None:
        answer.caption(explanation)
        return
    way = workspace.result(_way, target)
    if isinstance(way, str):
        answer.write(widgets.plain(way))
        return
    answer.write(widgets.plain(way_to_score_sentence(study, way)))

    def adopted() -> Tables:
        return with_setting(
            with_setting(study.stored(), "min_score", target), "objective", "cheapest"
        )

    is_adopted = (study.settings.objective, study.settings.min_score) == ("cheapest", target)
    is_on_offer = way.is_reached and way.best.portfolio.measures and not is_adopted
    if is_on_offer and button.button(_("Adopt the cheapest")):
        widgets.act(workspace, adopted)


def _way(study: Study, target: float) -> WayToScore | str:
    """The way to the target, or why the study's other rules allow none."""
    try:
        return way_to_score(study, target)
    except StudyError as error:
        return str(error)
