"""What one row of a register says, in figures."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

from forestall.files.layout.figures import CellFigure
from forestall.files.layout.words import cell_says
from forestall.files.registers.table.columns import RegisterColumn
from forestall.files.registers.table.meanings import HOW_OFTEN, STATES, M, Meaning
from forestall.files.registers.table.table import RegisterTable

Line = tuple[RegisterColumn, CellFigure]
"""A figure with the column that it came from."""


@dataclass
class State:
    """A risk's figures, today or after a control. What the row does not give is missing."""

    figures: dict[Meaning, Line] = field(default_factory=dict)
    """However the file gives it, how often is under FREQUENCY, in events a year."""
    losses: list[Line] = field(default_factory=list)
    points: list[Line] = field(default_factory=list)
    extras: list[Line] = field(default_factory=list)
    """The second loss, which only some of the events bring."""
    chances: list[Line] = field(default_factory=list)
    """Each of the shares whose product is under CHANCE."""

    def __bool__(self) -> bool:
        return bool(self.figures or self.losses or self.points)

    def value(self, meaning: Meaning) -> float | None:
        return self.figures[meaning][1].value if meaning in self.figures else None

    @property
    def stated(self) -> dict[object, float]:
        """Its figures, to compare two rows by."""
        lines = [*self.figures.values(), *self.losses, *self.points, *self.extras]
        return {column.place: figure.value for column, figure in lines}


@dataclass(eq=False)
class RowEntry:
    table: RegisterTable
    number: int
    texts: dict[Meaning, str]
    today: State
    after: State
    prices: dict[Meaning, Line]
    """Also the lifetime and the reliability."""
    unpriced: bool
    effects: list[Line]
    payments: list[Line]
    apart: str = ""
    """What tells it from other rows of its name, such as its site."""
    estimates: tuple[int, ...] = ()
    """The rows that its figures were worked out from, if there are several."""

    def text(self, meaning: Meaning) -> str:
        return self.texts.get(meaning, "")

    @property
    def does_nothing(self) -> bool:
        return cell_says(self.text(M.CONTROL), "nothing")

    @property
    def site(self) -> str:
        """Where the risk is. A place named after the control is the control's."""
        return next(filter(None, self._own_texts("place")), "")

    @property
    def is_opportunity(self) -> bool:
        texts = [*self._own_texts("type"), *self._own_texts("risk")]
        return any(cell_says(text, "opportunity") for text in texts)

    def _own_texts(self, concept: str) -> list[str]:
        own = self.table.own_columns(of_measures=False)
        return [self.table.text(self.number, c) for c in own if c.words.has(concept)]

    def fault(self, meanings: Sequence[Meaning], cause: str) -> None:
        columns = self.table.having(*meanings, after=False) or self.table.columns
        self.table.fault(self.number, columns[0], cause)

    def notice(self, cause: str) -> None:
        self.table.notice(cause, self.number)


def state_of(lines: Sequence[Line]) -> State:
    state = State()
    for column, figure in (line for line in lines if line[0].meaning in STATES):
        if column.meaning in (M.LOSS, M.IMPACT):
            state.losses.append((column, figure))
        elif column.meaning is M.EXTRA_LOSS:
            state.extras.append((column, figure))
        elif column.meaning is M.POINT:
            state.points.append((column, figure))
        elif column.meaning is M.CHANCE:
            state.chances.append((column, figure))
            state.figures[M.CHANCE] = (
                column,
                CellFigure(math.prod(f.value for _c, f in state.chances)),
            )
        elif column.meaning:
            is_frequency = column.meaning in HOW_OFTEN
            state.figures[M.FREQUENCY if is_frequency else column.meaning] = column, figure
    return state
