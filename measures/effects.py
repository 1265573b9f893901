"""Which lines each effect reaches, and what share of them it leaves."""

from dataclasses import dataclass
from enum import IntEnum
from itertools import product

import numpy as np

from damage.arrays import NONE, Flags, Floats, Ints, product_by, sum_by
from damage.lines import Lines, Part, People
from damage.scenarios import Scenarios
from damage.tree import Tree

_MOST_MEASURES_TO_ENUMERATE = 12


class Target(IntEnum):
    """What an effect changes: a count of people, the frequency, or some of the damage.

    DAMAGE is all money and all people, MONEY is all money, and COMPONENT is one component's money.
    A count of people takes with it the money that is priced per those people.
    """

    FATALITIES = People.FATALITIES
    INJURED = People.INJURED
    AFFECTED = People.AFFECTED
    FREQUENCY = 3
    DAMAGE = 4
    COMPONENT = 5
    MONEY = 6


@dataclass(frozen=True, eq=False)
class Effects:
    """The effects table. Each array is (effects,), and indices point into the other tables."""

    measure: Ints
    scenario: Ints
    """NONE for every scenario."""
    target: Ints
    component: Ints
    absolute: Flags
    """Stated as the value after the measure, not as a reduction."""
    unknown: Flags
    """Its reduction is not known, and counts as none."""
    design_point: Ints | None = None
    """As (effects, curves): the rank of the last point that it reaches on each. None: all."""

    @property
    def final(self) -> Flags:
        """An amount of money stated as `after`: the measure's other rows leave its lines alone."""
        return self.absolute & np.isin(self.target, [Target.DAMAGE, Target.COMPONENT, Target.MONEY])


@dataclass(frozen=True, eq=False)
class EffectLinks:
    """The sparse map from measures to the lines that they change.

    A link joins a measure to a line, and is made by one or more of the measure's effects. `measure`
    and `line` are (links,), sorted by measure and then by line. `effect` and `link` are (entries,),
    with an entry for each effect in each link.
    """

    measure: Ints
    line: Ints
    effect: Ints
    link: Ints
    """The link that each entry of `effect` belongs to."""

    def shares(self, remaining: Floats) -> Floats:
        """The share of its line that each link leaves: the product of its effects' shares.

        `remaining` is (..., effects), and the result is (..., links).
        """
        shares = remaining.take(self.effect, axis=-1)
        is_one_each = len(self.effect) == len(self.line)
        return shares if is_one_each else product_by(shares, self.link, len(self.line))


def _line_runs(effects: Effects, tree: Tree, lines: Lines) -> tuple[Ints, Ints, Ints]:
    """The lines in the tree's outline order, and the start and length of each effect's run of them.

    An effect on a frequency runs over its scenario's whole subtree; any other, over the scenario.
    """
    order = np.argsort(tree.position[lines.scenario], kind="stable")
    first = np.append(tree.position, 0)[effects.scenario]
    subtree_size = np.append(tree.size, 0)[effects.scenario]
    span = np.where(effects.target == Target.FREQUENCY, subtree_size, 1)
    span = np.where(effects.scenario == NONE, len(tree), span)
    start, stop = np.searchsorted(tree.position[lines.scenario[order]], [first, first + span])
    return order, start, stop - start


def pair_count(effects: Effects, tree: Tree, lines: Lines) -> int:
    """How many (effect, line) pairs `pairs` would examine, found without making them."""
    return int(_line_runs(effects, tree, lines)[2].sum())


def pairs(effects: Effects, tree: Tree, lines: Lines) -> tuple[Ints, Ints]:
    """Every effect and line, each as (pairs,), where the effect's target covers the line."""
    order, start, length = _line_runs(effects, tree, lines)
    effect = np.repeat(np.arange(len(start)), length)
    first_pair = np.cumsum(length) - length
    line = order[np.arange(len(effect)) + np.repeat(start - first_pair, length)]
    target = effects.target[effect]
    covered = (
        (target == Target.FREQUENCY)
        | (target == Target.DAMAGE)
        | ((target == Target.MONEY) & lines.is_money[line])
        | (target == lines.per[line])
        | ((target == Target.COMPONENT) & (effects.component[effect] == lines.component[line]))
    )
    return effect[covered], line[covered]


def within_design(
    effects: Effects, scenarios: Scenarios, effect: Ints, scenario: Ints, part: Ints
) -> Flags:
    """Whether each part of a scenario lies within the design basis of the matching effect.

    `effect`, `scenario`, `part` and the result have one shape. On a curve, an effect acts on the
    points before its design point, and on that point's commoner part. Elsewhere it always acts.
    """
    if effects.design_point is None:
        return np.ones(len(effect), dtype=bool)
    root = scenarios.tree.root[scenario]
    curve, rank = (by_scenario[root] for by_scenario in scenarios.curve_and_rank)
    design_rank = effects.design_point[effect, curve]
    at_design_point = (rank == design_rank) & (part == Part.COMMONER)
    return (curve == NONE) | (rank < design_rank) | at_design_point


def find_reach(effects: Effects, scenarios: Scenarios, lines: Lines) -> EffectLinks:
    """Link each measure to the lines that its effects cover within their design basis.

    Where an effect fixes a line's money (`Effects.final`), the same measure's other effects on that
    amount are dropped. Its effects on the frequency still count.
    """
    effect, line = pairs(effects, scenarios.tree, lines)
    acts = within_design(effects, scenarios, effect, lines.scenario[line], lines.part[line])
    effect, line = effect[acts], line[acts]
    link_key = effects.measure[effect] * len(lines) + line
    fixes_amount = effects.final[effect] & lines.is_money[line]
    is_kept = fixes_amount | (effects.target[effect] == Target.FREQUENCY)
    is_kept |= ~np.isin(link_key, link_key[fixes_amount])
    order = np.flatnonzero(is_kept)[np.argsort(link_key[is_kept], kind="stable")]
    starts_link = np.diff(link_key[order], prepend=NONE) != 0
    return EffectLinks(
        measure=effects.measure[effect[order]][starts_link],
        line=line[order][starts_link],
        effect=effect[order],
        link=np.cumsum(starts_link) - 1,
    )


def values_before(effects: Effects, scenarios: Scenarios, lines: Lines, amount: Floats) -> Floats:
    """As (effects,): the stated value that each changes: a likelihood, a count or a sum of money.

    `amount` is (lines,), for one event. An effect on the frequency of every scenario gives NaN.
    """
    effect, line = pairs(effects, scenarios.tree, lines)
    targets_money = effects.target[effect] > max(People)
    same_unit = lines.is_money[line] == targets_money
    before = sum_by(amount[line] * same_unit, effect, len(effects.measure))
    likelihood = np.append(scenarios.likelihood, np.nan)[effects.scenario]
    return np.where(effects.target == Target.FREQUENCY, likelihood, before)


def second_final_amounts(effects: Effects, reach: EffectLinks, lines: Lines) -> Ints:
    """The effects that fix a line which an earlier effect of the same measure already fixes."""
    fixing = effects.final[reach.effect] & lines.is_money[reach.line[reach.link]]
    repeated = np.diff(reach.link[fixing], prepend=NONE) == 0
    return np.unique(reach.effect[fixing][repeated])


def highest_branch_sums(
    effects: Effects, remaining: Floats, scenarios: Scenarios
) -> dict[int, float]:
    """For each parent whose branches a measure makes likelier, the most that they can sum to.

    `remaining` is (effects,). Every subset of the measures that raise a branch is tried. If they
    are too many, the figure is an upper bound, which counts all their rises and none of their
    falls.
    """
    parent = np.append(scenarios.tree.parent, NONE)[effects.scenario]
    on_branch = (effects.target == Target.FREQUENCY) & (parent != NONE)
    highest = {}
    for node in np.unique(parent[on_branch & (remaining > 1)]).tolist():
        branches = scenarios.tree.families[node]
        rows = np.flatnonzero(on_branch & (parent == node))
        measures, measure_of_row = np.unique(effects.measure[rows], return_inverse=True)
        shares = np.ones((len(measures), len(branches)))
        branch = np.searchsorted(branches, effects.scenario[rows])
        np.multiply.at(shares, (measure_of_row, branch), remaining[rows])
        shares = shares[(shares > 1).any(axis=1)]
        if len(shares) <= _MOST_MEASURES_TO_ENUMERATE:
            subsets = product([False, True], repeat=len(shares))
            factors = np.array(
                [shares[np.array(subset, dtype=bool)].prod(axis=0) for subset in subsets]
            )
        else:
            factors = np.maximum(shares, 1).prod(axis=0, keepdims=True)
        highest[node] = float((factors @ scenarios.likelihood[branches]).max())
    return highest
