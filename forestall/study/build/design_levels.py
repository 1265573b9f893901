"""Where on each exceedance curve a measure's effects end."""

import numpy as np

from damage.arrays import NONE, Flags, Ints
from damage.scenarios import Scenarios
from forestall.base import formats
from forestall.base.i18n import _
from forestall.base.problems import quoted
from forestall.study.checks.findings import Findings
from forestall.study.schema.contents import Contents
from measures.effects import Effects

_CLOSE = 1e-3
"""A return period of 30 names the point that is stated as 0.03333 a year."""


def design_points(
    found: Findings, contents: Contents, scenarios: Scenarios, effects: Effects
) -> tuple[Ints | None, Flags]:
    """`Effects.design_point`, and the scenarios at those points, whose lines have two parts."""
    periods = {
        m: period for m, row in enumerate(contents.measures) if (period := row.design_return_period)
    }
    at_a_point = np.zeros(len(scenarios), dtype=bool)
    if not periods:
        return None, at_a_point
    last = np.full((len(effects.measure), max(len(scenarios.curves), 1)), len(scenarios))
    curve_of = scenarios.curve_and_rank[0][scenarios.tree.root]
    for measure, period in periods.items():
        own = effects.measure == measure
        named = effects.scenario[own]
        curves = (
            set(range(len(scenarios.curves))) if NONE in named else set(curve_of[named].tolist())
        )
        if not curves - {NONE}:
            cause = _("this measure has no effect on an exceedance curve.")
            found.fault("measures", measure, "design_return_period", cause)
        for curve in sorted(curves - {NONE}):
            points = scenarios.curves[curve]
            misfit = np.abs(scenarios.likelihood[points] * period - 1)
            last[own, curve] = misfit.argmin()
            at_a_point[points[misfit.argmin()]] = True
            if misfit.min() > _CLOSE:
                cause = _(
                    "{period} years is not a point of the curve {name}. Use one of {all}, or add "
                    "that point.",
                    period=formats.number(period),
                    name=quoted(contents.scenarios[points[0]].curve),
                    all="; ".join(formats.number(1 / p) for p in scenarios.likelihood[points][:12]),
                )
                found.fault("measures", measure, "design_return_period", cause)
    return last, at_a_point[scenarios.tree.root]
