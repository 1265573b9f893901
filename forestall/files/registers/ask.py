"""Ask about a column that is missing, or that would be read without a fault and yet wrongly."""

from collections.abc import Iterator

from forestall.base import formats
from forestall.base.columns import Kind
from forestall.base.i18n import _
from forestall.base.problems import quoted
from forestall.files.layout.answers import Question
from forestall.files.registers.check.columns import unread_figures
from forestall.files.registers.check.losses import is_a_value
from forestall.files.registers.find.tables import is_project_list
from forestall.files.registers.propose.fit import could_be, is_score_beside
from forestall.files.registers.table.columns import Column
from forestall.files.registers.table.meanings import (
    CHOOSABLE,
    EFFECTS,
    FREQUENCIES,
    HOW_OFTEN,
    NAMES,
    PEOPLE,
    PRICES,
    STATES,
    M,
    Meaning,
)
from forestall.files.registers.table.table import Table, headers_of

_MOST_CHOICES = 6
_MULTIPLES = (1, 10**3, 10**6, 10**9)


def what_is_missing(table: Table) -> list[Question]:
    """Say what kind of table this seems to be, if it lacks a frequency or a loss."""
    has_frequency = table.having(*FREQUENCIES, M.LIKELIHOOD, M.POINT, after=False)
    has_loss = table.having(M.LOSS, M.IMPACT, M.POINT, after=False)
    yearly = table.having(M.YEARLY_LOSS, after=False)
    if is_project_list(table):
        return []
    if not has_frequency and (log := _log(table)):
        return [log]
    if yearly and not has_loss:
        is_sure = yearly[0].chosen or yearly[0].proven or yearly[0].words.has("yearly")
        if is_sure or not has_frequency:
            return []
        text = _("Is {name} for one event, or for a year?", name=quoted(yearly[0].header))
        return [table.ask(text, yearly[0], "loss", "yearly_loss")]
    if not (has_frequency or has_loss) and (benefits := _benefits(table)):
        text = _("This seems to be a list of projects. Which column gives the benefit in a year?")
        return [table.ask_which(text, benefits, "benefit")]
    lacks_loss = not (has_loss or yearly or table.having(*PEOPLE))
    if lacks_loss and not _suggestions(table, M.LOSS):
        return [_ask_for(table, M.LOSS)]
    lacking = {
        M.FREQUENCY: not has_frequency and not any(c.chosen for c in yearly),
        M.LOSS: lacks_loss,
    }
    return [_ask_for(table, meaning) for meaning, lacks in lacking.items() if lacks]


def _log(table: Table) -> Question | None:
    """Dated losses with no frequency. A yearly loss for each named risk may have a date too."""
    dated = [c for c in table.columns if c.values.are_dates or c.values.are_years]
    dated = [column for column in dated if not column.words.has("deadline", "start")]
    is_yearly = table.having(M.YEARLY_LOSS)
    trials = [c for c in table.columns if c.words.has("trial") and c.values.are_serial]
    if trials and not table.having(*NAMES):
        text = _(
            "This seems to be a list of simulated years, counted by {name}. Give their mean, as a "
            "risk's yearly loss.",
            name=quoted(trials[0].header),
        )
        return Question(text, table.title)
    if not dated or (is_yearly and (table.having(*NAMES) or is_yearly[0].chosen)):
        return None
    if not (is_yearly or table.having(M.LOSS) or _suggestions(table, M.LOSS)):
        return None
    if not table.having(M.LOSS, M.YEARLY_LOSS) and table.having(M.CONTROL, M.BENEFIT):
        return None
    text = _(
        "This seems to be a log of past losses, dated by {name}, and a log cannot be read as a "
        "register. Give each kind of loss one row, with how often it happens and its mean loss.",
        name=quoted(dated[0].header),
    )
    return Question(text, table.title)


def _benefits(table: Table) -> list[Column]:
    is_priced = table.having(M.COST)
    amounts = _suggestions(table, M.LOSS) if is_priced else []
    return [column for column in amounts if column.words.has("reduction", "benefit")][
        :_MOST_CHOICES
    ]


def _suggestions(table: Table, meaning: Meaning) -> list[Column]:
    """The columns that are free, and whose values fit."""
    free = (c for c in table.having(None, M.OWN, M.COST) if not (c.chosen or c.accounted_for))
    fitting = [c for c in free if could_be(c, meaning) and not c.words.has("score", "capital")]
    fitting = [c for c in fitting if not (c.words.has("control") and c.words.has("cost"))]
    if meaning is M.LOSS:
        return [column for column in fitting if not is_score_beside(column, fitting)]
    rates = [c for c in fitting if c.values.typical <= 52 or c.words.has("yearly")]
    return sorted(rates, key=lambda column: not column.values.are_shares)


def _ask_for(table: Table, meaning: Meaning) -> Question:
    columns = _suggestions(table, meaning)[:_MOST_CHOICES]
    if not columns:
        lack = (
            _("No column says how often a risk happens, or holds figures that could.")
            if meaning is M.FREQUENCY
            else _("No column gives a loss, or holds sums of money that could be one.")
        )
        if meaning is M.LOSS and sum(c.values.are_scores() for c in table.columns) > 1:
            lack = f"{_('This seems to be a table of scores.')} {lack}"
        seen = _("The columns are {names}.", names=headers_of(table.columns))
        yearly = table.having(M.LOSS) if meaning is M.FREQUENCY else []
        choices = (
            table.choice(_("{name} is a loss a year", name=table.name_of(c)), (c, "yearly_loss"))
            for c in yearly[:_MOST_CHOICES]
        )
        flag = f'--map "HEADER={meaning.key}"'
        return Question(f"{lack} {seen}", table.title, tuple(choices), (flag,))
    if meaning is M.FREQUENCY:
        return table.ask_which(
            _("Which column says how often a risk happens?"), columns, "frequency"
        )
    question = table.ask_which(_("Which column gives the loss in one event?"), columns, "loss")
    if len(columns) == 2 and _are_ends(*columns):
        ends = zip(columns, ("loss_low", "loss_high"), strict=True)
        question = question.with_choice(table.choice(_("They are the ends of its range"), *ends))
    if len(columns) > 1:
        parts = ((column, "loss") for column in columns)
        question = question.with_choice(table.choice(_("They add up"), *parts))
    return question


def _are_ends(low: Column, high: Column) -> bool:
    return not any(a > b for a, b in zip(low.values.by_row, high.values.by_row, strict=False))


def doubts_about_risks(table: Table) -> list[Question]:
    return [
        *_loss_or_price(table),
        *_loss_after_for_a_year(table),
        *_money_beside_classes(table),
        *_small_sums(table),
        *_shares_of_an_amount(table),
    ]


def doubts_about_controls(table: Table) -> list[Question]:
    """Also those about units, which a list of measures raises as a register does."""
    return [
        *_percentages(table),
        *_rates_for_a_unit(table),
        *_layers_for_sale(table),
        *_unknown_beside_controls(table),
    ]


def _loss_or_price(table: Table) -> Iterator[Question]:
    lacks_sums = not table.having(M.LOSS, M.POINT) and not is_project_list(table)
    for column in (column for column in table.having(M.COST) if not column.chosen):
        has = column.words.has
        is_bare = column.place < table.first_control and not table.having(*STATES, after=True)
        if not has("control", "capital") and (has("exposure") or (is_bare and lacks_sums)):
            text = _("Is {name} the loss, or the price of a measure?", name=quoted(column.header))
            yield table.ask(text, column, "loss", "cost")


def _loss_after_for_a_year(table: Table) -> Iterator[Question]:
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


def _money_beside_classes(table: Table) -> Iterator[Question]:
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


def _is_named_a_loss(column: Column) -> bool:
    return column.words.has("loss", "cost") or not column.words.has("risk", "exposure", "total")


def _small_sums(table: Table) -> Iterator[Question]:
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


def _shares_of_an_amount(table: Table) -> Iterator[Question]:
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


def _rates_for_a_unit(table: Table) -> Iterator[Question]:
    """A figure for each record, kilometre or hour is not the whole, which only the user knows."""
    for column in (c for c in table.having(*STATES, *PRICES) if not (c.chosen or c.proven)):
        has = column.words.has
        is_rate = has("per_unit") and not has("pfd")
        if is_rate or (has("per_time") and column.kind is Kind.MONEY):
            text = _(
                "{name} seems to be for one unit, hour or day, and is not multiplied by how many "
                "there are. Give the whole figure in a column of its own, or say what this one is.",
                name=quoted(column.header),
            )
            meaning = column.choice if column.choice in CHOOSABLE else "loss"
            yield table.ask(text, column, meaning, "own")


def _percentages(table: Table) -> Iterator[Question]:
    """A chance or a share cannot be above 1; and under "%", 0.3 may well mean 30%."""
    for column in table.having(*HOW_OFTEN, M.SHARE, M.EXTRA_CHANCE, *EFFECTS):
        is_chance = column.words.has("probability") and not column.words.has("frequency")
        is_share = column.kind is Kind.SHARE or (column.meaning is M.FREQUENCY and is_chance)
        values, scale, name = column.values, column.scale, quoted(column.header)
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


def _fractions_under_percent(table: Table, columns: list[Column], meaning: str) -> Question:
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


def _layers_for_sale(table: Table) -> Iterator[Question]:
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


def _unknown_beside_controls(table: Table) -> Iterator[Question]:
    if not table.having(M.CONTROL, *PRICES):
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
