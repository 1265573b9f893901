"""Every way in which an accident can end, with how often it does and what it brings.

An expected value may average a chance away. A curve may not: a measure that fails, a place that
is full, and a flood that tops a wall each make outcomes of their own.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from damage.arrays import NONE, Flags, Floats, Ints, product_by, sum_by
from damage.lines import Part, People
from damage.outcomes import ending_share, outcome_frequencies
from measures.consequences import subsets
from measures.effects import Target, within_design
from measures.losses import Losses
from measures.plan import Bought

MOST_ENUMERATED = 10
"""Measures that may fail on one tree. Past that, the least important ones are sampled."""
_SAMPLES_PER_STATE = 4


@dataclass(frozen=True, eq=False)
class Outcomes:
    """Paths through the event trees, along the last axis. Consequences add up along a path."""

    scenario: Ints
    """As (outcomes,): where each path ends."""
    frequency: Floats
    """Events a year, for F/N and F/G: the points of a curve keep their stated frequencies."""
    weight: Floats
    """Events a year, for expected values: the points of a curve have weights of integration."""
    fatalities: Floats
    """Deaths in one such event."""
    damage: Floats
    """Money lost in one such event."""

    @classmethod
    def joined(cls, parts: list["Outcomes"]) -> "Outcomes":
        """All the parts' outcomes, end to end along the last axis."""
        names = cls.__dataclass_fields__
        return cls(*(np.concatenate([getattr(p, name) for p in parts], axis=-1) for name in names))

    def mixed(self, chances: Floats) -> "Outcomes":
        """Flatten (states, outcomes) to one list, given each state's chance as (states,)."""
        return Outcomes(
            np.tile(self.scenario, len(chances)),
            (chances[:, None] * self.frequency).ravel(),
            (chances[:, None] * self.weight).ravel(),
            self.fatalities.ravel(),
            self.damage.ravel(),
        )

    @property
    def fn_pairs(self) -> tuple[Floats, Floats]:
        """Yearly frequency and deaths for an F/N curve, which starts at one death.

        An outcome with n < 1 deaths counts as one death, n times as often, which keeps the PLL.
        """
        return self.frequency * np.minimum(self.fatalities, 1), np.maximum(self.fatalities, 1)


def tree_of_scenario(losses: Losses) -> Ints:
    """As (scenarios,): a number shared by the scenarios of one event tree, or of one curve's trees.

    It is the position of the tree's root, or of the curve's first point.
    """
    group = np.arange(len(losses.scenarios))
    for points in losses.scenarios.curves:
        group[points] = points[0]
    return group[losses.scenarios.tree.root]


def acting_measures(losses: Losses, lines: Flags) -> dict[int, set[int]]:
    """For each tree, the measures that change its frequencies, its physics or any flagged line.

    `lines` is (lines,), and the keys are those of `tree_of_scenario`.
    """
    tree_of, effects, reach = tree_of_scenario(losses), losses.effects, losses.reach
    acting: dict[int, set[int]] = defaultdict(set)
    is_flagged_link = lines[reach.line]
    link_trees = tree_of[losses.lines.scenario[reach.line[is_flagged_link]]]
    pairs = np.column_stack([link_trees, reach.measure[is_flagged_link]])
    for tree, measure in np.unique(pairs, axis=0).tolist():
        acting[tree].add(measure)
    for table in losses.consequences:
        acting[int(tree_of[table.scenarios[0]])].update(table.measures.tolist())
    # On a curve, one point's frequency moves the others' outcomes too.
    on_frequency = (effects.target == Target.FREQUENCY) & (effects.scenario != NONE)
    for scenario, measure in zip(
        effects.scenario[on_frequency], effects.measure[on_frequency], strict=True
    ):
        acting[int(tree_of[scenario])].add(int(measure))
    return acting


def outcomes(losses: Losses, bought: Bought) -> Outcomes:
    """Every outcome, as (outcomes,), with these measures in place and at the stated frequencies.

    Each path appears once for each state, working or failed, of the unreliable measures on its
    tree. Trees on which the same measures may fail are evaluated together.
    """
    serving, tree_of = losses.calendar.in_service(bought), tree_of_scenario(losses)
    may_fail = serving & (losses.reliability < 1)
    acting = acting_measures(losses, np.ones(len(losses.lines), bool)) if may_fail.any() else {}
    trees_by_unreliable = defaultdict(list)
    for tree in np.unique(tree_of).tolist():
        unreliable = tuple(sorted(m for m in acting.get(tree, ()) if may_fail[m]))
        trees_by_unreliable[unreliable].append(tree)
    groups = [Outcomes(np.zeros(0, np.intp), *np.zeros((4, 0)))]
    for unreliable, trees in trees_by_unreliable.items():
        works, chances = _failure_states(losses, serving, np.array(unreliable, np.intp))
        nodes = np.flatnonzero(np.isin(tree_of, trees))
        groups.append(outcomes_when(losses, nodes, works).mixed(chances))
    return Outcomes.joined(groups)


def _failure_states(losses: Losses, serving: Flags, unreliable: Ints) -> tuple[Flags, Floats]:
    """Which measures work, as (states, measures), and each state's chance, as (states,).

    The `unreliable` measures fail independently. Those with the strongest effects are enumerated,
    and any beyond `MOST_ENUMERATED` are sampled, with a fixed seed.
    """
    least_remaining = np.ones(losses.calendar.count)
    np.minimum.at(least_remaining, losses.effects.measure, losses.remaining)
    least_remaining[losses.physical] = 0
    unreliable = unreliable[np.argsort(least_remaining[unreliable], kind="stable")]
    enumerated, sampled = unreliable[:MOST_ENUMERATED], unreliable[MOST_ENUMERATED:]
    repeats = _SAMPLES_PER_STATE if len(sampled) else 1
    enumerated_works = np.repeat(subsets(len(enumerated)), repeats, axis=0)
    works = np.tile(serving, (len(enumerated_works), 1))
    works[:, enumerated] = enumerated_works
    draws = np.random.default_rng(0).random((len(works), len(sampled)))
    works[:, sampled] = draws < losses.reliability[sampled]
    reliability = losses.reliability[enumerated]
    return works, np.where(enumerated_works, reliability, 1 - reliability).prod(axis=1) / repeats


def outcomes_when(losses: Losses, nodes: Ints, works: Flags) -> Outcomes:
    """The outcomes of some trees, as (states, outcomes), when exactly the flagged measures work.

    `nodes` holds the scenarios of whole trees, in rising order. `works` is (states, measures).
    """
    lines = losses.lines
    is_split = (lines.part[np.isin(lines.scenario, nodes)] != Part.WHOLE).any()
    parts = (Part.RARER, Part.COMMONER) if is_split else (Part.RARER,)
    return Outcomes.joined(
        [one for part in parts for one in _outcomes_of_part(losses, nodes, works, part)]
    )


def _outcomes_of_part(losses: Losses, nodes: Ints, works: Flags, part: Part) -> Iterator[Outcomes]:
    """The outcomes of one part of the curves' points, as (states, nodes), by level of presence.

    A scenario that is not split counts with the rarer part.
    """
    lines, scenarios = losses.lines, losses.scenarios.subset(nodes)
    in_part = np.isin(lines.scenario, nodes) & np.isin(lines.part, (Part.WHOLE, part))
    part_lines = np.flatnonzero(in_part)
    node_of_line = np.searchsorted(nodes, lines.scenario[part_lines])
    is_split = lines.part[part_lines] == part
    portion = np.full(len(nodes), float(part is Part.RARER))
    portion[node_of_line[is_split]] = lines.portion[part_lines[is_split]]
    part_of_node = np.full(len(nodes), Part.WHOLE)
    part_of_node[node_of_line[is_split]] = part

    residual_likelihood = _residual_likelihood(losses, nodes, part_of_node, works)
    mitigated = replace(scenarios, likelihood=scenarios.likelihood * residual_likelihood)
    residual_frequency = scenarios.tree.accumulate_from_roots(np.multiply, residual_likelihood)
    weight = scenarios.weights() * residual_frequency * ending_share(mitigated)
    # The outcome of a point on a curve is that its level is passed, so it lies in the rarer part.
    frequency = outcome_frequencies(mitigated) * (part is Part.RARER)
    amounts = lines.whole_amount[part_lines] * _residual_amounts(losses, part_lines, works)
    is_death, is_money = lines.counts(People.FATALITIES)[part_lines], lines.is_money[part_lines]

    def along_paths(line_amounts: Floats, is_counted: Flags) -> Floats:
        by_node = sum_by(line_amounts[:, is_counted], node_of_line[is_counted], len(nodes))
        return scenarios.tree.accumulate_from_roots(np.add, by_node)

    presence_chances = losses.consequences[0].chances if losses.consequences else [1.0]
    for level, chance in enumerate(presence_chances):
        at_level = amounts.copy()
        for table in losses.consequences:
            is_included = np.isin(table.lines, part_lines)
            factors = table.when[level][table.rows(works)][:, is_included]
            at_level[:, np.searchsorted(part_lines, table.lines[is_included])] *= factors
        fatalities, damage = along_paths(at_level, is_death), along_paths(at_level, is_money)
        yield Outcomes(nodes, chance * frequency, chance * portion * weight, fatalities, damage)


def _residual_likelihood(losses: Losses, nodes: Ints, parts: Ints, works: Flags) -> Floats:
    """As (states, nodes): the factor on each one's stated frequency or branch probability."""
    effects, tree = losses.effects, losses.scenarios.tree
    acts = (effects.target == Target.FREQUENCY) & works[:, effects.measure].any(axis=0)
    on_one = np.flatnonzero(acts & np.isin(effects.scenario, nodes))
    # An effect on every scenario acts on the roots, and their branches inherit it.
    on_all = np.flatnonzero(acts & (effects.scenario == NONE))
    roots = np.flatnonzero(tree.parent[nodes] == NONE)
    effect = np.append(on_one, np.repeat(on_all, len(roots)))
    node = np.append(np.searchsorted(nodes, effects.scenario[on_one]), np.tile(roots, len(on_all)))
    applies = within_design(effects, losses.scenarios, effect, nodes[node], parts[node])
    shares = np.where(works[:, effects.measure[effect]] & applies, losses.remaining[effect], 1.0)
    factors = product_by(shares, node, len(nodes))
    for table in (table for table in losses.consequences if table.scenarios[0] in nodes):
        factors[:, np.searchsorted(nodes, table.scenarios)] *= table.switched_on[table.rows(works)]
    return factors


def _residual_amounts(losses: Losses, lines: Ints, works: Flags) -> Floats:
    """As (states, lines): the factor that ordinary effects put on each one's amount per event."""
    reach = losses.reach
    links = np.flatnonzero(np.isin(reach.line, lines) & (works.sum(axis=0) > 0)[reach.measure])
    shares = np.where(works[:, reach.measure[links]], losses.event_shares[links], 1.0)
    return product_by(shares, np.searchsorted(lines, reach.line[links]), len(lines))
