"""The checks on a table's columns, in order, and the account of those that are left over."""

from forestall.base.i18n import _
from forestall.base.vocabulary import recognise
from forestall.files.layout.answers import Question
from forestall.files.registers.check.arithmetic import follow_arithmetic
from forestall.files.registers.check.losses import one_curve, one_loss
from forestall.files.registers.check.relations import Relations
from forestall.files.registers.check.rivals import (
    one_frequency,
    one_of_each,
    one_range,
    prefer_figures,
    set_aside_as_restating,
)
from forestall.files.registers.check.stages import settle_stages
from forestall.files.registers.propose.fit import is_label
from forestall.files.registers.table.columns import RegisterColumn
from forestall.files.registers.table.meanings import (
    CLASSES,
    EFFECTS,
    FREQUENCIES,
    HOW_OFTEN,
    KINDS,
    PEOPLE,
    PRICES,
    STATES,
    ControlState,
    M,
)
from forestall.files.registers.table.table import RegisterTable
from forestall.study.schema.core import STATUSES

_ONCE_FOR_A_RISK = (*CLASSES, M.SHARE, M.YEARLY_LOSS, M.EXTRA_CHANCE, *PEOPLE)
_ONCE_FOR_A_CONTROL = (
    *(*PRICES, M.LIFETIME, M.REDUCTION, M.FREQUENCY_REDUCTION, M.REMAINING, M.BENEFIT),
)


def check_register(table: RegisterTable) -> list[Question]:
    """Leave one column for each figure of a risk, or give the questions that would."""
    follow_arithmetic(table)
    _layers_in_place(table)
    _prices_of_nothing(table)
    prefer_figures(table, M.LIKELIHOOD, FREQUENCIES)
    prefer_figures(
        table,
        M.IMPACT,
        (M.LOSS, M.POINT) if table.having(*HOW_OFTEN) else (M.LOSS, M.POINT, M.YEARLY_LOSS),
    )
    if not table.having(M.LOSS, M.IMPACT, M.POINT, *PEOPLE):
        prefer_figures(table, M.LIKELIHOOD, (M.YEARLY_LOSS,))
    if question := settle_stages(table):
        return [question]
    one_range(table)
    questions = []
    for after in (False, True):
        questions += [*one_frequency(table, after=after), *one_loss(table, after=after)]
        questions += [*one_curve(table, after=after), *one_of_each(table, _ONCE_FOR_A_RISK, after)]
    questions += one_of_each(table, _ONCE_FOR_A_CONTROL)
    _account_for_restatements(table)
    return questions


def check_measures(table: RegisterTable) -> list[Question]:
    """In a list of measures or effects, frequencies and losses can only be those after."""
    states = table.having(*STATES)
    last = max((column.stage for column in states), default=ControlState.INHERENT)
    for column in states:
        column.after = column.after or column.stage == last > ControlState.CURRENT
        if not column.after:
            column.set_aside(_("It belongs to the risk, and the register gives that."))
    for column in (c for c in table.having(M.OWN) if c.words.has("status") and not c.chosen):
        if any(recognise(text, STATUSES) for text in column.values.texts):
            column.meaning = M.STATUS
    one_range(table)
    questions = [*one_frequency(table, after=True), *one_loss(table, after=True)]
    questions += one_of_each(table, _ONCE_FOR_A_CONTROL)
    _account_for_restatements(table)
    return questions


def _layers_in_place(table: RegisterTable) -> None:
    """A "mitigated" frequency that is the first times its layers' PFDs is today's, restated."""
    chances, frequencies = table.having(M.CHANCE), table.having(M.FREQUENCY)
    if not any(column.words.has("pfd") for column in chances) or table.having(*PRICES):
        return
    relations = Relations(table)
    for column in (column for column in frequencies[1:] if not column.chosen):
        for count in range(len(chances), 0, -1):
            if relations.is_product(column, parts := [frequencies[0], *chances[:count]]):
                set_aside_as_restating(column, parts)
                break


def _prices_of_nothing(table: RegisterTable) -> None:
    """A price for each tonne, in a table with no measure, is that of what the accident spills."""
    is_after = any(column.stage >= ControlState.RESIDUAL for column in table.having(*STATES))
    if not (is_after or table.having(M.CONTROL, *EFFECTS)):
        for column in (c for c in table.having(M.COST) if c.words.has("per_unit") and not c.chosen):
            column.set_aside()


def unread_figures(table: RegisterTable) -> list[RegisterColumn]:
    """The columns that hold figures, and are neither used nor known to add nothing."""
    left = (column for column in table.having(None, M.OWN) if not column.accounted_for)
    return [column for column in left if not (is_label(column) or _is_score(column))]


def _is_score(column: RegisterColumn) -> bool:
    return column.words.has("score") and not column.is_money and column.values.largest <= 1000


def _account_for_restatements(table: RegisterTable) -> None:
    """Each column may follow from those that are read, and from any unread one before it."""
    relations, unread = Relations(table), unread_figures(table)
    known = [c for c in relations.columns if c.meaning in (*KINDS, M.PARAMETER) or c.accounted_for]
    for column in (column for column in unread if column in relations.columns):
        if others := relations.restated_by(column, known):
            set_aside_as_restating(column, others)
        known.append(column)
