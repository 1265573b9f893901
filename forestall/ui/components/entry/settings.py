"""Inputs that change the study as soon as they are left: its settings and its budgets."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import streamlit as st

from forestall.base.columns import Column, Tables
from forestall.base.entered import context_of, entered
from forestall.base.i18n import N_, _
from forestall.base.problems import StudyError
from forestall.study.edits.budgets import stated_budgets, with_year_budget
from forestall.study.edits.rows import with_setting
from forestall.study.schema.settings import SETTINGS
from forestall.study.schema.timing import BUDGETS
from forestall.ui.components import widgets
from forestall.ui.components.entry import fields
from forestall.ui.components.messages import located
from forestall.ui.session.workspace import Problems, Workspace

_MOST_FAULTS = 3
_NEXT_YEAR = N_("Give a budget for one more year, and the answer is a plan over those years.")


@dataclass
class _Input:
    """What an input holds apart from the study."""

    stated: Any
    """The study's value when the input was drawn."""
    version: int = 0
    """Part of the widget's key. A new widget forgets what was typed, and shows what is in force."""
    refused: Any = None
    problems: Problems = ()

    def start_from(self, stated: Any) -> None:
        self.stated, self.version, self.problems = stated, self.version + 1, ()


def _input(
    workspace: Workspace, name: str, column: Column, stated: Any, change: Callable[[Any], Tables]
) -> None:
    """A faulty entry stays in its field, with its message below."""
    state: _Input = workspace.scratch.setdefault(f"setting {name}", _Input(stated))
    if state.stated != stated:
        state.start_from(stated)
    opening, context = workspace.opening, context_of(workspace.study.currency)

    def changed(typed: Any) -> None:
        if workspace.opening != opening:
            return  # A slow browser is still sending the inputs of the study before.
        try:
            found = workspace.commit(change(entered(typed or None, column, context)))
        except StudyError as error:
            found = error.problems
        state.refused, state.problems = typed, found
        if not found:
            state.start_from(stated)

    faults = (
        one.cause if one.column == column.name else located(one, workspace.study.tables)
        for one in state.problems[:_MOST_FAULTS]
    )
    fields.field(
        column,
        state.refused if state.problems else fields.field_value(stated, column),
        fields.options_of(workspace.study, column),
        widgets.widget_key(workspace, "setting", name, state.version),
        changed,
        context,
        " ".join(faults),
    )


def setting(workspace: Workspace, key: str, place: str = "side") -> None:
    stated = {row["key"]: row.get("value") for row in workspace.study.tables["settings"]}.get(key)

    def change(typed: Any) -> Tables:
        return with_setting(workspace.study.stored(), key, typed)

    _input(workspace, f"{place} {key}", SETTINGS[key], stated, change)


def budgets(workspace: Workspace) -> None:
    """A field for each year, and an empty one for the next."""
    study, stated, slots = workspace.study, stated_budgets(workspace.study), widgets.slots(2)

    def change(year: int, typed: Any) -> Tables:
        return with_year_budget(workspace.study, year, typed)

    def year_field(year: int, label: str, explanation: str) -> None:
        column = replace(BUDGETS.columns["budget"], label=label, help=explanation, needed=False)
        _input(workspace, f"budget {year}", column, stated.get(year), partial(change, year))

    with next(slots):
        if not stated:
            setting(workspace, "budget")
        else:
            year_field(1, _("Budget, {year}", year=study.year_name(1)), "")
    for year in range(2, max(stated, default=1) + 1):
        with next(slots):
            year_field(year, _("Budget, {year}", year=study.year_name(year)), "")
    with next(slots):
        year_field(max(stated, default=1) + 1, _("The year after"), _NEXT_YEAR)
    if stated:
        setting(workspace, "carry_over")
    if stated and study.settings.budget is not None:
        with st.container():
            setting(workspace, "budget")
