"""Several rows that estimate one risk become one: experts' figures, or low, base and high."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from statistics import fmean

from forestall.files.layout.figures import CellFigure, Span
from forestall.files.layout.words import cell_says
from forestall.files.registers.rows.entry import Line, RowEntry, State, state_of
from forestall.files.registers.table.columns import RegisterColumn
from forestall.files.registers.table.meanings import M

LEVELS = ("low", "base", "high")


def level_of(text: str) -> int | None:
    return next((rank for rank, level in enumerate(LEVELS) if cell_says(text, level)), None)


def _figures(state: State) -> dict[RegisterColumn, CellFigure]:
    single = [line for meaning, line in state.figures.items() if meaning is not M.CHANCE]
    return dict([*single, *state.chances, *state.losses, *state.points, *state.extras])


def pooled(rows: Sequence[RowEntry]) -> RowEntry:
    """Experts fill each other's blanks. The mean frequency holds, with the loss that keeps their
    mean expected loss: mean(frequency x loss) / mean(frequency)."""
    given = [_figures(row.today) for row in rows]
    columns = list(dict.fromkeys(column for figures in given for column in figures))
    means = {c: fmean(figures[c].value for figures in given if c in figures) for c in columns}
    filled = [
        state_of([(c, CellFigure(f[c].value if c in f else means[c])) for c in columns])
        for f in given
    ]
    events = [_events(state) for state in filled]
    losses = [_events(state) * _share(state) for state in filled]
    mean = state_of([(column, CellFigure(value)) for column, value in means.items()])
    lines: list[Line] = []
    for column in columns:
        figure = next(figures[column] for figures in given if column in figures)
        values = [_figures(state)[column].value for state in filled]
        if len(set(values)) > 1:
            figure = CellFigure(means[column])
        if column.meaning in (M.LOSS, M.IMPACT) and len({*events, *losses}) > 1 and fmean(losses):
            expected = fmean(weight * value for weight, value in zip(losses, values, strict=True))
            figure = CellFigure(expected / (_events(mean) * _share(mean)))
        lines.append((column, figure))
    return replace(rows[0], today=state_of(lines), estimates=tuple(row.number for row in rows))


def _events(state: State) -> float:
    factors = (state.value(M.FREQUENCY), state.value(M.CHANCE))
    return math.prod(1 if factor is None else factor for factor in factors)


def _share(state: State) -> float:
    return 1 if (share := state.value(M.SHARE)) is None else share


def trends(rows: Sequence[RowEntry]) -> tuple[set[bool], set[bool]]:
    """From each row to the next: whether the frequency rises, and whether the loss does.

    A step with no change adds nothing to either set.
    """
    frequencies = [_events(row.today) for row in rows]
    losses = [
        sum(figure.value for _column, figure in row.today.losses) * _share(row.today)
        or row.today.value(M.YEARLY_LOSS)
        or 0
        for row in rows
    ]
    often, much = ({b > a for a, b in pairwise(run) if a != b} for run in (frequencies, losses))
    return often, much


def with_range(rows: Sequence[RowEntry], base: RowEntry | None) -> RowEntry:
    """The base row's figures, ranging from the first row's to the last's; with none, their mean."""
    lows, highs = _figures(rows[0].today), _figures(rows[-1].today)
    lines = []
    for column, figure in _figures((base or rows[0]).today).items():
        low, high = sorted(ends.get(column, figure).value for ends in (lows, highs))
        if low < high:
            figure = CellFigure(figure.value, low, high) if base else Span(low, high).at_mean()
        lines.append((column, figure))
    numbers = () if base else tuple(row.number for row in rows)
    return replace(base or rows[0], today=state_of(lines), estimates=numbers)
