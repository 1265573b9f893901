"""The protection score: the weighted sum of how far each item of a hierarchy is in place."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from damage.arrays import NONE, Flags, Floats, Ints, ratio, sum_by
from damage.tree import Tree


@dataclass(frozen=True, eq=False)
class Protection:
    """A weighted hierarchy, as in the analytic hierarchy process (AHP). Levels run from 0 to 1.

    Methods take `chosen`, the measures in service as (measures,), and their arrays are (nodes,).
    """

    tree: Tree
    weight: Floats
    """Each node's weight relative to its siblings."""
    level: Floats
    """How far each leaf is in place today."""
    category: Ints
    """The leaf that each measure raises, or NONE."""
    progress: Floats
    """As (measures,): what each adds to the level of its leaf."""

    @cached_property
    def local(self) -> Floats:
        """Each node's local weight: its share among its siblings."""
        family = self.tree.parent + 1
        return self.weight / sum_by(self.weight, family, len(self.tree) + 1)[family]

    @cached_property
    def overall(self) -> Floats:
        """Each node's global weight, or share of the score: local x its parent's global weight."""
        return self.tree.accumulate_from_roots(np.multiply, self.local)

    def leaf_levels(self, chosen: Flags) -> Floats:
        """Each leaf's level, min(1, today's + the chosen measures' progress); zero for a group."""
        acting = chosen & (self.category != NONE)
        raised = sum_by(self.progress[acting], self.category[acting], len(self.tree))
        return np.minimum(self.level + raised, 1.0) * self.tree.is_leaf

    def levels(self, chosen: Flags) -> Floats:
        """Each node's level. A group's is the weighted mean of its leaves'; NaN at zero weight."""
        leaf_levels = self.leaf_levels(chosen)
        contribution = self.tree.subtree_sums(leaf_levels * self.overall)
        group_levels = ratio(contribution, self.overall, self.overall > 0)
        return np.where(self.tree.is_leaf, leaf_levels, group_levels)

    def gaps(self, chosen: Flags) -> Floats:
        """What the score would gain if each node were fully in place."""
        return self.tree.subtree_sums((self.tree.is_leaf - self.leaf_levels(chosen)) * self.overall)

    def score(self, chosen: Flags) -> float:
        """The sum over the leaves of global weight x level, from 0 to 1."""
        return min(float(self.leaf_levels(chosen) @ self.overall), 1.0)
