"""The tables beside a register that list its measures, or their effects."""

from collections.abc import Callable, Sequence

from forestall.base.problems import no_such
from forestall.files.layout.answers import Answers
from forestall.files.registers.find.legends import is_legend
from forestall.files.registers.find.tables import has_risks
from forestall.files.registers.propose import proposed
from forestall.files.registers.table.meanings import EFFECTS, PRICES, STATES, M
from forestall.files.registers.table.table import RegisterTable


def as_measure_list(
    other: RegisterTable, answers: Answers, names: Sequence[str], is_risk: Callable[[str], bool]
) -> RegisterTable | None:
    """The table read again, now that the risks' `names` are known; None if it lists no measures."""
    is_matrix = any(is_risk(column.header) for column in other.columns)
    table = proposed(other.block, answers, is_risk) if is_matrix else other
    for meaning, concept in ((M.CONTROL, "control"), (M.RISK, "risk")):
        ids = [c for c in table.columns if c.words.has("id") and c.words.has(concept)]
        if ids and not table.having(meaning):
            ids[0].meaning = meaning
    if table.having(M.MATRIX) and not table.having(M.CONTROL):
        if not table.columns[0].values.are_words:
            return None
        table.columns[0].meaning = M.CONTROL
    says_something = table.having(*PRICES, M.PAYMENT, *EFFECTS, *STATES)
    if has_risks(table) or is_legend(table) or not (table.having(M.CONTROL) and says_something):
        return None
    _check_matrix(table, names)
    return table


def _check_matrix(table: RegisterTable, names: Sequence[str]) -> None:
    """Among columns named for risks, one with shares under another name is likely a slip."""
    for column in table.having(None, M.OWN, *STATES) if table.having(M.MATRIX) else ():
        values = column.values
        if values.are_figures and (values.has_percent or values.largest <= 1) and not column.chosen:
            table.fault(table.block.header_row, column, no_such(column.header, names[:500]))
