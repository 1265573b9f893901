"""Which of the register's rows count. Whatever is left out, or hidden and read, is said."""

import re
from collections.abc import Iterable, Iterator

from forestall.base.cells import as_text
from forestall.base.formats import listed
from forestall.base.i18n import _
from forestall.base.problems import Problem, StudyError, no_such, quoted
from forestall.base.vocabulary import fold
from forestall.files.layout.answers import Answers
from forestall.files.layout.words import cell_says
from forestall.files.registers.table.columns import RegisterColumn
from forestall.files.registers.table.meanings import NAMES, M
from forestall.files.registers.table.table import RegisterTable


def select_rows(table: RegisterTable, answers: Answers) -> None:
    """Take out of `table.rows` those that do not count. Raises StudyError for a faulty answer."""
    skipped = [number for number in table.rows if any(number in run for run in answers.skip_rows)]
    if _leave_out(table, skipped):
        table.notice(_("left out, as you asked: row {rows}.", rows=_listed(skipped)))
    for header, values in answers.where.items():
        _keep_where(table, header, values, is_recalled=header in answers.recalled)
    closed = list(_closed(table))
    names = [quoted(name) for number in closed if (name := _name_in(table, number))]
    if _leave_out(table, closed):
        which = listed(list(dict.fromkeys(names)), 12) or _listed(closed)
        table.notice(_("left out, since the risk is closed: {names}.", names=which), closed[0])
    if _leave_out(table, again := list(_repeated(table))):
        table.notice(
            _(
                "the same in every cell as a row above, and counted once: row {rows}.",
                rows=_listed(again),
            )
        )
    if table.block.grid.hidden:
        table.notice(_("the sheet is hidden, and was read all the same."))
    if hidden := [number for number in table.rows if number in table.block.grid.hidden_rows]:
        table.notice(_("hidden, and read all the same: row {rows}.", rows=_listed(hidden)))


def _leave_out(table: RegisterTable, numbers: list[int]) -> bool:
    for number in numbers:
        del table.rows[number]
    return bool(numbers)


def _listed(numbers: Iterable[int]) -> str:
    return listed([str(number) for number in numbers], 12)


def _name_in(table: RegisterTable, number: int) -> str:
    return ": ".join(filter(None, (table.text(number, column) for column in table.having(*NAMES))))


def _texts_down(table: RegisterTable, column: RegisterColumn) -> Iterator[tuple[int, str]]:
    """Each row's text. A row that names no risk goes on from the one above, and takes its text."""
    text, is_named = "", bool(table.having(*NAMES))
    for number in table.rows:
        own = table.text(number, column)
        text = own if own or not is_named or _name_in(table, number) else text
        yield number, text


def _keep_where(table: RegisterTable, header: str, values: list[str], *, is_recalled: bool) -> None:
    column = next((c for c in table.columns if fold(header) in map(fold, table.names_of(c))), None)
    if column is None:
        return
    table.answered.add(header)
    texts = dict(_texts_down(table, column))
    known, wanted = {_plain(text): text for text in texts.values()}, set(map(_plain, values))
    if unknown := [value for value in values if _plain(value) not in known]:
        if is_recalled:
            return
        cause = no_such(unknown[0], [text for text in known.values() if text])
        raise StudyError(Problem(cause, table.title, None, column.header))
    _leave_out(table, [number for number, text in texts.items() if _plain(text) not in wanted])
    column.accounted_for = column.selects = True
    kept = listed([quoted(value) for value in values])
    table.notice(
        _(
            "only the rows count in which {name} is {values}.",
            name=quoted(column.header),
            values=kept,
        )
    )


def _plain(text: str) -> str:
    """`2050.0` is `2050`."""
    try:
        return as_text(float(text))
    except ValueError:
        return fold(text)


def _closed(table: RegisterTable) -> Iterator[int]:
    for column in table.having(M.RISK_STATUS):
        yield from (
            number for number, text in _texts_down(table, column) if cell_says(text, "closed")
        )


def _repeated(table: RegisterTable) -> Iterator[int]:
    """Under another subheading, name or place, the same cells are another row."""
    leading = [c for c in table.columns if c.meaning in NAMES or c.words.has("place")]
    above: dict[int, str] = {}
    seen: set[object] = set()
    for number, cells in table.rows.items():
        if len(cells) == 1:
            seen.clear()
            continue
        texts = {place: as_text(cell) for place, cell in cells.items()}
        above |= {c.place: texts[c.place] for c in leading if c.place in texts}
        row = tuple(sorted((above | texts).items()))
        if row in seen and any(re.search("[1-9]", text) for text in texts.values()):
            yield number
        seen.add(row)
