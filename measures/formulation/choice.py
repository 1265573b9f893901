"""The starts that are still open to each measure, in one part of the search."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from damage.arrays import Flags, Ints
from measures.plan import Plan


@dataclass(frozen=True, eq=False)
class Choice:
    """A node of the search. Each measure may start from year `first` to `last`, or not at all.

    Every array, and every argument that marks measures, is (measures,). Years count from 1.
    """

    first: Ints
    last: Ints
    needed: Flags
    """Those that must start."""

    @property
    def possible(self) -> Flags:
        """The measures that have a start left."""
        return self.first <= self.last

    @property
    def free(self) -> Flags:
        """The measures about which something is still to be decided."""
        return self.possible & ~(self.needed & (self.first == self.last))

    @property
    def least(self) -> Plan:
        """Only what is needed, and that as late as can be."""
        return self.last * self.needed

    @property
    def most(self) -> Plan:
        """Every measure that can start, and each as early as can be."""
        return self.first * self.possible

    def within(self, measures: Flags, first: ArrayLike, last: ArrayLike) -> "Choice":
        """The choice in which these measures may start only from year `first` to `last`."""
        first = np.where(measures, np.maximum(self.first, first), self.first)
        last = np.where(measures, np.minimum(self.last, last), self.last)
        return Choice(first, last, self.needed & (first <= last))

    def needing(self, measures: Flags) -> "Choice":
        """The choice in which these measures must start, if they can."""
        return replace(self, needed=self.needed | (measures & self.possible))

    def without(self, measures: Flags) -> "Choice":
        """The choice without these measures.

        Those that are needed stay, and the rule against them then finds the conflict.
        """
        return self.within(measures & ~self.needed, 1, 0)

    def fixing(self, measures: Flags, plan: Plan) -> "Choice":
        """The choice in which these measures start as in the plan, or stay out as in it."""
        return (
            self.without(measures & (plan == 0))
            .within(measures & (plan > 0), plan, plan)
            .needing(measures & (plan > 0))
        )

    def each_start(self) -> Iterator[Plan]:
        """Every measure in its first possible year, then in its second, and so on; else at 0."""
        for offset in range(int((self.last - self.first).max(initial=0)) + 1):
            yield (self.first + offset) * (self.first + offset <= self.last)
