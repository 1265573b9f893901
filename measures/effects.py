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
    FATALITIES = People.FATALITIES
    INJURED = People.INJURED
    AFFECTED = People.AFFECTED
    FREQUENCY = 3
    DAMAGE = 4
    COMPONENT = 5
    MONEY = 6


@dataclass(frozen=True, eq=False)
class Effects:
    """The effects table, a row at a time."""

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
class Reach:
    """A link joins a measure to a line. Each link is made by one or more of its effects."""

    measure: Ints
    line: Ints
    effect: Ints
    link: Ints
    """The link that each entry of `effect` belongs to."""

    def shares(self, remaining: Floats) -> Floats:
        """The share of its line that each link leaves, from the share that each effect leaves."""
        shares = remaining.take(self.effect, axis=-1)
        is_one_each = len(self.effect) == len(self.line)
        return shares if is_one_each else product_by(shares, self.link, len(self.line))


def _runs(effects: Effects, tree: Tree, lines: Lines) -> tuple[Ints, Ints, Ints]:
    """Lines in outline order, and the run of them within each effect's scenarios."""
    order = np.argsort(tree.position[lines.scenario], kind="stable")
    everywhere = effects.scenario == NONE
    first = np.append(tree.position, 0)[effects.scenario]
    subtree = np.append(tree.size, 0)[effects.scenario]
    span = np.where(everywhere, len(tree), np.where(effects.target == Target.FREQUENCY, subtree, 1))
    start, stop = np.searchsorted(tree.position[lines.scenario[order]], [first, first + span])
    return order, start, stop - start


def pair_count(effects: Effects, tree: Tree, lines: Lines) -> int:
    """How many (effect, line) pairs `pairs` would examine, found without making them."""
    return int(_runs(effects, tree, lines)[2].sum())


def pairs(effects: Effects, tree: Tree, lines: Lines) -> tuple[Ints, Ints]:
    """Every (effect, line) in which the effect's target covers the line."""
    order, start, length = _runs(effects, tree, lines)
    effect = np.repeat(np.arange(len(start)), length)
    line = order[np.arange(len(effect)) + np.repeat(start - np.cumsum(length) + length, length)]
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
    """Whether each effect still acts on this part of this scenario, if that lies on a curve."""
    if effects.design_point is None:
        return np.ones(len(effect), dtype=bool)
    curve, rank = (own[scenarios.tree.root[scenario]] for own in scenarios.curve_and_rank)
    last = effects.design_point[effect, curve]
    return (curve == NONE) | (rank < last) | ((rank == last) & (part == Part.COMMONER))


def find_reach(effects: Effects, scenarios: Scenarios, lines: Lines) -> Reach:
    effect, line = pairs(effects, scenarios.tree, lines)
    acts = within_design(effects, scenarios, effect, lines.scenario[line], lines.part[line])
    effect, line = effect[acts], line[acts]
    key = effects.measure[effect] * len(lines) + line
    fixes_amount = effects.final[effect] & lines.is_money[line]
    kept = fixes_amount | (effects.target[effect] == Target.FREQUENCY)
    kept |= ~np.isin(key, key[fixes_amount])
    order = np.flatnonzero(kept)[np.argsort(key[kept], kind="stable")]
    starts = np.diff(key[order], prepend=NONE) != 0
    return Reach(
        measure=effects.measure[effect[order]][starts],
        line=line[order][starts],
        effect=effect[order],
        link=np.cumsum(starts) - 1,
    )


def values_before(effects: Effects, scenarios: Scenarios, lines: Lines, amount: Floats) -> Floats:
    """The stated value that each effect changes: a frequency, a count or an amount of money."""
    effect, line = pairs(effects, scenarios.tree, lines)
    same_unit = lines.is_money[line] == (effects.target[effect] > max(People))
    before = sum_by(amount[line] * same_unit, effect, len(effects.measure))
    likelihood = np.append(scenarios.likelihood, np.nan)[effects.scenario]
    return np.where(effects.target == Target.FREQUENCY, likelihood, before)


def second_final_amounts(effects: Effects, reach: Reach, lines: Lines) -> Ints:
    """The effects that fix a line which an earlier effect of the same measure already fixes."""
    fixing = effects.final[reach.effect] & lines.is_money[reach.line[reach.link]]
    repeated = np.diff(reach.link[fixing], prepend=NONE) == 0
    return np.unique(reach.effect[fixing][repeated])


def highest_branch_sums(
    effects: Effects, remaining: Floats, scenarios: Scenarios
) -> dict[int, float]:
    """The most that a parent's branch probabilities can sum to, where measures raise any."""
    parent = np.append(scenarios.tree.parent, NONE)[effects.scenario]
    on_branch = (effects.target == Target.FREQUENCY) & (parent != NONE)
    highest = {}
    for node in np.unique(parent[on_branch & (remaining > 1)]).tolist():
        branches = scenarios.tree.families[node]
        rows = np.flatnonzero(on_branch & (parent == node))
        measures, place = np.unique(effects.measure[rows], return_inverse=True)
        shares = np.ones((len(measures), len(branches)))
        branch = np.searchsorted(branches, effects.scenario[rows])
        np.multiply.at(shares, (place, branch), remaining[rows])
        shares = shares[(shares > 1).any(axis=1)]
        if len(shares) <= _MOST_MEASURES_TO_ENUMERATE:
            subsets = product([False, True], repeat=len(shares))
            factors = np.array([shares[np.array(s, dtype=bool)].prod(axis=0) for s in subsets])
        else:
            factors = np.maximum(shares, 1).prod(axis=0, keepdims=True)
        highest[node] = float((factors @ scenarios.likelihood[branches]).max())
    return highest
