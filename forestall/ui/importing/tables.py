"""The import screen for a study's own tables: previews, unknown columns and corrections."""

from typing import Any

import pandas as pd
import streamlit as st

from forestall.base import formats
from forestall.base.cells import InUnit, as_text, bare
from forestall.base.i18n import _, ngettext
from forestall.base.problems import Problem, quoted
from forestall.files.layout.mapping import OWN, Located
from forestall.files.layout.tables import SKIP
from forestall.files.readers.grid import letters
from forestall.files.source import Layout
from forestall.study.draft import Draft, Place, Sheet
from forestall.study.schema.tables import TABLES
from forestall.ui.components import widgets
from forestall.ui.components.widgets import plain
from forestall.ui.importing.upload import MOST_FIELDS, PREVIEW_ROWS, Upload


def show_faults(upload: Upload, draft: Draft, problems: tuple[Problem, ...], only: str) -> None:
    """Every problem at once; one that a cell causes has a field for what it should hold."""
    causes: dict[Place, list[Problem]] = {place: [] for place in upload.corrections}
    general = []
    most = MOST_FIELDS + len(causes)
    for problem in problems:
        place = problem.table, problem.row, problem.column
        has_room = place in causes or len(causes) < most
        if has_room and only in ("", problem.table) and draft.cell_at(place):
            causes.setdefault(place, []).append(problem)
        else:
            general.append(problem)
    widgets.errors(general)
    for place in sorted(causes, key=lambda p: (list(TABLES).index(p[0] or ""), p[1] or 0, p[2])):
        if only in ("", place[0]) and (at := draft.cell_at(place)):
            rows = draft.sheets[place[0] or ""].rows
            cell = rows[at[0]].get(at[1]) if at[0] < len(rows) else None
            message, entry = st.columns([2, 1], vertical_alignment="center")
            if causes[place]:
                message.error(widgets.bullets(causes[place]))
            else:
                message.success(plain(Problem(_("corrected."), *place)))
            label = str(Problem(_unit_of(cell) or _("correction"), *place))
            keeping = upload.keeping(upload.corrections, place, "cell")
            entry.text_input(plain(label), as_text(bare(cell)), **keeping)


def _unit_of(cell: Any) -> str:
    if isinstance(cell, InUnit) and cell.percent:
        return "%"
    return (
        f"× {formats.number(10.0**cell.power)}" if isinstance(cell, InUnit) and cell.power else ""
    )


def show_tables(upload: Upload, layout: Layout, only: str) -> None:
    if layout.tables is None:
        for name in (name for name in layout.draft.sheets if only in ("", name)):
            with st.expander(_counted(name, layout.draft.sheets[name])):
                _preview(name, layout.draft.sheets[name])
        return
    tables = {SKIP: _("Skip it")} | {name: _(table.label) for name, table in TABLES.items()}
    for index, name in list(layout.tables.taken_for.items())[:MOST_FIELDS]:
        grid, found = layout.tables.grids[index], layout.tables.located.get(index)
        with st.container(border=True):
            heading, choice = st.columns([2, 1], vertical_alignment="bottom")
            keeping = upload.keeping(upload.answers.tables, index, "table")
            label = plain(_("Read {name} as", name=quoted(grid.title)))
            choice.selectbox(
                label, list(tables), list(tables).index(name), tables.__getitem__, **keeping
            )
            if found and name in layout.draft.sheets:
                heading.markdown(f"**{_counted(name, layout.draft.sheets[name])}**")
                _preview(name, layout.draft.sheets[name])
                _mapping(upload, index, found)
            else:
                first = next(iter(grid.rows.values())).values()
                heading.caption(plain(" · ".join(map(as_text, first))[:200]))


def _counted(name: str, sheet: Sheet) -> str:
    table, count = _(TABLES[name].label), len(sheet.rows)
    return plain(ngettext("{table}: {count} row", "{table}: {count} rows", count, table=table))


def _preview(name: str, sheet: Sheet) -> None:
    columns = TABLES[name].columns
    rows = [{key: _shown(cell) for key, cell in row.items()} for row in sheet.rows[:PREVIEW_ROWS]]
    if rows:
        numbers = (sheet.numbers or range(1, len(rows) + 1))[: len(rows)]
        labels = {key: _(column.label) for key, column in columns.items()}
        st.dataframe(pd.DataFrame(rows, index=numbers).fillna(""), column_config=labels)


def _shown(cell: Any) -> str:
    text = as_text(bare(cell))
    return f"{text} {_unit_of(cell)}".strip() if text[-1:].isdigit() else text


def _mapping(upload: Upload, index: int, found: Located) -> None:
    options = {OWN: _("Keep as my own column")} | {c.name: _(c.label) for c in found.table.declared}
    answers = upload.answers.columns
    unsure = sorted(found.unsure.items())[:MOST_FIELDS]
    for (place, text), slot in zip(unsure, widgets.slots(3), strict=False):
        chosen = answers.get((index, found.table.name, place))
        slot.selectbox(
            plain(_("Column {letter}, {name}, is", letter=letters(place), name=quoted(text))),
            list(options),
            None if chosen is None else list(options).index(chosen),
            options.__getitem__,
            placeholder=_("Choose"),
            **upload.keeping(answers, (index, found.table.name, place), "column"),
        )
