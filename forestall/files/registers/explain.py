"""What was understood of a register: the arithmetic of its loss, and whatever was not read."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from damage.scenarios import curve_weights
from forestall.base import formats
from forestall.base.i18n import _, ngettext
from forestall.base.problems import Doubt, Problem, Working, quoted
from forestall.files.readers.grid import address
from forestall.files.registers.build.controls import Control, ControlEffect
from forestall.files.registers.build.risks import Event, Loss, RegisterRisk
from forestall.files.registers.check.columns import unread_figures
from forestall.files.registers.rows.entry import Line, RowEntry
from forestall.files.registers.table.columns import RegisterColumn
from forestall.files.registers.table.meanings import KINDS, PRICES, M
from forestall.files.registers.table.table import RegisterTable, headers_of

_ROWS_SHOWN = 3
_ROUNDING, _DOUBTFUL = 0.01, 0.05
"""By how much the file's own expected loss may differ from ours in silence, and with a notice."""


@dataclass(frozen=True)
class Term:
    """A risk, or a whole curve, with its expected loss a year."""

    name: str
    risks: Sequence[RegisterRisk]
    yearly_loss: float


def terms_of(risks: Sequence[RegisterRisk]) -> list[Term]:
    """The largest first."""
    curves: dict[str, list[RegisterRisk]] = defaultdict(list)
    terms = []
    for risk in risks:
        if risk.curve:
            curves[risk.curve].append(risk)
        else:
            terms.append(Term(risk.name, [risk], sum(event.yearly_loss for event in risk.events)))
    for label, own in curves.items():
        frequencies, losses = zip(*_points(own), strict=True)
        terms.append(Term(label, own, float(curve_weights(np.array(frequencies)) @ losses)))
    return sorted(terms, key=lambda term: -term.yearly_loss)


def _points(risks: Sequence[RegisterRisk]) -> list[tuple[float, float]]:
    """A curve's frequencies, from the highest down, each with its loss."""
    losses: dict[float, float] = defaultdict(float)
    for event in (event for risk in risks for event in risk.events):
        losses[event.frequency.value if event.frequency else 1] += event.loss
    return sorted(losses.items(), reverse=True)


# The arithmetic


def working(terms: Sequence[Term], controls: Sequence[Control], currency: str) -> list[Working]:
    """The total, its largest rows and one measure, as the user would check them."""
    total = formats.money(sum(term.yearly_loss for term in terms), currency)
    lines = [_("The expected loss in the file is {amount} a year.", amount=total)]
    lines += [_curve(t) if t.risks[0].curve else _row(t.risks[0]) for t in terms[:_ROWS_SHOWN]]
    if rest := terms[_ROWS_SHOWN:]:
        amount = formats.number(sum(term.yearly_loss for term in rest))
        lines.append(
            ngettext(
                "{count} more risk: {amount}",
                "{count} more risks: {amount}",
                len(rest),
                amount=amount,
            )
        )
    acting = [control for control in controls if control.effects]
    if shown := next((control for control in acting if control.is_priced), None) or next(
        iter(acting), None
    ):
        lines.append(_measure(shown))
    return [Working(line) for line in lines]


def _cell(text: str, entry: RowEntry, place: int, quantity: RegisterColumn | None = None) -> str:
    """A figure with the address of the cell that it came from."""
    rows = entry.estimates or (entry.number,)
    places = [place, *([quantity.place] if quantity else [])]
    cells = (" × ".join(address(number, one) for one in places) for number in rows[:4])
    return f"{text} ({', '.join(cells)})"


def _share(entry: RowEntry, line: Line) -> str:
    return _cell(formats.percent(line[1].value), entry, line[0].place)


def _amount(loss: Loss) -> str:
    amount, text = loss.amount, formats.number(loss.amount.value)
    table = loss.entry.table
    column = next(column for column in table.columns if column.place == loss.place)
    if column.bound and amount.low is not None:
        ends = {"low": formats.number(amount.low), "high": formats.number(amount.high)}
        other = (c for c in table.columns if c.bound and c.subject == column.subject)
        cells = ", ".join(address(loss.entry.number, end.place) for end in other)
        return _("{mean}, the mean of {low} to {high}", mean=text, **ends) + f" ({cells})"
    if column.meaning is M.YEARLY_LOSS and M.FREQUENCY in loss.entry.today.figures:
        text = _("{amount}, the year's loss over that frequency", amount=text)
    return _cell(text, loss.entry, loss.place, column.quantity)


def _sum(event: Event) -> str:
    parts = [_amount(loss) for loss in event.losses] or ["0"]
    entry = event.losses[0].entry if event.losses else None
    if entry and event.losses[0].share is not None:
        parts = [f"{part} × {_share(entry, entry.today.figures[M.SHARE])}" for part in parts]
    if event.branch:
        entry = event.branch.losses[0].entry
        parts.append(f"{_share(entry, entry.today.figures[M.EXTRA_CHANCE])} × {_sum(event.branch)}")
    return parts[0] if len(parts) == 1 else f"[{' + '.join(parts)}]"


def _often(frequency: float) -> str:
    if frequency <= 1:
        return _("{share} a year", share=formats.percent(frequency, 4))
    return _("{count} times a year", count=formats.number(frequency))


def _row(risk: RegisterRisk) -> str:
    entry, event, name = risk.entry, risk.events[0], formats.shortened(risk.name, 60)
    if not event.frequency:
        return _("{name}: {amount} a year", name=name, amount=_sum(event))
    column, frequency = entry.today.figures[M.FREQUENCY]
    factors = [_cell(_often(frequency.value), entry, column.place, column.quantity)]
    factors += [*(_share(entry, chance) for chance in entry.today.chances), _sum(event)]
    return f"{name}: {' × '.join(factors)} = {formats.number(event.yearly_loss)}"


def _curve(term: Term) -> str:
    points = _points(term.risks)
    (commonest, least), (rarest, most) = points[0], points[-1]
    first = term.risks[0].events[0].losses[:1]
    last = term.risks[-1].events[-1].losses[-1:]
    ends = [address(loss.entry.number, loss.place) for loss in first]
    ends += [address(max(loss.entry.estimates or [loss.entry.number]), loss.place) for loss in last]
    cells = ":".join(ends)
    return _(
        "{name}: the area under its curve ({cells}), from {least} at {commonest} to {most} at "
        "{rarest} = {amount}",
        name=formats.shortened(term.name, 60),
        cells=cells,
        least=formats.number(least),
        commonest=_often(commonest),
        most=formats.number(most),
        rarest=_often(rarest),
        amount=formats.number(term.yearly_loss),
    )


def _measure(control: Control) -> str:
    prices = {
        meaning: _cell(formats.number(figure.value), control.entry, column.place, column.quantity)
        for meaning, (column, figure) in control.prices.items()
        if meaning in PRICES and control.is_priced
    }
    if M.ANNUAL_COST in prices:
        prices[M.ANNUAL_COST] = _("{amount} a year", amount=prices[M.ANNUAL_COST])
    parts = {
        "name": formats.shortened(control.name, 60),
        "effects": formats.listed([_effect(effect) for effect in control.effects], 2),
    }
    if not prices:
        return _("{name} has no price yet, and {effects}", **parts)
    return _("{name} costs {price}, and {effects}", price=" + ".join(prices.values()), **parts)


def _effect(effect: ControlEffect) -> str:
    risk = quoted(effect.event.scenario)
    if effect.column.meaning is M.BENEFIT and effect.reduction:
        amount = formats.number(effect.reduction.value * effect.event.yearly_loss)
        return _(
            "prevents {amount} a year", amount=_cell(amount, effect.entry, effect.column.place)
        )
    if effect.reduction:
        share = _cell(formats.percent(effect.reduction.value), effect.entry, effect.column.place)
        if effect.target == "frequency":
            return _("removes {share} of the events of {risk}", share=share, risk=risk)
        return _("removes {share} of the loss from {risk}", share=share, risk=risk)
    after = effect.after or 0
    text = _often(after) if effect.target == "frequency" else formats.number(after)
    return _(
        "brings {risk} to {figure}",
        risk=risk,
        figure=_cell(text, effect.entry, effect.column.place),
    )


# What could change the total


def own_yearly_loss(
    tables: Sequence[RegisterTable], terms: Sequence[Term]
) -> tuple[float, float] | None:
    """The expected loss that the file works out itself, and ours for the same rows."""
    if len(tables) == 1 and (stated := tables[0].stated_yearly_loss) is not None:
        return stated, sum(term.yearly_loss for term in terms)
    pairs = [(own, term.yearly_loss) for term in terms if (own := _own(term)) is not None]
    return (sum(own for own, _ours in pairs), sum(ours for _own, ours in pairs)) if pairs else None


def _own(term: Term) -> float | None:
    states = [risk.entry.today for risk in term.risks]
    stated = [s.value(M.YEARLY_LOSS) for s in states if s.losses or s.points]
    given = [value for value in stated if value is not None]
    # A curve's one expected loss may be repeated beside each of its points.
    is_repeated = len(set(given)) == 1 and not states[0].points
    return (given[0] if is_repeated else sum(given)) if given else None


def disagreement(
    table: RegisterTable, terms: Sequence[Term], own: float, ours: float
) -> Iterator[Problem]:
    """The file's own expected loss is the best check of the reading."""
    off = [
        quoted(term.name)
        for term in terms
        if (stated := _own(term)) is not None
        and not math.isclose(stated, term.yearly_loss, rel_tol=_ROUNDING, abs_tol=0.5)
    ]
    if not off and math.isclose(own, ours, rel_tol=_ROUNDING, abs_tol=0.5):
        return
    figures = {"own": formats.number(own), "ours": formats.number(ours)}
    cause = _("the file's own expected loss is {own} a year, and ours is {ours}.", **figures)
    if off:
        names = formats.listed(off, most=3)
        cause += " " + _(
            "They differ for {names}: check what the columns were read as.", names=names
        )
    yield (Problem if math.isclose(own, ours, rel_tol=_DOUBTFUL) else Doubt)(cause, table.title)


def unread(table: RegisterTable) -> Iterator[Doubt]:
    if columns := unread_figures(table):
        cause = _(
            "the figures under {names} were not used. If they bear on a loss or a price, say what "
            "they are.",
            names=headers_of(columns, 8),
        )
        yield Doubt(cause, table.title)
    for column in (c for c in table.having(*KINDS) if c.values.has_percent and not c.scale.percent):
        bare = (cell for cell in column.values.cells if isinstance(cell, str))
        if text := next((cell for cell in bare if re.fullmatch(r"0[.,]\d*[1-9]\d*", cell)), None):
            cause = _(
                "among the percentages under {name} stands {text}, which was read as {share}.",
                name=quoted(column.header),
                text=quoted(text),
                share=formats.percent(float(text.replace(",", "."))),
            )
            yield Doubt(cause, table.title)


# The columns


def understood(tables: Sequence[RegisterTable], risks: int, measures: int) -> list[Problem]:
    counted = _(
        "read as a register: {risks}, {measures}.",
        risks=ngettext("{count} risk", "{count} risks", risks),
        measures=ngettext("{count} measure", "{count} measures", measures),
    )
    lines = [Problem(counted, tables[0].title)]
    return lines + [Problem(line, table.title) for table in tables for line in _columns(table)]


def _columns(table: RegisterTable) -> Iterator[str]:
    read: dict[str, list[str]] = {}
    for column in table.having(*KINDS):
        read.setdefault(column.reading[:1].lower() + column.reading[1:], []).append(
            quoted(table.name_of(column))
        )
    if read:
        pairs = (f"{formats.listed(names, most=4)} = {label}" for label, names in read.items())
        yield "; ".join(pairs) + "."
    for column in table.having(M.FREQUENCY, after=False):
        is_yearly = column.words.has("yearly", "frequency", "exceedance") or column.chance_span
        if column.words.has("probability") and not (is_yearly or column.chosen or column.bound):
            yield _(
                "{name} is read as events a year. If it is the chance over the whole period, as "
                "in a project's register, give it that meaning: {flag}",
                name=quoted(column.header),
                flag=f'--map "{table.name_of(column)}={M.PERIOD_CHANCE.key}"',
            )
    if own := [column for column in table.having(None, M.OWN) if column.values.texts]:
        yield _("kept as your own, and not used: {names}.", names=headers_of(own, 12))
