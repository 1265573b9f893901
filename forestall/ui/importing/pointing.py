"""Pointing at a register: its sheet, its rows, and what each column means."""

from functools import partial
from itertools import islice

import pandas as pd
import streamlit as st

from forestall.base.cells import as_text
from forestall.base.i18n import _
from forestall.base.problems import StudyError, quoted
from forestall.base.vocabulary import fold
from forestall.files.layout.answers import REGISTER, ROWS, SKIP_ROWS, AnswerOption, row_numbers
from forestall.files.readers.grid import Grid, letters
from forestall.files.registers.reading import Register
from forestall.files.registers.table.columns import RegisterColumn
from forestall.files.registers.table.meanings import CHOOSABLE
from forestall.files.registers.table.table import RegisterTable
from forestall.ui.components import widgets
from forestall.ui.components.widgets import in_language, plain
from forestall.ui.importing.upload import PREVIEW_ROWS, Upload

ACROSS = 6
_UNDECIDED = "?"
_IN_PERCENT = ("frequency", "frequency_after", "chance", "share", "reduction", "remaining")
_MOST_COLUMNS, _MOST_VALUES = 120, 500


def _sheets(upload: Upload) -> list[Grid]:
    grids = upload.source if isinstance(upload.source, list) else []
    return [grid for grid in grids if grid.rows and not grid.is_result]


def offer_register(upload: Upload) -> None:
    """For a sheet that was taken for one of a study's tables."""
    if len(sheets := _sheets(upload)) == 1:

        def point() -> None:
            upload.answers.tables.clear()
            upload.answers.meanings[sheets[0].title] = REGISTER
            upload.into = None

        st.button(_("Read it as a risk register instead"), on_click=point, type="tertiary")


def choose_rows(upload: Upload, register: Register) -> None:
    """The sheet, the rows, and the values by which rows were chosen. Each can be changed again."""
    read = [table.title for table in register.tables[:1]]
    names = list(dict.fromkeys([*register.candidates, *(grid.title for grid in _sheets(upload))]))
    with st.container(horizontal=True):
        if len(names) > 1:
            _sheet_field(upload, names, read)
        if register.tables:
            grid = register.tables[0].block.grid
            _rows_field(upload, grid, ROWS, _("Rows to read"), _("all, or such as 4-20"))
            _rows_field(upload, grid, SKIP_ROWS, _("Rows to leave out"), _("none, or such as 7, 9"))
        for header in list(upload.answers.where):
            _where_field(upload, register, header)


def _sheet_field(upload: Upload, names: list[str], read: list[str]) -> None:
    meanings = upload.answers.meanings
    chosen = [name for name in names if meanings.get(name) == REGISTER] or read
    key = f"{upload.key}-register-{chosen}"

    def keep() -> None:
        for name in names:
            meanings.pop(name, None)
        meanings.update(dict.fromkeys(st.session_state[key], REGISTER))
        for rows in (ROWS, SKIP_ROWS):
            upload.typed.pop(rows, None)
            setattr(upload.answers, rows, [])
        upload.refills += 1

    label = _("Sheets to read")
    st.multiselect(
        label, names, chosen, key=key, on_change=keep, placeholder=_("Choose"), width=360
    )


def _rows_field(upload: Upload, grid: Grid, name: str, label: str, hint: str) -> None:
    key = f"{upload.key}-{name}-{upload.refills}"

    def keep() -> None:
        upload.typed[name] = st.session_state[key]
        if not _fault_in(upload.typed[name], grid):
            setattr(upload.answers, name, row_numbers(upload.typed[name]))

    text = upload.typed.get(name, "")
    with st.container(width=220, gap=None):
        st.text_input(label, text, key=key, on_change=in_language(keep), placeholder=hint)
        widgets.errors([fault] if (fault := _fault_in(text, grid)) else [])


def _fault_in(text: str, grid: Grid) -> str:
    try:
        runs = row_numbers(text)
    except StudyError as error:
        return str(error)
    is_empty = runs and not any(number in run for run in runs for number in grid.rows)
    return _("There is nothing in these rows.") if is_empty else ""


def leave_out(upload: Upload, number: int) -> None:
    upload.answers.skip_rows.append(range(number, number + 1))
    listed = (
        str(r.start) if len(r) == 1 else f"{r.start}-{r[-1]}" for r in upload.answers.skip_rows
    )
    upload.typed[SKIP_ROWS] = ", ".join(listed)
    upload.refills += 1


def _where_field(upload: Upload, register: Register, header: str) -> None:
    where, key = upload.answers.where, f"{upload.key}-where-{header}-{upload.answers.where[header]}"
    found = [(t, c) for t in register.tables for c in t.columns if _is_named(t, c, header)]
    if not found:
        return
    table, column = found[0]
    texts = (as_text(cells.get(column.place)) for cells in table.block.rows.values())
    options = list(islice(dict.fromkeys([*where[header], *filter(None, texts)]), _MOST_VALUES))

    def keep() -> None:
        where[header] = st.session_state[key]
        if not where[header]:
            del where[header]

    label = plain(_("Rows in which {name} is", name=quoted(column.header)))
    st.multiselect(label, options, where[header], key=key, on_change=keep, width=260)


def _is_named(table: RegisterTable, column: RegisterColumn, name: str) -> bool:
    return fold(name) in map(fold, table.names_of(column))


def answer(upload: Upload, register: Register, choice: AnswerOption) -> None:
    """Give a choice. It takes the place of anything that was said of the same columns before."""
    for table in register.tables:
        for column in table.columns:
            if any(_is_named(table, column, name) for name in choice.meanings):
                _forget(upload, table, column)
    choice.give(upload.answers)


def _forget(upload: Upload, table: RegisterTable, column: RegisterColumn) -> None:
    meanings = upload.answers.meanings
    for name in [name for name in meanings if _is_named(table, column, name)]:
        if meanings[name] != REGISTER:
            del meanings[name]


def show_table(upload: Upload, table: RegisterTable) -> None:
    """Its first rows, and below them what each column is read as."""
    rows = list(islice(table.rows, PREVIEW_ROWS))
    cells = {c.key: [table.text(number, c) for number in rows] for c in table.columns}
    labels = {column.key: _heading(table, column) for column in table.columns}
    st.dataframe(pd.DataFrame(cells, index=rows), column_config=labels, row_height=26)
    shown = [column for column in table.columns if column.values.texts][:_MOST_COLUMNS]
    for column, slot in zip(shown, widgets.slots(ACROSS, gap="xsmall"), strict=False):
        options = _meanings_for(column)
        # The key holds the reading, so that the list follows when another answer changes it.
        key = f"{upload.key}-{table.title}-{column.key}-{column.reading}-{column.chosen}"
        slot.selectbox(
            plain(_heading(table, column)),
            list(options),
            0,
            options.__getitem__,
            key=key,
            help=plain(column.evidence) or None,
            on_change=partial(_give_meaning, upload, table, column, key),
        )


def _meanings_for(column: RegisterColumn) -> dict[str, str]:
    """Its present reading first. Bare figures of up to 100 may be percentages."""
    options = {key: _(label) for key, label in CHOOSABLE.items()}
    if column.values.are_bare and 1 < column.values.largest <= 100:
        options = {f"{key}%": f"{options[key]}, %" for key in _IN_PERCENT} | options
    others = {key: label for key, label in options.items() if label != column.reading}
    return (
        {"": column.reading} | ({_UNDECIDED: _("Decide for me")} if column.chosen else {}) | others
    )


def _heading(table: RegisterTable, column: RegisterColumn) -> str:
    letter = letters(column.place)
    return column.header if table.name_of(column) == letter else f"{letter}: {column.header}"


def _give_meaning(upload: Upload, table: RegisterTable, column: RegisterColumn, key: str) -> None:
    if meaning := st.session_state[key]:
        _forget(upload, table, column)
    if meaning not in ("", _UNDECIDED):
        upload.answers.meanings[table.name_of(column)] = meaning
