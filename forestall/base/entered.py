"""Figures entered on a page, read as the page's language writes them.

A file's own numbers say what `1,234` means in it, and a command refuses to guess. A page prints
numbers itself, so its language decides, and what is still doubtful becomes a question. The text
is rewritten here so that it has one meaning, and is then read like any other cell.
"""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from forestall.base import formats
from forestall.base.cells import CellError, Typed, Unreadable, to_typed
from forestall.base.columns import NUMERIC, Column, Kind
from forestall.base.i18n import _
from forestall.base.parsing import CURRENCY, SCALE, currency_named, decimal_marks_in
from forestall.base.problems import quoted

_TWO_WAY = re.compile(
    r"(?<![\d.,'’])(?<!\d\s)(?P<whole>[1-9]\d{0,2})(?P<mark>[.,])(?P<rest>\d{3})"
    r"(?!\d|[.,'’ ]\d| ?[eе][-+]?\d| ?[*x×х·∙] ?10)",
    re.IGNORECASE,
)
_MULTIPLE = re.compile(rf"\s?(?:{SCALE})(?!\w)", re.IGNORECASE)
_ODDS = re.compile(r"(?:/|\b(?:in|every|из|на|в))\s?$", re.IGNORECASE)
_SIGN = re.compile(rf"(?<![^\W\d])(?:{CURRENCY})(?![^\W\d])|[$€£₽¥₹₸₴]", re.IGNORECASE)
_SHARED_SIGNS = {"$": ("CAD", "AUD", "NZD", "SGD", "HKD", "MXN"), "¥": ("CNY",)}


class Written(str):
    """Text from a field. It keeps its meaning when the page changes to another language."""

    __slots__ = ("group_mark",)

    def __init__(self, _text: str) -> None:
        self.group_mark = formats.group_mark()


class TwoWaysError(CellError):
    """A figure that could mean two numbers. `answers` holds the text as each would be typed."""

    def __init__(self, text: str, digits: re.Match[str]) -> None:
        whole, rest = digits.group("whole", "rest")
        fraction = rest.rstrip("0") if rest.endswith("0") else rest + "0"
        larger = f"{whole} {rest}"
        smaller = whole + formats.decimal_mark() + fraction if fraction else whole
        self.answers = [
            text[: digits.start()] + n + text[digits.end() :] for n in (larger, smaller)
        ]
        super().__init__(
            _(
                "{text} can be read two ways. Is it {larger} or {smaller}?",
                text=quoted(digits[0]),
                larger=larger.replace(" ", "\N{NO-BREAK SPACE}"),
                smaller=smaller,
            )
        )


@dataclass(frozen=True)
class Context:
    """What else bears on a figure: the study's currency, and the rest of its form or paste."""

    currency: str = ""
    decimal_marks: frozenset[str] = frozenset()


def context_of(currency: str, figures: Iterable[object] = ()) -> Context:
    """The context of a field, given what stands in the fields for figures around it."""
    texts = (figure for figure in figures if isinstance(figure, str))
    return Context(currency.strip(), frozenset(decimal_marks_in(texts)))


def unambiguous(text: str, column: Column, context: Context) -> str:
    """A figure or a range, rewritten so that it has one meaning. Other text is left as it is.

    Raises TwoWaysError for a doubtful figure, and CellError for a sign of another currency.

    >>> unambiguous("150,000 to 1.250 M", Column("", Kind.MONEY, "", ""), Context())
    '150000 to 1.2500 M'
    """
    if column.kind not in NUMERIC:
        return text
    if column.kind is Kind.MONEY:
        _check_currency(text, context.currency)

    group_mark = text.group_mark if isinstance(text, Written) else formats.group_mark()

    def settled(digits: re.Match[str]) -> str:
        groups = digits["mark"] == group_mark
        if _is_doubtful(digits, column.kind, context, groups=groups):
            raise TwoWaysError(text, digits)
        return digits["whole"] + digits["rest"] if groups else digits[0] + "0"

    return _TWO_WAY.sub(settled, text)


def entered(value: object, column: Column, context: Context) -> object:
    """What a field holds, as a cell for the checks. They report a question as the cell's fault."""
    if not isinstance(value, str) or not value or column.kind not in NUMERIC:
        return value
    try:
        return Typed(unambiguous(value, column, context))
    except CellError as error:
        return Unreadable(str(error), value)


def to_field(value: object, column: Column) -> str:
    """A value as a field shows it: in a form that raises no question when it is read back.

    >>> to_field(1.859, Column("", Kind.MONEY, "", ""))
    '1.8590'
    """
    text = to_typed(value, column)
    is_two_way = column.kind is Kind.MONEY and _TWO_WAY.fullmatch(text.lstrip("-"))
    return Written(text + "0" if is_two_way else text)


def _is_doubtful(digits: re.Match[str], kind: Kind, context: Context, *, groups: bool) -> bool:
    """`groups` says whether the language puts this mark between thousands."""
    mark, text = digits["mark"], digits.string
    before, after = text[: digits.start()], text[digits.end() :]
    if _ODDS.search(before) and kind in (Kind.FREQUENCY, Kind.SHARE, Kind.YEARS):
        return not groups  # Nobody states odds to three decimals.
    if kind is Kind.SHARE:
        return groups  # Nor does a share run to thousands.
    if groups:
        return mark in context.decimal_marks
    if context.decimal_marks - {mark}:
        return True
    if kind is Kind.FREQUENCY or _MULTIPLE.match(after):
        return False
    return kind in (Kind.MONEY, Kind.WHOLE) or digits["rest"].endswith("0")


def _check_currency(text: str, currency: str) -> None:
    if not currency or not re.search(r"\d", text):
        return
    own = {currency_named(label) for label in (currency, *_SIGN.findall(currency))}
    for sign in _SIGN.findall(text):
        if own.isdisjoint([currency_named(sign), *_SHARED_SIGNS.get(sign, ())]):
            cause = _(
                "{text} is in {one}, and the study is in {other}. Nothing is converted: what is "
                "the amount in {other}?",
                text=quoted(text),
                one=currency_named(sign),
                other=currency,
            )
            raise CellError(cause)
