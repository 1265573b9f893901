"""Several columns have one meaning. All but one must restate it, or the user is asked."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import product

from forestall.base.i18n import _
from forestall.files.layout.answers import Question
from forestall.files.registers.check.relations import Relations
from forestall.files.registers.table.columns import RegisterColumn
from forestall.files.registers.table.meanings import (
    EFFECTS,
    FREQUENCIES,
    KINDS,
    PEOPLE,
    PRICES,
    M,
    Meaning,
)
from forestall.files.registers.table.table import RegisterTable, headers_of


def set_aside_as_restating(column: RegisterColumn, others: Sequence[RegisterColumn]) -> None:
    column.set_aside(_("Its figures follow from {names}.", names=headers_of(others)))


def keep_only(kept: Sequence[RegisterColumn], rivals: Iterable[RegisterColumn]) -> None:
    """If the user chose among them, the others need no further word."""
    is_chosen = any(column.chosen for column in kept)
    for column in (column for column in rivals if column not in kept):
        column.set_aside(_("You chose {names}.", names=headers_of(kept)) if is_chosen else "")


def prefer_figures(table: RegisterTable, scored: Meaning, meanings: Sequence[Meaning]) -> None:
    """Classes count only if some row has no real figure beside its class."""
    figures = table.having(*meanings)
    for column in (column for column in table.having(scored) if figures and not column.chosen):
        rows = (
            n for n, cells in table.rows.items() if len(cells) > 2 and table.is_filled(n, column)
        )
        is_classed = column.values.are_classes or column.values.are_figures
        if not is_classed or all(any(table.is_filled(n, c) for c in figures) for n in rows):
            column.set_aside(
                _("It gives classes, and {names} the figures.", names=headers_of(figures, 2))
            )


def one_range(table: RegisterTable) -> None:
    """A figure has one low end and one high one: the pair that stands closest together.

    An end with no other stands for the figure only if nothing else does.
    """
    ends: dict[object, list[RegisterColumn]] = defaultdict(list)
    for column in (column for column in table.having(*KINDS) if column.bound):
        ends[column.subject].append(column)
    for subject, columns in ends.items():
        lows, highs = ([c for c in columns if c.bound == end] for end in ("low", "high"))
        pairs = sorted(
            product(lows, highs),
            key=lambda two: (-sum(bool(c.chosen) for c in two), abs(two[0].place - two[1].place)),
        )
        meaning, after = columns[0].meaning, columns[0].after
        alike = (M.LOSS, M.YEARLY_LOSS) if meaning is M.LOSS else (meaning,)
        is_given = any(not c.bound and c.subject == subject for c in table.having(meaning))
        if not table.having(*FREQUENCIES, M.LIKELIHOOD):
            is_given = any(not c.bound for c in table.having(*alike, after=after))
        if pairs or is_given or (meaning in FREQUENCIES and not highs):
            for column in (c for c in columns if not (pairs and c in pairs[0]) and not c.chosen):
                column.set_aside()
        else:
            for column in columns:
                column.bound = ""


def one_frequency(table: RegisterTable, *, after: bool) -> Iterator[Question]:
    rivals = [column for column in table.having(*FREQUENCIES, after=after) if not column.bound]
    if len(rivals) < 2:
        return
    relations = Relations(table)
    # The plainest statement of a rate stays: a period, then a frequency, then a chance.
    for column in sorted(rivals, key=_precedence):
        others = [other for other in rivals if other is not column]
        if not column.chosen and (same := [o for o in others if relations.is_same_rate(column, o)]):
            is_equal = relations.is_product(column, same[:1])
            same[0].proven = same[0].proven or (column.proven and is_equal)
            set_aside_as_restating(column, same[:1])
            rivals.remove(column)
    chances = table.having(M.CHANCE, after=after)
    if chosen := [column for column in rivals if column.chosen]:
        keep_only(chosen[-1:], rivals)
        return
    for whole in reversed(rivals if len(rivals) > 1 else []):
        others = [column for column in rivals if column is not whole]
        if relations.is_product(whole, others + chances):
            set_aside_as_restating(whole, others + chances)
            for column in others[1:]:
                column.meaning = M.CHANCE
            return
    if len(proven := [column for column in rivals if column.proven]) == 1:
        keep_only(proven, rivals)
    elif len(rivals) > 1:
        text = _(
            "{names} could each say how often a risk happens. Which one does? Mark any that "
            "multiplies it as a share of events (chance).",
            names=headers_of(rivals),
        )
        question = table.ask_which(text, rivals)
        shares = [column for column in rivals[1:] if column.values.are_shares]
        if shares == rivals[1:]:
            meanings = ((rivals[0], rivals[0].choice), *((column, "chance") for column in shares))
            question = question.with_choice(table.choice(_("They multiply"), *meanings))
        yield question


def _precedence(column: RegisterColumn) -> tuple[bool, bool, int]:
    """Lowest for the column to give up first."""
    return column.meaning is M.RETURN_PERIOD, column.words.has("frequency"), -column.place


def one_of_each(
    table: RegisterTable, meanings: Sequence[Meaning], after: bool | None = None
) -> Iterator[Question]:
    for meaning in meanings:
        rivals = [column for column in table.having(meaning, after=after) if not column.bound]
        chosen = [column for column in rivals if column.chosen]
        if len(rivals) < 2 or (meaning in PRICES and len(chosen) == len(rivals)):
            continue
        if kept := chosen or _the_one(table, rivals):
            keep_only(kept, rivals)
            continue
        if meaning in EFFECTS and not table.having(M.CONTROL, *PRICES) and meaning is not M.BENEFIT:
            keep_only([], rivals)  # With no measure to act for, they change no figure.
            continue
        text = _(
            "{names} could each be: {meaning}. Which one is?",
            names=headers_of(rivals),
            meaning=rivals[0].label.lower(),
        )
        yield table.ask_which(text, rivals)


def _the_one(table: RegisterTable, rivals: list[RegisterColumn]) -> list[RegisterColumn]:
    """The one that the file itself singles out, if there is one. Restatements leave `rivals`."""
    relations = Relations(table)
    for column in reversed(list(rivals)):
        others = [other for other in rivals if other is not column]
        if column not in relations.columns or not others:
            continue
        parts = [other for other in others if relations.equals(column, relations.figures(other))]
        factors = [c for c in table.having(*KINDS) if c in relations.columns]
        found = None if parts else relations.product_for(column, factors)
        if found and found.rows > 1 and any(part in others for part in found.parts):
            parts = list(found.parts)
        if parts:
            set_aside_as_restating(column, parts)
            rivals.remove(column)
    if len(rivals) > 1 and _go_together(table, rivals):
        kept = max(rivals, key=lambda column: column.values.are_figures)
        for column in (column for column in rivals if column is not kept):
            set_aside_as_restating(column, [kept])
        return [kept]
    proven = [column for column in rivals if column.proven]
    return next((one for one in (rivals, proven, _plainest(rivals)) if len(one) == 1), [])


def _go_together(table: RegisterTable, columns: Sequence[RegisterColumn]) -> bool:
    """Whether they are one class by its name and by its number."""
    if len({column.values.are_figures for column in columns}) < 2:
        return False
    rows = {tuple(table.text(number, column) for column in columns) for number in table.rows}
    return all(len(set(cells)) == len(rows) for cells in zip(*rows, strict=True))


def _plainest(rivals: Sequence[RegisterColumn]) -> list[RegisterColumn]:
    """Of a figure and its total over some years, its rate for a unit, or a vague "Risk"."""
    meaning = rivals[0].meaning
    whole = [c for c in rivals if not c.words.has("per_unit", "other_unit")]
    if meaning in (M.YEARLY_LOSS, M.COST):
        whole = [column for column in whole if not column.words.has("total", "residual")]
        plain = [column for column in whole if column.words.has("capital", "loss")]
        rest = [column for column in whole if column not in plain]
        return [] if any(column.words.has("cost", "loss") for column in rest) else plain
    if meaning in PEOPLE:
        return [column for column in rivals if not column.words.has("yearly", "expected", "risk")]
    if meaning is M.BENEFIT:
        whole = [column for column in whole if column.names_currency] or whole
        return [column for column in whole if column.words.has("total")] or whole
    return [column for column in whole if not column.words.unknown] if meaning is M.LIFETIME else []
