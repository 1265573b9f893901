"""Arithmetic that is right and still misleads. Each function gives the figure to set beside it."""

from dataclasses import replace

import numpy as np

from damage.arrays import Flags, Floats, Ints, product_by, sum_by
from measures.model import Model
from measures.plan import Plan


def with_residual_value(model: Model) -> Model:
    return replace(model, finance=replace(model.finance, residual_value=True))


def renewed(model: Model, plan: Plan) -> Flags:
    """The measures that are bought again within the period."""
    lifetime, ready = model.costs.lifetime, plan - 1 + model.calendar.build_years
    return (plan > 0) & (lifetime > 0) & (ready + lifetime < model.finance.years)


def stated_twice(model: Model, plan: Plan) -> tuple[Ints, Ints, Floats, Floats]:
    """Where several of a plan's measures state a value after for the same line.

    Gives those lines and measures; then what is left of each line a year, and what would be if
    only the strongest of them counted.
    """
    reach, size = model.losses.reach, len(model.losses.lines)
    states = np.zeros(len(reach.line), bool)
    states[reach.link[model.losses.effects.absolute[reach.effect]]] = True
    serving = model.calendar.in_service(plan)[reach.measure]
    states &= serving & (model.losses.shares < 1) & (model.losses.shares > 0)
    states &= sum_by(states * 1.0, reach.line, size)[reach.line] > 1
    strongest = np.ones(size)
    np.minimum.at(strongest, reach.line[states], model.losses.shares[states])
    together, left = (
        product_by(model.losses.shares[states], reach.line[states], size),
        model.losses.expected(plan),
    )
    lines = np.unique(reach.line[states & (left[reach.line] > 0)])
    measures = np.unique(reach.measure[states & np.isin(reach.line, lines)])
    return lines, measures, left[lines], left[lines] * strongest[lines] / together[lines]
