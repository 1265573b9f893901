"""Inputs that keep their value through page and language switches."""

from collections.abc import Iterable, Mapping, Sequence
from functools import partial
from typing import Any, TypeVar

import streamlit as st

from forestall.base.cells import CellError, read_cell
from forestall.base.columns import Column
from forestall.base.entered import context_of, entered, to_field
from forestall.base.i18n import _
from forestall.base.vocabulary import fold
from forestall.ui.components.figures import figure_field
from forestall.ui.components.widgets import slots, widget_key
from forestall.ui.session.workspace import Workspace

T = TypeVar("T")


def remembered(
    workspace: Workspace, name: str, default: T, labels: Iterable[str] = ()
) -> tuple[T, dict[str, Any]]:
    """A widget's last value, and the arguments that keep it.

    Streamlit knows a choice by its label, so other `labels` make a new widget.
    """
    resets = workspace.scratch.get(f"{name} resets", 0)
    key = widget_key(workspace, name, resets, hash(tuple(labels)))

    def keep() -> None:
        workspace.scratch[name] = st.session_state[key]

    return workspace.scratch.get(name, default), {"key": key, "on_change": keep}


def reset(workspace: Workspace, name: str, value: object) -> None:
    """Set a remembered widget from code."""
    workspace.scratch[name] = value
    workspace.scratch[f"{name} resets"] = workspace.scratch.get(f"{name} resets", 0) + 1


def forget(workspace: Workspace, *names: str) -> None:
    """Put remembered widgets back to their defaults."""
    for name in names:
        reset(workspace, name, None)
        del workspace.scratch[name]


def sections(workspace: Workspace, name: str, labels: Mapping[str, str], first: str = "") -> str:
    """Tabs of which only the open one is computed."""
    value, keeping = remembered(workspace, name, first or next(iter(labels)), labels)
    value = workspace.scratch[name] = value if value in labels else next(iter(labels))
    st.segmented_control(
        _("Section"),
        list(labels),
        default=value,
        required=True,
        format_func=labels.__getitem__,
        label_visibility="collapsed",
        **keeping,
    )
    return value


def open_section(
    workspace: Workspace, name: str, parts: Mapping[str, tuple[str, T]]
) -> tuple[str, T]:
    """The open tab's key, and what stands beside its label."""
    key = sections(workspace, name, {key: label for key, (label, _part) in parts.items()})
    return key, parts[key][1]


def choice(workspace: Workspace, name: str, label: str, options: Mapping[T, str], **look: Any) -> T:
    keys = list(options)
    value, keeping = remembered(workspace, name, keys[0], options.values())
    value = value if value in options else keys[0]
    st.selectbox(label, keys, keys.index(value), options.__getitem__, **keeping, **look)
    return value


def several(
    workspace: Workspace,
    name: str,
    label: str,
    options: Mapping[T, str],
    first: Sequence[T],
    most: int,
) -> list[T]:
    labels = [*options.values(), *map(str, first)]
    values, keeping = remembered(workspace, name, list(first), labels)
    values = [value for value in values if value in options]
    look: dict[str, Any] = {"placeholder": _("Choose"), "max_selections": most}
    st.multiselect(label, list(options), values, options.__getitem__, **look, **keeping)
    return values


def text(workspace: Workspace, name: str, label: str, default: str = "", **look: Any) -> str:
    value, keeping = remembered(workspace, name, default, [default])
    st.text_input(label, value, **keeping, **look)
    return value.strip()


def searched(workspace: Workspace, name: str, names: Mapping[T, str], most: int) -> dict[T, str]:
    """All the names if they are few; otherwise the first of those that match a search."""
    if len(names) <= most:
        return dict(names)
    wanted = fold(text(workspace, f"search {name}", _("Search"), width=420))
    matches = [(key, label) for key, label in names.items() if wanted in fold(label)]
    st.caption(_("Showing {shown} of {total}", shown=len(matches[:most]), total=len(names)))
    return dict(matches[:most])


def figures(
    workspace: Workspace, name: str, columns: Sequence[Column], across: int = 4
) -> dict[str, Any] | None:
    """Numbers side by side, or None while one is faulty or missing.

    They are taken as text, since Streamlit's own number input reads 1,5 as 15.
    """
    values, complete = {}, True
    slot_names = [f"{name} {column.name}" for column in columns]
    context = context_of(workspace.study.currency, map(workspace.scratch.get, slot_names))
    for column, kept, slot in zip(columns, slot_names, slots(across), strict=False):
        default = to_field(column.default, column)
        typed, keeping = remembered(workspace, kept, default, [default])
        keep = partial(workspace.scratch.__setitem__, kept)
        with slot:
            figure_field(column, typed, keeping["key"], keep, context)
        try:
            values[column.name] = read_cell(entered(typed, column, context), column)
        except CellError:
            complete = False
            continue
        complete &= values[column.name] is not None or not column.needed
    return values if complete else None
