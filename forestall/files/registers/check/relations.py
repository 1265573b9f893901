"""Which columns of figures follow from which, by their values alone."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from damage.arrays import Floats, Ints
from forestall.files.registers.table.columns import RegisterColumn
from forestall.files.registers.table.meanings import M
from forestall.files.registers.table.table import RegisterTable

_ROUNDING = 0.02
_NEARLY_ALL, _MOST = 0.9, 0.55
"""The share of rows that must agree. Most will do where those that differ are named afterwards."""
_MOST_ROWS, _MOST_COLUMNS, _MOST_FOR_THREES = 60, 60, 24


@dataclass(frozen=True)
class Product:
    whole: RegisterColumn
    parts: tuple[RegisterColumn, ...]
    rows: int
    """How many different figures of the whole bear it out."""
    in_percent: bool = False
    """Whether it holds only if one of the parts is in per cent."""


class Relations:
    """Takes each column's figures as they are read now, so it is made anew after a change."""

    def __init__(self, table: RegisterTable) -> None:
        held = [c for c in table.columns if c.parameters or c.values.are_figures]
        self.columns = [column for column in held if column.values.largest or column.parameters]
        self.columns = self.columns[:_MOST_COLUMNS]
        self._table = table
        self._known: dict[RegisterColumn, Floats] = {}

    def figures(self, column: RegisterColumn) -> Floats:
        if column not in self._known:
            self._known[column] = self._table.figures(column)[:_MOST_ROWS]
        return self._known[column]

    def rates(self, column: RegisterColumn) -> Floats:
        """Its figures, with years between events turned into events a year."""
        figures = self.figures(column)
        with np.errstate(all="ignore"):
            return 1 / figures if column.meaning is M.RETURN_PERIOD else figures

    def _agreeing(self, whole: Floats, candidates: Floats, share: float = _NEARLY_ALL) -> Ints:
        """For each candidate, as (..., rows), how many rows agree; 0 if too few do."""
        stated = np.isfinite(whole) & (whole != 0)
        close = np.abs(candidates[..., stated] - whole[stated]) <= _ROUNDING * np.abs(whole[stated])
        count = close.sum(axis=-1)
        return np.where(count > share * stated.sum(), count, 0)

    def variety(self, column: RegisterColumn) -> int:
        """How many different figures it holds, besides zero."""
        figures = self.figures(column)
        return len(set(figures[np.isfinite(figures) & (figures != 0)].tolist()))

    @np.errstate(all="ignore")
    def equals(self, whole: RegisterColumn, figures: Floats) -> bool:
        return bool(self._agreeing(self.figures(whole), figures))

    @np.errstate(all="ignore")
    def is_sum(self, whole: RegisterColumn, parts: Sequence[RegisterColumn]) -> bool:
        total = np.nansum([self.figures(part) for part in parts], axis=0)
        return bool(self._agreeing(self.figures(whole), total, _MOST))

    @np.errstate(all="ignore")
    def is_product(self, whole: RegisterColumn, parts: Sequence[RegisterColumn]) -> bool:
        return bool(self._agreeing(self.rates(whole), np.prod([*map(self.rates, parts)], axis=0)))

    @np.errstate(all="ignore")
    def ratio(self, column: RegisterColumn, figures: Floats) -> float:
        """The median of a column's figures over these; NaN if no row has both."""
        ratios = self.figures(column) / figures
        ratios = ratios[np.isfinite(ratios) & (ratios != 0)]
        return float(np.median(ratios)) if len(ratios) else np.nan

    def is_multiple(self, column: RegisterColumn, other: RegisterColumn) -> bool:
        """Any two figures have a ratio, so it takes a second to show that the ratio is fixed."""
        figures = self.figures(other)
        return self.variety(column) > 1 and self.equals(
            column, figures * self.ratio(column, figures)
        )

    @np.errstate(all="ignore")
    def is_same_rate(self, column: RegisterColumn, other: RegisterColumn) -> bool:
        """The same frequency: as a period, in per cent, as a chance, or as steps between points."""
        rate, own = self.rates(other), self.rates(column)
        order = np.argsort(-rate)
        steps = np.zeros((2, len(rate)))
        steps[0, order] = -np.diff(rate[order], append=0)
        steps[1, order] = -np.diff(rate[order], prepend=1)
        forms = np.array([rate, 1 / rate, 100 * rate, -np.expm1(-rate), 1 - rate, *steps])
        return bool(self._agreeing(own, forms, _MOST).any())

    @np.errstate(all="ignore")
    def is_mean_of_range(self, column: RegisterColumn, others: Sequence[RegisterColumn]) -> bool:
        """The mean of a low and a high column, alone or with a most likely one."""
        lows, highs = ([self.figures(c) for c in others if c.bound == e] for e in ("low", "high"))
        modes = [self.figures(c) for c in others if not c.bound and c is not column]
        means = [
            (low + weight * mode + high) / (2 + weight)
            for low, high in zip(lows, highs, strict=False)
            for mode in modes
            for weight in (1, 4)
        ]
        return bool(means) and self.equals_any(column, np.array(means))

    @np.errstate(all="ignore")
    def equals_any(self, column: RegisterColumn, candidates: Floats) -> bool:
        return bool(self._agreeing(self.figures(column), candidates).any())

    @np.errstate(all="ignore")
    def product_for(self, whole: RegisterColumn, among: Sequence[RegisterColumn]) -> Product | None:
        """The fewest columns that multiply to it: those that fit best, and then the nearest."""
        # A column of ones would fit any product.
        others = [c for c in among if c is not whole and not np.allclose(self.rates(c), 1)]
        figures = np.array([self.rates(column) for column in others])
        distance = np.array([abs(column.place - whole.place) for column in others])
        for size in (2, 3) if len(others) <= _MOST_FOR_THREES else (2,):
            sets = np.array(list(combinations(range(len(others)), size)))
            for factor in (1, 0.01) if len(sets) else ():
                products = figures[sets].prod(axis=1) * factor
                counts = self._agreeing(self.rates(whole), products, _MOST)
                if counts.any():
                    best = sets[np.lexsort((distance[sets].sum(axis=1), -counts))[0]]
                    parts = tuple(others[index] for index in best)
                    return Product(whole, parts, self.variety(whole), factor != 1)
        return None

    def restated_by(
        self, column: RegisterColumn, among: Sequence[RegisterColumn]
    ) -> Sequence[RegisterColumn]:
        """The columns from which its figures follow; empty if there are none."""
        among = [other for other in among if other is not column and other in self.columns]
        for other in among:
            if self.is_multiple(column, other) or self.is_same_rate(column, other):
                return [other]
        if self.variety(column) < 2:
            return []
        if product := self.product_for(column, among):
            return product.parts
        if self.is_mean_of_range(column, among):
            return [other for other in among if other.bound][:2]
        return next(self._combinations(column, among), [])

    def _combinations(
        self, column: RegisterColumn, among: Sequence[RegisterColumn]
    ) -> Iterator[Sequence[RegisterColumn]]:
        """Pairs whose sum, difference or quotient it is, and columns whose running sum it is."""
        if not among:
            return
        figures = np.array([self.figures(other) for other in among])
        one, two, own = figures[:, None], figures[None, :], self.figures(column)
        with np.errstate(all="ignore"):
            forms = [one + two, one - two, one / two, one * (1 - two), 1 - one / two]
            pairs = np.argwhere(sum(self._agreeing(own, form) for form in forms))
            running = np.flatnonzero(self._agreeing(own, np.nancumsum(figures, axis=-1))).tolist()
        yield from ([among[first], among[second]] for first, second in pairs if first != second)
        yield from ([among[index]] for index in running)
