"""A calculator's form, drawn from its declaration."""

import re
from collections.abc import Mapping
from contextlib import suppress
from functools import partial
from typing import Any

import streamlit as st

from forestall.base.cells import CellError
from forestall.base.columns import NUMERIC, Kind
from forestall.base.entered import context_of, entered, to_field
from forestall.base.i18n import _
from forestall.calculators import read_input
from forestall.calculators.declaration import Calculator, Input
from forestall.ui.components import kept_inputs
from forestall.ui.components.figures import figure_field, show_meaning
from forestall.ui.components.widgets import plain, slots, widget_key
from forestall.ui.session.workspace import Workspace
from forestall.views.safety.calculators import typed_input

_ACROSS = 2


def calculator_form(
    workspace: Workspace, calculator: Calculator
) -> tuple[dict[str, Any], dict[str, Any]]:
    """What has been typed, and a place below each field for its message."""
    groups: dict[str, list[Input]] = {}
    for one in calculator.inputs:
        groups.setdefault(one.group, []).append(one)
    typed, places = {}, {}
    for group, members in groups.items():
        with st.expander(_(group)) if group else st.container():
            for one, slot in zip(members, slots(_ACROSS), strict=False):
                places[one.name] = st.container() if one.series else slot
                with places[one.name]:
                    if one.kind in NUMERIC and not one.series:
                        typed[one.name], places[one.name] = _figure(workspace, calculator, one)
                    else:
                        typed[one.name] = _field(workspace, calculator, one)
    return typed, {one.name: places[one.name] for one in groups.get("", ())}


def _field(workspace: Workspace, calculator: Calculator, one: Input) -> Any:
    name, label = f"calc {calculator.name} {one.name}", plain(one.title)
    first = calculator.example.get(one.name, one.default)
    explanation = plain(_(one.help)) or None
    if one.kind is Kind.FLAG:
        ticked, keeping = kept_inputs.remembered(workspace, name, bool(first))
        return st.checkbox(label, ticked, help=explanation, **keeping)
    if one.choices:
        blank: Mapping[str, str] = {} if one.needed or one.default else {"": _("None")}
        workspace.scratch.setdefault(name, first or "")
        options = {**blank, **{key: _(text) for key, text in one.choices.items()}}
        return kept_inputs.choice(workspace, name, label, options, help=explanation)
    if one.series:
        value, keeping = kept_inputs.remembered(workspace, name, typed_input(one, first))
        with st.container(gap=None):
            return _series(one, st.text_area(label, value, help=explanation, **keeping))
    return kept_inputs.text(workspace, name, label, typed_input(one, first), help=explanation)


def _figure(workspace: Workspace, calculator: Calculator, one: Input) -> tuple[object, Any]:
    """One figure, and the place of its message. An example's own figure is never in doubt."""
    typed: dict[str, str] = workspace.scratch.setdefault(f"calc {calculator.name}", {})
    text = typed.get(one.name, to_field(calculator.example.get(one.name, one.default), one))
    currency = (_(one.unit) or workspace.study.currency) if one.kind is Kind.MONEY else ""
    context = context_of(currency, typed.values() if one.name in typed else ())
    key = widget_key(workspace, "calc", calculator.name, one.name)
    keep = partial(typed.__setitem__, one.name)
    message = figure_field(one, text, key, keep, context, label=plain(one.title))
    return entered(text, one, context), message


def _series(one: Input, text: str) -> object:
    """Several figures, with how they were understood. Commas part them if nothing else does."""
    text = re.sub(r",\s+", "; ", text.strip())
    words = re.split(r"[;\s]+" if re.search(r"[;\n\t]|\d\s+\d", text) else ",", text)
    context = context_of("", words)
    cells, meaning = [entered(word, one, context) for word in words], ""
    with suppress(CellError):
        meaning = typed_input(one, read_input(one, cells))
    show_meaning(meaning if meaning != text else "")
    return cells
