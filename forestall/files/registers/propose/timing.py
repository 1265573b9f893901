"""What a register says about when a measure comes, and whether it is there already."""

import re
from collections.abc import Sequence

from forestall.base.cells import FLAGS
from forestall.base.vocabulary import recognise
from forestall.files.layout.words import cell_says
from forestall.files.registers.table.columns import RegisterColumn
from forestall.files.registers.table.meanings import M
from forestall.study.schema.core import STATUSES

_CALENDAR_YEAR = re.compile(r"(?<![\d.,])(20\d\d)(?!\d)|\b\d\d?[./]\d\d?[./](20\d\d)\b")
_PLAN_YEAR = re.compile(r"\b(?:year|yr|y|год) ?(\d\d?)\b|\b(\d\d?)(?:-?й)? год\b", re.IGNORECASE)


def year_in(text: str) -> int | None:
    """A calendar year, or one of the plan.

    >>> [year_in(text) for text in ("FY2028", "31.12.2027", "Q3 2029", "Year 2", "3", "ASAP")]
    [2028, 2027, 2029, 2, 3, None]
    """
    found = _CALENDAR_YEAR.search(text) or _PLAN_YEAR.search(text) or re.fullmatch(r"(\d\d?)", text)
    return int(next(filter(None, found.groups()))) if found else None


def says_installed(text: str) -> bool:
    return recognise(text, STATUSES) == "installed" or cell_says(text, "installed")


def _says_done(text: str) -> bool:
    return says_installed(text) or cell_says(text, "completed")


def says_yes(text: str) -> bool:
    return recognise(text, FLAGS) == "yes" or says_installed(text)


def give_timing(columns: Sequence[RegisterColumn]) -> None:
    """Only a table of measures has such columns."""
    first = min((column.place for column in columns if column.meaning is M.CONTROL), default=None)
    if first is None and not any(column.meaning is M.COST for column in columns):
        return
    for column in (column for column in columns if column.values.texts):
        has, texts = column.words.has, column.values.texts
        are_years = all(map(year_in, texts)) and not (column.is_money or has("cost", "loss"))
        if has("start", "deadline") and are_years:
            column.meaning = M.DEADLINE if has("deadline") else M.START_YEAR
        elif has("reliability") and column.values.are_figures:
            column.meaning = M.RELIABILITY
        elif has("in_place") and all(says_yes(text) or recognise(text, FLAGS) for text in texts):
            column.meaning = M.IN_PLACE
        elif has("status") and not has("risk") and any(map(_says_done, texts)):
            column.meaning = M.STATUS if column.place > (first or -1) else column.meaning
    _payments(columns, -1 if first is None else first)


def _payments(columns: Sequence[RegisterColumn], after: int) -> None:
    """Two or more columns of amounts, headed by years that follow each other."""
    years = {
        column: year
        for column in columns
        if column.place > after
        and not column.values.are_words
        and not column.words.has(
            "loss", "running", "reduction", "probability", "frequency", "return_period"
        )
        and not (column.header.isdigit() and len(column.header) < 4)
        and (year := year_in(column.header))
    }
    listed = list(years.values())
    if len(listed) > 1 and listed == list(range(listed[0], listed[0] + len(listed))):
        for column, year in years.items():
            column.meaning, column.year = M.PAYMENT, year
