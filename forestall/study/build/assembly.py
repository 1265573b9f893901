"""Assemble the model, with the checks that need its arrays."""

import math
from dataclasses import replace

import numpy as np

from damage.arrays import NONE, Flags, Floats
from damage.scenarios import Scenarios
from damage.site import Site
from forestall.base import formats, limits
from forestall.base.columns import name_of
from forestall.base.i18n import _
from forestall.base.problems import quoted
from forestall.study.build import arrays
from forestall.study.build.design_levels import design_points
from forestall.study.build.modelled import Modelled, modelled_lines
from forestall.study.build.protection import build_protection
from forestall.study.build.rules import build_rules
from forestall.study.build.timing import build_calendar, build_costs
from forestall.study.checks.consistency import ROUNDING
from forestall.study.checks.findings import Findings
from forestall.study.schema.contents import Contents
from forestall.study.schema.core import Effect
from measures import effects as reaching
from measures.consequences import ConsequenceTable, line_factors
from measures.effects import EffectLinks, Effects, Target
from measures.finance import Finance
from measures.losses import Individuals, Losses
from measures.model import Model


def is_computable(finance: Finance) -> bool:
    """Whether compounding over the period stays well within what a float can hold."""
    growth = np.log1p([finance.damage_growth, finance.cost_growth]) * finance.years
    return bool(np.abs(np.log1p(finance.rates)).sum() + np.abs(growth).max() < 500)


def assemble(found: Findings, contents: Contents, site: Site | None) -> Model | None:
    """The model, or None if the study has a fault. Effects are checked whenever they can be."""
    if not found.is_sound("scenarios", "damage") or (contents.hazards and not site):
        return None
    tables = found.tables
    sound = {index: contents.effects[index] for index, _row in found.sound("effects")}
    scenarios = arrays.build_scenarios(contents.scenarios)
    stated = Modelled(arrays.build_lines(contents, arrays.stated_people(contents.scenarios)))
    built = modelled_lines(found, contents, site, scenarios.tree) if site else (stated, None)
    if built is None:
        return None
    effects = arrays.build_effects(contents, list(sound.values()))
    design_point, in_two_parts = design_points(found, contents, scenarios, effects)
    effects = replace(effects, design_point=design_point)
    damage, individual = (one and _split(one, in_two_parts, scenarios) for one in built)
    assert damage is not None
    lines, nothing = damage.lines, np.zeros(len(contents.measures), dtype=bool)
    amounts = lines.amount * line_factors(damage.consequences, nothing, len(lines), per_event=True)
    limits.PAIRS.enforce(reaching.pair_count(effects, scenarios.tree, lines))
    remaining = _remaining(found, sound, reaching.values_before(effects, scenarios, lines, amounts))
    reach = reaching.find_reach(effects, scenarios, lines)
    for effect in reaching.second_final_amounts(effects, reach, lines).tolist():
        cause = _("another row of this measure already gives a final amount for the same lines.")
        found.fault("effects", list(sound)[effect], "after", cause)
    _check_branch_sums(found, list(sound), effects, remaining, scenarios)
    if found.problems:
        return None
    finance = arrays.build_finance(contents)
    if not is_computable(finance):
        cause = _("the rate or the growth is too extreme to compound over this period.")
        found.fault("settings", None, "discount_rate", cause)
    reliability = arrays.figures(measure.reliability for measure in contents.measures)
    calendar, individuals = build_calendar(contents), None
    if individual and individual.place is not None:
        links = reaching.find_reach(effects, scenarios, individual.lines)
        averaged = _with_failures(individual, links, remaining, reliability)
        individuals = Individuals(individual.place, individual.lines, links, averaged)
    losses = Losses(
        scenarios=scenarios,
        lines=lines,
        effects=effects,
        remaining=remaining,
        reach=reach,
        reliability=reliability,
        calendar=calendar,
        period=finance.years if contents.settings.basis == "period" else None,
        consequences=_with_failures(damage, reach, remaining, reliability),
        individuals=individuals,
    )
    protection, rules = build_protection(contents, tables), build_rules(contents, calendar)
    return Model(losses, build_costs(contents), finance, protection, rules)


def _split(whole: Modelled, in_two_parts: Flags, scenarios: Scenarios) -> Modelled:
    if not in_two_parts.any():
        return whole
    lines, source = whole.lines.split_at(in_two_parts, scenarios.commoner_share)
    tables = tuple(table.for_lines(source) for table in whole.consequences)
    return Modelled(lines, tables, None if whole.place is None else whole.place[source])


def _with_failures(
    modelled: Modelled, reach: EffectLinks, remaining: Floats, reliability: Floats
) -> tuple[ConsequenceTable, ...]:
    tables = []
    for table in modelled.consequences:
        links = np.isin(reach.measure, table.measures) & np.isin(reach.line, table.lines)
        row = np.searchsorted(table.measures, reach.measure[links])
        shares = np.ones((len(table.measures), len(table.lines)))
        shares[row, np.searchsorted(table.lines, reach.line[links])] = reach.shares(remaining)[
            links
        ]
        tables.append(table.allowing_for(reliability, shares))
    return tuple(tables)


def _remaining(found: Findings, sound: dict[int, Effect], before: Floats) -> Floats:
    """The share that each effect leaves. An `after` becomes one here, once, from stated values."""
    remaining = 1 - arrays.figures(row.reduction for row in sound.values())
    for effect, (index, row) in enumerate(sound.items()):
        if row.after is None:
            continue
        if before[effect] > 0:
            same = math.isclose(row.after, before[effect], rel_tol=1e-13)
            remaining[effect] = 1.0 if same else row.after / before[effect]
            if remaining[effect] > 1:
                cause = _(
                    "this makes things worse: {after} after the measure, against {before} before.",
                    after=formats.number(row.after),
                    before=formats.number(before[effect]),
                )
                found.warn("effects", index, "after", cause)
        elif np.isnan(before[effect]) and row.after == 0:
            remaining[effect] = 0.0
        elif row.after > 0:
            cause = _("the scenario states nothing of this kind before, so nothing can be left.")
            found.fault("effects", index, "after", cause)
    return remaining


def _check_branch_sums(
    found: Findings, rows: list[int], effects: Effects, remaining: Floats, scenarios: Scenarios
) -> None:
    parent = np.append(scenarios.tree.parent, NONE)[effects.scenario]
    raises = (effects.target == Target.FREQUENCY) & (remaining > 1)
    for node, total in reaching.highest_branch_sums(effects, remaining, scenarios).items():
        if total > 1 + ROUNDING:
            effect = int(np.flatnonzero(raises & (parent == node))[-1])
            cause = _(
                "measures could push the probability of the branches of {name} to {total} in sum, "
                "above 1.",
                name=quoted(name_of(found.tables["scenarios"][node])),
                total=formats.number(total),
            )
            column = "after" if effects.absolute[effect] else "reduction"
            found.fault("effects", rows[effect], column, cause)
