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
_SAMPLES_EACH = 4


@dataclass(frozen=True, eq=False)
class Outcomes:
    """Paths through the event trees, along the last axis. Consequences add up along a path."""

    scenario: Ints
    """Where each path ends."""
    frequency: Floats
    """For curves: the points of an exceedance curve keep their stated frequencies."""
    weight: Floats
    """For expected values."""
    fatalities: Floats
    damage: Floats

    @classmethod
    def joined(cls, parts: list["Outcomes"]) -> "Outcomes":
        names = cls.__dataclass_fields__
        return cls(*(np.concatenate([getattr(p, name) for p in parts], axis=-1) for name in names))

    def mixed(self, chances: Floats) -> "Outcomes":
        """From a row for each state of the measures, and the states' chances, to one list."""
        return Outcomes(
            np.tile(self.scenario, len(chances)),
            (chances[:, None] * self.frequency).ravel(),
            (chances[:, None] * self.weight).ravel(),
            self.fatalities.ravel(),
            self.damage.ravel(),
        )

    @property
    def deadly(self) -> tuple[Floats, Floats]:
        """Frequency and deaths for F/N. It starts at one death: n < 1 is one, n times as often."""
        return self.frequency * np.minimum(self.fatalities, 1), np.maximum(self.fatalities, 1)


def tree_of_each(losses: Losses) -> Ints:
    """A number that the scenarios of one event tree share, and the trees on one curve."""
    group = np.arange(len(losses.scenarios))
    for points in losses.scenarios.curves:
        group[points] = points[0]
    return group[losses.scenarios.tree.root]


def acting_on(losses: Losses, lines: Flags) -> dict[int, set[int]]:
    """For each tree, the measures that change how often it ends where, or any of these lines."""
    tree, effects, reach = tree_of_each(losses), losses.effects, losses.reach
    acting: dict[int, set[int]] = defaultdict(set)
    links = lines[reach.line]
    pairs = np.column_stack([tree[losses.lines.scenario[reach.line[links]]], reach.measure[links]])
    for own, measure in np.unique(pairs, axis=0).tolist():
        acting[own].add(measure)
    for table in losses.consequences:
        acting[int(tree[table.scenarios[0]])].update(table.measures.tolist())
    # On a curve, one point's frequency moves the others' outcomes too.
    on_frequency = (effects.target == Target.FREQUENCY) & (effects.scenario != NONE)
    for scenario, measure in zip(
        effects.scenario[on_frequency], effects.measure[on_frequency], strict=True
    ):
        acting[int(tree[scenario])].add(int(measure))
    return acting


def outcomes(losses: Losses, bought: Bought) -> Outcomes:
    """At the stated frequencies. Trees on which the same measures may fail go together."""
    serving, tree = losses.calendar.in_service(bought), tree_of_each(losses)
    may_fail = serving & (losses.reliability < 1)
    acting = acting_on(losses, np.ones(len(losses.lines), bool)) if may_fail.any() else {}
    alike = defaultdict(list)
    for own in np.unique(tree).tolist():
        alike[tuple(sorted(m for m in acting.get(own, ()) if may_fail[m]))].append(own)
    found = [Outcomes(np.zeros(0, np.intp), *np.zeros((4, 0)))]
    for failing, trees in alike.items():
        works, chances = _states(losses, serving, np.array(failing, np.intp))
        found.append(
            outcomes_when(losses, np.flatnonzero(np.isin(tree, trees)), works).mixed(chances)
        )
    return Outcomes.joined(found)


def _states(losses: Losses, serving: Flags, failing: Ints) -> tuple[Flags, Floats]:
    """Which measures work in each state, and its chance. They fail independently."""
    strongest = np.ones(losses.calendar.count)
    np.minimum.at(strongest, losses.effects.measure, losses.remaining)
    strongest[losses.physical] = 0
    failing = failing[np.argsort(strongest[failing], kind="stable")]
    counted, sampled = failing[:MOST_ENUMERATED], failing[MOST_ENUMERATED:]
    repeats = _SAMPLES_EACH if len(sampled) else 1
    inside = np.repeat(subsets(len(counted)), repeats, axis=0)
    works = np.tile(serving, (len(inside), 1))
    works[:, counted] = inside
    draws = np.random.default_rng(0).random((len(works), len(sampled)))
    works[:, sampled] = draws < losses.reliability[sampled]
    reliability = losses.reliability[counted]
    return works, np.where(inside, reliability, 1 - reliability).prod(axis=1) / repeats


def outcomes_when(losses: Losses, nodes: Ints, works: Flags) -> Outcomes:
    """For some whole trees, as (states, outcomes). `works` is (states, measures)."""
    lines = losses.lines
    is_split = (lines.part[np.isin(lines.scenario, nodes)] != Part.WHOLE).any()
    parts = (Part.RARER, Part.COMMONER) if is_split else (Part.RARER,)
    return Outcomes.joined([one for part in parts for one in _followed(losses, nodes, works, part)])


def _followed(losses: Losses, nodes: Ints, works: Flags, part: Part) -> Iterator[Outcomes]:
    """For each level of presence. A scenario that is not split counts with the rarer part."""
    lines, scenarios = losses.lines, losses.scenarios.subset(nodes)
    own = np.flatnonzero(np.isin(lines.scenario, nodes) & np.isin(lines.part, (Part.WHOLE, part)))
    node = np.searchsorted(nodes, lines.scenario[own])
    portion, parts = np.full(len(nodes), float(part is Part.RARER)), np.full(len(nodes), Part.WHOLE)
    halves = lines.part[own] == part
    portion[node[halves]], parts[node[halves]] = lines.portion[own[halves]], part

    kept = _likelihood_left(losses, nodes, parts, works)
    after = replace(scenarios, likelihood=scenarios.likelihood * kept)
    weight = (
        scenarios.weights()
        * scenarios.tree.accumulate_from_roots(np.multiply, kept)
        * ending_share(after)
    )
    # The outcome of a point on a curve is that its level is passed, so it lies in the rarer part.
    frequency = outcome_frequencies(after) * (part is Part.RARER)
    amounts = lines.whole_amount[own] * _amounts_left(losses, own, works)
    is_death, is_money = lines.counts(People.FATALITIES)[own], lines.is_money[own]
    for level, chance in enumerate(
        losses.consequences[0].chances if losses.consequences else [1.0]
    ):
        present = amounts.copy()
        for table in losses.consequences:
            inside = np.isin(table.lines, own)
            factors = table.when[level][table.rows(works)][:, inside]
            present[:, np.searchsorted(own, table.lines[inside])] *= factors
        dead, lost = (
            scenarios.tree.accumulate_from_roots(
                np.add, sum_by(present[:, which], node[which], len(nodes))
            )
            for which in (is_death, is_money)
        )
        yield Outcomes(nodes, chance * frequency, chance * portion * weight, dead, lost)


def _likelihood_left(losses: Losses, nodes: Ints, parts: Ints, works: Flags) -> Floats:
    """As (states, nodes): the share of each one's own frequency or probability."""
    effects, tree = losses.effects, losses.scenarios.tree
    acts = (effects.target == Target.FREQUENCY) & works[:, effects.measure].any(axis=0)
    named = np.flatnonzero(acts & np.isin(effects.scenario, nodes))
    everywhere, top = (
        np.flatnonzero(acts & (effects.scenario == NONE)),
        np.flatnonzero(tree.parent[nodes] == NONE),
    )
    effect = np.append(named, np.repeat(everywhere, len(top)))
    node = np.append(np.searchsorted(nodes, effects.scenario[named]), np.tile(top, len(everywhere)))
    applies = within_design(effects, losses.scenarios, effect, nodes[node], parts[node])
    shares = np.where(works[:, effects.measure[effect]] & applies, losses.remaining[effect], 1.0)
    kept = product_by(shares, node, len(nodes))
    for table in (table for table in losses.consequences if table.scenarios[0] in nodes):
        kept[:, np.searchsorted(nodes, table.scenarios)] *= table.switched_on[table.rows(works)]
    return kept


def _amounts_left(losses: Losses, lines: Ints, works: Flags) -> Floats:
    """As (states, lines): the share of each that one event brings."""
    reach = losses.reach
    links = np.flatnonzero(np.isin(reach.line, lines) & (works.sum(axis=0) > 0)[reach.measure])
    shares = np.where(works[:, reach.measure[links]], losses.event_shares[links], 1.0)
    return product_by(shares, np.searchsorted(lines, reach.line[links]), len(lines))
