"""How often each scenario counts: frequencies, exceedance curves and event trees."""

from dataclasses import dataclass

import numpy as np

from damage.arrays import NONE, Floats, Ints
from damage.tree import Tree


def curve_weights(exceedance: Floats) -> Floats:
    """The yearly weight of each point of an exceedance curve, by the trapezium rule.

    `exceedance` is (..., points): how often a year each point's loss is reached or passed, from the
    most frequent, p(1), to the rarest, p(k). The weights have the same shape and unit, and the sum
    of weight x loss is the expected annual loss:

        first point    (p(1) - p(2)) / 2
        point i        (p(i-1) - p(i+1)) / 2
        last point     (p(k-1) - p(k)) / 2 + p(k), as its loss also stands for all rarer events

    >>> curve_weights(np.array([0.1, 0.02, 0.01])).round(6).tolist()
    [0.04, 0.045, 0.015]
    """
    half_steps = -np.diff(exceedance) / 2
    weights = np.zeros_like(exceedance)
    weights[..., :-1] += half_steps
    weights[..., 1:] += half_steps
    weights[..., -1] += exceedance[..., -1]
    return weights


@dataclass(frozen=True, eq=False)
class Scenarios:
    """A study's event trees and exceedance curves. A scenario goes by its index in `tree`.

    `likelihood` is (..., scenarios), with any batch axes first.
    """

    tree: Tree
    likelihood: Floats
    """Events a year (NaN if not stated), or for a branch its share of the parent's events."""
    curves: tuple[Ints, ...] = ()
    """The points of each exceedance curve, from the most frequent to the rarest."""
    yearly: tuple[int, ...] = ()
    """The scenarios of which only the yearly loss is known. Each counts once a year."""

    def __len__(self) -> int:
        return len(self.tree)

    @property
    def has_frequencies(self) -> bool:
        """Whether every scenario states its frequency or, for a branch, its probability."""
        return not np.isnan(self.likelihood).any()

    @property
    def has_events(self) -> bool:
        """Whether the frequency and the size of every single event are known."""
        return self.has_frequencies and not self.yearly

    def weights(self, period: int | None = None) -> Floats:
        """Events a year of each scenario, as (..., scenarios), for expected values.

        A top-level scenario has its frequency, a point of a curve its `curve_weights`, and a branch
        its parent's weight times its probability.

        With `period`, in years, each top-level scenario happens once in that time, and so does each
        curve as a whole. A `yearly` scenario still counts once a year.
        """
        node_factor = self.likelihood.copy()
        if period:
            node_factor[..., self.tree.parent == NONE] = 1 / period
            node_factor[..., list(self.yearly)] = 1
        for points in self.curves:
            exceedance = self.likelihood[..., points]
            # A draw may put the points in another order.
            frequent_first = np.argsort(-exceedance, axis=-1, kind="stable")
            sorted_weights = curve_weights(np.take_along_axis(exceedance, frequent_first, -1))
            stated_order = np.argsort(frequent_first, axis=-1)
            weights = np.take_along_axis(sorted_weights, stated_order, -1)
            if period:
                weights /= period * weights.sum(axis=-1, keepdims=True)
            node_factor[..., points] = weights
        return self.tree.accumulate_from_roots(np.multiply, node_factor)

    @property
    def curve_and_rank(self) -> tuple[Ints, Ints]:
        """Each scenario's index in `curves`, and its rank there, from 0 for the most frequent.

        Both are (scenarios,), and NONE for a scenario that is not itself a point of a curve.
        """
        curve, rank = np.full((2, len(self)), NONE)
        for number, points in enumerate(self.curves):
            curve[points], rank[points] = number, np.arange(len(points))
        return curve, rank

    @property
    def commoner_share(self) -> Floats:
        """For a point on a curve, the share of its weight that is (p(i-1) - p(i)) / 2.

        That part stands for events up to the point's own size, and the rest for larger ones. The
        result is (..., scenarios). It is 0 for a curve's first point and off any curve, and a
        branch takes the share of its root.
        """
        share = np.zeros_like(self.likelihood)
        for points in self.curves:
            exceedance = np.minimum.accumulate(self.likelihood[..., points], axis=-1)
            commoner_weight = -np.diff(exceedance) / 2
            weights = curve_weights(exceedance)[..., 1:]
            share[..., points[1:]] = commoner_weight / np.where(weights > 0, weights, 1)
        return share[..., self.tree.root]

    def subset(self, nodes: Ints) -> "Scenarios":
        """The scenarios at the indices `nodes`, numbered anew from 0.

        `nodes` must rise, and hold only whole trees and whole curves. `likelihood` must have no
        batch axes, and the `yearly` marks are not carried over.
        """
        parent = self.tree.parent[nodes]
        tree = Tree(np.where(parent == NONE, NONE, np.searchsorted(nodes, parent)))
        curves = (np.searchsorted(nodes, points) for points in self.curves if points[0] in nodes)
        return Scenarios(tree, self.likelihood[nodes], tuple(curves))
