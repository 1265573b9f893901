"""Measures that change a hazard's physical inputs, whose effects do not simply multiply."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from damage.arrays import Flags, Floats, Ints


def subsets(size: int) -> Flags:
    """Every subset as a row of flags. Row n holds the members whose bits are set in n."""
    return (np.arange(2**size)[:, None] >> np.arange(size) & 1).astype(bool)


@dataclass(frozen=True, eq=False)
class ConsequenceTable:
    """One event tree, worked out from its hazards for every subset of the measures on them.

    Each table has a row for each of `subsets(len(measures))`. A modelled line's own amount is the
    most that any subset gives it, so that every factor lies between 0 and 1.
    """

    measures: Ints
    scenarios: Ints
    switched_on: Floats
    """For each scenario, 0 if it is a branch whose limit is not crossed, and otherwise 1."""
    lines: Ints
    chances: Floats
    """Of each level of presence: the shares of the time for which the same places are full."""
    when: Floats
    """As (levels, subsets, lines): the share of its own amount that one event brings."""
    yearly: Floats
    """That on average, and 0 for a line in or below a branch that is switched off."""

    @cached_property
    def amounts(self) -> Floats:
        """For each line, the share of its own amount that one event brings on average."""
        return np.tensordot(self.chances, self.when, 1)

    def for_lines(self, source: Ints) -> "ConsequenceTable":
        """For new lines, each of which is a part of the line that `source` gives."""
        lines = np.flatnonzero(np.isin(source, self.lines))
        columns = np.searchsorted(self.lines, source[lines])
        return replace(
            self, lines=lines, when=self.when[..., columns], yearly=self.yearly[:, columns]
        )

    def allowing_for(self, reliability: Floats, shares: Floats) -> "ConsequenceTable":
        """With `yearly` averaged over each measure's working and failing.

        `shares` is (its measures, its lines): what their ordinary effects leave when they work.
        Those work in the same events as the physics, so they weight the average.
        """
        yearly = self.yearly.copy()
        for place, chance in enumerate(reliability[self.measures].tolist()):
            if chance < 1 and len(self.lines):
                working = chance * shares[place] / (chance * shares[place] + 1 - chance)
                off, on = np.moveaxis(yearly.reshape(-1, 2, 2**place, len(self.lines)), 1, 0)
                on[:] = working * on + (1 - working) * off
        return replace(self, yearly=yearly)

    def overridden(self, measures: Ints, lines: Ints) -> "ConsequenceTable":
        """For pairs of a measure and a line of which its effects leave nothing when it works.

        What is left comes from the events in which it fails, so its physics plays no part.
        """
        yearly = self.yearly.copy()
        for place, measure in enumerate(self.measures.tolist()):
            if (removed := np.isin(self.lines, lines[measures == measure])).any():
                off, on = np.moveaxis(yearly.reshape(-1, 2, 2**place, len(self.lines)), 1, 0)
                on[..., removed] = off[..., removed]
        return replace(self, yearly=yearly)

    @property
    def acting(self) -> list[int]:
        """The measures that make a difference beside some set of the others."""
        rows = np.arange(len(self.yearly))
        places = enumerate(self.measures.tolist())
        return [m for place, m in places if (self.yearly != self.yearly[rows ^ 2**place]).any()]

    def row(self, chosen: Flags) -> int:
        return int(self.rows(chosen))

    def rows(self, chosen: Flags) -> Ints:
        return chosen[..., self.measures] @ 2 ** np.arange(len(self.measures))


def line_factors(
    consequences: Sequence[ConsequenceTable], chosen: Flags, lines: int, *, per_event: bool = False
) -> Floats:
    """Each line's factor with the chosen measures in place; 1 for a line that is not modelled."""
    factors = np.ones(lines)
    for table in consequences:
        factors[table.lines] = (table.amounts if per_event else table.yearly)[table.row(chosen)]
    return factors
