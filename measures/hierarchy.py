"""The protection score: the weighted sum of how far each item of a hierarchy is in place."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from damage.arrays import NONE, Flags, Floats, Ints, ratio, sum_by
from damage.tree import Tree


@dataclass(frozen=True, eq=False)
class Protection:
    tree: Tree
    weight: Floats
    """Each node's weight relative to its siblings."""
    level: Floats
    """How far each leaf is in place today."""
    category: Ints
    """The leaf that each measure raises, or NONE."""
    progress: Floats

    @cached_property
    def local(self) -> Floats:
        family = self.tree.parent + 1
        return self.weight / sum_by(self.weight, family, len(self.tree) + 1)[family]

    @cached_property
    def overall(self) -> Floats:
        """Each node's share of the whole score."""
        return self.tree.accumulate_from_roots(np.multiply, self.local)

    def leaf_levels(self, chosen: Flags) -> Floats:
        """Each leaf's level with the chosen measures in place; zero for a group."""
        acting = chosen & (self.category != NONE)
        raised = sum_by(self.progress[acting], self.category[acting], len(self.tree))
        return np.minimum(self.level + raised, 1.0) * self.tree.is_leaf

    def levels(self, chosen: Flags) -> Floats:
        """A group's level is the weighted mean of its leaves'; NaN if it weighs nothing."""
        leaves = self.leaf_levels(chosen)
        groups = ratio(
            self.tree.subtree_sums(leaves * self.overall), self.overall, self.overall > 0
        )
        return np.where(self.tree.is_leaf, leaves, groups)

    def gaps(self, chosen: Flags) -> Floats:
        """What the score would gain if each node were fully in place."""
        return self.tree.subtree_sums((self.tree.is_leaf - self.leaf_levels(chosen)) * self.overall)

    def score(self, chosen: Flags) -> float:
        return min(float(self.leaf_levels(chosen) @ self.overall), 1.0)
