"""Several columns of losses are added only if their names, a total or the user says so."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence

from forestall.base.i18n import _
from forestall.base.problems import quoted
from forestall.base.vocabulary import fold
from forestall.files.layout.answers import Question
from forestall.files.layout.words import component_in
from forestall.files.registers.check.curves import says_exceedance
from forestall.files.registers.check.relations import Relations
from forestall.files.registers.check.rivals import keep_only, set_aside_as_restating
from forestall.files.registers.propose.fit import could_be
from forestall.files.registers.table.columns import RegisterColumn
from forestall.files.registers.table.meanings import M
from forestall.files.registers.table.table import RegisterTable, headers_of

_MOST_CHOICES = 8


def one_loss(table: RegisterTable, *, after: bool) -> Iterator[Question]:
    relations = Relations(table)
    _drop_restatements(table, relations, after=after)
    amounts = [c for c in table.having(M.LOSS, M.TOTAL, after=after) if not c.bound]
    if table.having(M.SHARE, after=after) and len(amounts) > 1:
        values = [column for column in amounts if not column.words.has("loss") or column.chosen]
        for column in (column for column in amounts if values and column not in values):
            column.meaning = M.TOTAL
        amounts = values or amounts
    unknown = [c for c in table.having(None) if c.values.are_figures and not after]
    if _take_parts_of_a_total(relations, amounts, unknown):
        return
    chosen = [column for column in amounts if column.chosen]
    if not chosen and len(proven := [column for column in amounts if column.proven]) == 1:
        proven[0].meaning = M.LOSS
        keep_only(proven, amounts)
        return
    totals = [c for c in amounts if c.words.has("total") and not c.chosen]
    parts = [column for column in amounts if column not in totals]
    named = [column for column in parts if component_in(column.header) or column.chosen]
    if any(column.words.has("total") for column in chosen):
        keep_only(chosen, amounts)
    elif totals and len(named) < 2 and not chosen:
        totals[-1].meaning = M.LOSS
        keep_only(totals if len(totals) > 1 else totals[-1:], amounts)
        if len(totals) > 1:
            yield _which_losses(table, totals)
    else:
        for column in totals:
            column.meaning = M.TOTAL
        yield from _add_parts(table, parts, named, unknown)


def one_curve(table: RegisterTable, *, after: bool) -> Iterator[Question]:
    """Of several series by return period, the money counts: its named parts, or one series."""
    series: dict[str, list[RegisterColumn]] = defaultdict(list)
    for column in table.having(M.POINT, after=after):
        series[re.sub(r"[\d\W_]+", "", fold(column.header))].append(column)
    points = [column.point for column in table.having(M.POINT, after=after)]
    if len(series) < 2 or len(set(points)) == len(points):
        return
    kept = [s for s in series.values() if any(column.chosen for column in s)]
    firsts = {own[0]: own for own in series.values()}
    money = [s for c, s in firsts.items() if c.is_money or c.words.has("loss", "cost")]
    largest = {first: max(c.values.largest for c in own) for first, own in firsts.items()}
    sums = [own for first, own in firsts.items() if largest[first] > max(largest.values()) / 1000]
    money = money or sums or list(series.values())
    if not kept and len(money) > 1 and not all(component_in(s[0].header) for s in money):
        totals = [own for own in money if own[0].words.has("total")]
        if len(totals) != 1:
            text = _("Several series give figures by return period. Which one is the loss?")
            yield table.ask_which(
                text, [own[0] for own in money], "loss_after" if after else "loss"
            )
            return
        money = totals
    keep_only(
        [column for own in kept or money for column in own], table.having(M.POINT, after=after)
    )


def _drop_restatements(table: RegisterTable, relations: Relations, *, after: bool) -> None:
    """The same loss again, in another currency, as a share of something, or as its range's mean."""
    losses = table.having(M.LOSS, after=after)
    for column in (c for c in reversed(losses) if not c.chosen and not c.bound):
        others = [other for other in table.having(M.LOSS, after=after) if other is not column]
        twins = [
            other for other in others if not other.bound and _is_twin(relations, column, other)
        ]
        if twins or relations.is_mean_of_range(column, others):
            set_aside_as_restating(column, twins[:1] or others)
    amounts = table.having(M.LOSS, M.POINT, after=after)
    shares = [column for column in table.having(M.SHARE, after=after) if not column.chosen]
    for share in (share for share in shares if not share.proven):
        if whole := [amount for amount in amounts if relations.is_multiple(share, amount)]:
            set_aside_as_restating(share, whole[:1])
        elif amounts and not any(map(is_a_value, amounts)) and not share.words.has("applied"):
            is_curve = table.having(M.RETURN_PERIOD, M.POINT) or says_exceedance(table)
            if is_curve or sum(not column.bound for column in shares) > 1:
                share.set_aside()


def is_a_value(amount: RegisterColumn) -> bool:
    """Whether it is what an asset is worth, of which an event destroys a share."""
    has = amount.words.has
    return has("asset", "value", "exposure", "high") or not (has("loss") or amount.is_money)


def _is_twin(relations: Relations, column: RegisterColumn, other: RegisterColumn) -> bool:
    currencies = {column.money_scale.currency, other.money_scale.currency} - {None}
    if len(currencies) > 1:
        return relations.is_multiple(column, other)
    are_alike = component_in(column.header) == component_in(other.header)
    is_equal = relations.variety(column) > 1 and relations.equals(column, relations.figures(other))
    return are_alike and is_equal and not column.words.has("total")


def _take_parts_of_a_total(
    relations: Relations, amounts: Sequence[RegisterColumn], unknown: Sequence[RegisterColumn]
) -> bool:
    wholes = [
        c for c in amounts if c.words.has("total") or not (component_in(c.header) or c.chosen)
    ]
    for whole in sorted(wholes, key=lambda column: not column.words.has("total")):
        others = [column for column in amounts if column is not whole]
        for parts in (others, others + _beside([whole, *others], unknown)):
            if parts and relations.is_sum(whole, parts):
                for column in parts:
                    column.meaning = M.LOSS
                whole.meaning = M.TOTAL
                return True
    return False


def _add_parts(
    table: RegisterTable,
    parts: list[RegisterColumn],
    named: list[RegisterColumn],
    unknown: Sequence[RegisterColumn],
) -> Iterator[Question]:
    unnamed = [column for column in parts if column not in named] if len(parts) > 1 else []
    chosen = [column for column in parts if column.chosen]
    if unnamed and len(named) < 2 and not chosen:
        yield _which_losses(table, parts)
        return
    are_components = any(component_in(column.header) for column in named if not column.chosen)
    if unnamed == parts[:1]:
        # The others were each called a further part of the first.
        unnamed = [] if chosen else unnamed
    elif unnamed and not are_components:
        keep_only(chosen, parts)
        return
    if any(component_in(column.header) for column in named):
        unnamed += [column for column in _beside(parts, unknown) if could_be(column, M.LOSS)]
    for column in unnamed:
        text = _(
            "Is {name} a further part of the loss, to be added to {others}?",
            name=quoted(column.header),
            others=headers_of([other for other in parts if other is not column]),
        )
        yield table.ask(text, column, "loss_after" if parts[0].after else "loss", "own")


def _which_losses(table: RegisterTable, rivals: Sequence[RegisterColumn]) -> Question:
    meaning = "loss_after" if rivals[0].after else "loss"
    text = _(
        "{names} could each be the loss. Which one is, or are they parts that add up?",
        names=headers_of(rivals),
    )
    alone = (
        table.choice(
            _("Only {name}", name=table.name_of(kept)),
            (kept, meaning),
            *(
                (other, "own")
                for other in rivals[: 2 if len(rivals) == 2 else 0]
                if other is not kept
            ),
        )
        for kept in rivals[:_MOST_CHOICES]
    )
    added = table.choice(_("They add up"), *((column, meaning) for column in rivals))
    return Question(text, table.title, (*alone, added))


def _beside(
    columns: Sequence[RegisterColumn], unknown: Sequence[RegisterColumn]
) -> list[RegisterColumn]:
    """The unknown columns that stand in one unbroken run with these."""
    places = {column.place for column in columns}
    while near := {c.place for c in unknown if {c.place - 1, c.place + 1} & places} - places:
        places |= near
    return [c for c in unknown if c.place in places and not c.values.are_scores()]
