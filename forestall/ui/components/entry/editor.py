"""A table to type or paste into."""

from contextlib import suppress
from typing import Any

import pandas as pd
import streamlit as st

from forestall.base.cells import CellError
from forestall.base.columns import Kind
from forestall.base.entered import Context, context_of
from forestall.base.i18n import _
from forestall.base.problems import quoted
from forestall.files.writers.delimited import write_csv
from forestall.files.writers.tabular import stored_tables
from forestall.study.edits.identities import TypedRow, as_new
from forestall.study.edits.typed_tables import figures_in, match_rows, typed_rows
from forestall.study.schema.tables import TABLES
from forestall.study.study import Study
from forestall.ui.components import widgets
from forestall.ui.components.entry.fields import ranges_parted
from forestall.ui.components.entry.grid import EditorState
from forestall.ui.components.figures import understood
from forestall.ui.components.messages import deletions, located
from forestall.ui.session.workspace import Workspace

_MOST_READINGS = 4
_MOST_QUESTIONS = 8


def _current(workspace: Workspace, table: str) -> list[TypedRow]:
    draft = workspace.drafts.get(table)
    return workspace.result(typed_rows, table) if draft is None else draft


def table_editor(workspace: Workspace, table: str, *, titled: bool = True) -> None:
    schema, current = TABLES[table], _current(workspace, table)
    slot = widgets.widget_key(workspace, "editor", table)
    grid = workspace.scratch.get(slot)
    if not grid or grid.showing != current or f"{slot}-{grid.key}" not in st.session_state:
        grid = workspace.scratch[slot] = EditorState(table, current, current)
    key = f"{slot}-{grid.key}"
    columns = list(dict.fromkeys([*schema.columns, *(name for row in grid.frozen for name in row)]))
    # One block, so that a message here does not redraw the next table under the user's hands.
    # app.js knows an editor by this key.
    with st.container(key=f"editor-{table}", gap="xsmall"):
        if titled:
            st.markdown(f"**{_(schema.label)}**. {widgets.plain(_(schema.help))}")
        st.data_editor(
            pd.DataFrame(grid.frozen, columns=columns, dtype="string"),
            key=key,
            on_change=widgets.in_language(
                lambda: take_edits(workspace, grid, st.session_state[key])
            ),
            num_rows="dynamic",
            hide_index=True,
            placeholder="",
            column_config={name: _column(table, name) for name in columns},
        )
        _footer(workspace, grid)


def take_edits(workspace: Workspace, grid: EditorState, state: dict[str, Any]) -> None:
    """Give the study the table that an editor's state describes."""
    table, study, known = grid.table, workspace.study, {tuple(row.items()) for row in grid.frozen}
    typed = grid.take(state)
    context = context_of(study.currency, grid.pending.values())
    rows = [
        row if tuple(row.items()) in known else ranges_parted(table, row, context) for row in typed
    ]
    match = match_rows(study, table, rows)
    grid.said = _readings(grid, context)
    _submit(workspace, table, match.rows)
    if match.moved:
        grid.showing = None
        moved = _("Each row went with its name, and kept the cells that you did not paste.")
        workspace.done = f"{moved} {workspace.done}".strip()
    elif table in workspace.drafts:
        grid.showing = workspace.drafts[table]
    else:
        grid.follow(_current(workspace, table))


def _submit(workspace: Workspace, table: str, rows: list[TypedRow]) -> None:
    before = workspace.study.tables
    workspace.edit_table(table, rows)
    workspace.done = deletions(before, workspace.study.tables) or workspace.done


def _readings(grid: EditorState, context: Context) -> str:
    readings = []
    for (line, name), text in grid.pending.items():
        if column := figures_in(grid.table, grid.lines.get(line, {})).get(name):
            with suppress(CellError):
                meaning = understood(text, column, context, ranged=True)
                readings += [f"{quoted(text)} = {meaning}"] if meaning != text.strip() else []
        if len(readings) == _MOST_READINGS:
            break
    return "; ".join(readings)


def _column(table: str, name: str) -> Any:
    column = TABLES[table].columns.get(name)
    if column is None:
        return st.column_config.TextColumn(name)
    if name == "id":
        return None
    explanation = " ".join([_(column.help), ", ".join(map(_, column.choices.values()))])
    wide = column.refers or column.kind is Kind.TEXT
    width = 200 if wide else max(120, 45 + 7 * len(_(column.label)))
    return st.column_config.TextColumn(
        _(column.label), help=widgets.plain(explanation), width=width
    )


def _footer(workspace: Workspace, grid: EditorState) -> None:
    study, table = workspace.study, grid.table
    if table in workspace.drafts:
        shown = {**study.tables, table: workspace.drafts[table]}
        widgets.errors([located(one, shown) for one in workspace.draft_problems.get(table, ())])
        _renamed_or_new(workspace, grid)
    with st.container(horizontal=True, vertical_alignment="center"):
        name = f"{table}.csv"
        widgets.download(_("CSV"), lambda: _as_csv(study, table), name, name, type="tertiary")
        if table in workspace.drafts:
            discard = widgets.in_language(lambda: workspace.edit_table(table, None))
            st.button(_("Discard this edit"), key=f"discard-{table}", on_click=discard)
            st.caption(_("Your typing is kept. The results take it in once it is correct."))
        else:
            advice = _("Paste from a spreadsheet with Ctrl+V. Decimal commas work.")
            widgets.caption(grid.said or advice)


def _renamed_or_new(workspace: Workspace, grid: EditorState) -> None:
    """Ask about new names that came with new figures: may they keep what refers to the old ones?"""
    table, draft = grid.table, workspace.drafts[grid.table]
    doubtful = match_rows(workspace.study, table, draft).doubtful

    def renamed(old: TypedRow, name: str) -> None:
        stated = typed_rows(workspace.study, table)
        workspace.edit_table(table, [r | {"name": name} if r == old else r for r in stated])
        _submit(workspace, table, draft)
        grid.showing = workspace.drafts.get(table)

    def all_new() -> None:
        rows = [as_new(r, doubtful[n]) if n in doubtful else r for n, r in enumerate(draft)]
        _submit(workspace, table, match_rows(workspace.study, table, rows).rows)

    if not doubtful:
        return
    with st.container(horizontal=True):
        for place, old in list(doubtful.items())[:_MOST_QUESTIONS]:
            name = draft[place]["name"]
            label = _("{new} is {old} renamed", new=quoted(name), old=quoted(old["name"]))
            answer = widgets.in_language(renamed)
            st.button(
                widgets.plain(label), f"renamed-{table}-{place}", on_click=answer, args=(old, name)
            )
        st.button(
            _("It is new") if len(doubtful) == 1 else _("They are all new"),
            f"new-{table}",
            _("The rows that were there are deleted, with whatever belongs to them."),
            widgets.in_language(all_new),
        )


def _as_csv(study: Study, table: str) -> bytes:
    tables = stored_tables(study, everything=not study.tables[table])
    return write_csv(next(t for t in tables if t.schema.name == table).cells())
