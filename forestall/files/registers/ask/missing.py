"""Ask for a frequency or a loss that the table lacks, or say what kind of table it is."""

from collections.abc import Iterator

from forestall.base.i18n import _
from forestall.base.problems import quoted
from forestall.files.layout.answers import Question
from forestall.files.registers.find.tables import is_project_list
from forestall.files.registers.propose.fit import could_be, is_score_beside
from forestall.files.registers.table.columns import RegisterColumn
from forestall.files.registers.table.meanings import (
    FREQUENCIES,
    NAMES,
    PEOPLE,
    M,
    Meaning,
)
from forestall.files.registers.table.table import RegisterTable, headers_of

_MOST_CHOICES = 6


def what_is_missing(table: RegisterTable) -> list[Question]:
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
    if not has_frequency and not yearly and not _suggestions(table, M.FREQUENCY):
        return [_ask_for(table, M.FREQUENCY)]
    lacking = {
        M.FREQUENCY: not has_frequency and not any(c.chosen for c in yearly),
        M.LOSS: lacks_loss,
    }
    return [_ask_for(table, meaning) for meaning, lacks in lacking.items() if lacks]


def _log(table: RegisterTable) -> Question | None:
    """Dated losses with no frequency. A yearly loss for each named risk may have a date too."""
    dated = [c for c in table.columns if c.values.are_dates or c.values.are_years]
    dated = [column for column in dated if not column.words.has("deadline", "start")]
    is_yearly = table.having(M.YEARLY_LOSS)
    if any(column.words.has("probability", "frequency") for column in table.columns):
        return None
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


def _benefits(table: RegisterTable) -> list[RegisterColumn]:
    is_priced = table.having(M.COST)
    amounts = _suggestions(table, M.LOSS) if is_priced else []
    return [column for column in amounts if column.words.has("reduction", "benefit")][
        :_MOST_CHOICES
    ]


def _suggestions(table: RegisterTable, meaning: Meaning) -> list[RegisterColumn]:
    """The columns that are free, and whose values fit."""
    free = (c for c in table.having(None, M.OWN, M.COST) if not (c.chosen or c.accounted_for))
    fitting = [c for c in free if could_be(c, meaning) and not c.words.has("score", "capital")]
    fitting = [c for c in fitting if not (c.words.has("control") and c.words.has("cost"))]
    if meaning is M.LOSS:
        return [column for column in fitting if not is_score_beside(column, fitting)]
    rates = [column for column in fitting if any(_rates(table, column))]
    return sorted(rates, key=lambda column: not column.values.are_shares)


def _ask_for(table: RegisterTable, meaning: Meaning) -> Question:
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
        yearly = table.having(M.LOSS) or _suggestions(table, M.LOSS)
        yearly = [column for column in yearly if meaning is M.FREQUENCY and not column.bound]
        choices = (
            table.choice(_("{name} is a loss a year", name=table.name_of(c)), (c, "yearly_loss"))
            for c in yearly[:_MOST_CHOICES]
        )
        flag = f'--map "HEADER={meaning.key}"'
        return Question(f"{lack} {seen}", table.title, tuple(choices), (flag,))
    if meaning is M.FREQUENCY:
        text = _("Which column says how often a risk happens?")
        choices = (
            table.choice(label, (c, key)) for c in columns for label, key in _rates(table, c)
        )
        return Question(text, table.title, tuple(choices))
    question = table.ask_which(_("Which column gives the loss in one event?"), columns, "loss")
    if len(columns) == 2 and _are_ends(*columns):
        ends = zip(columns, ("loss_low", "loss_high"), strict=True)
        question = question.with_choice(table.choice(_("They are the ends of its range"), *ends))
    if len(columns) > 1:
        parts = ((column, "loss") for column in columns)
        question = question.with_choice(table.choice(_("They add up"), *parts))
    return question


def _rates(table: RegisterTable, column: RegisterColumn) -> Iterator[tuple[str, str]]:
    """The ways in which a column's figures could say how often, each with its wording."""
    name, values = table.name_of(column), column.values
    if values.largest <= 52 or column.words.has("yearly"):
        yield name, "frequency"
    if min(values.numbers, default=0) >= 1 and values.largest > 10 and values.are_whole:
        yield _("{name}, in years between events", name=name), "return_period"


def _are_ends(low: RegisterColumn, high: RegisterColumn) -> bool:
    return not any(a > b for a, b in zip(low.values.by_row, high.values.by_row, strict=False))
