"""From a register's rows to its measures, and what each does to which risk."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace

from forestall.base.columns import EVERY
from forestall.base.i18n import _
from forestall.base.problems import no_such, quoted
from forestall.base.vocabulary import fold, recognise
from forestall.files.layout.figures import CellFigure
from forestall.files.layout.words import component_in, same_name
from forestall.files.registers.build.risks import Event, RegisterRisk, events_of
from forestall.files.registers.rows.entry import Line, RowEntry, State
from forestall.files.registers.table.columns import RegisterColumn
from forestall.files.registers.table.meanings import PEOPLE, PRICES, M, Meaning


@dataclass(frozen=True)
class ControlEffect:
    entry: RowEntry
    column: RegisterColumn
    event: Event
    target: str
    reduction: CellFigure | None = None
    after: float | None = None


@dataclass
class Control:
    name: str
    entry: RowEntry
    """The row that prices it."""
    prices: dict[Meaning, Line]
    effects: list[ControlEffect] = field(default_factory=list)
    rows: list[RowEntry] = field(default_factory=list)
    alternatives: list["Control"] = field(default_factory=list)
    risks: list[RegisterRisk] = field(default_factory=list)
    """Those that its rows name."""

    @property
    def states_its_effect(self) -> bool:
        """A reduction of 0%, or the same figures after as before, is an effect that is known."""
        is_option = bool(self.risks) and self.risks[0].has_options
        return bool(self.effects) or is_option or any(map(self._has_figures_after, self.rows))

    def _has_figures_after(self, row: RowEntry) -> bool:
        is_matrix = any(column.meaning is M.MATRIX for column, _figure in row.effects)
        return is_matrix or bool(self.risks and (row.effects or row.after))

    @property
    def is_priced(self) -> bool:
        return bool(self.prices.keys() & PRICES) and not self.entry.unpriced


class RiskIndex:
    """Finds risks by their name, their id, or the name of their asset or threat."""

    def __init__(self, risks: Sequence[RegisterRisk]) -> None:
        self.risks = risks
        self._by_name: dict[str, list[RegisterRisk]] = defaultdict(list)
        for risk in risks:
            texts = (risk.entry.text(meaning) for meaning in (M.ID, M.RISK, M.ASSET))
            for name in {fold(text) for text in (risk.name, *texts) if text}:
                self._by_name[name].append(risk)

    def named(self, text: str) -> Sequence[RegisterRisk]:
        """A matrix's header may add a unit to the name."""
        name = fold(text)
        return self._by_name.get(name) or self._by_name.get(re.sub(r"\W*%\)?$", "", name), [])

    def listed(self, entry: RowEntry) -> list[RegisterRisk]:
        text = entry.text(M.RISK)
        if not self.named(text) and (text == EVERY or recognise(text, {"all": "All"})):
            return list(self.risks)
        names = [text] if self.named(text) else [name.strip() for name in re.split("[,;]", text)]
        for name in (name for name in names if name and not self.named(name)):
            entry.fault((M.RISK,), no_such(name, [risk.name for risk in self.risks[:500]]))
        return [risk for name in names for risk in self.named(name)]


def controls_of(index: RiskIndex, listed: Iterable[RowEntry]) -> list[Control]:
    """`listed` holds the rows of the tables beside the register: measures, effects or a matrix."""
    options, offers = [], []
    for risk in index.risks:
        if risk.has_options:
            options += _options(risk)
        else:
            offers += [offer for row in risk.rows if (offer := _offer(row, [risk]))]
    for row in listed:
        if offer := _offer(row, index.listed(row)):
            for column, figure in (line for line in _acting(row) if line[0].meaning is M.MATRIX):
                events = (event for risk in index.named(column.header) for event in risk.events)
                offer.effects += [
                    ControlEffect(row, column, event, "damage", figure) for event in events
                ]
            offers.append(offer)
    return options + list(_joined(offers))


def _options(risk: RegisterRisk) -> list[Control]:
    options = []
    for row in (row for row in risk.rows if row is not risk.entry):
        prices = {m: (c, _beyond(f, risk.entry, m)) for m, (c, f) in row.prices.items()}
        name = row.text(M.CONTROL)
        if risk.entry.table.having(M.RISK, M.ASSET):
            name = f"{risk.name}: {name}"
        after = row.after or row.today
        effects = _effects(row, after, risk)
        options.append(Control(name or risk.name, row, prices, effects, [row], risks=[risk]))
    for option in options:
        option.alternatives = [other for other in options if other is not option]
    if risk.entry.prices.get(M.COST, (None, CellFigure(0)))[1].value:
        risk.entry.notice(_("doing nothing has a capital cost here, which was not counted."))
    return options


def _beyond(price: CellFigure, today: RowEntry, meaning: Meaning) -> CellFigure:
    """An option's running cost takes the place of today's."""
    paid = today.prices.get(meaning) if meaning is M.ANNUAL_COST else None
    return CellFigure(price.value - paid[1].value) if paid else price


def _offer(row: RowEntry, risks: Sequence[RegisterRisk]) -> Control | None:
    effects = [effect for risk in risks for effect in _effects(row, row.after, risk)]
    costs = any(figure.value for meaning, (_c, figure) in row.prices.items() if meaning in PRICES)
    name = "" if row.does_nothing else row.text(M.CONTROL)
    if not name and not (risks and (costs or effects)):
        return None
    name = name or _("Measure against {risk}", risk=risks[0].name)
    return Control(name, row, row.prices, effects, [row], risks=list(risks))


def _acting(row: RowEntry) -> list[Line]:
    return [line for line in row.effects if line[1].value]


def _effects(row: RowEntry, after: State, risk: RegisterRisk) -> list[ControlEffect]:
    """Figures after the control win over a reduction, which wins over a yearly loss after."""
    if effects := list(_differences(row, after, risk)):
        return effects
    stated = [line for line in _acting(row) if line[0].meaning is not M.MATRIX]
    stated = [line for line in stated if line[0].meaning is not M.BENEFIT] or stated
    before = sum(event.yearly_loss for event in risk.events)
    if (
        not stated
        and M.YEARLY_LOSS in after.figures
        and len(after.figures) + len(after.losses) == 1
    ):
        column, left = after.figures[M.YEARLY_LOSS]
        own = risk.entry.today.value(M.YEARLY_LOSS) or before
        stated = [(column, CellFigure(1 - left.value / own))] if own and left.value != own else []
    for column, figure in stated:
        share = figure.times(1 / before) if column.meaning is M.BENEFIT and before else figure
        is_of_events = column.meaning is M.REMAINING and column.words.has(
            "pfd", "probability", "frequency"
        )
        target = (
            "frequency" if is_of_events or column.meaning is M.FREQUENCY_REDUCTION else "damage"
        )
        target = row.text(M.TARGET) or target
        effects += [ControlEffect(row, column, event, target, share) for event in risk.events]
    return effects


def _differences(row: RowEntry, after: State, risk: RegisterRisk) -> Iterator[ControlEffect]:
    today = risk.entry.today
    merged = _completed(after, today)
    columns = {meaning: column for meaning, (column, _figure) in after.figures.items()}
    lines = [*after.losses, *after.points, *after.figures.values(), *after.extras]
    if not lines:
        return
    left = events_of(risk.entry, merged)
    for event, was in zip(risk.events, events_of(risk.entry, today), strict=False):
        same = (
            e
            for e in left
            if (len(left) == 1 and not today.points) or e.frequency == event.frequency
        )
        if (new := next(same, None)) is None:
            continue
        if was.frequency and new.frequency and _differ(was.frequency.value, new.frequency.value):
            column = columns.get(M.FREQUENCY, lines[0][0])
            yield ControlEffect(row, column, event, "frequency", after=new.frequency.value)
        if _differ(was.loss, new.loss):
            yield ControlEffect(
                row, lines[0][0], event, "money", after=event.loss - was.loss + new.loss
            )
        if event.branch and (second := event.branch.yearly_loss):
            remaining = (new.branch.yearly_loss if new.branch else 0) / second
            if _differ(remaining, 1):
                yield ControlEffect(
                    row, lines[-1][0], event.branch, "money", CellFigure(1 - remaining)
                )
    for people in (people for people in PEOPLE if people in after.figures):
        if after.value(people) != today.value(people):
            yield ControlEffect(
                row, columns[people], risk.events[0], people.key, after=after.value(people)
            )


def _differ(before: float, after: float) -> bool:
    return not math.isclose(before, after, rel_tol=1e-12)


def _completed(after: State, today: State) -> State:
    """The figures after a control, with today's for those that it does not give."""
    figures = today.figures | after.figures
    if today.losses or today.points:
        figures.pop(M.YEARLY_LOSS, None)
    has_loss = today.losses or after.losses
    if not has_loss and {M.YEARLY_LOSS, M.FREQUENCY} <= today.figures.keys():
        column, yearly = today.figures[M.YEARLY_LOSS]
        today = replace(today, losses=[(column, yearly.times(1 / (today.value(M.FREQUENCY) or 1)))])
    for whole, part, is_base in (
        (after.figures.get(M.FREQUENCY), M.CHANCE, "initiating"),
        (after.losses[0] if after.losses else None, M.SHARE, "value"),
    ):
        # A figure after is the whole product, unless its header names one of the factors.
        if whole and part not in after.figures and not whole[0].words.has(is_base):
            figures |= {part: (whole[0], CellFigure(1))} if part in figures else {}
    if M.TOTAL in after.figures and not after.losses and M.SHARE not in after.figures:
        return State(figures, [], after.points, after.extras or today.extras)
    parts = {component_in(column.header) for column, _figure in after.losses}
    partial = None not in parts and parts <= {component_in(c.header) for c, _f in today.losses}
    kept = [line for line in today.losses if partial and component_in(line[0].header) not in parts]
    return State(
        figures, kept + after.losses, after.points or today.points, after.extras or today.extras
    )


def _joined(offers: Sequence[Control]) -> Iterator[Control]:
    """Offers of one name are one measure, paid once, unless their prices differ."""
    by_name: dict[str, list[Control]] = defaultdict(list)
    ids = {fold(o.entry.text(M.ID)): o.name for o in offers if o.prices and not o.entry.today}
    names = {fold(offer.name) for offer in offers if offer.prices}
    for offer in offers:
        if fold(offer.name) not in names:
            offer.name = ids.get(fold(offer.name), offer.name)
        by_name[same_name(offer.name)].append(offer)
    for same in by_name.values():
        priced = [offer for offer in same if offer.is_priced]
        paid = [offer for offer in priced if any(f.value for _c, f in offer.prices.values())]
        stated = {(m, f.value) for offer in paid or priced for m, (_c, f) in offer.prices.items()}
        first = (paid or priced or same)[0]
        if len(stated) > len({meaning for meaning, _value in stated}):
            cause = _(
                "{name} has different costs on its rows, so each row is a measure.",
                name=quoted(first.name),
            )
            first.entry.notice(cause)
            for offer in same:
                risk = offer.entry.text(M.RISK) or offer.entry.text(M.ASSET)
                risk = risk or _("row {number}", number=offer.entry.number)
                yield replace(offer, name=f"{offer.name} ({risk})")
            continue
        rows = [offer.entry for offer in same]
        if sum(row.table is first.entry.table and bool(row.today) for row in rows) > 1 and priced:
            first.entry.notice(
                _(
                    "{name} stands on several rows, and is one measure, paid once.",
                    name=quoted(first.name),
                )
            )
        prices = {
            meaning: line
            for offer in reversed(paid or priced)
            for meaning, line in offer.prices.items()
        }
        effects = {
            (id(e.event), e.target, e.reduction, e.after): e
            for offer in same
            for e in offer.effects
        }
        risks = list({id(risk): risk for offer in same for risk in offer.risks}.values())
        yield replace(
            first,
            prices=prices or first.prices,
            effects=list(effects.values()),
            rows=rows,
            risks=risks,
        )
