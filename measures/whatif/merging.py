"""Lines that the same effects reach can be evaluated as one, which makes draws far cheaper."""

from collections.abc import Callable

import numpy as np

from damage.arrays import NONE, sum_by
from damage.lines import Lines
from damage.scenarios import Scenarios
from damage.tree import Tree
from measures.effects import EffectLinks
from measures.model import Model


def merger(model: Model) -> Callable[[Model], Model]:
    """A function from any draw of this model to a smaller one with the same NPUs.

    The smaller model has one scenario, once a year, and a line for each group of lines that the
    same effects reach, whose amount is the group's stake in money. It counts no people. The
    function changes nothing if the model has hazard tables, or if merging would not halve its
    links.
    """
    reach = model.losses.reach
    # Random 64-bit hashes add up to the same sum only for the same set of effects.
    effect_hashes = np.random.default_rng(0).integers(
        2**64, size=len(model.losses.remaining), dtype=np.uint64
    )
    line_hashes = np.zeros(len(model.losses.lines), np.uint64)
    np.add.at(line_hashes, reach.line[reach.link], effect_hashes[reach.effect])
    _hashes, first_line, group = np.unique(line_hashes, return_index=True, return_inverse=True)
    # The links of a group's first line stand for the whole group.
    is_kept_link = first_line[group[reach.line]] == reach.line
    if model.losses.consequences or 2 * is_kept_link.sum() > len(is_kept_link):
        return lambda drawn: drawn
    is_kept_entry, new_link = is_kept_link[reach.link], np.cumsum(is_kept_link) - 1
    merged = EffectLinks(
        measure=reach.measure[is_kept_link],
        line=group[reach.line[is_kept_link]],
        effect=reach.effect[is_kept_entry],
        link=new_link[reach.link[is_kept_entry]],
    )
    count = len(first_line)
    once_a_year, zeros = Scenarios(Tree(np.array([NONE])), np.ones(1)), np.zeros(count, np.intp)

    def merge(drawn: Model) -> Model:
        lines = Lines(
            scenario=zeros,
            component=zeros,
            per=zeros + NONE,
            row=np.arange(count),
            multiplier=np.ones(count),
            figures=sum_by(drawn.losses.money_stakes, group, count),
        )
        return drawn.with_losses(scenarios=once_a_year, lines=lines, reach=merged, period=None)

    return merge
