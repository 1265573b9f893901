"""Ask about losses that would be read without a fault, and yet wrongly."""

from collections.abc import Iterator

from forestall.base import formats
from forestall.base.i18n import _
from forestall.base.problems import quoted
from forestall.files.layout.answers import Question
from forestall.files.registers.check.columns import unread_figures
from forestall.files.registers.check.losses import is_a_value
from forestall.files.registers.find.tables import is_project_list
from forestall.files.registers.propose.fit import could_be
from forestall.files.registers.table.columns import RegisterColumn
from forestall.files.registers.table.meanings import (
    EFFECTS,
    STATES,
    M,
)
from forestall.files.registers.table.table import RegisterTable, headers_of

_MOST_CHOICES = 6
_MULTIPLES = (1, 10**3, 10**6, 10**9)


def doubts_about_risks(table: RegisterTable) -> list[Question]:
    return [
        *_loss_or_price(table),
        *_loss_after_for_a_year(table),
        *_money_beside_classes(table),
        *_small_sums(table),
        *_signs(table),
        *_impact_on_what(table),
        *_shares_of_an_amount(table),
    ]


def _loss_or_price(table: RegisterTable) -> Iterator[Question]:
    lacks_sums = not table.having(M.LOSS, M.POINT) and not is_project_list(table)
    for column in (column for column in table.having(M.COST) if not column.chosen):
        has = column.words.has
        is_bare = column.place < table.first_control and not table.having(*STATES, after=True)
        if not has("control", "capital") and (has("exposure") or (is_bare and lacks_sums)):
            text = _("Is {name} the loss, or the price of a measure?", name=quoted(column.header))
            yield table.ask(text, column, "loss", "cost")


def _loss_after_for_a_year(table: RegisterTable) -> Iterator[Question]:
    is_only_after = len(table.having(*STATES, after=True)) == 1
    alone = is_only_after and not table.having(M.YEARLY_LOSS, after=False)
    for column in table.having(M.YEARLY_LOSS, after=True) if alone else ():
        if column.chosen or column.proven or column.words.has("yearly", "expected"):
            continue
        if table.having(*EFFECTS):
            column.set_aside()
        else:
            text = _("Is {name} for one event, or for a year?", name=quoted(column.header))
            yield table.ask(text, column, "loss_after", "yearly_loss_after")


def _money_beside_classes(table: RegisterTable) -> Iterator[Question]:
    """Sums of money fit a loss better than a class, or a vague "Risk", does."""
    losses = table.having(M.LOSS, M.IMPACT, after=False)
    is_weak = (
        not (c.chosen or c.proven) and (c.meaning is M.IMPACT or not _is_named_a_loss(c))
        for c in losses
    )
    if not losses or not all(is_weak) or table.having(M.SHARE):
        return
    sums = [c for c in unread_figures(table) if c.meaning is None and could_be(c, M.LOSS)]
    sums = [c for c in sums if c.values.typical > 1000 and c.place < table.first_control]
    if sums:
        text = _("Which column gives the loss in one event?")
        yield table.ask_which(text, sums[:_MOST_CHOICES], "loss").with_choice(
            table.choice(table.name_of(losses[0]), (losses[0], losses[0].choice))
        )


def _is_named_a_loss(column: RegisterColumn) -> bool:
    return column.words.has("loss", "cost") or not column.words.has("risk", "exposure", "total")


def _small_sums(table: RegisterTable) -> Iterator[Question]:
    """With no unit, a loss of 0.8 or a severity of 60 is a score, or is in thousands or more."""
    losses = table.having(M.LOSS, after=False) or table.having(M.YEARLY_LOSS, after=False)
    losses = losses or table.having(M.BENEFIT)
    if not losses or any(c.chosen or c.has_money_unit or c.parameters for c in losses):
        return
    largest = max(column.values.largest for column in losses)
    are_whole = all(column.values.are_whole for column in losses)
    is_rated = all(column.words.has("rated", "risk") for column in losses)
    if not all(column.values.are_bare and column.values.are_figures for column in losses):
        return
    if 0 < largest <= (100 * is_rated if are_whole else 1000):
        text = _(
            "The figures under {names} are small, and have no unit. If they are money, what does "
            "{figure} stand for? If they are scores, give the losses in money instead.",
            names=headers_of(losses),
            figure=formats.number(largest),
        )
        alike = [*losses, *table.having(M.LOSS, M.YEARLY_LOSS, after=True)]
        choices = (
            table.choice(
                formats.number(largest * multiple),
                *((c, c.choice + (f"*{multiple}" if multiple > 1 else "")) for c in alike),
            )
            for multiple in _MULTIPLES
        )
        yield Question(text, table.title, tuple(choices))


def _signs(table: RegisterTable) -> Iterator[Question]:
    """A negative loss is an opportunity, unless the file writes its losses so."""
    losses = table.having(M.LOSS, after=False) or table.having(M.YEARLY_LOSS, after=False)
    numbers = [number for column in losses for number in column.values.numbers if number]
    if 2 * sum(number < 0 for number in numbers) > len(numbers) and not losses[0].chosen:
        signed = [
            c for c in table.having(M.LOSS, M.YEARLY_LOSS) if min(c.values.numbers, default=0) < 0
        ]
        text = _(
            "Most figures under {names} are negative. Which are the losses?",
            names=headers_of(losses),
        )
        choices = (
            table.choice(_("The negative ones"), *((c, f"{c.choice}*-1") for c in signed)),
            table.choice(_("The positive ones"), (losses[0], losses[0].choice)),
        )
        yield Question(text, table.title, choices)


def _impact_on_what(table: RegisterTable) -> Iterator[Question]:
    """Beside an impact on people or on time, an impact on something unknown may be no money."""
    if not any(c.words.has("rated") and c.words.has("other_unit") for c in table.columns):
        return
    for column in table.having(M.LOSS, after=False):
        is_unsure = (
            column.words.has("rated") and column.words.unknown and not column.words.has("cost")
        )
        if is_unsure and column.values.are_bare and not (column.chosen or column.has_money_unit):
            text = _("Are the figures under {name} money?", name=quoted(column.header))
            yield table.ask(text, column, "loss", "own")


def _shares_of_an_amount(table: RegisterTable) -> Iterator[Question]:
    """A share multiplies what an asset is worth. What is called a loss may have it in already."""
    losses, shares = table.having(M.LOSS, after=False), table.having(M.SHARE, after=False)
    if not losses:
        return
    has = losses[0].words.has
    if not any(map(is_a_value, losses)):
        doubtful = [c for c in shares if not (c.chosen or c.proven or c.words.has("applied"))]
        doubtful = [c for c in doubtful if not c.bound and not table.having(M.TOTAL)]
    elif has("asset", "value") and not has("loss") and len(losses) == 1 and not shares:
        unknown = (column for column in unread_figures(table) if column.meaning is None)
        doubtful = [c for c in unknown if c.values.are_shares or c.is_percent]
    else:
        return
    for column in doubtful:
        text = _(
            "Is {name} the share of {value} that is lost?",
            name=quoted(column.header),
            value=quoted(losses[0].header),
        )
        yield table.ask(text, column, "share", "own")
