"""What the formulas take for granted between cells. The alarm trips if any of it fails."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from damage.arrays import NONE
from forestall.base.columns import Kind
from forestall.reports.workbook.addresses import Inputs
from forestall.reports.workbook.damage_sheets import DamageSheets
from forestall.reports.workbook.measure_sheet import Members
from forestall.reports.workbook.page import constant
from forestall.study.checks.consistency import ROUNDING
from forestall.study.checks.implied import bounded
from forestall.study.schema.tables import TABLES
from measures.whatif.sampling import Shape

_SAME = 1e-12
"""Figures that differ by less than this differ only by rounding."""


class Condition(NamedTuple):
    table: str
    row: int | None
    test: str
    """Formulas that must all be true, with commas between them."""
    untouched: str = ""
    """The same for as long as nothing was typed, where the test allows some change."""


def conditions(damage: DamageSheets) -> Iterator[Condition]:
    yield from _members(damage.measures.members)
    yield from _curves(damage.inputs)
    yield from _design_levels(damage.inputs)
    yield from _branches(damage)
    yield from _ranges(damage.inputs)
    yield from _effects(damage)


def _members(members: Members) -> Iterator[Condition]:
    """Each measure is in or out, and those whose worth the formulas cannot find stay put."""
    page = members.page
    for measure, (year, start) in enumerate(zip(members.plan, members.starts, strict=True)):
        inside, starts = page.cell("in", measure), members.start(measure)
        untouched = f"{inside}={int(year > 0)},{starts}={start}"
        free = f"OR({inside}=0,{inside}=1),{starts}=INT({starts}),{starts}>=1"
        test = untouched if members.pinned[measure] else free
        test += f",ISNUMBER({inside}),{starts}<={members.last_start}"
        yield Condition("measures", None, test, untouched)


def _curves(inputs: Inputs) -> Iterator[Condition]:
    """A curve's points keep their order, and the rarest still happens."""
    for points in inputs.study.model.losses.scenarios.curves:
        frequencies = [*map(inputs.likelihood, points.tolist()), "0"]
        for point, (own, rarer) in zip(points.tolist(), pairwise(frequencies), strict=True):
            yield Condition("scenarios", point, f"{own}>{rarer}")


def _design_levels(inputs: Inputs) -> Iterator[Condition]:
    """The point that a measure is built for keeps that return period."""
    losses = inputs.study.model.losses
    if (ranks := losses.effects.design_point) is None:
        return
    built_for = {
        int(points[ranks[effect, curve]])
        for curve, points in enumerate(losses.scenarios.curves)
        for effect in np.flatnonzero(ranks[:, curve] < len(points))
    }
    for point in sorted(built_for):
        stated = constant(losses.scenarios.likelihood[point])
        yield Condition("scenarios", point, _stays(f"{inputs.likelihood(point)}/{stated}", 1))


def _branches(damage: DamageSheets) -> Iterator[Condition]:
    """Branches stay within 100% in sum, even with every effect that makes one likelier."""
    losses, page = damage.model.losses, damage.scenarios.page
    for parent, branches in losses.scenarios.tree.families.items():
        if parent == NONE:
            continue
        # Measures that also cut another branch may have left a sound study above 100% here.
        most = max(1.0, damage.scenarios.highest[branches].sum()) + ROUNDING
        for key, limit in (("probability", 1 + ROUNDING), ("highest", most)):
            total = f"SUMIF({page.span('parent')},{parent + 1},{page.span(key)})"
            yield Condition("scenarios", parent, f"{total}<={constant(limit)}")


def _ranges(inputs: Inputs) -> Iterator[Condition]:
    """A figure beside a range stays stated, and a range in place of one keeps its shape."""
    study = inputs.study
    for name, table in TABLES.items():
        for number, row in enumerate(study.tables[name]):
            for column, *ends in bounded(table, row):
                if not row.keys() >= set(ends):
                    continue
                low, high = (inputs.cell(name, number, end) for end in ends)
                shape = study.implied.get((name, number, column))
                if shape is None:
                    tests = [f'{inputs.cell(name, number, column)}<>""'] if column in row else []
                elif shape is Shape.LOGNORMAL:
                    tests = [f"{low}<={high}", f"{low}>0"]
                elif "distribution" in row or table.columns[column].kind is Kind.SHARE:
                    tests = [f"{low}<={high}"]
                else:
                    # It would be taken for a lognormal if it lay above zero.
                    tests = [f"{low}<={high}", f"{low}<=0"]
                if tests:
                    yield Condition(name, number, ",".join(tests))


def _effects(damage: DamageSheets) -> Iterator[Condition]:
    """Every effect leaves some share, and one that went into a hazard's figures keeps its own.

    The physics of a measure that may fail is averaged by the shares that its effects leave.
    """
    losses, effects = damage.model.losses, damage.effects
    yield Condition("effects", None, f"ISNUMBER(SUM({effects.page.span('share')}))")
    averaged = [measure for measure in losses.physical if losses.reliability[measure] < 1]
    for effect in np.flatnonzero(np.isin(losses.effects.measure, averaged)).tolist():
        share = effects.when_working(effect)
        yield Condition("effects", effect, _stays(share, losses.remaining[effect]))


def _stays(figure: str, value: float) -> str:
    return f"ABS({figure}-{constant(value)})<{constant(_SAME)}"
