"""Numbers and lists as the reader's language writes them."""

from collections.abc import Sequence
from decimal import Decimal
from enum import Enum, auto
from functools import cache

from babel.lists import format_list
from babel.numbers import get_decimal_symbol, get_group_symbol

from forestall.base.i18n import N_, _, language, ngettext

MISSING = "–"
_SHORT = (
    (1e12, N_("{number} tn")),
    (1e9, N_("{number} bn")),
    (1e6, N_("{number} M")),
    (1e3, N_("{number} k")),
)


class Style(Enum):
    """How a result is shown."""

    TEXT = auto()
    MONEY = auto()
    NUMBER = auto()
    WHOLE = auto()
    SHARE = auto()


@cache
def _symbols(code: str) -> dict[int, str]:
    return str.maketrans({".": get_decimal_symbol(code), ",": get_group_symbol(code)})


def decimal_mark() -> str:
    return ".".translate(_symbols(language()))


def group_mark() -> str:
    return ",".translate(_symbols(language()))


def _local(text: str) -> str:
    return text.translate(_symbols(language()))


def number(value: float | None, digits: int = 4) -> str:
    """At least `digits` significant figures, and every figure before the decimal mark.

    >>> number(1234567.8), number(0.012346), number(3.5e-7)
    ('1,234,568', '0.01235', '3.5e-7')
    """
    if value is None or value != value:
        return MISSING
    if value == 0:
        return "0"
    if abs(value) < 1e-4 or abs(value) >= 1e18:
        return _local(f"{Decimal(f'{value:.{digits}g}').normalize():e}")
    if abs(value) >= 10 ** (digits - 1):
        return _local(f"{value:,.0f}")
    return _local(f"{Decimal(f'{value:.{digits}g}'):,f}")


def percent(share: float | None, digits: int = 3) -> str:
    return MISSING if share is None or share != share else number(share * 100, digits) + "%"


def chance(share: float | None) -> str:
    """A chance, which rounding must not turn into a certainty.

    >>> chance(0.99996), chance(1.0)
    ('> 99.9%', '100%')
    """
    return f"> {percent(0.999)}" if share and 0.9994 < share < 1 - 1e-12 else percent(share)


def money(value: float | None, currency: str = "") -> str:
    return MISSING if value is None else f"{number(value)} {currency}".strip()


def short_money(value: float | None, currency: str = "") -> str:
    """Money for a headline.

    >>> short_money(476_755_723, "RUB"), short_money(-45_210), short_money(999_990)
    ('476.8 M RUB', '-45.2 k', '1 M')
    """
    if value is None:
        return MISSING
    digits = 4 if 1e8 <= abs(value) < 1e9 else 3
    rounded = float(f"{value:.{digits}g}")
    for size, pattern in _SHORT:
        if abs(rounded) >= max(size, 10_000):
            return f"{_(pattern, number=number(rounded / size))} {currency}".strip()
    return money(value, currency)  # With no k or M after it, a rounded sum would look exact.


def typed(value: float, *, as_percent: bool = False) -> str:
    """Every digit of a number, in a form that the number parser reads back exactly.

    >>> typed(12500000.5), typed(0.075, as_percent=True), typed(8.7e-9)
    ('12 500 000.5', '7.5%', '8.7e-9')
    """
    exact = Decimal(repr(float(value))).scaleb(2 if as_percent else 0).normalize()
    text = f"{exact:e}" if 0 < abs(exact) < 1e-6 else f"{exact:,f}"
    return text.replace(",", " ").replace(".", decimal_mark()) + ("%" if as_percent else "")


def how_often(frequency: float) -> str:
    """
    >>> how_often(1 / 169.3), how_often(0.3), how_often(2.5)
    ('once in 169 years', 'once in 3.3 years', '2.5 times a year')
    """
    if number(frequency, 2) == "1":
        return _("once a year")
    if frequency > 0.5 or frequency <= 0:
        return _("{count} times a year", count=number(frequency, 2))
    if frequency > 0.05 and not (few := round(1 / frequency, 1)).is_integer():
        return _("once in {count} years", count=number(few))
    years = round(float(f"{1 / frequency:.3g}"))
    return ngettext("once in {years} year", "once in {years} years", years, years=number(years))


def listed(names: Sequence[str], most: int = 8) -> str:
    """Names as a phrase, cut short after `most`."""
    if len(names) > most:
        names = [*names[:most], ngettext("{count} more", "{count} more", len(names) - most)]
    return format_list(names, locale=language())


def shortened(name: str, most: int) -> str:
    """Long names often differ only at the end, so the middle goes.

    >>> shortened("Sprinklers in the north hall", 21)
    'Sprinklers…north hall'
    """
    half = most // 2
    return name if len(name) <= most else f"{name[:half]}…{name[-half:]}"
