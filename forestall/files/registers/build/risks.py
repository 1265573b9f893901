"""From a register's rows to its risks, each with its events and the rows that offer a control."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

from forestall.base import formats
from forestall.base.i18n import _
from forestall.base.problems import quoted
from forestall.base.vocabulary import fold
from forestall.files.layout.figures import CellFigure
from forestall.files.layout.words import component_in
from forestall.files.registers.rows.entry import Line, RowEntry, State
from forestall.files.registers.rows.groups import Group, gives_effects
from forestall.files.registers.table.meanings import HOW_MUCH, HOW_OFTEN, STATES, M


@dataclass(frozen=True)
class Loss:
    entry: RowEntry
    place: int
    """The position of its column."""
    item: str
    amount: CellFigure
    share: float | None = None

    @property
    def value(self) -> float:
        return self.amount.value * (1 if self.share is None else self.share)


@dataclass
class Event:
    """What becomes one scenario. Without a frequency, its loss is a yearly one."""

    frequency: CellFigure | None
    losses: list[Loss]
    scenario: str = ""
    branch: "Event | None" = None
    """A second loss. Its frequency is its share of these events."""

    @property
    def loss(self) -> float:
        return sum(loss.value for loss in self.losses)

    @property
    def yearly_loss(self) -> float:
        loss = self.loss + (self.branch.yearly_loss if self.branch else 0)
        return loss * (self.frequency.value if self.frequency else 1)


@dataclass
class RegisterRisk:
    name: str
    entry: RowEntry
    """The row that gives today's figures."""
    events: list[Event]
    curve: str = ""
    rows: list[RowEntry] = field(default_factory=list)
    has_options: bool = False
    """Whether its other rows are alternatives, each with the figures that it would leave."""


def risks_of(groups: Iterable[Group]) -> list[RegisterRisk]:
    risks: list[RegisterRisk] = []
    for group in groups:
        if today := _do_nothing(group.rows):
            events = events_of(today, today.today)
            found = [RegisterRisk(group.name, today, events, rows=group.rows, has_options=True)]
        else:
            found = _distinct(group.name, group.rows)
        for risk in found:
            risk.curve = group.curve
        risks += filter(_is_whole, found)
    _name_apart(risks)
    return risks


def _do_nothing(rows: Sequence[RowEntry]) -> RowEntry | None:
    """The row that says what doing nothing leaves, if the others are alternatives to it."""
    idle = [row for row in rows if row.does_nothing and row.today]
    if not idle and not gives_effects(rows[0].table):
        idle = [row for row in rows if not row.text(M.CONTROL) and row.today][:1]
        idle = idle if any(row.text(M.CONTROL) for row in rows) else []
    if len(rows) < 2 or not idle:
        return None
    return min(idle, key=lambda row: sum(figure.value for _column, figure in row.prices.values()))


def _distinct(name: str, rows: Sequence[RowEntry]) -> list[RegisterRisk]:
    """Rows of one name are one risk where their figures agree, and otherwise several."""
    risks: list[RegisterRisk] = []
    by_figures: dict[object, RegisterRisk] = {}
    site = ""
    for row in rows:
        stated = row.today.stated
        last_site, site = site, (stated and len(rows) > 1 and fold(row.site)) or site
        last = risks[-1] if risks and site == last_site else None
        same = by_figures.get((site, *stated.items()))
        if last and stated.items() <= last.entry.today.stated.items():
            same = last
        if last and _is_further_line(row, last):
            frequency = {M.FREQUENCY: last.entry.today.figures[M.FREQUENCY]}
            events = events_of(row, replace(row.today, figures=frequency | row.today.figures))
            if not events:
                row.fault((M.SHARE,), _("the row gives a value, and not the share that is lost."))
            last.events[0].losses += [loss for event in events for loss in event.losses]
            last.rows.append(row)
        elif same and (
            not stated or row.text(M.CONTROL) != same.entry.text(M.CONTROL) or row.prices
        ):
            same.rows.append(row)
        elif (
            last
            and row.text(M.CONTROL) != last.entry.text(M.CONTROL)
            and not gives_effects(row.table)
        ):
            cause = _(
                "{name} has other figures in row {row}. If these rows are options, name the one "
                "for today {nothing}; if not, give each risk its own name.",
                name=quoted(name),
                row=last.entry.number,
                nothing=quoted(_("Do nothing")),
            )
            row.fault((M.CONTROL,), cause)
        else:
            risks.append(RegisterRisk(name, row, events_of(row, row.today), rows=[row]))
            by_figures[site, *stated.items()] = risks[-1]
    return risks


def _is_further_line(row: RowEntry, risk: RegisterRisk) -> bool:
    frequency, known = row.today.value(M.FREQUENCY), risk.entry.today.value(M.FREQUENCY)
    if len(risk.events) != 1 or row.today.points:
        return False
    if not row.today.losses or known is None or frequency not in (None, known):
        return False
    if row.text(M.COMPONENT) != risk.entry.text(M.COMPONENT):
        return True
    differs = not row.today.stated.items() <= risk.entry.today.stated.items()
    return frequency is None and differs and not row.text(M.CONTROL)


def events_of(entry: RowEntry, state: State) -> list[Event]:
    """Empty if the row lacks a frequency or a loss."""
    if state.points:
        return [
            Event(
                CellFigure(column.point), [Loss(entry, column.place, entry.text(M.ASSET), figure)]
            )
            for column, figure in state.points
        ]
    frequency = state.figures[M.FREQUENCY][1] if M.FREQUENCY in state.figures else None
    if frequency and (chance := state.value(M.CHANCE)) is not None:
        frequency = frequency.times(chance)
    several = len(state.losses) > 1
    losses = []
    for column, figure in state.losses:
        item = column.header if several or component_in(column.header) else entry.text(M.COMPONENT)
        losses.append(Loss(entry, column.place, item, figure, state.value(M.SHARE)))
    lacks_share = entry.table.having(M.SHARE, after=False) and M.SHARE not in state.figures
    if M.TOTAL in state.figures and (not losses or lacks_share):
        column, figure = state.figures[M.TOTAL]
        losses = [Loss(entry, column.place, "", figure)]
    elif lacks_share:
        losses = []
    if frequency and (losses or state.value(M.FATALITIES) or state.value(M.INJURED)):
        return [Event(frequency, losses, branch=_branch(entry, state))]
    # A loss or frequency after a control cannot be set against a yearly loss alone.
    needs_frequency = losses and not frequency and entry.table.having(*STATES, after=True)
    if M.YEARLY_LOSS not in state.figures or needs_frequency:
        return []
    column, yearly = state.figures[M.YEARLY_LOSS]
    frequency = frequency if frequency and frequency.value else None
    amount = yearly.times(1 / frequency.value) if frequency else yearly
    return [Event(frequency, [Loss(entry, column.place, "", amount)])]


def _branch(entry: RowEntry, state: State) -> Event | None:
    chance: Line | None = state.figures.get(M.EXTRA_CHANCE)
    losses = [Loss(entry, column.place, column.header, figure) for column, figure in state.extras]
    if any(loss.value for loss in losses) and not chance:
        entry.fault((M.EXTRA_CHANCE,), _("the row gives a second loss, and not its chance."))
    return Event(chance[1], losses) if chance and losses else None


def _is_whole(risk: RegisterRisk) -> bool:
    entry, name = risk.entry, quoted(risk.name)
    if not entry.today:
        entry.notice(_("skipped, since it gives no figures: {text}.", text=name))
    elif not risk.events and M.FREQUENCY not in entry.today.figures:
        entry.fault(HOW_OFTEN, _("the row gives a loss, and not how often it happens."))
    elif not risk.events:
        missing = (M.SHARE,) if entry.today.losses else HOW_MUCH
        entry.fault(
            missing, _("the row says how often, and gives no loss. Type 0 if there is none.")
        )
    elif any(event.loss < 0 for event in risk.events):
        entry.notice(_("{name} was left out: a negative loss is an opportunity.", name=name))
    elif entry.is_opportunity:
        entry.notice(_("{name} was left out: it is marked as an opportunity.", name=name))
    else:
        _check_total(risk)
        return True
    return False


def _check_total(risk: RegisterRisk) -> None:
    stated, ours = risk.entry.today.value(M.TOTAL), risk.events[0].loss
    if stated is not None and not math.isclose(stated, ours, rel_tol=0.01):
        cause = _(
            "its total is {stated}, but its parts come to {ours}. The parts were used.",
            stated=formats.number(stated),
            ours=formats.number(ours),
        )
        risk.entry.notice(cause)


def _name_apart(risks: Sequence[RegisterRisk]) -> None:
    uses = Counter(fold(risk.name) for risk in risks)
    for risk in (risk for risk in risks if not risk.curve):
        entry, frequency = risk.entry, risk.entry.today.figures.get(M.FREQUENCY)
        row = _("row {number}", number=entry.number)
        if not risk.name:
            risk.name = entry.text(M.ID) or f"{entry.table.block.grid.name}, {row}"
        elif uses[fold(risk.name)] > 1:
            places = (
                entry.table.text(entry.number, c)
                for c in entry.table.columns
                if c.words.has("place")
            )
            if frequency and frequency[0].meaning is M.RETURN_PERIOD:
                risk.name = point_name(risk.name, frequency[1].value)
            elif apart := next(filter(None, (*places, entry.apart)), ""):
                risk.name = f"{risk.name} ({apart})"
            else:
                entry.notice(
                    _("{name} comes again, and counts as another risk.", name=quoted(risk.name))
                )
                risk.name = f"{risk.name} ({row})"


def point_name(curve: str, frequency: float) -> str:
    years = formats.number(1 / frequency if frequency else math.inf)
    return _("{name} (1 in {years})", name=curve, years=years)
