"""A field for a figure. Below it stands how it was understood, or a question, or its fault."""

from collections.abc import Callable
from functools import partial
from html import escape
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from forestall.base import formats
from forestall.base.cells import CellError, Typed, read_cell, to_typed, typed_marks
from forestall.base.columns import Column, Kind
from forestall.base.entered import Context, TwoWaysError, Written, unambiguous
from forestall.base.i18n import _
from forestall.files.layout.figures import Scale, Span, read_span
from forestall.ui.components.widgets import in_language, plain

_LINE = "font-size: 0.8rem; line-height: 1rem; height: 1rem; white-space: nowrap; opacity: 0.7"


def figure_field(
    column: Column,
    text: str,
    key: str,
    changed: Callable[[str], None],
    context: Context,
    *,
    fault: str = "",
    ranged: bool = False,
    **look: Any,
) -> DeltaGenerator:
    """Draw the field, and give the place of its message. `entered` reads its text the same way.

    `changed` gets each new text, which the caller keeps and passes back as `text`. `fault` is
    shown unless the text has one of its own. If `ranged`, "1 M to 5 M" is understood too. `look`
    goes to Streamlit's text input.
    """
    look = {"label": plain(_(column.label)), "help": plain(_(column.help)) or None} | look
    counter = f"{key} answers"
    answers = st.session_state.get(counter, 0)
    key = f"{key}-{answers}"  # An answer makes a new widget, which starts from the new text.

    def keep() -> None:
        changed(Written(st.session_state[key]))

    def answer(chosen: str) -> None:
        st.session_state[counter] = answers + 1
        changed(chosen)

    with st.container(gap=None):
        st.text_input(value=text, key=key, on_change=in_language(keep), **look)
        message = st.empty()
        try:
            meaning = understood(text, column, context, ranged=ranged)
        except TwoWaysError as question:
            message.warning(plain(question))
            with st.container(horizontal=True, gap="xsmall"):
                for chosen in question.answers:
                    st.button(
                        plain(chosen),
                        f"{key}-{chosen}",
                        on_click=partial(in_language(answer), chosen),
                    )
        except CellError as error:
            message.error(plain(error))
        else:
            with message:
                if fault:
                    st.error(plain(fault))
                else:
                    show_meaning(meaning if meaning != text.strip() else "")
    return message


def show_meaning(meaning: str) -> None:
    """The line is there even when empty, or a button below would move away from under a click."""
    text = escape(f"= {meaning}" if meaning else "")
    st.html(f'<div style="{_LINE}; overflow: hidden; text-overflow: ellipsis">{text}</div>')


def understood(text: str, column: Column, context: Context, *, ranged: bool = False) -> str:
    """What a figure was taken to mean, in words that cannot be misread. Raises CellError."""
    text = unambiguous(text, column, context)
    unit = context.currency if column.kind is Kind.MONEY else ""
    if ranged and (ends := range_ends(text, column)):
        low, high = (to_typed(end, column) for end in ends)
        return f"{_('{low} to {high}', low=low, high=high)} {unit}".strip()
    if ranged and (span := _span(text, column)) and None in (span.low, span.high):
        raise CellError(_("the range has an open end. Type a figure, or both ends."))
    value = read_cell(Typed(text), column)
    if value is None or value in column.choices:
        return to_typed(value, column)
    if column.kind is Kind.FREQUENCY and value > 0:
        return formats.how_often(value)
    return f"{to_typed(value, column)} {unit}".strip()


def range_ends(text: str, column: Column) -> tuple[float, float] | None:
    """The ends of a range such as "1/500 to 1/50", if that is what the text is."""
    span = _span(text, column)
    if span and span.low is not None and span.high is not None and span.low < span.high:
        return span.low, span.high
    return None


def _span(text: str, column: Column) -> Span | None:
    if column.kind is Kind.YEARS:
        return None
    try:
        return read_span(Typed(text), column.kind, Scale(), typed_marks())
    except CellError:
        return None
