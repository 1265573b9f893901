"""The figures that classes stand for: from a legend in the file, or from the user."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import pairwise, product
from typing import Any

from forestall.base.cells import CellError, Typed, as_text
from forestall.base.columns import Kind
from forestall.base.formats import listed
from forestall.base.i18n import N_, _
from forestall.base.parsing import Marks
from forestall.base.problems import Problem, StudyError, quoted
from forestall.base.vocabulary import fold
from forestall.files.layout.answers import Answers, Question
from forestall.files.layout.blocks import Block, Head
from forestall.files.layout.figures import CellFigure, Scale, Span, read_span
from forestall.files.layout.marks import marks_of
from forestall.files.layout.words import wording
from forestall.files.readers.grid import Grid
from forestall.files.registers.propose import proposed
from forestall.files.registers.table.columns import RegisterColumn
from forestall.files.registers.table.meanings import HOW_MUCH, HOW_OFTEN, M
from forestall.files.registers.table.table import RegisterTable

MOST_CLASSES = 12
KIND_OF = {"likelihood": Kind.FREQUENCY, "impact": Kind.MONEY}
_BAND = re.compile(r"[\d%] ?(?:[-–]|to|до) ?\d")
_ASKING = {
    "likelihood": N_("How many events a year does each likelihood class mean: {classes}?"),
    "impact": N_("What loss does each impact class mean: {classes}?"),
}


def _names_of(text: str) -> list[str]:
    """The names by which a class may go.

    >>> _names_of("3 - Possible")
    ['3 - possible', '3', 'possible']
    """
    parts = re.split(r"(?<=\d)\s*[-–.:)=(]\s*(?=[^\W\d])|(?<=\d) (?=[^\W\d])| [-–] |[()]", text)
    return list(dict.fromkeys(filter(None, map(fold, (text, *parts)))))


@dataclass
class Class:
    """One that a register uses and that its file gives no figure for."""

    scale: str
    name: str
    hint: str
    """What the legend says of it, if that is an open range."""
    answered: bool

    @property
    def key(self) -> str:
        return f"{self.scale}:{self.name}"


@dataclass
class Scales:
    answers: Answers
    legend: dict[tuple[str, str], tuple[Span, str]] = field(default_factory=dict)
    """By scale and class: its range, and that as it was written."""
    legends: list[RegisterTable] = field(default_factory=list)
    """The tables that those came from."""
    asked: dict[str, Class] = field(default_factory=dict)
    _known: dict[tuple[str, str], CellFigure | None] = field(default_factory=dict)

    def figure(self, scale: str, text: str) -> CellFigure | None:
        """None if the user is still to say."""
        if (scale, text) not in self._known:
            self._known[scale, text] = self._figure(scale, text)
        return self._known[scale, text]

    def _figure(self, scale: str, text: str) -> CellFigure | None:
        names = _names_of(text)
        span, hint = next(
            (self.legend[scale, n] for n in names if (scale, n) in self.legend), (None, "")
        )
        span = span or _within(text, KIND_OF[scale])
        stated = span.at_middle() if span else None
        given = {fold(key).replace(": ", ":"): value for key, value in self.answers.scales.items()}
        answer = next((given[k] for n in names if (k := f"{scale}:{n}") in given), None)
        if not stated:
            self.asked[f"{scale}:{names[0]}"] = Class(scale, text, hint, answer is not None)
        return stated if answer is None else _answered(scale, text, answer)

    def questions(self) -> Iterator[Question]:
        for scale, text in _ASKING.items():
            classes = [c for c in self.asked.values() if c.scale == scale and not c.answered]
            classes.sort(key=lambda one: one.name)
            if classes:
                names = [quoted(c.name) + (f" ({c.hint})" if c.hint else "") for c in classes]
                flags = " ".join(f'--scale "{c.key}=…"' for c in classes[:MOST_CLASSES])
                yield Question(_(text, classes=listed(names, MOST_CLASSES)), flags=(flags,))

    def classes(self) -> list[Class]:
        """Those that the user is asked about, likelihoods first."""
        return sorted(self.asked.values(), key=lambda one: (one.scale != "likelihood", one.name))

    def learn_bands(self, register: RegisterTable, others: Sequence[RegisterTable]) -> None:
        """A band such as "50% to 75%" is a class, if a legend gives that very band a figure."""
        for column in (c for c in register.having(M.FREQUENCY) if not c.chosen):
            bands = {text for text in column.values.texts if _BAND.search(text)}
            is_banded = bands and bands == set(column.values.texts)
            for table in others if is_banded else ():
                for key, figures in pairwise(table.columns):
                    if bands <= set(key.values.texts) and figures.meaning is M.FREQUENCY:
                        for number in table.rows:
                            if span := _span(table, number, figures):
                                self.legend["likelihood", fold(table.text(number, key))] = span, ""
                        column.meaning = M.LIKELIHOOD
                        self._note(table)

    def _note(self, legend: RegisterTable) -> None:
        row = legend.block.header_row
        legend.notice(_("the classes' figures were read from the legend in row {row}.", row=row))
        self.legends.append(legend)

    def learn(self, table: RegisterTable) -> bool:
        """Take in a table if it is a legend, with its classes down or across."""
        names_risks = any(column.words.has("risk") for column in table.having(M.RISK))
        is_register = names_risks and table.having(*HOW_OFTEN) and table.having(*HOW_MUCH)
        if len(table.rows) > MOST_CLASSES or table.having(M.CONTROL):
            return False
        if is_register and not is_legend(table):
            return False
        # Learning changes the columns' meanings, and the table may yet prove to be something else.
        table = proposed(table.block, self.answers)
        cells = [cell for cells in table.rows.values() for cell in cells.values()]
        marks = marks_of(cells, dotted=table.is_dotted, answer=self.answers.decimal_mark).marks
        # Nobody bounds a class to three decimals, so `10,000` is thousands unless the file objects.
        table.marks = Marks(bool(marks.comma), marks.dot)
        before = len(self.legend)
        self._learn(table)
        if len(self.legend) == before and len(table.columns) > 3:
            self._learn(proposed(_transposed(table), Answers()))
        if len(self.legend) > before:
            self._note(table)
        return len(self.legend) > before

    def _learn(self, table: RegisterTable) -> None:
        """Each column of figures belongs to the names on its left, and to a rank that all share."""
        first = [column for column in table.columns[:1] if _is_key(column)]
        keys: list[RegisterColumn] = []
        used = False
        for column in table.columns:
            if not (scale := _scale_of(table, column, keys)):
                keys, used = [column] if used and _is_key(column) else [*keys, column], False
                continue
            used = True
            shared = [] if any(key.values.are_figures for key in keys) else first
            if any(map(_is_key, keys + shared)):
                for number, key in product(table.rows, keys + shared):
                    if span := _span(table, number, column):
                        for name in _names_of(table.text(number, key)):
                            self._add(scale, name, span, column, table.text(number, column))

    def _add(self, scale: str, name: str, span: Span, column: RegisterColumn, text: str) -> None:
        """Two columns may give the ends of one range; otherwise the first column counts."""
        if column.bound:
            known = self.legend.get((scale, name), (Span(None, None), ""))[0]
            is_low = (column.bound == "low") != (column.meaning is M.RETURN_PERIOD)
            span = Span(span.low, known.high) if is_low else Span(known.low, span.high)
            if span.low and span.high and span.low > span.high:
                span = Span(span.high, span.low)
            if known.low is None or known.high is None:
                self.legend[scale, name] = span, text
        else:
            self.legend.setdefault((scale, name), (span, text))


def is_legend(table: RegisterTable) -> bool:
    """Whether its rows are classes, and not risks."""
    worded = [column for column in table.columns if column.values.are_words]
    has_risks = any(c.words.has("risk", "asset") and not c.words.has("score") for c in worded)
    named = any(column.values.are_class_words for column in worded[:1])
    first = table.columns[0]
    titles = (first.header, table.title, table.block.caption)
    ranked = _is_key(first) and any(wording(text).has("score", "legend") for text in titles)
    return len(table.rows) <= MOST_CLASSES and not has_risks and (named or ranked)


def _is_key(column: RegisterColumn) -> bool:
    values = column.values
    distinct = len(set(values.texts)) == len(values.texts)
    return distinct and (values.are_classes or (values.are_scores() and not column.is_money))


def _scale_of(table: RegisterTable, column: RegisterColumn, keys: Sequence[RegisterColumn]) -> str:
    """The scale whose figures a legend's column gives, if any. Its meaning is set to fit."""
    texts = column.values.texts
    has_digits = sum(bool(re.search(r"\d", text)) for text in texts) > len(texts) / 2
    counts = column.values.are_scores() and column.values.largest <= len(texts)
    if counts or column.values.are_classes or not (has_digits or column.values.are_figures):
        return ""
    if column.words.has("other_unit", "fatalities", "injured") and not column.is_money:
        return ""
    around = [*(key.header for key in reversed(keys)), table.block.caption, table.title]
    for said in (column.words, *map(wording, around)):
        if column.is_money or (
            said.has("loss", "cost") and not said.has("frequency", "probability")
        ):
            column.meaning = M.LOSS
        elif said.has("return_period"):
            column.meaning = M.RETURN_PERIOD
        elif said.has("frequency", "probability") or column.values.has_percent:
            column.meaning = M.FREQUENCY
        else:
            continue
        readable = sum(_span(table, number, column) is not None for number in table.rows)
        if readable > len(texts) / 2:
            return "impact" if column.meaning is M.LOSS else "likelihood"
    return ""


def _span(table: RegisterTable, number: int, column: RegisterColumn) -> Span | None:
    try:
        span = table.span(number, column)
        return span.inverted() if span and column.meaning is M.RETURN_PERIOD else span
    except CellError:
        return _within(table.text(number, column), column.kind)


def _within(text: str, kind: Kind) -> Span | None:
    """A figure beside a class's name: `Possible (1 in 10 years)`, `Major: $1M to $5M`."""
    for part in re.findall(r"(?<=\()[^()]+(?=\))|(?<=: ).+", text):
        with suppress(CellError):
            if not re.fullmatch(r"\d\d?", part):
                return read_span(part, kind, Scale(), Marks())
    return None


def class_figure(scale: str, answer: Any) -> CellFigure:
    """What a class counts as, from a figure or a range as typed. Raises CellError."""
    cell = Typed(answer) if isinstance(answer, str) else answer
    span = read_span(cell, KIND_OF[scale], Scale(), Marks())
    if not span or not (figure := span.at_middle()) or figure.value < 0:
        raise CellError(_("give a figure, or a range with both ends above zero."))
    return figure


def _answered(scale: str, name: str, answer: Any) -> CellFigure:
    try:
        return class_figure(scale, answer)
    except CellError as error:
        raise StudyError(Problem(str(error), None, None, f"{scale}:{name}")) from None


def _transposed(table: RegisterTable) -> Block:
    block = table.block
    lines = [{place: head.text for place, head in block.heads.items()}, *block.rows.values()]
    first, *others = (column.place for column in table.columns)
    heads = {index: Head(as_text(line.get(first))) for index, line in enumerate(lines)}
    rows = {p: {i: line[p] for i, line in enumerate(lines) if p in line} for p in others}
    return Block(Grid(block.grid.name), 0, heads, block.titles, rows)
