"""One input for one cell, drawn from the column's declaration."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any

import streamlit as st

from forestall.base import formats
from forestall.base.cells import CellError
from forestall.base.columns import EVERY, NUMERIC, Column, Kind, Row
from forestall.base.entered import Context, to_field, unambiguous
from forestall.base.i18n import _
from forestall.study.checks.implied import bounded
from forestall.study.edits.typed_tables import figures_in, labels_of
from forestall.study.schema.core import COMPONENTS
from forestall.study.schema.hazards import HAZARD_MODELS, NAMED_LAWS, OF_A_PLACE
from forestall.study.schema.standard import hierarchy_rows
from forestall.study.schema.tables import TABLES, column_in
from forestall.study.study import Study
from forestall.ui.components.figures import figure_field, range_ends
from forestall.ui.components.widgets import in_language, plain

_CHOSEN = (Kind.REFERENCE, Kind.REFERENCES, Kind.KEYWORD, Kind.WORD, Kind.FLAG)


def field_value(value: Any, column: Column) -> Any:
    """What a field holds: text for what is typed, and the value itself for what is chosen."""
    return value if column.kind in _CHOSEN else to_field(value, column)


def field_values(table: str, row: Row) -> Row:
    schema = TABLES[table]
    cells = {
        name: field_value(value, column_in(schema, name, row)) if name in schema.columns else value
        for name, value in row.items()
    }
    return ranges_joined(table, cells)


def ranges_joined(table: str, cells: Row) -> Row:
    """A range with no figure, shown in the figure's own field."""
    cells = dict(cells)
    for name, low, high in list(bounded(TABLES[table], cells)):
        if name not in cells and low in cells and high in cells:
            cells[name] = _("{low} to {high}", low=cells.pop(low), high=cells.pop(high))
    return cells


def takes_range(table: str, name: str, cells: Row) -> bool:
    """Whether a range may be typed in place of this figure."""
    filled = {key: cell for key, cell in cells.items() if cell}
    return any(name == figure for figure, _low, _high in bounded(TABLES[table], filled))


def ranges_parted(table: str, cells: Row, context: Context) -> Row:
    """A figure typed as "1/500 to 1/50" becomes the two ends of a range."""
    filled, cells = {name: cell for name, cell in cells.items() if cell}, dict(cells)
    for name, low, high in bounded(TABLES[table], filled):
        if column := figures_in(table, filled).get(name):
            with suppress(CellError):
                if ends := range_ends(unambiguous(cells[name], column, context), column):
                    del cells[name]
                    cells |= {low: to_field(ends[0], column), high: to_field(ends[1], column)}
    return cells


def options_of(study: Study, column: Column) -> dict[str, str]:
    if column.refers == "hierarchy":
        groups = {row.get("parent") for row in hierarchy_rows(study.tables["hierarchy"])}
        return {k: v for k, v in labels_of(study, "hierarchy").items() if k not in groups}
    if column.refers:
        return labels_of(study, column.refers) | (
            {EVERY: _("Every scenario")} if column.every else {}
        )
    options = {keyword: _(label) for keyword, label in column.choices.items()}
    if COMPONENTS.keys() <= options.keys():
        options |= {own: own for own in study.components if own not in options}
    if column.name == "input":
        models = (HAZARD_MODELS[hazard.calculator] for hazard in study.hazards)
        options = {name: _(one.label) for name, one in OF_A_PLACE.items()}
        options |= {
            one.name: one.title for m in models for one in m.inputs if one.name != m.distance
        }
    if column.choices is NAMED_LAWS:
        options = {"": _("Default")} | options | {point.law: point.law for point in study.laws}
    return options


def field(
    column: Column,
    value: Any,
    options: Mapping[str, str],
    key: str,
    changed: Callable[[Any], None],
    context: Context | None = None,
    fault: str = "",
    *,
    ranged: bool = False,
) -> None:
    """The input that suits a column, with `fault` beside it. See `figure_field` for figures."""
    key = f"{key}-{hash(tuple(options.values()))}"
    if column.kind in NUMERIC:
        look: dict[str, Any] = {"fault": fault, "ranged": ranged, "placeholder": _hint(column)}
        figure_field(column, value or "", key, changed, context or Context(), **look)
        return
    with st.container(gap=None):
        _other_field(column, value, options, key, changed)
        if fault:
            st.error(plain(fault))


def _other_field(
    column: Column, value: Any, options: Mapping[str, str], key: str, changed: Callable[[Any], None]
) -> None:
    label = plain(_(column.label))
    common: dict[str, Any] = {
        "key": key,
        "help": plain(_(column.help)) or None,
        "on_change": in_language(lambda: changed(st.session_state[key])),
    }
    if column.kind is Kind.FLAG:
        st.checkbox(label, bool(value), **common)
    elif column.kind is Kind.REFERENCES:
        kept = [one for one in value or () if one in options]
        st.multiselect(
            label, list(options), kept, options.__getitem__, placeholder=_("None"), **common
        )
    elif column.kind in _CHOSEN:
        keys = [*options, *([value] if value and value not in options else [])]
        if not column.needed and not column.default:
            keys = list(dict.fromkeys(["", *keys]))
            options = {"": _("None"), **options}
        shown = value or column.default or ""
        st.selectbox(
            label,
            keys,
            keys.index(shown) if shown in keys else None,
            lambda one: options.get(one, one),
            placeholder=_("Choose"),
            accept_new_options=column.name == "component" or column.choices is NAMED_LAWS,
            **common,
        )
    else:
        st.text_input(label, value or "", **common)


def _hint(column: Column) -> str | None:
    if column.kind is Kind.FREQUENCY and (column.needed or column.name == "frequency"):
        return _("{example} a year", example=f"{formats.number(0.02)}; 1/50")
    if column.kind is Kind.SHARE and (column.needed or column.name == "reduction"):
        return _("e.g. {example}", example="35%")
    return None
