"""Whether rows are points of an exceedance curve, or accidents that add up."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from forestall.base.i18n import _
from forestall.base.problems import quoted
from forestall.files.layout.answers import Question
from forestall.files.layout.figures import CellFigure
from forestall.files.layout.words import same_name
from forestall.files.registers.rows.entry import RowEntry, State
from forestall.files.registers.rows.groups import Group, gives_effects
from forestall.files.registers.table.columns import RegisterColumn
from forestall.files.registers.table.meanings import FREQUENCIES, NAMES, M
from forestall.files.registers.table.table import RegisterTable
from forestall.study.checks.return_periods import stem_of

_SURELY_A_CURVE = 4
"""So many return periods under one name are not that many different accidents."""


def frequency_column(table: RegisterTable) -> RegisterColumn | None:
    return next((c for c in table.having(*FREQUENCIES, after=False) if not c.bound), None)


def says_exceedance(table: RegisterTable) -> bool:
    """In any header that speaks of frequency, since that one may only restate the one in use."""
    often = (c for c in table.columns if c.meaning in FREQUENCIES or c.accounted_for)
    return any(column.words.has("exceedance") for column in often)


def gather_curves(table: RegisterTable, groups: list[Group]) -> list[Group]:
    """Give the groups their curves' labels. Rows of one curve come together in one group."""
    subject, column = table.block.subject, frequency_column(table)
    if table.having(M.POINT, after=False):
        return [Group(group.name, group.rows, group.name or subject) for group in groups]
    if not column or not (
        column.on_curve or column.meaning is M.RETURN_PERIOD or says_exceedance(table)
    ):
        return groups
    rows = [row for group in groups for row in group.rows]
    if any(row.does_nothing for row in rows) and not gives_effects(table):
        groups = groups if table.having(*NAMES) else [Group(subject, rows)]
        if any(
            len({row.today.value(M.FREQUENCY) for row in g.rows if row.does_nothing}) > 1
            for g in groups
        ):
            return [Group(g.name, _options_across(g.rows), g.name) for g in groups]
    if not table.having(*NAMES):
        return [Group(subject, rows, subject)]
    # An asset or a site has a curve. Named accidents may each have a return period of their own.
    names = (one.words for one in table.having(M.RISK))
    is_named = any(
        words.has("risk", "name", "description") and not words.has("place") for words in names
    )
    is_sure = column.on_curve or not is_named
    is_sure = is_sure or (says_exceedance(table) and not column.chosen)
    families: dict[str, list[Group]] = defaultdict(list)
    for group in groups:
        families[same_name(_stem(group))].append(group)
    for family in families.values():
        rows = [row for group in family for row in group.rows]
        points = len({row.today.value(M.FREQUENCY) for row in rows} - {None})
        is_long = points >= _SURELY_A_CURVE and not column.chosen and _rises_somewhere(rows)
        if points > 1 and (is_sure or is_long):
            label = _stem(family[0]) or subject
            for group in family:
                group.curve = label
            if is_named and not column.on_curve:
                cause = _("{name} is read as one exceedance curve.", name=quoted(label))
                rows[0].notice(cause)
        elif column.on_curve:
            family[0].curve = subject
    return groups


def _options_across(rows: Sequence[RowEntry]) -> list[RowEntry]:
    """One row for each option, holding its whole curve, as a table with points across gives it."""
    options: dict[str, RowEntry] = {}
    name = ""
    for row in rows:
        name = same_name(row.text(M.CONTROL)) or name
        option = options.setdefault(name, replace(row, today=State(), estimates=()))
        option.prices = row.prices | option.prices
        option.estimates += (row.number,)
        if row.today.losses and (frequency := row.today.value(M.FREQUENCY)):
            loss = CellFigure(sum(figure.value for _column, figure in row.today.losses))
            option.today.points.append((replace(row.today.losses[0][0], point=frequency), loss))
        else:
            row.fault(FREQUENCIES, _("a point of a curve needs both its frequency and its loss."))
    return list(options.values())


def _stem(group: Group) -> str:
    """The name without any words that give its frequency, as "100-year flood" has."""
    frequency = group.rows[0].today.value(M.FREQUENCY)
    stem = stem_of(group.name, frequency) if frequency else None
    return group.name if stem is None else stem


def _by_rarity(rows: Sequence[RowEntry]) -> list[tuple[float, float]]:
    """Each row's frequency and loss, from the most frequent on."""
    figures = (
        (row.today.value(M.FREQUENCY), sum(figure.value for _column, figure in row.today.losses))
        for row in rows
    )
    return sorted(((often, loss) for often, loss in figures if often), reverse=True)


def _rises_somewhere(rows: Sequence[RowEntry]) -> bool:
    """Whether the rarest loss is the larger. Several curves may be stacked under one name."""
    points = _by_rarity(rows)
    return points[-1][1] > points[0][1]


def curve_or_accidents(table: RegisterTable, groups: Sequence[Group]) -> Question | None:
    """Ask, if rows that would be added up look like a curve: each rarer one has a larger loss."""
    column = frequency_column(table)
    if not column or column.chosen or column.proven or any(group.curve for group in groups):
        return None
    if says_exceedance(table):
        least = 3
    elif not table.having(*NAMES, M.ID, M.CONTROL):
        least = _SURELY_A_CURVE
    else:
        return None
    points = _by_rarity([row for group in groups for row in group.rows])
    if len(points) < least or not all(a[0] > b[0] and a[1] < b[1] for a, b in pairwise(points)):
        return None
    text = _(
        "Each rarer row has a larger loss. Is {name} how often that loss is reached or passed, as "
        "on a flood's curve, or is each row an accident of its own?",
        name=quoted(column.header),
    )
    choices = (
        table.choice(_("One curve"), (column, "curve")),
        table.choice(_("Separate accidents"), (column, column.choice)),
    )
    return Question(text, table.title, choices)
