"""A forest given by each node's parent: event trees and the protection hierarchy."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from damage.arrays import NONE, Flags, Floats, Ints


@dataclass(frozen=True, eq=False)
class Tree:
    """`parent[i]` is the index of node i's parent, or NONE. It must hold no cycle."""

    parent: Ints

    def __len__(self) -> int:
        return len(self.parent)

    @cached_property
    def levels(self) -> list[Ints]:
        """The indices of the nodes at each depth, roots first."""
        levels = [np.flatnonzero(self.parent == NONE)]
        while len(children := np.flatnonzero(np.isin(self.parent, levels[-1]))):
            levels.append(children)
        return levels

    @cached_property
    def is_leaf(self) -> Flags:
        """Whether each node has no children, as (nodes,)."""
        return ~np.isin(np.arange(len(self)), self.parent)

    def accumulate_from_roots(self, operation: np.ufunc, values: Floats) -> Floats:
        """Accumulate values from the roots down: each node's, combined with all its ancestors'.

        `values` and the result are (..., nodes). With `np.multiply`, the frequencies of the roots
        and the conditional probabilities of the branches give every node's frequency.
        """
        result = np.array(values, dtype=float)
        for level in self.levels[1:]:
            result[..., level] = operation(result[..., level], result[..., self.parent[level]])
        return result

    def subtree_sums(self, values: Floats) -> Floats:
        """Subtree sums: each node's value plus those of all its descendants.

        `values` and the result are (nodes,), with no batch axes.
        """
        result = np.array(values, dtype=float)
        for level in reversed(self.levels[1:]):
            np.add.at(result, self.parent[level], result[level])
        return result

    @cached_property
    def depth(self) -> Ints:
        """The number of each node's ancestors, as (nodes,): 0 for a root."""
        return self.accumulate_from_roots(np.add, np.ones(len(self))).astype(np.intp) - 1

    @cached_property
    def root(self) -> Ints:
        """The index of the root that each node descends from, as (nodes,). A root gives itself."""
        index_if_root = np.where(self.parent == NONE, np.arange(len(self)), 0)
        return self.accumulate_from_roots(np.add, index_if_root.astype(float)).astype(np.intp)

    @cached_property
    def size(self) -> Ints:
        """The number of nodes in each node's subtree, itself included, as (nodes,)."""
        return self.subtree_sums(np.ones(len(self))).astype(np.intp)

    @cached_property
    def position(self) -> Ints:
        """Each node's rank in depth-first pre-order, in which a subtree is one unbroken run."""
        position = np.zeros(len(self), dtype=np.intp)
        next_free = {NONE: 0}
        for node in np.concatenate(self.levels).tolist():
            parent = int(self.parent[node])
            position[node] = next_free[parent]
            next_free[parent] += int(self.size[node])
            next_free[node] = int(position[node]) + 1
        return position

    @property
    def outline(self) -> list[int]:
        """The nodes in depth-first pre-order: each parent, then its subtrees by rising index."""
        return [int(node) for node in np.argsort(self.position)]

    @cached_property
    def families(self) -> dict[int, Ints]:
        """The indices of each parent's children. The roots stand under NONE; leaves have no key."""
        children: dict[int, list[int]] = {}
        for node, parent in enumerate(self.parent.tolist()):
            children.setdefault(parent, []).append(node)
        return {parent: np.array(nodes) for parent, nodes in children.items()}
