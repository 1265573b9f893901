"""A column takes the meaning that the user gave it, whatever its header says."""

import re

from forestall.base.cells import CellError, Typed
from forestall.base.columns import Kind
from forestall.base.i18n import _
from forestall.base.parsing import Marks
from forestall.base.problems import Problem, StudyError, no_such, quoted
from forestall.base.vocabulary import fold
from forestall.files.layout.figures import Scale, read_span
from forestall.files.registers.table.columns import RegisterColumn
from forestall.files.registers.table.meanings import CHOOSABLE, HOW_OFTEN, KINDS, M, Meaning
from forestall.files.registers.table.table import RegisterTable

_ALIASES = {
    "scenario": "risk",
    "name": "risk",
    "measure": "control",
    "capital_cost": "cost",
    "amount": "loss",
    "damage": "loss",
    "probability": "frequency",
    "ignore": "own",
}
"""The names of a study's own columns, which people try first."""
_ANSWER = re.compile(r"(?P<name>.*?) *(?P<percent>%)? *(?:\*(?P<multiple>.*))?", re.DOTALL)
"""A meaning, then `%` if bare figures are percentages, or `*` and a multiple or a column."""


def give_chosen(table: RegisterTable) -> None:
    """The ends of a range follow their figure. Raises StudyError for a meaning that is unknown."""
    proposals = {column: (column.meaning, column.stage, column.bound) for column in table.columns}
    chosen = [column for column in table.columns if column.chosen]
    for column in chosen:
        _as_chosen(table, column)
    for column in (c for c in chosen if c.meaning in KINDS):
        meaning, stage, bound = proposals[column]
        ends = [c for c in table.columns if c is not column and c.words.has("low", "high")]
        ends = [c for c in ends if meaning and proposals[c][:2] == (meaning, stage)]
        if not bound:
            for end in (end for end in ends if not end.chosen):
                end.meaning, end.after = column.meaning, column.after
                end.in_percent, end.multiple = column.in_percent, column.multiple
        elif meaning is not M.LOSS and any(end.chosen == column.chosen for end in ends):
            column.bound = bound


def _as_chosen(table: RegisterTable, column: RegisterColumn) -> None:
    answer = _ANSWER.fullmatch(column.chosen)
    assert answer
    name = "_".join(fold(answer["name"]).split())
    name = _ALIASES.get(name, name)
    if name not in CHOOSABLE:
        raise StudyError(Problem(no_such(name, CHOOSABLE), None, None, column.header))
    column.in_percent, column.evidence = column.in_percent or bool(answer["percent"]), ""
    factor = fold(answer["multiple"] or "")
    if counts := [
        c for c in table.columns if c is not column and factor in map(fold, table.names_of(c))
    ]:
        column.quantity = counts[0]
        counts[0].meaning = M.PARAMETER
    elif answer["multiple"] is not None:
        column.multiple = _multiple(answer["multiple"], column)
    base, _underscore, part = name.rpartition("_")
    if name == "curve":
        is_share = column.in_percent or column.is_percent or column.meaning is M.FREQUENCY
        by_years = column.meaning is M.RETURN_PERIOD or (column.values.largest > 1 and not is_share)
        column.meaning, column.on_curve = M.RETURN_PERIOD if by_years else M.FREQUENCY, True
    elif part == "after":
        # A class, a return period or a share stays what it is, and only its stage changes.
        alike = {"frequency": HOW_OFTEN, "loss": (M.IMPACT, M.SHARE, M.POINT)}.get(base, ())
        column.meaning = column.meaning if column.meaning in alike else Meaning[base.upper()]
        column.after = True
    elif part in ("low", "high"):
        column.meaning, column.bound = M.LOSS, part
    elif (column.meaning, name) not in ((M.MATRIX, "reduction"), (M.POINT, "loss")):
        column.meaning, column.bound = Meaning[name.upper()], ""
    column.accounted_for = column.meaning is M.OWN


def _multiple(text: str, column: RegisterColumn) -> float:
    try:
        span = read_span(Typed(text), Kind.NUMBER, Scale(), Marks())
        if not span or not span.low or span.low != span.high:
            raise CellError(_("{text} is not a multiple, such as 1000.", text=quoted(text)))
    except CellError as error:
        raise StudyError(Problem(str(error), None, None, column.header)) from None
    return span.low
