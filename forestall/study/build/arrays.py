"""From checked records to the arrays that calculation takes."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from damage.arrays import NONE, Floats, Ints
from damage.lines import Estimate, Lines, expand
from damage.scenarios import Scenarios
from damage.tree import Tree
from forestall.base import limits
from forestall.base.columns import EVERY, positions
from forestall.study.schema.contents import Contents
from forestall.study.schema.core import (
    COMPONENTS,
    NOT_KNOWN,
    PEOPLE,
    TARGETS,
    Effect,
    Scenario,
)
from measures.effects import Effects, Target
from measures.finance import Finance


def figures(cells: Iterable[float | str | None], blank: float = 0.0) -> Floats:
    """A word in place of a figure counts as a blank."""
    return np.array([blank if c is None or isinstance(c, str) else c for c in cells], dtype=float)


def indices(references: Iterable[str | None], index: Mapping[str, int]) -> Ints:
    """Each reference as a position; NONE for a blank or `*`."""
    return np.array([index.get(name or EVERY, NONE) for name in references], dtype=np.intp)


def components_of(contents: Contents) -> list[str]:
    """The built-in components in the method's order, then the user's own."""
    used = {line.component for line in contents.damage}
    used |= {place.component for place in contents.places}
    return [*COMPONENTS, *sorted(used - {*COMPONENTS})]


def build_scenarios(scenarios: Sequence[Scenario]) -> Scenarios:
    stated = [s.stated_frequency if s.probability is None else s.probability for s in scenarios]
    likelihood = np.array(stated, float)
    curves: dict[str, list[int]] = {}
    for index in np.argsort(-likelihood).tolist():
        if curve := scenarios[index].curve:
            curves.setdefault(curve, []).append(index)
    tree = Tree(indices((s.parent for s in scenarios), positions(s.id for s in scenarios)))
    yearly = tuple(index for index, scenario in enumerate(scenarios) if scenario.is_yearly)
    return Scenarios(tree, likelihood, tuple(map(np.array, curves.values())), yearly)


def stated_people(scenarios: Sequence[Scenario]) -> Floats:
    """As (scenarios, People)."""
    return np.column_stack([figures(getattr(s, count) for s in scenarios) for count in PEOPLE])


def build_lines(contents: Contents, people: Floats) -> Lines:
    lines, scenarios = contents.damage, contents.scenarios
    quantity = figures((line.quantity for line in lines), blank=1.0)
    share = figures((line.share for line in lines), blank=1.0)
    estimate = Estimate(
        scenario=indices((line.scenario for line in lines), positions(s.id for s in scenarios)),
        component=indices((line.component for line in lines), positions(components_of(contents))),
        per=indices((line.per for line in lines), positions(PEOPLE)),
        figure=figures(line.amount for line in lines) + figures(line.unit_cost for line in lines),
        multiplier=quantity * share,
    )
    limits.LINES.enforce(int((estimate.scenario == NONE).sum()) * len(scenarios))
    return expand(estimate, people)


def build_effects(contents: Contents, effects: Sequence[Effect]) -> Effects:
    measures = positions(measure.id for measure in contents.measures)
    scenarios = positions(scenario.id for scenario in contents.scenarios)
    targets = [effect.target for effect in effects]
    target = indices(targets, {name: int(Target[name.upper()]) for name in TARGETS})
    return Effects(
        measure=indices((effect.measure for effect in effects), measures),
        scenario=indices((effect.scenario for effect in effects), scenarios),
        target=np.where(target == NONE, Target.COMPONENT, target),
        component=indices(targets, positions(components_of(contents))),
        absolute=np.array([effect.after is not None for effect in effects], dtype=bool),
        unknown=np.array([effect.reduction == NOT_KNOWN for effect in effects], dtype=bool),
    )


def build_finance(contents: Contents) -> Finance:
    settings = contents.settings
    bands = tuple(
        sorted((contents.plan_year(band.from_year), band.rate) for band in contents.discount)
    )
    if not bands:
        assert settings.discount_rate is not None, "the checks ask for a rate or a schedule"
        bands = ((1, settings.discount_rate),)
    return Finance(
        years=settings.years,
        schedule=bands,
        timing=settings.timing,
        damage_growth=settings.damage_growth,
        cost_growth=settings.cost_growth,
        residual_value=settings.residual_value,
    )
