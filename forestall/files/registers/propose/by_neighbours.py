"""Meanings that one header leaves open, and the columns around it settle."""

import re
from collections import defaultdict

from forestall.base.i18n import _
from forestall.base.vocabulary import fold
from forestall.files.layout.blocks import STAGES
from forestall.files.layout.words import component_in, frequency_in
from forestall.files.registers.propose.by_header import OFTEN
from forestall.files.registers.propose.fit import contradiction, could_be, is_label, is_score_beside
from forestall.files.registers.table.columns import RegisterColumn
from forestall.files.registers.table.meanings import (
    CLASSES,
    HOW_OFTEN,
    KINDS,
    PRICES,
    STATES,
    ControlState,
    M,
    Meaning,
)
from forestall.files.registers.table.table import RegisterTable


def range_ends(table: RegisterTable) -> None:
    """After a column headed "from", one headed "to" is the other end of its range."""
    for low, high in zip(table.columns, table.columns[1:], strict=False):
        if low.bound == "low" and re.search(r"\b(?:to|до)\b(?! \w{4})", fold(high.header)):
            high.bound, high.stage = "high", low.stage
            high.meaning = high.meaning or low.meaning


def curve_points(table: RegisterTable) -> None:
    """Several columns of amounts, each headed by a frequency, are one curve."""
    points = {}
    for column in table.having(None, *STATES, M.COST):
        frequency = frequency_in(column.header)
        if not frequency and (bare := re.search(r"(?:^|[ _])(\d+(?:\.\d+)?)$", column.header)):
            number = float(bare[1])
            announced = column.words.has(*OFTEN, "exceedance") or bare[0] == column.header
            frequency = (1 / number if number >= 1 else number) if announced else None
        if frequency and not column.bound and column.values.are_figures:
            points[column] = frequency
    amounts = {column: point for column, point in points.items() if not column.values.has_percent}
    # "99% VaR" gives a confidence, and not how often a loss is passed.
    if len(set(amounts.values())) > 1 and min(amounts.values()) <= 0.5:
        for column, frequency in amounts.items():
            column.meaning, column.point = M.POINT, frequency


def labelled_points(table: RegisterTable) -> None:
    """Rows labelled `RP10`, `RP100` and so on give their return periods in those labels."""
    is_given = any(column.values.are_shares for column in table.having(*HOW_OFTEN))
    for column in [] if is_given or table.having(M.RETURN_PERIOD, M.POINT) else table.columns:
        texts = column.values.texts if column.values.are_words else []
        points = {text: frequency_in(text) for text in texts if "%" not in text}
        stems = {re.sub(r"[\d\W]+", "", text) for text, point in points.items() if point}
        if len(stems) == 1 and len(set(points.values()) - {None}) > max(2, len(points) / 3):
            for other in table.having(*HOW_OFTEN):
                other.meaning = None
            column.meaning, column.evidence = M.RETURN_PERIOD, ""
            return


def shares_of_value(table: RegisterTable) -> None:
    """Beside an asset's value, a "Damage" of less than 1 is the share that is lost."""
    if any(c.words.has("value") and c.values.are_figures for c in table.having(None, M.COST)):
        for column in table.having(M.LOSS):
            if column.values.are_shares and not column.has_money_unit:
                column.meaning = M.SHARE


def second_losses(table: RegisterTable) -> None:
    """FAIR's secondary loss has a frequency of its own, which is a share of the events."""
    second = [column for column in table.columns if column.words.has("secondary")]
    chances = [c for c in second if c.meaning in HOW_OFTEN and c.values.are_shares]
    losses = [column for column in second if column.meaning is M.LOSS]
    if chances and losses:
        for column in (*chances, *losses):
            column.meaning = M.EXTRA_CHANCE if column in chances else M.EXTRA_LOSS


def reduction_factors(table: RegisterTable) -> None:
    """Beside a price, a risk reduction factor is what that buys."""
    factors = [column for column in table.having(None) if column.words.has("rrf")]
    if len(factors) == 1 and table.having(*PRICES) and not factors[0].words.has("current"):
        factors[0].meaning = M.FREQUENCY_REDUCTION


def costs_that_are_losses(table: RegisterTable) -> None:
    """A "cost" is a loss unless its words or its place tie it to a control."""
    has_loss = bool(table.having(M.LOSS, M.POINT, M.IMPACT, M.YEARLY_LOSS))
    is_register = bool(table.having(*HOW_OFTEN))
    losses = set[frozenset[str]]()
    for column in (column for column in table.having(*PRICES) if not column.chosen):
        has = column.words.has
        subject = column.words.concepts - {*STAGES, "low", "high", "likely"}
        if has("control", "capital", "running") or not (is_register or has("risk")):
            continue
        is_controls = column.place > table.first_control
        if is_controls and not (has("risk") or (has(*STAGES) and subject in losses)):
            continue
        if has("asset", "value") and table.having(M.SHARE):
            column.meaning = None
        elif has("risk", "residual") or component_in(column.header) or not has_loss:
            # Of two bare costs, the second is the price of whatever the register proposes.
            is_repeat = subject in losses and not (has(*STAGES, "likely") or column.bound)
            if is_repeat and subject == {"cost"}:
                continue
            is_yearly = column.meaning is M.ANNUAL_COST and not has("per_time")
            if is_yearly and losses and not has("risk"):
                continue
            column.meaning = M.YEARLY_LOSS if is_yearly else M.LOSS
            losses.add(subject)


def vague_amounts(table: RegisterTable) -> None:
    """Figures headed only "Value", "Risk", "Exposure", "Total" or "Max"."""
    has_loss, has_share = bool(table.having(M.LOSS, M.POINT)), bool(table.having(M.SHARE))
    before: RegisterColumn | None = None
    for column in table.columns:
        is_open = column.meaning is None and not (
            column.evidence or column.words.has("reduction", "rrf")
        )
        if is_open and not is_label(column):
            meaning = _vague_amount(table, column, before, has_loss=has_loss, has_share=has_share)
            column.meaning = None if meaning and contradiction(column, meaning) else meaning
        elif column.meaning is M.TOTAL and not has_loss and not table.having(None):
            column.meaning = M.OWN if _is_score(column) else M.LOSS
        before = column


def scores_beside_sums(table: RegisterTable) -> None:
    """Money is no small score, or count of buildings, beside far larger sums."""
    for column in (c for c in table.having(M.LOSS, M.YEARLY_LOSS) if not (c.chosen or c.bound)):
        is_named_money = column.words.has("loss", "cost")
        sums = table.having(None) if is_named_money else table.having(None, M.LOSS, M.YEARLY_LOSS)
        is_count = not (is_named_money or column.has_money_unit) and column.values.are_whole
        is_count = is_count and any(
            c.words.has("loss") and (c.is_money or c.values.typical > 1e4 * column.values.largest)
            for c in sums
        )
        if is_score_beside(column, sums) or (is_count and column.words.unknown):
            column.meaning = None
            column.evidence = _("Its figures do not look like money, beside the other sums.")


def net_benefits(table: RegisterTable) -> None:
    """A project's net benefit a year is its benefit, unless a running cost is given too."""
    if table.having(M.COST) and not table.having(*STATES, M.BENEFIT, M.ANNUAL_COST):
        for column in (c for c in table.having(M.OWN) if not c.chosen and could_be(c, M.BENEFIT)):
            if column.words.has("benefit") and column.words.has("yearly"):
                column.meaning = M.BENEFIT


def _is_score(column: RegisterColumn) -> bool:
    return column.values.are_scores(125) and not column.has_money_unit


def _vague_amount(
    table: RegisterTable,
    column: RegisterColumn,
    before: RegisterColumn | None,
    *,
    has_loss: bool,
    has_share: bool,
) -> Meaning | None:
    has = column.words.has
    if has_share and (has("value", "asset") or (has("exposure") and not has_loss)):
        return M.LOSS
    if has("risk", "exposure", "expected"):
        is_small = column.values.largest <= 125 and not column.has_money_unit
        if is_small and table.having(*CLASSES):
            return M.OWN
        return M.YEARLY_LOSS if has_loss or has_share or has("yearly", "expected") else M.LOSS
    if has("low", "high", "likely") and not column.words.unknown:
        follows = before and before.meaning in KINDS and (has_loss or column.values.largest <= 1)
        return before.meaning if before and follows else M.LOSS
    return M.OWN if has("value") and has_loss else None


def repeated_headers(table: RegisterTable) -> None:
    """A header that comes again is the same figure at a later stage."""
    repeats = defaultdict(list)
    for column in (c for c in table.having(*STATES) if c.stage is ControlState.PLAIN):
        # Programs that cannot hold a header twice number it: "Chance.1", "Chance (2)".
        repeats[re.sub(r"[ ._(]*\d\)?$", "", fold(column.header)), column.meaning].append(column)
    named = [c.stage for c in table.having(*STATES) if c.stage is not ControlState.PLAIN]
    named = list(dict.fromkeys(named))
    for (_header, meaning), same in repeats.items():
        numbered_parts = same[0].header[-1:].isdigit() or meaning is M.POINT
        if 1 < len(same) <= 3 and not numbered_parts:
            usual = [ControlState.PLAIN, ControlState.RESIDUAL, ControlState.TARGET]
            for column, stage in zip(
                same, named if len(named) == len(same) else usual, strict=False
            ):
                column.stage = stage
