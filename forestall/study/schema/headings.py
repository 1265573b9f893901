"""Which column a header names, and the unit that it gives."""

import re
from dataclasses import dataclass
from enum import IntEnum
from functools import lru_cache

from forestall.base.columns import NUMERIC, Column, Kind, Table
from forestall.base.parsing import CURRENCY, SCALE, currency_named, power_of, tidied
from forestall.base.vocabulary import recognise

FIGURES = NUMERIC | {Kind.VARIES}
_THOUSANDS = r"['’]?000s?|т\.(?= ?р)"
_MULTIPLE = rf"{SCALE}|{_THOUSANDS}"
_YEARLY = (
    r"(?:\b1 ?)?(?:/|\b(?:per|a|в|за) ) ?(?:years?|yr|annum|a|год|г)\b\.?|\bp\.a\.|\bгодовых\b"
    r"|\b(?:year|yr|год) ?\^?-1"
)
_FILLER = (
    r"\b(?:in|of|в|per event|events?|times|раз|случаев|people|persons?|чел|человек|fraction"
    r"|share|доля|доли|долях|ед|единицы|optional)\b\.?|[,:;()\[\]_*]"
)
_UNIT = re.compile(
    r"(?P<percent>%|per ?cent|pct|проц\w*\.?)|(?P<years>years?|yrs?|лет|год(?:ы|а|ах)?)"
    rf"|(?:(?P<before>{_MULTIPLE})|[x×·]? ?(?:10 ?\^|10(?=-)|1e)(?P<power>-?\d\d?))? ?"
    rf"(?P<currency>{CURRENCY})? ?(?P<after>{_MULTIPLE})?"
)
_MENTION = re.compile(
    rf"(?<![^\W_])(?:(?:{SCALE}|т\.) ?(?:of )?(?:{CURRENCY})|(?:{CURRENCY}) ?(?:{_MULTIPLE})"
    r"|(?:in |в )(?:thousands|millions|billions|тыс\w*|млн|млрд|миллионах))(?!\w)"
)


@dataclass(frozen=True)
class Unit:
    power: int = 0
    percent: bool = False
    currency: str | None = None


class HeadingFit(IntEnum):
    DOUBTFUL = 0
    """The name of a column of figures, then words that might change what they mean."""
    REMARKED = 1
    """The name, then a remark that changes no figure: `Quantity (days)`."""
    SYNONYM = 2
    EXACT = 3


@dataclass(frozen=True)
class Heading:
    column: Column
    fit: HeadingFit
    unit: Unit | None = None


def unit_of(text: str, kind: Kind = Kind.MONEY) -> Unit | None:
    """The unit that the whole of a text gives, if it suits this kind of column.

    >>> [unit_of(text).power for text in ("тыс. руб./год", "($M)", "in £'000", "EUR")]
    [3, 6, 3, 0]
    """
    words = re.sub(_FILLER, " ", re.sub(_YEARLY, " ", tidied(text).replace("_", " ")))
    match = _UNIT.fullmatch(" ".join(words.split()).strip(" -").removeprefix("."))
    if not match or (match["after"] and (match["before"] or match["power"])):
        return None
    multiple = match["before"] or match["after"]
    power = int(match["power"] or 0)
    is_money = kind in (Kind.MONEY, Kind.VARIES)
    if (
        (match["years"] and kind not in (Kind.YEARS, Kind.WHOLE))
        or (match["currency"] and not is_money)
        # Beside a quantity, m is as likely a metre; and 10^4 beside a frequency is read both ways.
        or (multiple and not is_money and (kind is not Kind.NUMBER or len(multiple) < 3))
        or (power > 0 and kind is not Kind.MONEY)
    ):
        return None
    if multiple:
        power = 3 if re.fullmatch(r"['’]?000s?|т\.", multiple) else power_of(multiple)
    currency = currency_named(match["currency"]) if match["currency"] else None
    return Unit(power, bool(match["percent"]), currency)


def unit_mentioned(text: str) -> Unit | None:
    """A multiple of money named in a title, other than as part of an amount."""
    tidy = tidied(text[:400])
    for match in _MENTION.finditer(tidy):
        if not re.search(r"\d ?$", re.sub(r"\b20\d\d ", "", tidy[: match.start()])):
            return unit_of(match[0])
    return None


def heading_of(header: str, table: Table) -> Heading | None:
    """The column that a header names, and its unit."""
    return heading_among(header, table.declared, "columns")


@lru_cache(maxsize=16_384)
def heading_among(header: str, columns: tuple[Column, ...], scope: str) -> Heading | None:
    text = re.sub(r"^% ?(.*)", r"\1 %", " ".join(header[:200].split()))
    labels = {column.name: column.label for column in columns}
    # Comparison drops signs, so a name must end before the first that belongs to a unit.
    ends = [word.end() for word in re.finditer(r"[^\W_]+", re.split("[%$€£₽¥₹₸₴]", text)[0])]
    for end in reversed(ends[:6]):
        if name := recognise(text[:end], labels, scope):
            column = next(column for column in columns if column.name == name)
            # A single letter, as a column's name, starts too many other headers.
            return _heading(column, text[:end], text[end:]) if end > 1 or end == len(text) else None
    return None


def _heading(column: Column, name: str, rest: str) -> Heading | None:
    fit = (
        HeadingFit.EXACT if recognise(name, {column.name: column.label}, "") else HeadingFit.SYNONYM
    )
    if not rest.strip(" .:*?)"):
        return Heading(column, fit)
    remarked = rest.lstrip()[0] in "([,"
    if column.kind not in FIGURES:
        return Heading(column, HeadingFit.REMARKED) if remarked else None
    if column.name == "unit_cost":
        rest = re.sub(r"(?:/|\b(?:per|за) ) ?[^\W\d]+[23]?[.)\]]*$", "", rest)
    if unit := unit_of(rest, column.kind):
        return Heading(column, fit, unit if unit != Unit() else None)
    scaled = re.search(r"%|\d\d|thous|mill|bill|тыс|млн|млрд|\bk\b", rest.lower())
    is_remark = column.kind is Kind.NUMBER and remarked and not scaled
    return Heading(column, HeadingFit.REMARKED if is_remark else HeadingFit.DOUBTFUL)
