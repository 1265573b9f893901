"""Long calculations: kept until their inputs change, and shown with their progress."""

from collections.abc import Callable, Hashable
from contextlib import suppress
from functools import partial
from typing import TypeVar

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from forestall.analysis.optimum import TIME_LIMIT, Optimum, Progress, SearchTimeoutError, optimize
from forestall.analysis.portfolio import user_sets
from forestall.base.i18n import _
from forestall.base.problems import InfeasibleError
from forestall.study.selection import Starts
from forestall.study.study import Study
from forestall.ui.components import background, kept_inputs, widgets
from forestall.ui.session.workspace import Workspace

T = TypeVar("T")
_FIRST_TRY = 1.5
_BEST, _NOTHING = " best", " nothing"
"""Keys for sets. The space keeps them apart from any alternative's id."""


def in_steps(
    workspace: Workspace,
    label: str,
    compute: Callable[..., T],
    *given: Hashable,
    whole: bool = False,
) -> T | None:
    """`compute(study, *given, progress)`. If that takes long: None, and a progress bar meanwhile.

    `whole` says that it also reads what the study keeps aside, such as cases and alternatives.
    """
    study = workspace.study
    key = (study.fingerprint if whole else study.model_key, compute, given)
    if workspace.has(key):
        return workspace.kept(key, lambda: None)
    with st.container():
        work = partial(compute, study, *given)
        found = background.result(workspace, compute.__name__, key, label, work)
    return None if found is None else workspace.keep(key, found)


def best(workspace: Workspace) -> Optimum:
    """The best set found so far. If it is not proven, the search goes on behind the page.

    Raises InfeasibleError, which the page then shows in place of its results.
    """
    study, key = workspace.study, workspace.study.model_key
    with st.container():
        with st.spinner(_("Finding the best set"), show_time=True):
            found = workspace.kept((key, optimize), partial(_first_answer, study))
        if not found.timed_out:
            return found
        seconds = workspace.scratch.get(f"time limit {key}", TIME_LIMIT)
        label = _("Still searching, for a better set or for proof that there is none")
        search = partial(_search, study, seconds)
        inputs = (key, seconds, study.name, study.warnings)
        if (better := background.result(workspace, "best", inputs, label, search)) is None:
            return found
        if not better.timed_out:
            workspace.keep((key, optimize), better)
        elif st.button(_("Search for longer")):
            workspace.scratch[f"time limit {key}"] = 2 * seconds
            st.rerun()
    return better


def _first_answer(study: Study) -> Optimum:
    """The page has nothing to show without a set, so it waits for one that is hard to find."""
    try:
        return optimize(study, time_limit=_FIRST_TRY)
    except SearchTimeoutError:
        return optimize(study)


def _search(study: Study, seconds: float, progress: Progress) -> Optimum:
    """A solver cannot be interrupted, so a short search comes before the long one."""
    with suppress(SearchTimeoutError):
        if not (found := optimize(study, time_limit=seconds / 8)).timed_out:
            return found
    progress(1 / 8)
    return optimize(study, time_limit=seconds)


def chosen_set(workspace: Workspace) -> tuple[DeltaGenerator, Starts, Optimum | None]:
    """Let the user say which set a page is about. The recommended one comes with its proof.

    The first result is the room beside the chooser.
    """
    sets = workspace.result(user_sets) | {_NOTHING: (_("No measures"), ())}
    labels = {key: name for key, (name, _measures) in sets.items()}
    offered = {_BEST: _("Recommended")} | labels
    found = None
    with st.container():
        try:
            found = None if workspace.scratch.get("set") in sets else best(workspace)
        except InfeasibleError as error:
            # Otherwise another set's figures would stand under the word "Recommended".
            offered = labels
            widgets.errors(error.problems)
        beside, chooser = st.columns([3, 1], vertical_alignment="bottom")
    with chooser:
        key = kept_inputs.choice(workspace, "set", _("Set of measures"), offered, width=280)
    return beside, found.portfolio.starts if found else sets[key][1], found
