"""Values can veto a header: a column takes only a meaning that its values fit."""

import re
from collections.abc import Sequence
from contextlib import suppress

from forestall.base.cells import CellError, read_cell
from forestall.base.columns import Kind
from forestall.base.i18n import _
from forestall.files.registers.propose.timing import says_installed
from forestall.files.registers.table.columns import RegisterColumn
from forestall.files.registers.table.meanings import CLASSES, KINDS, PRICES, M, Meaning
from forestall.study.schema.core import MEASURES, NOT_KNOWN

_MOST_EVENTS = 10_000
"""A year's. Beyond it, figures are more likely prices or ids."""
_LARGEST_SCORE = 125
"""Five by five by five."""


def veto(column: RegisterColumn) -> None:
    """Take from a column a meaning that its values contradict, and note why."""
    if column.meaning and (held := contradiction(column, column.meaning)):
        column.evidence = _(
            "Its header suggests {meaning}, but it holds {what}.",
            meaning=column.label.lower(),
            what=held,
        )
        column.meaning = M.OWN if column.values.are_words else None


def contradiction(column: RegisterColumn, meaning: Meaning) -> str:
    """What the column holds, if that cannot have this meaning; otherwise empty."""
    values, kind = column.values, KINDS.get(meaning)
    if kind is None or values.are_errors:
        return ""
    if values.are_dates:
        return _("dates")
    if values.are_years and (column.words.has("calendar") or len(values.texts) > 2):
        return _("calendar years")
    if meaning in CLASSES:
        return ""
    if values.are_words:
        stands_for_price = meaning in PRICES and any(map(_stands_for_price, values.texts))
        has_figures = sum(bool(re.search(r"\d", text)) for text in values.texts)
        return "" if stands_for_price or has_figures > len(values.texts) / 2 else _("words")
    if values.are_serial and kind is not Kind.YEARS:
        return _("the rows' numbers")
    if kind is Kind.MONEY:
        return _("percentages") if values.has_percent and not values.has_currency else ""
    if column.names_currency:
        return _("money")
    most = {Kind.FREQUENCY: _MOST_EVENTS, Kind.SHARE: 100}.get(kind)
    is_too_large = most and values.typical * column.money_scale.yearly > most
    return _("figures too large for that") if is_too_large else ""


def is_not_known(text: str) -> bool:
    """Whether a cell says that a price is still to be found."""
    with suppress(CellError):
        price = MEASURES.columns["capital_cost"]
        return not re.search(r"\d", text) and read_cell(text, price) == NOT_KNOWN
    return False


def _stands_for_price(text: str) -> bool:
    return is_not_known(text) or says_installed(text)


def is_label(column: RegisterColumn) -> bool:
    """Whether it plainly holds no figure: words, ids, dates, years, coordinates or only zeros."""
    values = column.values
    has, is_read = column.words.has, column.meaning in KINDS
    is_calendar = has("calendar") and not has("loss", "cost") and values.are_scores(2200)
    is_named_so = (has("id", "coordinate") or is_calendar) and not is_read
    if not values.are_figures or not values.largest or is_named_so:
        return not values.are_errors
    return values.are_dates or values.are_years or values.are_serial


def is_score_beside(column: RegisterColumn, others: Sequence[RegisterColumn]) -> bool:
    """Whether its figures are small and bare, while another column holds far larger sums."""
    largest = column.values.largest
    if column.has_money_unit or not column.values.are_bare or not 0 < largest <= _LARGEST_SCORE:
        return False
    sums = (other for other in others if other is not column and could_be(other, M.LOSS))
    return any(other.values.typical > max(1_000, 100 * largest) for other in sums)


def could_be(column: RegisterColumn, meaning: Meaning) -> bool:
    """Whether a column may be suggested for a sum of money or a frequency, by its values."""
    values = column.values
    if is_label(column) or column.meaning is M.ID or contradiction(column, meaning):
        return False
    if KINDS[meaning] is Kind.MONEY:
        is_other_unit = column.words.has("other_unit", "dimension") and not column.is_money
        return not is_other_unit and (column.has_money_unit or values.largest > 10)
    return not column.is_money and min(values.numbers, default=0) >= 0 and values.typical <= 400
