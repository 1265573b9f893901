"""Read a table's rows into entries, passing over totals and remarks."""

import math
import re
from collections.abc import Iterator, Sequence

from forestall.base.cells import CellError, Unreadable, as_text, bare
from forestall.base.i18n import _
from forestall.base.parsing import is_blank
from forestall.base.problems import quoted
from forestall.files.layout.figures import CellFigure, Span, period_in_cell
from forestall.files.layout.totals import is_total_label
from forestall.files.layout.words import cell_says, wording
from forestall.files.readers.grid import address
from forestall.files.registers.find.legends import Scales
from forestall.files.registers.find.tables import is_project_list
from forestall.files.registers.propose.fit import is_not_known
from forestall.files.registers.propose.timing import says_installed
from forestall.files.registers.rows.entry import Line, RowEntry, State, state_of
from forestall.files.registers.table.columns import RegisterColumn
from forestall.files.registers.table.distributions import distribution_named
from forestall.files.registers.table.meanings import (
    CLASSES,
    EFFECTS,
    FREQUENCIES,
    HOW_MUCH,
    HOW_OFTEN,
    KINDS,
    NAMES,
    PEOPLE,
    PRICES,
    M,
    Meaning,
)
from forestall.files.registers.table.table import RegisterTable


class RowReader:
    def __init__(
        self, table: RegisterTable, scales: Scales, years: int, *, is_register: bool
    ) -> None:
        """`years` is the study's period, over which a project's chances are spread."""
        self.are_projects = is_register and is_project_list(table)
        self.table, self.scales, self.years = table, scales, years
        self.figured = table.having(*KINDS)
        self.worded = [c for c in table.columns if c.meaning not in (*KINDS, None, M.OWN)]
        self.naming = table.having(*NAMES, M.CONTROL)
        self.sums: dict[RegisterColumn, list[float]] = {column: [] for column in self.figured}

    def entries(self) -> Iterator[RowEntry]:
        """Its rows, without totals, remarks and spare rows, and without those that have a fault."""
        table = self.table
        for number in table.rows:
            if self._states_the_total(number) or self._is_aside(number):
                continue
            before = len(table.faults)
            entry = self._entry(number)
            if len(table.faults) == before and not self._is_total(entry):
                for column, figure in (*entry.today.losses, *entry.today.figures.values()):
                    self.sums[column].append(figure.value)
                yield entry

    def _states_the_total(self, number: int) -> bool:
        """A row such as "Expected annual loss | 40,000" is a check on the others."""
        table, cells = self.table, self.table.rows[number]
        label, *others = (as_text(cells[place]) for place in sorted(cells))
        said = wording(label) if len(others) == 1 and len(label) < 60 else None
        if not (said and said.has("loss") and said.has("yearly", "expected") and not said.unknown):
            return False
        amounts = [c for c in self.figured if c.meaning in HOW_MUCH and c.place == max(cells)]
        if not (
            amounts and table.having(*HOW_OFTEN, M.POINT) and self._can_read(number, amounts[0])
        ):
            return False
        span = table.span(number, amounts[0])
        table.stated_yearly_loss = span.low if span else None
        table.notice(_("skipped as a total: {text}.", text=quoted(label)), number)
        return True

    def _is_aside(self, number: int) -> bool:
        table, cells = self.table, self.table.rows[number]
        names = [table.text(number, column) for column in self.naming]
        has_name = any(name.strip("0-–— ") for name in names)
        figures = [(c, table.text(number, c)) for c in self.figured if table.is_filled(number, c)]
        if not has_name and not any(re.search(r"[1-9]|[^\W\d]", text) for _c, text in figures):
            return True
        if any(c.meaning is M.RETURN_PERIOD and re.fullmatch(r"0[.,]?0*", t) for c, t in figures):
            table.notice(_("skipped: no event has a return period of zero."), number)
            return True
        # "Total loss of the roof" is a risk if it says how often it happens.
        surely = any(column.meaning in HOW_OFTEN for column, _text in figures)
        labels = names if has_name else [as_text(cell) for cell in cells.values()]
        if label := next((text for text in labels if is_total_label(text, surely=surely)), ""):
            cause = _("skipped as a total: {text}.", text=quoted(label))
            table.notice(cause, number)
            return True
        is_continued = any(
            table.is_filled(number, c) for c in self.naming if c.meaning is M.CONTROL
        )
        if any(self._is_figure(number, column, text) for column, text in figures) or (
            is_continued and len(cells) > 1
        ):
            return False
        cause = _("skipped, since it gives no figures: {text}.", text=quoted(max(labels, key=len)))
        table.notice(cause, number)
        return True

    def _is_figure(self, number: int, column: RegisterColumn, text: str) -> bool:
        """Prose may run under any column. A fault in a figure must not pass for prose."""
        if isinstance(bare(self.table.rows[number][column.place]), Unreadable):
            return True
        if len(self.table.rows[number]) == 1 and len(text) > 30:
            return False
        is_class = (column.meaning in CLASSES or bool(column.parameters)) and len(text) < 30
        return is_class or bool(re.search(r"[\d#]", text)) or self._can_read(number, column)

    def _can_read(self, number: int, column: RegisterColumn) -> bool:
        try:
            return self.table.span(number, column) is not None
        except CellError:
            return False

    def _is_total(self, entry: RowEntry) -> bool:
        """A row with no name and no frequency, whose amount is the sum of those above."""
        today = entry.today
        if entry.text(M.RISK) or entry.text(M.ASSET) or M.FREQUENCY in today.figures:
            return False
        for column, figure in (*today.losses, *today.figures.values()):
            above = self.sums[column]
            if len(above) > 1 and math.isclose(sum(above), figure.value, rel_tol=1e-3):
                text = self.table.text(entry.number, column)
                entry.notice(_("skipped as a total: {text}.", text=quoted(text)))
                return True
        return False

    def _entry(self, number: int) -> RowEntry:
        table = self.table
        texts = {
            column.meaning: text
            for column in self.worded
            if column.meaning
            and (text := " ".join(table.text(number, column).split())).strip("-–—")
        }
        control = texts.get(M.CONTROL, "")
        if is_blank(control) and not cell_says(control, "nothing"):
            texts.pop(M.CONTROL, None)
        unknown = [
            c for c in self.figured if c.meaning in PRICES and is_not_known(table.text(number, c))
        ]
        there = [
            c for c in self.figured if c.meaning in PRICES and says_installed(table.text(number, c))
        ]
        texts |= {M.IN_PLACE: "yes"} if there else {}
        lines = self._lines(number, [c for c in self.figured if c not in (*unknown, *there)])
        payments = [line for line in lines if line[0].meaning is M.PAYMENT and line[1].value]
        prices = self._prices(number, lines)
        if payments:
            prices.setdefault(
                M.COST, (payments[0][0], CellFigure(sum(f.value for _c, f in payments)))
            )
        effects = [line for line in lines if line[0].meaning in EFFECTS]
        today = state_of([line for line in lines if not line[0].after])
        if self.are_projects:
            benefit = next((line for line in effects if line[0].meaning is M.BENEFIT), None)
            today = State({M.YEARLY_LOSS: benefit} if benefit else {})
        return RowEntry(
            table=table,
            number=number,
            texts=texts,
            today=today,
            after=state_of([line for line in lines if line[0].after]),
            prices=prices,
            # "n/a" for the running cost beside a price says that there is none.
            unpriced=any(
                c.meaning is M.COST or not is_blank(table.text(number, c)) for c in unknown
            ),
            effects=effects,
            payments=payments,
        )

    def _prices(self, number: int, lines: Sequence[Line]) -> dict[Meaning, Line]:
        """With the lifetime and the reliability. A price "per year" is a running cost."""
        prices = dict[Meaning, Line]()
        for column, figure in lines:
            meaning = column.meaning
            if meaning is M.COST and period_in_cell(self.table.rows[number][column.place])[1]:
                meaning = M.ANNUAL_COST
            if meaning in prices:
                figure = CellFigure(prices[meaning][1].value + figure.value)
            if meaning in (*PRICES, M.LIFETIME, M.RELIABILITY):
                prices[meaning] = column, figure
        return prices

    def _lines(self, number: int, columns: Sequence[RegisterColumn]) -> list[Line]:
        """The row's figures, each with the range that other columns give it."""
        cells = self.table.rows[number]
        lines: list[Line] = []
        ends: dict[tuple[object, ...], dict[str, Line]] = {}
        for column in (column for column in columns if column.place in cells):
            if _is_beside_figure(column, self.table, number):
                continue
            try:
                figure = self._figure(number, column)
            except CellError as error:
                self.table.fault(number, column, str(error))
                continue
            if figure and column.bound:
                ends.setdefault(column.subject, {})[column.bound] = column, figure
            elif figure:
                lines.append((column, figure))
        for subject, bounds in ends.items():
            self._join(number, lines, subject, bounds)
        return lines

    def _join(
        self, number: int, lines: list[Line], subject: tuple[object, ...], bounds: dict[str, Line]
    ) -> None:
        middle = next((i for i, line in enumerate(lines) if line[0].subject == subject), None)
        column, figure = next(iter(bounds.values()))
        if len(bounds) == 1:
            if middle is None and len(self.table.having(column.meaning, after=column.after)) == 1:
                lines.append((column, figure))
            elif middle is None:
                self.table.fault(number, column, _("a range needs both of its ends."))
            return
        low, high = bounds["low"][1].value, bounds["high"][1].value
        if column.meaning is M.RETURN_PERIOD or high < low <= 0:
            low, high = sorted((low, high))
        if low > high:
            self.table.fault(number, bounds["low"][0], _("the low end is above the high one."))
        elif middle is None:
            lines.append((column, self._interval(number, low, high)))
        elif low < high:
            lines[middle] = lines[middle][0], CellFigure(lines[middle][1].value, low, high)

    def _interval(self, number: int, low: float, high: float) -> CellFigure:
        """Two ends alone are a lognormal's, unless the row names a shape that is symmetrical."""
        named = (self.table.text(number, column) for column in self.table.having(M.DISTRIBUTION))
        if low < high and {"uniform", "normal"} & set(map(distribution_named, named)):
            return CellFigure((low + high) / 2, low, high, "uniform")
        return Span(low, high).at_mean()

    def _figure(self, number: int, column: RegisterColumn) -> CellFigure | None:
        table = self.table
        if column.meaning in CLASSES:
            if not table.is_filled(number, column):
                return None
            # A class that is still to be asked about stands at 1, so that all faults come at once.
            return self.scales.figure(column.meaning.key, table.text(number, column)) or CellFigure(
                1
            )
        self._check_merge(number, column)
        if not (span := table.span(number, column)):
            return None
        if column.chance_span and span.high == 1 / column.chance_span:
            cause = _("a chance of 100% gives no rate, so it counts as one event in that time.")
            table.notices.append(table.problem(number, column, cause))
        elif column.meaning is M.REMAINING and span.low is not None and span.high is not None:
            middle = 1 - (span.low + span.high) / 2
            return (
                CellFigure(middle)
                if span.low == span.high
                else CellFigure(middle, 1 - span.high, 1 - span.low)
            )
        figure = (span.inverted() if column.meaning is M.RETURN_PERIOD else span).at_mean()
        return figure.times(1 / self.years) if column.meaning is M.PERIOD_CHANCE else figure

    def _check_merge(self, number: int, column: RegisterColumn) -> None:
        """An amount merged over several risks, or several controls, could count once or in each."""
        top = self.table.merged.get((number, column.place))
        is_price = column.meaning in PRICES
        if top is None or not (is_price or column.meaning in (*HOW_MUCH, *PEOPLE)):
            return
        owners = self.table.having(M.CONTROL) if is_price else self.table.having(*NAMES)
        if any(self.table.text(number, c) not in ("", self.table.text(top, c)) for c in owners):
            raise CellError(
                _(
                    "the figure in {cell} is merged over several cells, and could count once or in "
                    "each. Give each cell its own figure, or a dash.",
                    cell=address(top, column.place),
                )
            )


def _is_beside_figure(column: RegisterColumn, table: RegisterTable, number: int) -> bool:
    """Whether it is a score in a row that has the real figure too."""
    if column.meaning not in CLASSES:
        return False
    real = (M.LOSS,) if column.meaning is M.IMPACT else FREQUENCIES
    return any(table.is_filled(number, other) for other in table.having(*real, after=column.after))
