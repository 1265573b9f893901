"""From the site to damage lines, and to each event tree's table over its physical measures."""

from dataclasses import dataclass, replace
from itertools import compress

import numpy as np

from damage.arrays import NONE, Floats, Ints
from damage.lines import Lines, People
from damage.site import Chosen, Site
from damage.tree import Tree
from forestall.base import limits
from forestall.base.columns import positions
from forestall.study.build import arrays
from forestall.study.checks.findings import Findings
from forestall.study.checks.physics import check_physics
from forestall.study.schema.contents import Contents
from measures.consequences import ConsequenceTable, subsets


@dataclass(frozen=True, eq=False)
class _EventTree:
    """Its scenarios and its physical measures, each with its position in the study."""

    scenarios: dict[str, int]
    measures: dict[str, int]
    sets: list[Chosen]
    """Every subset of the measures."""


@dataclass(frozen=True, eq=False)
class _Worked:
    """One event tree. Each table has a row for each subset of its measures."""

    measures: Ints
    scenarios: Ints
    switched_on: Floats
    people: Floats
    """As (levels of presence, subsets, scenarios, People), with the stated counts."""
    deaths: dict[tuple[int, str], Floats]
    """One person's chance of being there and dying, by scenario and place."""
    losses: dict[tuple[int, str], Floats]
    """By scenario and place."""


@dataclass(frozen=True, eq=False)
class Modelled:
    lines: Lines
    consequences: tuple[ConsequenceTable, ...] = ()
    place: Ints | None = None
    """If the lines count one person's chance of death, where that person is."""


def modelled_lines(
    found: Findings, contents: Contents, site: Site, tree: Tree
) -> tuple[Modelled, Modelled] | None:
    """The lines of damage, and those of individual risk.

    None, with the faults recorded, if some set of measures leaves a hazard impossible.
    """
    people, event_trees = arrays.stated_people(contents.scenarios), _event_trees(contents, site)
    sets = {scenario: one.sets for one in event_trees for scenario in one.scenarios}
    check_physics(found, contents, site, sets)
    if not found.is_sound("hazards", "hazard_inputs", "exposure", "changes"):
        return None
    # Places are full together as far as their shares allow: at each level, all with that or more.
    levels = np.unique(
        [1.0, *(p.presence for p in site.places.values() if p.people and p.presence)]
    )
    chances = np.diff(levels, prepend=0)
    trees = [_work_out(one, site, people, levels) for one in event_trees]
    for worked in trees:
        people[worked.scenarios] = np.tensordot(chances, worked.people, 1).max(axis=0)
    losses = {key: loss for worked in trees for key, loss in worked.losses.items() if loss.any()}
    components = arrays.components_of(contents)
    component = {place.id: components.index(place.component) for place in contents.places}
    lines = arrays.build_lines(contents, people).with_amounts(
        np.array([scenario for scenario, _place in losses], dtype=np.intp),
        np.array([component[place] for _scenario, place in losses], dtype=np.intp),
        np.array([loss.max() for loss in losses.values()]),
    )
    by_line = dict(enumerate(losses.values(), len(lines) - len(losses)))
    tables = tuple(_table(worked, lines, by_line, tree, chances) for worked in trees)
    return Modelled(lines, tables), _individuals(contents, trees, tree)


def _individuals(contents: Contents, trees: list[_Worked], tree: Tree) -> Modelled:
    deaths = {key: chance for worked in trees for key, chance in worked.deaths.items()}
    places, nothing = positions(place.id for place in contents.places), np.full(len(deaths), NONE)
    lines = Lines(
        scenario=np.array([scenario for scenario, _place in deaths], dtype=np.intp),
        component=nothing,
        per=np.full(len(deaths), People.FATALITIES),
        row=nothing,
        multiplier=np.array([chance.max() for chance in deaths.values()]),
        figures=np.zeros(0),
    )
    by_line = dict(enumerate(deaths.values()))
    averaged = (replace(worked, people=worked.people[:1]) for worked in trees)
    tables = tuple(_table(worked, lines, by_line, tree, np.ones(1)) for worked in averaged)
    return Modelled(lines, tables, np.array([places[place] for _s, place in deaths], dtype=np.intp))


def _event_trees(contents: Contents, site: Site) -> list[_EventTree]:
    """Those that carry a hazard."""
    scenarios = positions(scenario.id for scenario in contents.scenarios)
    measures = positions(measure.id for measure in contents.measures)
    roots = {scenario: site.path(scenario)[0] for scenario in scenarios}
    acting: dict[str, set[str]] = {}
    for hazard in site.hazards.values():
        acting.setdefault(roots[hazard.scenario], set()).update(c.measure for c in hazard.changes)
    trees = []
    for root, ids in acting.items():
        limits.PHYSICAL_MEASURES.enforce(len(ids))
        own = {measure: index for measure, index in measures.items() if measure in ids}
        members = {name: index for name, index in scenarios.items() if roots[name] == root}
        sets: list[Chosen] = [set(compress(own, flags)) for flags in subsets(len(own))]
        trees.append(_EventTree(members, own, sets))
    return trees


def _work_out(tree: _EventTree, site: Site, stated_people: Floats, levels: Floats) -> _Worked:
    scenarios, columns = np.array(list(tree.scenarios.values())), positions(tree.scenarios)
    switched_on = np.ones((len(tree.sets), len(scenarios)))
    people = np.tile(stated_people[scenarios], (len(levels), len(tree.sets), 1, 1))
    losses, deaths = {}, {}
    for scenario, column in columns.items():
        for place in site.exposed.get(scenario, {}):
            tolls = np.array(
                [site.consequences_when_full(scenario, place, chosen) for chosen in tree.sets]
            )
            there = site.places[place]
            people[levels <= there.presence, :, column] += tolls[:, : len(People)]
            if there.people and not there.spread_out:
                chance = tolls[:, People.FATALITIES] / there.people
                deaths[tree.scenarios[scenario], place] = there.presence * chance
            losses[tree.scenarios[scenario], place] = tolls[:, -1]
        for row, chosen in enumerate(tree.sets):
            for branch, crossed in site.triggered_branches(scenario, chosen).items():
                switched_on[row, columns[branch]] = crossed
    measures = np.array(list(tree.measures.values()), np.intp)
    return _Worked(measures, scenarios, switched_on, people, deaths, losses)


def _table(
    worked: _Worked, lines: Lines, given: dict[int, Floats], tree: Tree, chances: Floats
) -> ConsequenceTable:
    """`given` holds the sizes of the lines that do not follow a count of people."""
    own = np.flatnonzero(np.isin(lines.scenario, worked.scenarios))
    node = np.searchsorted(worked.scenarios, lines.scenario[own])
    sizes = np.where(lines.per[own] == NONE, 1.0, worked.people[..., node, lines.per[own]])
    for column, line in enumerate(own.tolist()):
        sizes[..., column] = given.get(line, sizes[..., column])
    mean = np.tensordot(chances, sizes, 1)  # (subsets, lines)
    most = np.where(mean.max(axis=0) > 0, mean.max(axis=0), 1)
    parents = tree.parent[worked.scenarios]
    local = Tree(np.where(parents == NONE, NONE, np.searchsorted(worked.scenarios, parents)))
    reached = local.accumulate_from_roots(np.multiply, worked.switched_on)[:, node]
    return ConsequenceTable(
        measures=worked.measures,
        scenarios=worked.scenarios,
        switched_on=worked.switched_on,
        lines=own,
        chances=chances,
        when=sizes / most,
        yearly=mean / most * reached,
    )
