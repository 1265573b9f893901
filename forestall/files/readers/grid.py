"""The cells of one sheet or CSV file, before anything is known about their meaning."""

import operator
import re
from collections.abc import Callable, Collection
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import lru_cache
from itertools import islice
from typing import Any, NamedTuple

from forestall.base import limits
from forestall.base.cells import InUnit, Unreadable, as_text
from forestall.base.i18n import _
from forestall.base.parsing import CURRENCY, SCALE, currency_named, power_of
from forestall.base.problems import Problem, quoted
from forestall.files.conventions import RESULT_MARK, most_known_columns
from forestall.files.readers import typography

Cells = dict[int, Any]
"""A row's filled cells, by their column's position from 0."""
_HEADER_ROWS = 80
"""Titles and headers do not count as rows, and the exact count comes once they are known."""
_TITLE_ROWS = 8
WIDEST = 16_384
STORED_NUMBER = r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]{1,3})?"
_MULTIPLE = re.compile(rf"(?:{CURRENCY})? ?({SCALE}) ?(?:{CURRENCY})?")
_ODDS = re.compile(r"1 ?(?:in|[/:]|из|раз в)|once (?:in|every)|раз в")
_PERIOD = re.compile(
    r"(?:/|\b(?:per|a|в) ) ?(?:year|yr|annum|quarter|mo|week|wk|day|год|кварт|мес|нед|сут)"
)
_COMPARISONS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "<>": operator.ne,
}


class MergedCells(NamedTuple):
    top: int
    left: int
    bottom: int
    right: int


@dataclass
class Grid:
    name: str
    rows: dict[int, Cells] = field(default_factory=dict)
    """The filled rows, by their number in the file."""
    file: str = ""
    delimiter: str = ""
    """Of a CSV file; it hints at the decimal mark."""
    widths: dict[int, int] = field(default_factory=dict)
    """Of a CSV file: each row's count of fields, blank ones too."""
    merges: list[MergedCells] = field(default_factory=list)
    hidden: bool = False
    hidden_rows: set[int] = field(default_factory=set)
    problems: list[Problem] = field(default_factory=list)
    notices: list[Problem] = field(default_factory=list)
    """Like the problems, they matter only if the grid turns out to be a table."""
    currencies: set[str] = field(default_factory=set)
    """The codes of those that the number formats of its figures show."""
    edits: dict[str, list[str]] = field(default_factory=dict)
    """The places that each notice of struck or raised text is about, while the grid is read."""
    edit_notices: list[Problem] = field(default_factory=list)
    """Those of the notices that came of the edits."""
    unedited: dict[range, Cells] = field(default_factory=dict)
    """Each run of equal rows that has struck or raised text, as the file holds it."""

    @property
    def title(self) -> str:
        """What messages call it."""
        return (self.file if self.delimiter else "") or self.name

    @property
    def is_result(self) -> bool:
        """Whether its title has the mark. Under a header, the same sign is a user's bullet."""
        above: list[Cells] = []
        for number, cells in islice(self.rows.items(), _TITLE_ROWS):
            first = next(iter(cells.values()), None)
            if isinstance(first, str) and first.startswith(RESULT_MARK):
                is_title = len(cells) == 1 or (number == 1 and 0 in cells)
                pairs = (list(row.values()) for row in above if len(row) > 1)
                return is_title and not any(map(most_known_columns, pairs))
            if len(cells) > 2:
                break
            above.append(cells)
        return False

    def number(self, value: float, number_format: str, at: str, *, from_1904: bool = False) -> Any:
        """The cell for a number in a format of Excel's, whose currency is noted."""
        if is_date_format(number_format):
            return date_cell(at, _as_date(value, from_1904=from_1904))
        self.currencies.update(currencies_in(number_format))
        return as_formatted(value, number_format)

    def report_edits(self) -> None:
        for notice, places in self.edits.items():
            listed = ", ".join(places[:10]) + (", …" if len(places) > 10 else "")
            self.edit_notices.append(Problem(_(notice, places=listed)))
        self.notices += self.edit_notices
        self.edits = {}

    def keeping_text(self, is_text: Callable[[int, int], bool]) -> "Grid":
        """A copy in which characters such as ¹ stay in the cells, by row and place, that are text.

        What a font raises or strikes out is still read as the eye reads it.
        """
        notices = [notice for notice in self.notices if notice not in self.edit_notices]
        grid = replace(self, notices=notices, edits={}, edit_notices=[])
        rows = dict(self.rows)
        for numbers, cells in self.unedited.items():
            number = numbers[0]
            kept = [p for p, cell in cells.items() if isinstance(cell, str) and is_text(number, p)]
            same = numbers if number in rows else [number]
            rows.update(dict.fromkeys(same, _as_seen(grid, number, cells, kept)))
        grid.rows = {number: rows[number] for number in sorted(rows) if rows[number]}
        grid.report_edits()
        return grid


@dataclass
class Tally:
    """Counts what has been read from all files, so that reading stops at a limit."""

    rows: int = 0
    cells: int = 0
    unpacked: int = 0

    def add(self, grid: Grid, number: int, cells: Cells, repeats: int = 1) -> None:
        cells = {
            place: cell
            for place, cell in cells.items()
            if cell is not None and (not isinstance(cell, str) or cell.strip())
        }
        if any(map(typography.is_styled, cells.values())):
            grid.unedited[range(number, number + repeats)] = cells
            cells = _as_seen(grid, number, cells)
        if cells:
            self.rows += repeats
            self.cells += repeats * len(cells)
            self.expect(0)
            limits.CELLS.enforce(self.cells)
            grid.rows.update(dict.fromkeys(range(number, number + repeats), cells))

    def expect(self, rows: int) -> None:
        limits.ROWS.enforce(self.rows + rows - _HEADER_ROWS)


def _as_seen(grid: Grid, number: int, cells: Cells, kept: Collection[int] = ()) -> Cells:
    """A row without what is struck out, and without footnote marks, but at the `kept` places."""
    seen = {
        place: typography.as_seen(cell)
        for place, cell in cells.items()
        if typography.is_styled(cell) and place not in kept
    }
    struck = {p: typography.whole_text(cells[p]) for p in seen if seen[p][0] is None}
    cells = cells | {place: text for place, (text, _notices) in seen.items()}
    if struck and typography.is_struck_row(cells, struck):
        grid.edits.setdefault(typography.STRUCK_ROW, []).append(str(number))
        return {}
    name = typography.name_place(cells, struck) if struck else None
    for place, (_text, notices) in seen.items():
        at = address(number, place)
        if place in struck:
            cells[place] = typography.struck_cell(at, is_name=place == name)
        for notice in sorted(notices):
            grid.edits.setdefault(notice, []).append(at)
    return cells


def letters(place: int) -> str:
    """A column as spreadsheets name it.

    >>> letters(0), letters(27)
    ('A', 'AB')
    """
    return (letters(place // 26 - 1) if place >= 26 else "") + chr(ord("A") + place % 26)


def address(number: int, place: int) -> str:
    return f"{letters(place)}{number}"


def error_cell(at: str, text: str, *, is_text: bool = False) -> Unreadable:
    cause = _(
        "cell {cell} holds the error {text}. Mend its formula, or type the value.",
        cell=at,
        text=quoted(text),
    )
    return Unreadable(cause, text, is_text)


def date_cell(at: str, text: str) -> Unreadable:
    cause = _(
        "cell {cell} holds a date or time, {text}. A spreadsheet turns 1.5 or 1/3 into one: "
        "format the cell as a number and type it again.",
        cell=at,
        text=quoted(text),
    )
    return Unreadable(cause, text, is_text=True)


def uncomputed_cell(at: str) -> Unreadable:
    cause = _(
        "cell {cell} holds a formula with no stored value. Recalculate and save the file in a "
        "spreadsheet program, or type the value.",
        cell=at,
    )
    return Unreadable(cause, "=")


def in_percent(share: float) -> InUnit:
    return InUnit(Decimal(repr(share)).scaleb(2), percent=True)


def as_formatted(value: float, number_format: str) -> Any:
    """A number as the eye sees it: with its format's unit, which a header's must not repeat."""
    section = _section_for(value, number_format)
    codes = _codes(section)
    if "%" in codes:
        return in_percent(value)
    if "%" in section.replace("_%", ""):
        return InUnit(value, percent=True)
    # Commas after the last digit show a full amount in thousands or millions.
    if re.search(r"[0#],+(?![,0#?])", codes):
        return InUnit(value)
    return with_shown_unit(value, *_words_around(section))


def with_shown_unit(value: float, before: str, after: str) -> Any:
    """The cell for a number that is shown between these words.

    >>> with_shown_unit(50, "1 in ", ""), with_shown_unit(2, "", " /month")
    ('1 in 50', '2 /month')
    >>> with_shown_unit(3, "£", "m").power
    6
    """
    if not (before or after):
        return value
    if multiple := _MULTIPLE.fullmatch(after.strip().lower()):
        return InUnit(value, power_of(multiple[1]), money=True)
    if _ODDS.fullmatch(before.strip().lower()) or _PERIOD.search(after.lower()):
        # With a fourth decimal, no mark can be taken for one that groups thousands.
        digits = re.sub(r"(\.\d{3})$", r"\g<1>0", as_text(float(value)))
        return f"{before}{digits}{after}".strip()
    return value


@lru_cache(maxsize=1024)
def _sections(number_format: str) -> list[str]:
    return re.findall(r'(?:"[^"]*"|\\.|[^;])+', number_format[:255]) or [""]


def _section_for(value: float, number_format: str) -> str:
    """The part of a format that shows this value. Without conditions, the first stands for all."""
    sections = _sections(number_format)
    for section in sections:
        test = re.search(r"\[([<>]=?|=|<>)(-?[\d.]+)\]", section) if "[" in section else None
        if not test or _COMPARISONS[test[1]](value, float(test[2].strip(".") or 0)):
            return section
    return ""


@lru_cache(maxsize=1024)
def _words_around(section: str) -> tuple[str, str]:
    """A format's literal text before its digits, and after them."""
    shown = re.sub(r"\[[^\]]*\]|[_*].", "", section)
    parts = re.findall(r'"([^"]*)"|\\(.)|([#0?][#0?,.]*|(?i:general))|(.)', shown)
    digits = [place for place, part in enumerate(parts) if part[2]]
    if len(digits) != 1:
        return "", ""
    before, after = parts[: digits[0]], parts[digits[0] + 1 :]
    return "".join(map("".join, before)), "".join(map("".join, after))


def _as_date(serial: float, *, from_1904: bool) -> str:
    from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel

    try:
        shown = str(from_excel(serial, MAC_EPOCH if from_1904 else WINDOWS_EPOCH))
    except (OverflowError, ValueError):
        return str(serial)
    return shown.removesuffix(" 00:00:00")


@lru_cache(maxsize=1024)
def currencies_in(number_format: str) -> frozenset[str]:
    """The currency that a number format shows. `[$-409]` only names a language.

    >>> sorted(currencies_in("#,##0 [$€-407]")), sorted(currencies_in("[$-409]0.0"))
    (['EUR'], [])
    """
    shown = re.sub(r"\[\$([^-\]]*)[^\]]*\]|\[[^\]]*\]|[_*].", r" \1 ", number_format[:255])
    text = re.sub(r'["\\]', "", shown).lower()
    signs = re.findall(rf"(?<![^\W\d])(?:{CURRENCY})(?![^\W\d])", text)
    return frozenset(map(currency_named, signs))


@lru_cache(maxsize=1024)
def is_date_format(number_format: str) -> bool:
    return bool(re.search("[dmyhs]", _codes(number_format)))


@lru_cache(maxsize=1024)
def _codes(number_format: str) -> str:
    """The format for positive numbers, without its literal text."""
    literal = r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general'
    return re.sub(literal, "", number_format[:255].lower()).split(";")[0]
