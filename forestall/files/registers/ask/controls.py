"""Ask about units and controls that would be read without a fault, and yet wrongly."""

from collections.abc import Iterator

from forestall.base import formats
from forestall.base.columns import Kind
from forestall.base.i18n import _
from forestall.base.problems import quoted
from forestall.files.layout.answers import Question
from forestall.files.registers.check.columns import unread_figures
from forestall.files.registers.find.tables import is_project_list
from forestall.files.registers.propose.fit import is_label
from forestall.files.registers.table.columns import RegisterColumn
from forestall.files.registers.table.meanings import (
    CHOOSABLE,
    EFFECTS,
    HOW_OFTEN,
    PRICES,
    STATES,
    M,
)
from forestall.files.registers.table.table import RegisterTable


def doubts_about_controls(table: RegisterTable) -> list[Question]:
    """Also those about units, which a list of measures raises as a register does."""
    return [
        *_percentages(table),
        *_layers_for_sale(table),
        *_unknown_beside_controls(table),
    ]


def rates_for_a_unit(table: RegisterTable) -> Iterator[Question]:
    """A figure for each record, kilometre or hour is not the whole, which only the user knows."""
    for column in (c for c in table.having(*STATES, *PRICES) if not (c.chosen or c.proven)):
        has = column.words.has
        is_rate = has("per_unit") and not has("pfd")
        if is_rate or (has("per_time") and column.kind is Kind.MONEY):
            text = _(
                "{name} seems to be for one unit, hour or day. What is it to be multiplied by?",
                name=quoted(column.header),
            )
            meaning = column.choice if column.choice in CHOOSABLE else "loss"
            choices = [
                table.choice(name, (column, f"{meaning}*{name}"))
                for name in map(table.name_of, _quantities(table))
            ]
            choices.append(table.choice(_("Nothing: it is the whole figure"), (column, meaning)))
            choices.append(table.choice(_("Leave it out"), (column, "own")))
            yield Question(text, table.title, tuple(choices))


def _quantities(table: RegisterTable) -> list[RegisterColumn]:
    free = (c for c in table.having(None, M.OWN) if not (c.is_money or c.chosen or is_label(c)))
    counts = sorted(free, key=lambda column: not column.words.has("quantity", "other_unit"))
    return counts[:4]


def _percentages(table: RegisterTable) -> Iterator[Question]:
    """A chance or a share cannot be above 1; and under "%", 0.3 may well mean 30%."""
    for column in table.having(*HOW_OFTEN, M.SHARE, M.EXTRA_CHANCE, *EFFECTS):
        is_chance = column.words.has("probability") and not column.words.has("frequency")
        is_share = column.kind is Kind.SHARE or (column.meaning is M.FREQUENCY and is_chance)
        values, scale, name = column.values, column.scale, quoted(column.header)
        if column.is_reduction_factor:
            continue
        if not (is_share and values.are_bare) or column.chosen or column.proven or scale.power:
            continue
        meaning = "reduction" if column.meaning is M.MATRIX else column.choice
        alike = [c for c in table.having(column.meaning) if c.subject == column.subject]
        if column.bound and column is not min(alike, key=lambda other: bool(other.bound)):
            continue
        answered = alike if column.bound else [column]
        if scale.percent:
            if 0.05 < values.largest < 1:
                yield _fractions_under_percent(table, answered, meaning)
        elif column.meaning is M.FREQUENCY and values.largest > 100:
            text = _("Does {name} give the years between events?", name=name)
            yield table.ask(text, column, "return_period", "frequency")
        elif 1 < values.largest <= 100:
            choices = (
                table.choice(_("Yes"), *((c, f"{meaning}%") for c in answered)),
                table.choice(_("No, leave them out"), *((c, "own") for c in answered)),
            )
            text = _("Are the figures under {name} percentages?", name=name)
            yield Question(text, table.title, choices)


def _fractions_under_percent(
    table: RegisterTable, columns: list[RegisterColumn], meaning: str
) -> Question:
    column = columns[0]
    largest = column.values.largest
    text = _(
        "{name} says per cent, but all its figures are below 1. What does {figure} mean?",
        name=quoted(column.header),
        figure=formats.number(largest),
    )
    choices = (
        table.choice(formats.percent(largest), *((c, f"{meaning}*100") for c in columns)),
        table.choice(formats.percent(largest / 100), *((c, f"{meaning}%") for c in columns)),
    )
    return Question(text, table.title, choices)


def _layers_for_sale(table: RegisterTable) -> Iterator[Question]:
    """A PFD multiplies today's frequency only if its layer is there today."""
    for column in table.having(M.CHANCE, after=False):
        has = column.words.has
        is_proposed = has("proposed") or any(
            control.words.has("proposed") and control.place < column.place
            for control in table.having(M.CONTROL)
        )
        is_priced = bool(table.having(*PRICES)) and not has("current")
        is_beside = table.first_control < column.place or not table.having(M.CONTROL)
        if has("pfd") and not column.chosen and (is_proposed or (is_priced and is_beside)):
            text = _(
                "Does {name} belong to a layer that is in place today, or to the proposed measure?",
                name=quoted(column.header),
            )
            choices = (
                table.choice(_("It is in place"), (column, "chance")),
                table.choice(_("It is the measure's"), (column, "remaining")),
            )
            yield Question(text, table.title, choices)


def _unknown_beside_controls(table: RegisterTable) -> Iterator[Question]:
    if not table.having(M.CONTROL, *PRICES):
        renewals = (c for c in unread_figures(table) if c.words.has("renewal"))
        for column in renewals if table.having(*STATES, after=True) else ():
            text = _("Is {name} a cost of the measure?", name=quoted(column.header))
            yield table.ask(text, column, "cost", "own")
        return
    has_effect = table.having(*EFFECTS) or table.having(*STATES, after=True)
    first = min(column.place for column in table.having(M.CONTROL, *PRICES))
    lacking = [meaning.key for meaning in PRICES if not table.having(meaning)]
    unread = unread_figures(table)
    for column in (c for c in table.having(None, M.OWN) if c.values.texts and not c.chosen):
        values, name = column.values, quoted(column.header)
        is_amount = column.is_money or values.largest > 100
        if column.words.has("reduction") and not column.words.has("current", "aside"):
            is_graded = values.are_figures or values.are_classes
            if is_graded and table.having(*PRICES) and not has_effect:
                text = _(
                    "{name} gives no share, so the measures' effects are not known. Type shares "
                    "there, such as 50%, or say what it is.",
                    name=name,
                )
                yield table.ask(text, column, "benefit" if is_amount else "reduction", "own")
        elif column.meaning is M.OWN or column not in unread or column.place < first:
            continue
        elif lacking and (column.is_money or (is_amount and not is_project_list(table))):
            text = _("Is {name} a cost of the measure?", name=name)
            yield table.ask(text, column, *lacking, "own")
        elif not has_effect and table.having(*PRICES) and not values.are_scores():
            meanings = ("loss_after",) if is_amount else ("reduction", "frequency_after")
            text = _("Does {name} say what the measure achieves?", name=name)
            yield table.ask(text, column, *meanings, "own")
