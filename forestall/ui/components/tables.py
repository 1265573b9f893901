"""A table of results on a page."""

from collections.abc import Sequence
from html import escape
from typing import Any

import pandas as pd
import streamlit as st

from forestall.base import formats, i18n
from forestall.base.formats import Style, shortened
from forestall.base.i18n import _
from forestall.base.vocabulary import fold
from forestall.files.writers.delimited import write_csv
from forestall.ui.components import widgets
from forestall.views.table import FigureHeading, ResultTable

_MOST_STYLED_CELLS = 15_000
_ROWS_IN_VIEW = 16
_SEARCHED_FROM = 40
_LETTER, _MARGINS, _LINE = 6.3, 22, 56
"""Pixels for a letter, pixels around a cell's text, and the letters on one line of a cell."""


def result_table(result: ResultTable, *, titled: bool = True, bare: bool = False) -> None:
    """A `bare` one has neither its note nor its download."""
    if not result.rows:
        return
    with st.container(gap="xxsmall"):
        if titled:
            st.markdown(f"**{widgets.plain(result.title)}**")
        shown = result.filled()
        if len(shown.rows) <= _SEARCHED_FROM:
            st.html(_whole(shown))
        elif shown.fields[0].style is Style.TEXT:
            st.fragment(widgets.in_language(_searchable))(shown)
        else:
            _grid(shown, shown.rows)
        if not bare:
            with st.container(horizontal=True, vertical_alignment="center"):
                name, look = f"{result.key}.csv", {"type": "tertiary"}
                widgets.download(_("CSV"), lambda: write_csv(result.cells()), name, name, **look)
                widgets.caption(result.note)


def _whole(result: ResultTable) -> str:
    """Streamlit's grid wraps neither headers nor long cells, so it would cut a wide table off."""

    def header(field: FigureHeading) -> str:
        look = "" if field.style is Style.TEXT else ' class="figure"'
        explanation = f' title="{escape(field.help)}"' if field.help else ""
        return f"<th{look}{explanation}>{escape(field.label)}</th>"

    def cell(field: FigureHeading, value: Any) -> str:
        text = escape(field.show(value))
        if field.style is Style.TEXT:
            return f'<td class="long">{text}</td>' if len(text) > 24 else f"<td>{text}</td>"
        exact = "" if value is None else f' data-value="{escape(str(value))}"'
        return f'<td class="figure"{exact}>{text}</td>'

    rows = "".join(f"<tr>{''.join(map(cell, result.fields, row))}</tr>" for row in result.rows)
    head = "".join(map(header, result.fields))
    table = f"<table><thead><tr>{head}</tr></thead><tbody>{rows}</tbody></table>"
    return f'<div class="results">{table}</div>'


def _searchable(result: ResultTable) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        wanted = st.text_input(
            _("Search"),
            key=f"search-{result.key}-{i18n.language()}",
            placeholder=_("Search"),
            label_visibility="collapsed",
            icon=":material/search:",
            width=320,
        )
        rows = [row for row in result.rows if fold(wanted) in fold(row[0])]
        st.caption(_("Showing {shown} of {total}", shown=len(rows), total=len(result.rows)))
    if rows:
        _grid(result, rows)


def _grid(result: ResultTable, rows: Sequence[Sequence[Any]]) -> None:
    # Streamlit keeps a column's width by its name, also when another table takes the place.
    fields = {f"{result.key}-{place}": field for place, field in enumerate(result.fields)}
    figures = {name: field for name, field in fields.items() if field.style is not Style.TEXT}
    frame = pd.DataFrame(list(rows), columns=list(fields)).astype(dict.fromkeys(figures, float))
    # A styled table follows the language and still sorts by value, but is slow when large.
    styled = frame.size <= _MOST_STYLED_CELLS
    letters = [max(map(len, cells)) for cells in zip(*result.shown(rows), strict=True)]
    config = {
        name: _column(field, longest, first=place == 0, styled=styled)
        for place, ((name, field), longest) in enumerate(zip(fields.items(), letters, strict=True))
    }
    shapes: dict[Any, Any] = {name: field.show for name, field in figures.items()}
    if (first := frame.columns[0]) not in figures:
        shapes[first] = lambda name: shortened(name, 2 * _LINE + 20)
    st.dataframe(
        frame.style.format(shapes) if styled else frame,
        hide_index=True,
        column_config=config,
        height="content" if len(rows) <= _ROWS_IN_VIEW else 420,
        # Streamlit wraps text only in rows higher than 4 rem.
        row_height=61 if max(letters) > 1.1 * _LINE else None,
        placeholder=formats.MISSING,
    )


def _column(field: FigureHeading, letters: int, *, first: bool, styled: bool) -> Any:
    """Left to itself, Streamlit cuts headers short and lets a long name crowd out the figures."""
    letters += 0 if styled else len(".000")
    look: dict[str, Any] = {
        "help": widgets.plain(field.help) or None,
        "width": round(_MARGINS + _LETTER * min(max(letters, len(field.label)), _LINE)),
        "pinned": first,
        "alignment": "left" if field.style is Style.TEXT else "right",
    }
    if styled or field.style is Style.TEXT:
        return st.column_config.Column(field.label, **look)
    shape: Any = {Style.SHARE: "percent", Style.MONEY: "localized"}.get(field.style, "%.4g")
    return st.column_config.NumberColumn(field.label, format=shape, **look)
