"""Describe my site: one screen of questions that a manager can answer."""

from functools import partial

import streamlit as st

from forestall.base.columns import Row
from forestall.base.entered import context_of, entered
from forestall.base.i18n import _
from forestall.base.problems import StudyError
from forestall.library.sites.questions import ABOUT_A_MEASURE, SITES
from forestall.library.sites.study import site_study
from forestall.ui.components import kept_inputs, widgets
from forestall.ui.components.entry import fields
from forestall.ui.session.workspace import Workspace

_ACROSS = 5


def site_dialog(workspace: Workspace) -> None:
    st.dialog(_("Describe my site"), width="large")(widgets.in_language(_dialog))(workspace)


def _dialog(workspace: Workspace) -> None:
    kinds = {key: _(site.label) for key, site in SITES.items()}
    kind = kept_inputs.sections(workspace, "site kind", kinds)
    site, answers = SITES[kind], workspace.scratch.setdefault("site answers", Row())
    faults: dict[str, str] = workspace.scratch.setdefault(f"site faults {kind}", {})
    asked = {column.name: column for column in site.questions}
    asked |= {f"{key} {c.name}": c for key in site.measures for c in ABOUT_A_MEASURE}
    context = context_of(answers.get("currency") or "", map(answers.get, asked))

    def keep(key: str, value: object) -> None:
        answers[key] = value
        faults.pop(key, None)

    def ask(key: str) -> None:
        fields.field(
            asked[key],
            answers.get(key),
            fields.options_of(workspace.study, asked[key]),
            widgets.widget_key(workspace, "site", key),
            partial(keep, key),
            context,
            faults.get(key, ""),
        )

    for column, place in zip(site.questions, widgets.slots(_ACROSS), strict=False):
        with place:
            ask(column.name)
    st.caption(
        _(
            "Tick what you have, and give the quotes that you hold. For a measure without a quote, "
            "you get the most that it would be worth paying."
        )
    )
    for (key, name), place in zip(site.measures.items(), widgets.slots(_ACROSS), strict=False):
        with place.container(gap="xxsmall"):
            st.markdown(f"**{widgets.plain(_(name))}**")
            for column in ABOUT_A_MEASURE:
                ask(f"{key} {column.name}")
    widgets.errors([cause for key, cause in faults.items() if key not in asked])
    if st.button(_("Show me the answer"), type="primary"):
        faults.clear()
        try:
            cells = {key: entered(answers.get(key), one, context) for key, one in asked.items()}
            study = site_study(kind, cells)
        except StudyError as error:
            faults.update({problem.column or "": problem.cause for problem in error.problems})
            st.rerun(scope="fragment")
        else:
            workspace.open(study, touched=True)
            workspace.scratch["site answers"], st.session_state["arriving"] = answers, True
            st.rerun()
