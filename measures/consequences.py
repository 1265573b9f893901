"""Measures that change a hazard's physical inputs, whose effects do not simply multiply."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from damage.arrays import Flags, Floats, Ints


def subsets(size: int) -> Flags:
    """Every subset, as (2^size, size) flags. Row n holds the members whose bits are set in n."""
    return (np.arange(2**size)[:, None] >> np.arange(size) & 1).astype(bool)


@dataclass(frozen=True, eq=False)
class ConsequenceTable:
    """One event tree, worked out from its hazards for every subset of the measures on them.

    `measures`, `scenarios` and `lines` are positions in the whole study, and give this table's
    axes. Subsets are in the order of `subsets(len(measures))`. A modelled line's full amount is the
    most that any subset gives it, so that every factor lies between 0 and 1.
    """

    measures: Ints
    scenarios: Ints
    switched_on: Floats
    """As (subsets, scenarios): 0 for a branch whose limit is not crossed, and otherwise 1."""
    lines: Ints
    chances: Floats
    """As (levels,) of presence: the shares of the time for which the same places are full."""
    when: Floats
    """As (levels, subsets, lines): the share of its full amount that one event brings."""
    yearly: Floats
    """As (subsets, lines): the mean of that, and 0 in or below a branch that is switched off."""

    @cached_property
    def amounts(self) -> Floats:
        """As (subsets, lines): the share of its full amount that one event brings on average."""
        return np.tensordot(self.chances, self.when, 1)

    def for_lines(self, source: Ints) -> "ConsequenceTable":
        """The table after lines are split. `source`, as (new lines,), gives each one's old line."""
        lines = np.flatnonzero(np.isin(source, self.lines))
        columns = np.searchsorted(self.lines, source[lines])
        return replace(
            self, lines=lines, when=self.when[..., columns], yearly=self.yearly[:, columns]
        )

    def allowing_for(self, reliability: Floats, shares: Floats) -> "ConsequenceTable":
        """The table with `yearly` averaged over each measure's working and failing.

        `reliability`, r, is for all the study's measures. `shares`, s, is (this table's measures,
        its lines): what their ordinary effects leave when they work. Those work in the same events
        as the physics, so the working state has the weight r s / (r s + 1 - r).
        """
        yearly = self.yearly.copy()
        for bit, chance in enumerate(reliability[self.measures].tolist()):
            if chance < 1 and len(self.lines):
                working_weight = chance * shares[bit] / (chance * shares[bit] + 1 - chance)
                without, with_it = _split_by_member(yearly, bit)
                with_it[:] = working_weight * with_it + (1 - working_weight) * without
        return replace(self, yearly=yearly)

    def overridden(self, measures: Ints, lines: Ints) -> "ConsequenceTable":
        """The table without the physical effect of each of `measures` on its match in `lines`.

        Both are (pairs,). It is for a measure whose ordinary effects remove all of the line when it
        works: the residual loss comes from the events in which it fails, where its physics plays no
        part.
        """
        yearly = self.yearly.copy()
        for bit, measure in enumerate(self.measures.tolist()):
            is_removed = np.isin(self.lines, lines[measures == measure])
            if is_removed.any():
                without, with_it = _split_by_member(yearly, bit)
                with_it[..., is_removed] = without[..., is_removed]
        return replace(self, yearly=yearly)

    @property
    def acting(self) -> list[int]:
        """The measures that make a difference beside some set of the others."""
        rows = np.arange(len(self.yearly))
        members = enumerate(self.measures.tolist())
        return [m for bit, m in members if (self.yearly != self.yearly[rows ^ 2**bit]).any()]

    def row(self, chosen: Flags) -> int:
        """The row of the subset that is chosen, from flags over all the study's measures."""
        return int(self.rows(chosen))

    def rows(self, chosen: Flags) -> Ints:
        """The `row` of each choice in a batch: (..., measures) gives (...)."""
        return chosen[..., self.measures] @ 2 ** np.arange(len(self.measures))


def _split_by_member(table: Floats, bit: int) -> Floats:
    """Two matching views of (subsets, lines): the subsets without one member, and those with it."""
    return np.moveaxis(table.reshape(-1, 2, 2**bit, table.shape[1]), 1, 0)


def line_factors(
    consequences: Sequence[ConsequenceTable], chosen: Flags, lines: int, *, per_event: bool = False
) -> Floats:
    """As (lines,): the share of each full amount with the `chosen` measures; 1 if unmodelled.

    `lines` is their number. The share is of the yearly loss, so 0 where a branch is switched off,
    unless it is asked for `per_event`.
    """
    factors = np.ones(lines)
    for table in consequences:
        factors[table.lines] = (table.amounts if per_event else table.yearly)[table.row(chosen)]
    return factors
