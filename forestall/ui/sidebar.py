"""The sidebar: the study, its settings and the language."""

from functools import partial

import streamlit as st
from babel import Locale

from forestall.analysis.result import assumptions_of
from forestall.base import i18n
from forestall.base.formats import shortened
from forestall.base.i18n import _
from forestall.files.opening import example
from forestall.library import presets
from forestall.study.schema.settings import SETTINGS
from forestall.ui.components import kept_inputs, widgets
from forestall.ui.components.entry.editor import table_editor
from forestall.ui.components.entry.forms import is_editing
from forestall.ui.components.entry.settings import budgets, setting
from forestall.ui.session.saved import examples
from forestall.ui.session.workspace import Workspace
from forestall.ui.studies import study_buttons
from forestall.views.appraisal import rate_phrase

_ALWAYS_SHOWN = ("discount_rate", "years", "budget", "carry_over")
_HALF_WIDTH = 14
"""The letters of a label that fit in half of the sidebar."""


def sidebar(workspace: Workspace) -> None:
    with st.sidebar:
        st.subheader(widgets.plain(shortened(workspace.study.name, 60)), anchor=False)
        study_buttons(workspace)
        is_narrow = len(_(SETTINGS["discount_rate"].label)) <= _HALF_WIDTH
        places = st.columns(2) if is_narrow else (st.container(), st.container())
        for key, place in zip(("discount_rate", "years"), places, strict=True):
            with place:
                setting(workspace, key)
        if workspace.study.discount:
            rates = rate_phrase(assumptions_of(workspace.study))
            widgets.caption(_("Schedule in use: {rates}", rates=rates))
        budgets(workspace)
        with st.expander(_("More settings")):
            for key in (key for key in SETTINGS if key not in _ALWAYS_SHOWN):
                setting(workspace, key, "more")
        if st.button(_("Rate presets and schedule"), type="tertiary", icon=":material/percent:"):
            st.dialog(_("Discount rates"), width="medium", on_dismiss="rerun")(
                widgets.in_language(_rates)
            )(workspace)
        _language(workspace)


def _switch_language(workspace: Workspace) -> None:
    """An example that nobody has begun to change follows the language too."""
    before = {one.fingerprint: name for name, one in examples(workspace.language).items()}
    workspace.switch_language(st.session_state["language"])
    name = before.get(workspace.study.fingerprint)
    if name and not (workspace.history or workspace.drafts or is_editing(workspace)):
        with i18n.using(workspace.language):
            workspace.show(example(name))


def _rates(workspace: Workspace) -> None:
    known = presets.presets("rates")
    labels = {n: f"{_(p['name'])} ({presets.citation(p)})" for n, p in enumerate(known)}
    chosen = kept_inputs.choice(workspace, "rate preset", _("Preset"), labels)
    if st.button(_("Use this preset")):
        widgets.act(workspace, lambda: presets.with_rates(workspace.study, known[chosen]))
    table_editor(workspace, "discount")


def _language(workspace: Workspace) -> None:
    if len(i18n.LANGUAGES) > 1:
        st.segmented_control(
            _("Language"),
            i18n.LANGUAGES,
            default=workspace.language,
            required=True,
            format_func=lambda code: str(Locale(code).language_name).capitalize(),
            key="language",
            on_change=partial(_switch_language, workspace),
            label_visibility="collapsed",
        )
