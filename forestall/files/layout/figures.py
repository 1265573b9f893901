"""A register's cells as figures: in their header's unit, as a range, or as a frequency in words."""

import math
import re
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

import numpy as np
from babel.numbers import is_currency

from forestall.base.cells import CellError, InUnit, as_text, bare, read_cell
from forestall.base.columns import Column, Kind
from forestall.base.i18n import _
from forestall.base.parsing import CURRENCY, SCALE, Marks
from forestall.base.problems import quoted
from forestall.files.layout.words import spaced, times_a_year
from forestall.study.schema.headings import unit_of
from measures.whatif.sampling import Shape, mean_of

_ANY = {kind: Column("", kind, "", "") for kind in Kind}
_PER = re.compile(r"(?:/|\b(?:per|a|each|every|over|in|within|в|за|на) ) ?(\d[\d ,]*)?-?([^\W\d]+)")
_LARGE_COUNT = re.compile(r"\b(?:10 ?\^|1e)(\d) |\b(thousand|тыс\.?) |\b(?:million|млн\.?) ")
_COUNTS = {"once": "1", "twice": "2", "one": "1", "раз": "1", "дважды": "2"}
_BETWEEN = re.compile(r" ?(?:[-–—…÷]|\.\.+) ?| (?:to|and|до) ")
_OPENING = re.compile(
    r"(?P<below>[<≤]=?|(?:less|fewer|rarer) (?:often )?than|under|below|up to|менее|реже|до) ?"
    r"|[>≥]=? ?|(?:(?:more|greater) (?:often )?than|over|above|at least|более|чаще|свыше|от) "
)
_CLOSING = re.compile(r"\+$| (?:or|and|и) (?:more|above|over|более|выше|(less|below|менее))$")
_SUFFIX = re.compile(rf"(?<=\d)( ?(?:%|{SCALE})\b\.?| ?%| ?(?:times |раза? )?(?:per|a|в|/) ?\D+$)")
_FOR_A_PERIOD = re.compile(
    r"(?P<amount>.*\d.*?) ?(?:(?:/| per | a | each | в ) ?(?P<each>[^\W\d]+)\.?"
    r"| (?P<adverb>\w+ly|еже\w+)| (?P<annum>p\.?a\.?))",
    re.IGNORECASE,
)
_MULTIPLES = {
    3: r"[x×*] ?1[ ,']?000(?![ ,']?\d)|\(1[ ,']?000 ?\D*\)|\btsd\b",
    5: r"\bla(?:kh|c)s?\b",
    6: r"\b(?:mio|mil|mill)\b",
    7: r"\b(?:crores?|cr)\b",
    9: r"\(b\)|\bmrd\b",
}
"""Those that only a register's headers use."""


@dataclass(frozen=True)
class CellFigure:
    value: float
    low: float | None = None
    high: float | None = None
    distribution: str = ""

    def times(self, factor: float) -> "CellFigure":
        if self.low is None or self.high is None:
            return CellFigure(self.value * factor)
        return CellFigure(
            self.value * factor, self.low * factor, self.high * factor, self.distribution
        )


@dataclass(frozen=True)
class Span:
    """What a cell gives: one figure if the ends are equal, and None for an open end."""

    low: float | None
    high: float | None

    def at_mean(self) -> CellFigure:
        """As a 90% lognormal interval; from zero, where there is no such thing, as a uniform one.

        >>> round(Span(10_000, 1_000_000).at_mean().value)
        266398
        """
        if self.low is None or self.high is None:
            raise CellError(_("the range has an open end. Type a figure, or both ends."))
        if self.low == self.high:
            return CellFigure(self.low)
        if self.low <= 0:
            return CellFigure((self.low + self.high) / 2, self.low, self.high, "uniform")
        low, high = np.array(self.low), np.array(self.high)
        mean = float(mean_of(Shape.LOGNORMAL, low, low, high))
        return CellFigure(mean, self.low, self.high, "lognormal")

    def at_middle(self) -> CellFigure | None:
        """As a class counts: at its geometric mean, which an open or zero end leaves undefined."""
        if self.low is not None and self.low == self.high:
            return CellFigure(self.low)
        if not self.low or not self.high or self.low < 0:
            return None
        return CellFigure(math.sqrt(self.low * self.high), self.low, self.high, "lognormal")

    def times(self, factor: float) -> "Span":
        if factor == 1:
            return self
        low, high = (None if end is None else end * factor for end in (self.low, self.high))
        return Span(low, high) if factor > 0 else Span(high, low)

    def as_rate(self, years: float) -> "Span":
        """Events a year, from the chance p of at least one in so many years: -ln(1 - p) / years.

        A chance of 100% gives no rate, and counts as one event.
        """
        if any(p is not None and p > 1 for p in (self.low, self.high)):
            raise CellError(_("a chance cannot be above 100%."))
        low, high = (p if p is None or p == 1 else -math.log1p(-p) for p in (self.low, self.high))
        return Span(low, high).times(1 / years)

    def inverted(self) -> "Span":
        """From years between events to events a year."""
        if self.high == 0:
            raise CellError(_("a return period must be above zero."))
        return Span(1 / self.high if self.high else None, 1 / self.low if self.low else None)


@dataclass(frozen=True)
class Scale:
    """What a header says about the figures below it."""

    power: int = 0
    percent: bool = False
    currency: str | None = None
    yearly: float = 1.0
    """What turns a figure for the header's period into one for a year."""
    takes_period: bool = False
    """Whether an amount may name a period of its own, as a price "per month" does."""

    def with_unit(self, text: str, kind: Kind) -> "Scale":
        """The scale of a row whose own unit stands in another cell. Raises CellError."""
        if (unit := unit_in_cell(text, kind)) is None:
            raise CellError(_("the row's unit, {text}, is not known.", text=quoted(text)))
        if kind is not Kind.MONEY:
            return replace(self, yearly=unit.yearly)
        return replace(
            self, power=unit.power or self.power, currency=unit.currency or self.currency
        )

    def applied(self, cell: Any) -> Any:
        if isinstance(cell, InUnit) or not (self.power or self.percent or self.currency):
            return cell
        return InUnit(cell, self.power, self.percent, currency=self.currency)


@lru_cache(maxsize=1024)
def scale_of(header: str, kind: Kind) -> Scale:
    """The unit anywhere in a header.

    >>> scale_of("cost_max_k", Kind.MONEY).power, scale_of("Trips per month", Kind.FREQUENCY).yearly
    (3, 12.0)
    """
    text = spaced(header).lower()
    words = [word for word in re.split(r"[\s,()\[\]/]+", text) if word][:16]
    windows = (
        (" ".join(words[start : start + size]), all(map(str.isdigit, words[start + size :])))
        for size in (3, 2, 1)
        for start in range(len(words) - size + 1)
    )
    yearly = _years_in_unit(words) if kind in (Kind.YEARS, Kind.WHOLE) else _yearly(text)
    scale = Scale(percent="%" in text and kind is not Kind.MONEY, yearly=yearly)
    if kind is Kind.MONEY:
        named = (power for power, words in _MULTIPLES.items() if re.search(words, text))
        scale = replace(scale, power=next(named, 0))
    for window, is_last in windows:
        unit = unit_of(re.sub(r"^(?=10[\^⁻])", "x", window), kind)
        # A lone letter is a multiple only where it can be nothing else: "loss k", not "option b".
        letter = re.sub(r"\b(?:of|in|в|year|a)\b|\W", "", window)
        is_multiple = letter in "km" and (is_last or f"({letter})" in text)
        if not unit or (len(letter) == 1 and unit.power and not unit.currency and not is_multiple):
            continue
        scale = replace(
            scale,
            power=scale.power or unit.power,
            percent=scale.percent or (unit.percent and kind is not Kind.MONEY),
            currency=scale.currency or unit.currency,
        )
    return scale


@lru_cache(maxsize=1024)
def unit_in_cell(text: str, kind: Kind) -> Scale | None:
    """The unit that a cell names, if it holds nothing else.

    >>> unit_in_cell("k EUR", Kind.MONEY).power, unit_in_cell("per month", Kind.FREQUENCY).yearly
    (3, 12.0)
    """
    if kind is Kind.MONEY:
        if (unit := unit_of(text)) and (unit.power or unit.currency):
            return Scale(unit.power, currency=unit.currency)
        return (
            Scale(currency=text) if re.fullmatch("[A-Z]{3}", text) and is_currency(text) else None
        )
    period = re.sub(r"^(?:(?:events?|times|1|раз) ?)?(?:per |a |/ ?|в )", "", text.lower())
    if not (times := times_a_year(period) or float(period in ("years", "yrs", "лет"))):
        return None
    return Scale(yearly=1 / times if kind is Kind.YEARS else times)


def period_in_cell(cell: Any) -> tuple[Any, float | None]:
    """An amount without the period that it names, and how many of those a year has.

    >>> period_in_cell("£200 per month"), period_in_cell("£200")
    (('£200', 12.0), ('£200', None))
    """
    found = _FOR_A_PERIOD.fullmatch(" ".join(cell.split())) if isinstance(cell, str) else None
    times = found and (1.0 if found["annum"] else times_a_year(found["each"] or found["adverb"]))
    return (type(cell)(found["amount"]), times) if found and times else (cell, None)


def _years_in_unit(words: list[str]) -> float:
    """For a length of time, such as "MTBF (hours)"."""
    return 1 / next(filter(None, map(times_a_year, words)), 1.0)


def _in_digits(count: re.Match[str]) -> str:
    power = int(count[1]) if count[1] else 3 if count[2] else 6
    return f"{10**power} "


def _yearly(text: str) -> float:
    """How many of the period that a text names there are in a year.

    >>> _yearly("trips per month"), _yearly("failures per million hours")
    (12.0, 0.00876)
    """
    for count, word in _PER.findall(_LARGE_COUNT.sub(_in_digits, text)):
        if times := 1.0 if re.fullmatch("years|yrs|лет|года", word) else times_a_year(word):
            return times / (int(re.sub(r"\D", "", count) or 1) or 1)
    if years := re.search(r"(\d+)[ -](?:year|yr|летн)", text):
        return 1 / int(years[1]) if 0 < int(years[1]) < 1900 else 1.0
    adverbs = re.findall(r"\b(?:\w+ly|еже\w+)\b", text)
    return next(filter(None, map(times_a_year, adverbs)), 1.0)


def read_span(cell: Any, kind: Kind, scale: Scale, marks: Marks) -> Span | None:
    """None for a blank. Raises CellError for what is neither a figure nor a range."""
    if isinstance(cell, str) and not cell.replace(".", "").isdigit():
        cell = type(cell)(re.sub(r"(?<=\d)-(?=y|лет)", " ", cell))
        cell = type(cell)(re.sub(r"^(?:by|на) (?=.*%$)", "", cell))
    try:
        value = _number(cell, kind, scale, marks)
    except CellError:
        text = " ".join(cell.lower().split()) if isinstance(cell, str) else ""
        is_one_phrase = "\n" not in as_text(cell) and len(text) <= 80
        if not (is_one_phrase and (span := _range(text, kind, scale, marks))):
            raise
        return span
    return None if value is None else Span(value, value)


def _number(cell: Any, kind: Kind, scale: Scale, marks: Marks) -> float | None:
    cell, times = period_in_cell(cell) if scale.takes_period else (cell, None)
    try:
        value = read_cell(scale.applied(cell), _ANY[kind], marks)
    except CellError:
        if kind is not Kind.FREQUENCY or (value := _in_words(as_text(bare(cell)), marks)) is None:
            raise
        return value
    if value is None or times or scale.yearly == 1:
        return value and value * (times or 1)
    names_own_period = isinstance(cell, str) and re.search("year|yr|год|лет", cell.lower())
    return value if names_own_period else value * scale.yearly


def _in_words(text: str, marks: Marks) -> float | None:
    """Events a year.

    >>> [_in_words(text, Marks()) for text in ("Twice a month", "every 5 years", "weekly")]
    [24.0, 0.2, 52.0]
    """
    text = text.lower().rstrip(".")
    if text.isalpha():
        return times_a_year(text) if len(text) > 3 else None  # H is high, and not hourly.
    period = _PER.search(text)
    if not period or period.end() < len(text) or _yearly(period[0]) == 1 != times_a_year(period[2]):
        return None
    count = re.sub(r"(?<=\S) (?:times?|events?|раза?)$|x$", "", text[: period.start()].strip())
    with suppress(CellError):
        events = read_cell(_COUNTS.get(count, count or "1"), _ANY[Kind.NUMBER], marks)
        return None if events is None else events * _yearly(period[0])
    return None


def _range(text: str, kind: Kind, scale: Scale, marks: Marks) -> Span | None:
    def end(part: str) -> float | None:
        with suppress(CellError):
            return _number(re.sub(r"^[<>≤≥]=? ?", "", part), kind, scale, marks)
        return None

    closed = re.sub(r"^(?:between|from|от) ", "", text)
    if re.fullmatch(r"10 ?- ?\d", closed):
        cause = _("{text} could be a power of ten. Type it like 1e-4.", text=quoted(text))
        raise CellError(cause)
    for between in _BETWEEN.finditer(closed):
        left, right = closed[: between.start()], closed[between.end() :]
        for ends in (tuple(map(end, pair)) for pair in _completed(left, right)):
            if ends[0] is None or ends[1] is None:
                continue
            if kind is not Kind.MONEY or ends[0] <= ends[1]:
                return Span(min(ends[0], ends[1]), max(ends[0], ends[1]))
    if (opening := _OPENING.match(text)) and (value := end(text[opening.end() :])) is not None:
        return Span(None, value) if opening["below"] else Span(value, None)
    if (closing := _CLOSING.search(text)) and (value := end(text[: closing.start()])) is not None:
        return Span(None, value) if closing[1] else Span(value, None)
    return None


def _completed(left: str, right: str) -> list[tuple[str, str]]:
    """The ways to read two ends that share words: `10-50k`, `1 in 10-100 years`."""
    lead = re.match(r".*(?:in|every|в) (?=\d)|1/", left)
    if lead and not re.search(r"in |every |в |/", right):
        return [(f"{left} years" if "year" in right else left, lead[0] + right)]
    suffix = _SUFFIX.search(re.sub(rf" ?(?:{CURRENCY})$", "", right))
    shares = suffix and left[-1:].isdigit() and not lead
    return [*([(left + suffix[0], right)] if suffix and shares else []), (left, right)]
