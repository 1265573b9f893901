"""What a column's cells look like, whatever its header says."""

import math
import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cached_property
from statistics import median
from typing import Any

from forestall.base.cells import CellError, InUnit, Unreadable, as_text
from forestall.base.columns import Kind
from forestall.base.parsing import Marks, is_blank
from forestall.files.layout.extraction import as_figure
from forestall.files.layout.figures import Scale, read_span
from forestall.files.layout.words import cell_says
from forestall.study.checks.reading import currencies_of

_RANKED = re.compile(r"\d\d? ?[-–.:)=(] ?[^\W\d].*|[^\W\d]\d?|\D+[ (]\d\)?|[IVX]+")
"""A class by its rank and name, or by a code: `3 - Possible`, `High (4)`, `C`, `P2`."""
_ERROR = re.compile(r"#[^\W\d]|#+$|=$|Err:")
"""How a spreadsheet's error, or a formula with no stored value, starts."""
_GROUPED = re.compile(r"[.,]\d{3}$")
_YEAR = r"(?:19|20|21)\d\d"
_TIMESTAMP = re.compile(rf"{_YEAR}-\d\d-\d\d[T ]\d")
_PACKED_DATE = re.compile(rf"{_YEAR}(?:(?:0[1-9]|1[0-2])(?:0[1-9]|[12]\d|3[01])|-\d\d)")


class Values:
    """A sample of one column, with None for each row that leaves it empty."""

    def __init__(self, cells: Sequence[Any], marks: Marks) -> None:
        self.cells, self._marks = cells, marks
        self.texts = [text for cell in cells if not is_blank(text := as_text(cell))]

    @cached_property
    def by_row(self) -> list[float]:
        """Each row's figure without its header's unit: the top of a range, and NaN for none."""
        return [math.nan if cell is None else _loosely(cell, self._marks) for cell in self.cells]

    @cached_property
    def numbers(self) -> list[float]:
        return [number for number in self.by_row if not math.isnan(number)]

    def _mostly(self, test: Callable[[str], object]) -> bool:
        return sum(bool(test(text)) for text in self.texts) > len(self.texts) / 2

    @cached_property
    def has_currency(self) -> bool:
        return any(map(currencies_of, self.cells))

    @cached_property
    def has_percent(self) -> bool:
        return any(text.endswith("%") for text in self.texts)

    @property
    def are_figures(self) -> bool:
        return bool(self.numbers) and len(self.numbers) >= len(self.texts) / 3

    @cached_property
    def are_errors(self) -> bool:
        """Broken or uncomputed formulas, which say nothing against any header."""
        return not self.are_figures and self._mostly(_ERROR.match)

    @property
    def are_words(self) -> bool:
        return bool(self.texts) and not (self.are_figures or self.are_errors)

    @property
    def largest(self) -> float:
        return max(map(abs, self.numbers), default=0.0)

    @property
    def typical(self) -> float:
        """The median size of those that are not zero."""
        return median([abs(number) for number in self.numbers if number] or [0.0])

    @property
    def are_whole(self) -> bool:
        return all(number == int(number) for number in self.numbers)

    @cached_property
    def are_bare(self) -> bool:
        has_unit = any(isinstance(cell, InUnit) for cell in self.cells)
        return not has_unit and all(re.fullmatch(r"-?[\d.,]+|\D*", text) for text in self.texts)

    def are_scores(self, most: float = 10) -> bool:
        """Small whole numbers with no unit."""
        is_small = self.are_figures and self.are_bare and self.largest <= most
        return is_small and self.are_whole and not any(map(_GROUPED.search, self.texts))

    @property
    def are_shares(self) -> bool:
        return self.are_figures and 0 < self.largest <= 1 and not self.has_currency

    @cached_property
    def are_years(self) -> bool:
        """Calendar years. A price of 2000 or 2100 alone is as likely to be money."""
        are_in_range = all(re.fullmatch(_YEAR, text) for text in self.texts)
        return are_in_range and any(int(text) % 25 for text in self.texts)

    @cached_property
    def are_dates(self) -> bool:
        packed = all(map(_PACKED_DATE.fullmatch, self.texts)) and len(set(self.texts)) > 1
        return packed or self._mostly(_is_date)

    @cached_property
    def are_serial(self) -> bool:
        """Numbers that count the rows."""
        counted = [self.numbers[0] + step for step in range(len(self.numbers))]
        return len(counted) > 3 and self.are_whole and self.numbers == counted

    @cached_property
    def are_class_words(self) -> bool:
        return self._mostly(lambda text: cell_says(text, "class"))

    @cached_property
    def are_classes(self) -> bool:
        named = sum(cell_says(t, "class") or bool(_RANKED.fullmatch(t)) for t in self.texts)
        return self.are_words and named >= len(self.texts) / 2


def _is_date(text: str) -> bool:
    is_unreadable = isinstance(as_figure(text, 1, 0), Unreadable)
    return bool(_TIMESTAMP.match(text)) or (
        is_unreadable and not _ERROR.match(text) and "\n" not in text
    )


def _loosely(cell: Any, marks: Marks) -> float:
    if isinstance(cell, float):
        return cell if math.isfinite(cell) else math.nan
    if isinstance(cell, str) and len(cell) > 80:
        return math.nan
    for kind in (Kind.NUMBER, Kind.FREQUENCY, Kind.YEARS, Kind.MONEY):
        with suppress(CellError):
            span = read_span(cell, kind, Scale(takes_period=kind is Kind.MONEY), marks)
            end = None if span is None else span.low if span.high is None else span.high
            return math.nan if end is None else end
    return math.nan
