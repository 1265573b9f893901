"""Warnings about what is legal but probably unmeant."""

from dataclasses import replace

import numpy as np

from forestall.base.columns import EVERY, Kind
from forestall.base.formats import listed, money, percent, typed
from forestall.base.i18n import _
from forestall.base.problems import nearest, quoted
from forestall.study.checks.findings import Findings
from forestall.study.checks.incomplete import check_incomplete
from forestall.study.checks.return_periods import unjoined_points
from forestall.study.schema.contents import Contents
from forestall.study.schema.core import COMPONENTS, NOT_KNOWN
from forestall.study.schema.tables import TABLES, column_in
from measures.effects import pairs
from measures.model import Model

_SUSPECT_FREQUENCY = 10
_LEAST_RATE, _LEAST_SHARE = 0.002, 0.01
_RATES = ("discount_rate", "rate", "damage_growth", "cost_growth")
_WITH_SHARES = ("settings", "discount", "cases", "damage", "measures", "effects", "hierarchy")
"""Not the scenarios or the hazards, whose probabilities are often tiny."""


def check_plausibility(found: Findings, contents: Contents, model: Model) -> None:
    _scenarios(found, contents, model)
    _summed_points(found, contents, model)
    _damage(found, contents)
    _measures(found, contents, model)
    check_incomplete(found, contents, model)
    _small_shares(found)
    if contents.discount and contents.settings.discount_rate is not None:
        cause = _("the discount schedule replaces this rate.")
        found.warn("settings", None, "discount_rate", cause)


def _scenarios(found: Findings, contents: Contents, model: Model) -> None:
    lines, tree = model.losses.lines, model.losses.scenarios.tree
    damage = lines.by_scenario(lines.amount, lines.is_money, len(tree))
    # A node that only leads to costly branches, or a curve's harmless first point, is as meant.
    harmless = tree.subtree_sums(damage) == 0
    for points in model.losses.scenarios.curves:
        harmless[points] = harmless[points].all()
        along = damage[points]
        if len(points) == 1:
            found.warn("scenarios", int(points[0]), "curve", _("this curve has only one point."))
        elif len(falls := points[1:][along[1:] < along[:-1]]):
            cause = _("this point is rarer than the one before it, yet does less damage.")
            found.warn("scenarios", int(falls[0]), "curve", cause)
    for index, row in enumerate(contents.scenarios):
        if isinstance(row.frequency, int | float) and row.frequency >= _SUSPECT_FREQUENCY:
            cause = _(
                "this means {number} events a year. For once in {number} years, type 1/{number}.",
                number=typed(row.frequency),
            )
            found.warn("scenarios", index, "frequency", cause)
    for index in np.flatnonzero(harmless).tolist():
        name = quoted(contents.scenarios[index].shown_name)
        found.warn("scenarios", index, None, _("{name} has no damage.", name=name))


def _summed_points(found: Findings, contents: Contents, model: Model) -> None:
    rows, scenarios, lines = contents.scenarios, model.losses.scenarios, model.losses.lines
    if not (families := unjoined_points(found.tables["scenarios"])):
        return
    joined = replace(scenarios, curves=(*scenarios.curves, *map(np.array, families.values())))
    today = model.calendar.empty_plan()
    summed, as_curve = (
        scenarios.tree.subtree_sums(
            lines.by_scenario(one.losses.expected(today), lines.is_money, len(rows))
        )
        for one in (model, model.with_losses(scenarios=joined))
    )
    currency = contents.settings.currency
    for points in families.values():
        cause = _(
            "{names} differ only by their return period. Added up as separate accidents they cost "
            "{summed} a year; as points of one curve, {joined}. If they are sizes of one hazard, "
            "give them the same label in this column.",
            names=listed([quoted(rows[point].shown_name) for point in points], 4),
            summed=money(float(summed[points].sum()), currency),
            joined=money(float(as_curve[points].sum()), currency),
        )
        found.warn("scenarios", min(points), "curve", cause)


def _small_shares(found: Findings) -> None:
    """A spreadsheet stores 0.35, typed into a cell formatted as a percentage, as 0.35%."""
    for table in (TABLES[name] for name in _WITH_SHARES):
        shares = [c.name for c in table.declared if c.kind is Kind.SHARE or c.name == "value"]
        for index, row in enumerate(found.tables[table.name]):
            for column in (column_in(table, name, row) for name in shares if name in row):
                value = row["value" if "key" in table.columns else column.name]
                least = _LEAST_RATE if column.name in _RATES else _LEAST_SHARE
                if column.kind is Kind.SHARE and value != NOT_KNOWN and 0 < abs(value) < least:
                    cause = _(
                        "{value} is unusually small. Did you mean {meant}?",
                        value=percent(value, 6),
                        meant=percent(100 * value, 6),
                    )
                    found.warn(table.name, index, column.name, cause)


def _damage(found: Findings, contents: Contents) -> None:
    has_branches = any(row.parent for row in contents.scenarios)
    scenarios = {row.id: row for row in contents.scenarios}
    seen = set(COMPONENTS)
    modelled = {row.scenario for row in contents.hazards}
    for index, row in enumerate(contents.damage):
        if row.scenario == EVERY and row.per is None and has_branches:
            cause = _("this * row is charged again at each branch of an event tree.")
            found.warn("damage", index, "scenario", cause)
        if (
            row.scenario not in (EVERY, *modelled)
            and row.per is not None
            and getattr(scenarios[row.scenario], row.per) is None
        ):
            cause = _("the scenario gives no such count of people, so this line is zero.")
            found.warn("damage", index, "per", cause)
        if row.component not in seen:
            seen.add(row.component)
            spellings = [*COMPONENTS, *(_(label) for label in COMPONENTS.values())]
            if match := nearest(row.component, spellings, cutoff=0.8):
                cause = _(
                    "{name} counts as a component of your own. Did you mean {match}?",
                    name=quoted(row.component),
                    match=quoted(match),
                )
                found.warn("damage", index, "component", cause)


def _measures(found: Findings, contents: Contents, model: Model) -> None:
    rows = contents.measures
    needed = {other for row in rows for other in row.requires}
    acting = set(model.losses.reach.measure[model.losses.shares != 1].tolist())
    acting |= {measure for joint in model.losses.consequences for measure in joint.acting}
    acting |= set(model.losses.effects.measure[model.losses.effects.unknown].tolist())
    for index, row in enumerate(rows):
        name = quoted(row.shown_name)
        if index not in acting and row.id not in needed:
            found.warn("measures", index, None, _("{name} has no effect on damage.", name=name))
        if row.capital_cost is None and row.annual_cost is None and not row.is_installed:
            found.warn("measures", index, None, _("{name} has no cost.", name=name))
        if set(row.requires) & set(row.excludes):
            cause = _("{name} excludes a measure that it requires.", name=name)
            found.warn("measures", index, "excludes", cause)
    reaching = pairs(model.losses.effects, model.losses.scenarios.tree, model.losses.lines)[0]
    for index in np.setdiff1d(np.arange(len(model.losses.remaining)), reaching).tolist():
        cause = _("the scenario has nothing of this kind to reduce.")
        found.warn("effects", index, "target", cause)
