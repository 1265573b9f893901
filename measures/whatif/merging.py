"""Lines that the same effects reach can be evaluated as one, which makes draws far cheaper."""

from collections.abc import Callable

import numpy as np

from damage.arrays import NONE, sum_by
from damage.lines import Lines
from damage.scenarios import Scenarios
from damage.tree import Tree
from measures.effects import Reach
from measures.model import Model


def merger(model: Model) -> Callable[[Model], Model]:
    """A function from any draw of this model to a smaller one with the same NPUs."""
    reach = model.losses.reach
    # Random 64-bit marks add up to the same sum only for the same set of effects.
    marks = np.random.default_rng(0).integers(
        2**64, size=len(model.losses.remaining), dtype=np.uint64
    )
    signature = np.zeros(len(model.losses.lines), np.uint64)
    np.add.at(signature, reach.line[reach.link], marks[reach.effect])
    _signatures, first, group = np.unique(signature, return_index=True, return_inverse=True)
    is_kept = first[group[reach.line]] == reach.line
    if model.losses.consequences or 2 * is_kept.sum() > len(is_kept):
        return lambda drawn: drawn
    entries, count = is_kept[reach.link], len(first)
    merged = Reach(
        measure=reach.measure[is_kept],
        line=group[reach.line[is_kept]],
        effect=reach.effect[entries],
        link=(np.cumsum(is_kept) - 1)[reach.link[entries]],
    )
    once_a_year, zeros = Scenarios(Tree(np.array([NONE])), np.ones(1)), np.zeros(count, np.intp)

    def merge(drawn: Model) -> Model:
        stakes = sum_by(drawn.losses.money_stakes, group, count)
        lines = Lines(zeros, zeros, zeros + NONE, np.arange(count), np.ones(count), stakes)
        return drawn.with_losses(scenarios=once_a_year, lines=lines, reach=merged, period=None)

    return merge
