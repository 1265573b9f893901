"""Follow the file's own arithmetic: a column that is frequency times money shows which is which."""

import numpy as np

from forestall.base.i18n import _
from forestall.base.problems import quoted
from forestall.files.registers.check.relations import Product, Relations
from forestall.files.registers.propose.fit import could_be, is_label
from forestall.files.registers.table.columns import RegisterColumn
from forestall.files.registers.table.meanings import FREQUENCIES, PRICES, ControlState, M
from forestall.files.registers.table.table import RegisterTable

_AMOUNTS = (None, M.OWN, M.LOSS, M.TOTAL, M.YEARLY_LOSS, *PRICES)
_RATES = (None, *FREQUENCIES, M.LIKELIHOOD, M.CHANCE, M.SHARE)
_FAR_OFF = 10
"""How many times a vague "Risk" may differ from frequency times loss, and still be that."""


def follow_arithmetic(table: RegisterTable) -> None:
    relations = Relations(table)
    figures = [c for c in relations.columns if c.parameters or not is_label(c)]
    factors = [column for column in figures if column.meaning in (*_AMOUNTS, *_RATES)]
    wholes = [column for column in figures if _is_amount(column)]
    products = [relations.product_for(whole, factors) for whole in wholes]
    yearly = [(product, *parts) for product in products if product and (parts := _parts(product))]
    amounts = [amount for _product, _frequency, amount in yearly]
    # What is multiplied by a frequency in its turn is a loss in one event.
    yearly = [found for found in yearly if found[0].whole not in amounts]
    stages = [_stage_of(product) for product, _frequency, _amount in yearly]
    for (product, frequency, amount), stage in zip(yearly, stages, strict=True):
        _take(product, frequency, amount, stage, is_alone=stages.count(stage) == 1)
        if frequency.proven:
            _drop_other_chances(table, product, stage)
    _doubt_vague_yearly_losses(table)


def _drop_other_chances(table: RegisterTable, product: Product, stage: ControlState) -> None:
    """A chance that the file's own product leaves out is in its frequency already."""
    for column in table.having(M.CHANCE):
        is_of_stage = column.stage in (stage, ControlState.PLAIN) and not (
            column.chosen or column.proven
        )
        if is_of_stage and len(table.having(*FREQUENCIES)) > 1:
            column.set_aside(product.whole.evidence)


def _is_amount(column: RegisterColumn) -> bool:
    if column.chosen or column.meaning not in _AMOUNTS:
        return column.meaning in (M.LOSS, M.YEARLY_LOSS)
    if column.meaning in PRICES and column.words.has("control", "capital", "running"):
        return False
    return column.meaning in (M.LOSS, M.YEARLY_LOSS) or could_be(column, M.LOSS)


def _parts(product: Product) -> tuple[RegisterColumn, RegisterColumn] | None:
    """The frequency and the amount, if the product is an expected loss and no coincidence."""
    whole = product.whole
    says_yearly = whole.meaning is M.YEARLY_LOSS and whole.words.has("yearly", "expected")
    if product.rows < (
        1 if whole.meaning is M.YEARLY_LOSS else 3 if whole.meaning in PRICES else 2
    ):
        return None
    amount = max(product.parts, key=lambda c: (c.is_money, _is_amount(c), c.values.typical))
    rates = [column for column in product.parts if column is not amount]
    # A class times a sum of money is a score, unless the header calls that a year's loss.
    scored = (M.LIKELIHOOD,) if product.in_percent or whole.words.has("yearly") else ()
    named = [c for c in rates if c.meaning in FREQUENCIES or (c.meaning in scored and not c.chosen)]
    if not named and says_yearly and product.rows > 1:
        named = [c for c in rates if c.meaning is None and could_be(c, M.FREQUENCY)]
    # A "cost of intervention" that a frequency multiplies into a year's risk is a loss.
    is_borne = amount.meaning is M.COST and whole.meaning is M.YEARLY_LOSS and product.rows > 2
    if not named or not (_is_amount(amount) or (is_borne and not amount.chosen)):
        return None
    return max(named, key=lambda c: (bool(c.chosen), c.words.has("frequency"))), amount


def _stage_of(product: Product) -> ControlState:
    named = [c.stage for c in (product.whole, *product.parts) if c.stage is not ControlState.PLAIN]
    return max(named, default=ControlState.PLAIN)


def _take(
    product: Product,
    frequency: RegisterColumn,
    amount: RegisterColumn,
    stage: ControlState,
    *,
    is_alone: bool,
) -> None:
    """`is_alone` is false where several amounts each have an expected value, as components may."""
    whole, others = product.whole, [c for c in product.parts if c not in (frequency, amount)]
    evidence = _(
        "In the file, {whole} is {parts}.",
        whole=quoted(whole.header),
        parts=" × ".join(quoted(part.header) for part in product.parts),
    )
    for column in (c for c in (whole, *product.parts) if not c.chosen):
        column.evidence = evidence
    if not whole.chosen:
        whole.meaning, whole.stage, whole.proven = M.YEARLY_LOSS, stage, True
        if not is_alone:
            whole.set_aside(evidence)
    if not frequency.chosen:
        frequency.meaning = frequency.meaning if frequency.meaning in FREQUENCIES else M.FREQUENCY
        frequency.proven = is_alone
    if not amount.chosen:
        amount.meaning, amount.proven = M.LOSS, is_alone
    shares = [column for column in others if column.meaning is M.SHARE or not column.chosen]
    if product.in_percent:
        bare = [c for c in (*shares, frequency) if c.values.are_bare and c.values.largest > 1]
        for column in [c for c in bare if not c.chosen and not c.scale.percent][-1:]:
            column.in_percent = True
    for column in shares:
        if column.values.largest > 1 and not (column.is_percent or column.in_percent):
            # A count of units: the loss in one event is then the year's over the frequency.
            column.set_aside(evidence)
            if not amount.chosen:
                amount.set_aside(evidence)
        elif column.meaning is not M.SHARE:
            column.meaning = M.REMAINING if _is_what_remains(column, stage) else M.CHANCE
        column.proven = True


def _is_what_remains(share: RegisterColumn, stage: ControlState) -> bool:
    return share.meaning is None and stage >= ControlState.RESIDUAL


def _doubt_vague_yearly_losses(table: RegisterTable) -> None:
    """An "Exposure" beside a frequency and a loss is their product only if it comes near that.

    An "expected loss" that is far from it, and near the loss, is the mean loss in one event.
    """
    frequencies, losses = table.having(*FREQUENCIES), table.having(M.LOSS)
    relations = Relations(table)
    for column in table.having(M.YEARLY_LOSS) if frequencies and losses else ():
        if column.chosen or column.proven or column.words.has("yearly"):
            continue
        amounts = [relations.figures(loss) for loss in losses]
        with np.errstate(all="ignore"):
            products = [relations.rates(often) * each for often in frequencies for each in amounts]
        to_yearly = [abs(relations.ratio(column, figures)) for figures in products]
        to_event = [abs(relations.ratio(column, figures)) for figures in amounts]
        if column.words.has("expected"):
            if not any(_is_near(r, 4) for r in to_yearly) and any(map(_is_near, to_event)):
                column.meaning = M.LOSS
                column.evidence = _("Its figures are those of one event, and not of a year.")
        elif column.stage < ControlState.RESIDUAL and not any(
            _is_near(r, _FAR_OFF) for r in to_yearly
        ):
            column.meaning = None
            column.evidence = _("Its figures are far from the frequency times the loss.")


def _is_near(ratio: float, times: float = 2) -> bool:
    return 1 / times < ratio < times
