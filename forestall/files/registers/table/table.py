"""One table of a register: its columns, and its cells by address."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice
from typing import Any

import numpy as np

from damage.arrays import Floats
from forestall.base import limits
from forestall.base.cells import CellError, Typed, as_text
from forestall.base.columns import Kind
from forestall.base.formats import listed
from forestall.base.i18n import _
from forestall.base.parsing import Marks, is_blank
from forestall.base.problems import Problem, quoted
from forestall.base.vocabulary import fold
from forestall.files.layout.answers import AnswerOption, Answers, CellAt, Question
from forestall.files.layout.blocks import Block, Head
from forestall.files.layout.extraction import as_figure
from forestall.files.layout.figures import Scale, Span, read_span
from forestall.files.layout.marks import marks_of
from forestall.files.layout.totals import is_total_label
from forestall.files.layout.words import frequency_in
from forestall.files.readers.grid import Cells, address, letters
from forestall.files.registers.table.columns import RegisterColumn
from forestall.files.registers.table.distributions import distribution_named, span_of
from forestall.files.registers.table.meanings import (
    CHOOSABLE,
    CLASSES,
    KINDS,
    STATES,
    M,
    Meaning,
)
from forestall.files.registers.table.values import Values
from forestall.study.schema.headings import unit_mentioned

_SAMPLE = 300
_DITTO = {"ditto", "as above", "same as above", "see above", "то же", "〃", '"', '-"-', "-//-"}


class RegisterTable:
    def __init__(self, block: Block, answers: Answers) -> None:
        self.block, self.title = block, block.grid.title
        self.is_dotted = block.grid.delimiter == ","
        """Whether its container leaves no room for a decimal comma."""
        self.merged: dict[tuple[int, int], int] = {}
        """For a cell that lies under a merged one, the row that holds the value."""
        self.rows = self._unmerged(answers)
        """Those that count, by their number in the file."""
        self.faults: dict[CellAt, Problem] = {}
        self.notices: list[Problem] = []
        self.stated_yearly_loss: float | None = None
        """The expected loss a year, if a row of its own gives that."""
        self.answered: set[str] = set()
        """The keys of the answers that name it, or one of its columns."""
        self._spans: dict[object, Span | None] = {}
        self._scales: dict[object, Scale] = {}
        self._sample = self._sampled()
        cells = [cell for number in self._sample for cell in self.rows[number].values()]
        found = marks_of(cells, dotted=self.is_dotted, answer=answers.decimal_mark)
        self.marks = Marks(bool(found.marks.comma), found.marks.dot is not False)
        """A first reading, to tell figures from words. It is settled once meanings are."""
        self._sampled_cells = [self.rows[number] for number in self._sample]
        places = sorted({*block.heads, *(place for cells in self.rows.values() for place in cells)})
        self.columns = [self._column(place) for place in places]
        self._header_uses = Counter(fold(column.header) for column in self.columns)
        for column in self.columns:
            if key := answers.key_for(*self.names_of(column)):
                column.chosen = str(answers.meanings[key])
                self.answered.add(key)

    def _unmerged(self, answers: Answers) -> dict[int, Cells]:
        rows = {number: dict(cells) for number, cells in self.block.rows.items()}
        last, work = max(rows), 0
        for merge in self.block.grid.merges:
            if (value := rows.get(merge.top, {}).get(merge.left)) is not None:
                below = range(merge.top + 1, min(merge.bottom, last) + 1)
                limits.CELLS.enforce(work := work + len(below))
                for number in (number for number in below if number in rows):
                    rows[number][merge.left] = value
                    self.merged[number, merge.left] = merge.top
        above: Cells = {}
        for cells in rows.values():
            cells |= {p: above[p] for p, cell in cells.items() if p in above and _is_ditto(cell)}
            above |= cells
        for at, text in answers.cells.items():
            if at.sheet == self.title and at.row in rows:
                rows[at.row][at.place] = Typed(text)
        return rows

    def _sampled(self) -> list[int]:
        """Rows from all over the table, without its totals and subheadings."""
        spread = islice(self.rows.items(), 0, None, len(self.rows) // _SAMPLE + 1)
        return [
            number
            for number, cells in spread
            if len(cells) > 1 and not any(map(is_total_label, cells.values()))
        ]

    def _column(self, place: int) -> RegisterColumn:
        head = self.block.heads.get(place, Head(""))
        cells = [row.get(place) for row in self._sampled_cells]
        if all(cell is None for cell in cells):
            cells += islice((row[place] for row in self.rows.values() if place in row), _SAMPLE)
        header = head.shown or _("Column {letter}", letter=letters(place))
        titles = [self.block.grid.name, *self.block.titles]
        power = next((unit.power for unit in map(unit_mentioned, titles) if unit), 0)
        return RegisterColumn(place, header, head.wording, Values(cells, self.marks), power)

    # Columns

    def names_of(self, column: RegisterColumn) -> list[str]:
        """The ways to point at a column. Its letter gives way to another column's header."""
        heads, letter = self.block.heads, letters(column.place)
        names = [column.key, column.header, heads.get(column.place, Head("")).text]
        is_free = all(fold(head.text) != fold(letter) for head in heads.values())
        return [name for name in (*names, letter * is_free) if name]

    def name_of(self, column: RegisterColumn) -> str:
        """The shortest way to name a column in a flag."""
        if not self.block.heads.get(column.place, Head("")).shown:
            return self.names_of(column)[-1]
        return column.header if self._header_uses[fold(column.header)] == 1 else column.key

    def having(self, *meanings: Meaning | None, after: bool | None = None) -> list[RegisterColumn]:
        return [c for c in self.columns if c.meaning in meanings and after in (None, c.after)]

    @property
    def first_control(self) -> float:
        """The position of the column that names the controls; infinite if there is none."""
        return min((column.place for column in self.having(M.CONTROL)), default=math.inf)

    def own_columns(self, *, of_measures: bool) -> list[RegisterColumn]:
        """Those after the control's belong to it, unless they name the risk; others to the risk."""
        first, is_list = self.first_control, not self.having(*STATES, after=False)
        return [
            column
            for column in self.having(None, M.OWN, M.ID, M.RISK_STATUS)
            if column.values.texts
            and of_measures == (is_list or (column.place > first and not column.words.has("risk")))
        ]

    # Cells

    def text(self, number: int, column: RegisterColumn | None) -> str:
        return as_text(self.rows[number].get(column.place)) if column else ""

    def is_filled(self, number: int, column: RegisterColumn) -> bool:
        return not is_blank(self.text(number, column))

    def figure_cells(self) -> Iterator[Any]:
        for column in self.having(*KINDS):
            scale = column.scale
            yield from (
                scale.applied(r[column.place]) for r in self.rows.values() if column.place in r
            )

    def span(self, number: int, column: RegisterColumn) -> Span | None:
        """A cell's figure or range, in the unit of its meaning. Raises CellError."""
        return self._span(self.rows[number], number, column)

    def _span(self, cells: Cells, number: int, column: RegisterColumn) -> Span | None:
        span = self._stated(cells, number, column)
        if not (span and column.quantity):
            return span
        if (count := self._parameter(cells, number, column.quantity)) is None:
            name = quoted(column.quantity.header)
            raise CellError(_("it is multiplied by {name}, which is blank.", name=name))
        return span.times(count)

    def _stated(self, cells: Cells, number: int, column: RegisterColumn) -> Span | None:
        if (cell := cells.get(column.place)) is None:
            return None
        if column.parameters and (name := _distribution(cells, column)):
            given = (self._parameter(cells, number, one) for one in column.parameters)
            mean = span_of(name, [value for value in given if value is not None])
            return mean.times(10.0**column.scale.power * column.multiple)
        is_label = column.meaning is M.RETURN_PERIOD and column.values.are_words
        if is_label and (frequency := frequency_in(as_text(cell))):
            return Span(1 / frequency, 1 / frequency)
        unit = as_text(cells.get(column.unit.place)) if column.unit else ""
        reading = (column.place, column.meaning, column.in_percent, unit)
        key = (reading, self.marks.comma, self.marks.dot, type(cell), cell)
        if key not in self._spans:
            if reading not in self._scales:
                self._scales[reading] = (
                    column.scale.with_unit(unit, column.kind) if unit else column.scale
                )
            scale = self._scales[reading]
            kind = Kind.NUMBER if column.is_reduction_factor else column.kind
            span = read_span(as_figure(cell, number, column.place), kind, scale, self.marks)
            self._spans[key] = span and _converted(span.times(column.multiple), column)
        return self._spans[key]

    def _parameter(self, cells: Cells, number: int, column: RegisterColumn) -> float | None:
        cell = as_figure(cells.get(column.place), number, column.place)
        span = read_span(cell, Kind.NUMBER, Scale(), self.marks)
        return span.at_mean().value if span else None

    def figures(self, column: RegisterColumn) -> Floats:
        """The sampled rows' figures in whole units, with NaN where there is none."""
        found = np.array(column.values.by_row[: len(self._sample)])
        if column.meaning in CLASSES:
            return found
        for index, cells in enumerate(self._sampled_cells):
            with suppress(CellError):
                span = self._span(cells, self._sample[index], column)
                found[index] = span.at_mean().value if span else math.nan
        return found

    # Messages

    def problem(self, number: int, column: RegisterColumn | None, cause: str) -> Problem:
        return Problem(cause, self.title, number, self.place_of(number, column) if column else None)

    def place_of(self, number: int, column: RegisterColumn) -> str:
        return f"{column.header} [{address(number, column.place)}]"

    def fault(self, number: int, column: RegisterColumn, cause: str) -> None:
        at = CellAt(self.title, number, column.place)
        self.faults.setdefault(at, self.problem(number, column, cause))

    def notice(self, cause: str, number: int | None = None) -> None:
        self.notices.append(Problem(cause, self.title, number))

    def choice(self, label: str, *meanings: tuple[RegisterColumn, str]) -> AnswerOption:
        return AnswerOption(label, {self.name_of(column): meaning for column, meaning in meanings})

    def ask(self, text: str, column: RegisterColumn, *meanings: str) -> Question:
        """Which of these meanings a column has."""
        choices = (self.choice(_(CHOOSABLE[meaning]), (column, meaning)) for meaning in meanings)
        return Question(text, self.title, tuple(choices))

    def ask_which(
        self, text: str, columns: Sequence[RegisterColumn], meaning: str = ""
    ) -> Question:
        """Which of these columns has a meaning; by default, the one that each seems to have."""
        choices = (self.choice(self.name_of(c), (c, meaning or c.choice)) for c in columns)
        return Question(text, self.title, tuple(choices))


def _is_ditto(cell: Any) -> bool:
    return isinstance(cell, str) and cell.lower().rstrip(".") in _DITTO


def _converted(span: Span, column: RegisterColumn) -> Span:
    """A chance in several years as a rate, and a risk reduction factor as a share."""
    if column.chance_span:
        return span.as_rate(column.chance_span)
    if not column.is_reduction_factor:
        return span
    if span.low != span.high or (span.low or 0) < 1:
        raise CellError(_("a risk reduction factor is one figure, of 1 or more."))
    share = 1 / (span.low or 1)
    share = 1 - share if column.meaning in (M.REDUCTION, M.FREQUENCY_REDUCTION) else share
    return Span(share, share)


def _distribution(cells: Cells, column: RegisterColumn) -> str | None:
    """None where a row has a plain figure in place of a distribution's name."""
    if isinstance(named := column.distribution, RegisterColumn):
        return distribution_named(as_text(cells.get(named.place)))
    return named


def headers_of(columns: Sequence[RegisterColumn], most: int = 16) -> str:
    return listed([quoted(column.header) for column in columns], most)
