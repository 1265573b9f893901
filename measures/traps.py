"""Arithmetic that is right and still misleads. Each function gives the figure to set beside it."""

from dataclasses import replace

import numpy as np

from damage.arrays import Flags, Floats, Ints, product_by, sum_by
from measures.model import Model
from measures.plan import Plan


def with_residual_value(model: Model) -> Model:
    """The model that credits each measure's unused life at the end of the period."""
    return replace(model, finance=replace(model.finance, residual_value=True))


def renewed(model: Model, plan: Plan) -> Flags:
    """As (measures,): those of the plan that wear out, and are bought again, within the period."""
    lifetime, first_works_at = model.costs.lifetime, plan - 1 + model.calendar.build_years
    return (plan > 0) & (lifetime > 0) & (first_works_at + lifetime < model.finance.years)


def overlapping_after_values(model: Model, plan: Plan) -> tuple[Ints, Ints, Floats, Floats]:
    """Where several measures in service each state a value `after` for the same line.

    Their shares are multiplied, which gives less than any of them states. Gives the positions of
    those lines and of those measures; then, for each of the lines, its residual loss a year, and
    what that would be if only the strongest of those measures counted.
    """
    losses, reach = model.losses, model.losses.reach
    shares, line_count = losses.shares, len(losses.lines)
    states_after = np.zeros(len(reach.line), bool)
    states_after[reach.link[losses.effects.absolute[reach.effect]]] = True
    is_serving = model.calendar.in_service(plan)[reach.measure]
    reduces = states_after & is_serving & (shares < 1) & (shares > 0)
    overlaps = reduces & (sum_by(reduces.astype(float), reach.line, line_count)[reach.line] > 1)

    strongest_share = np.ones(line_count)
    np.minimum.at(strongest_share, reach.line[overlaps], shares[overlaps])
    joint_share = product_by(shares[overlaps], reach.line[overlaps], line_count)
    residual_loss = losses.expected(plan)
    lines = np.unique(reach.line[overlaps & (residual_loss[reach.line] > 0)])
    measures = np.unique(reach.measure[overlaps & np.isin(reach.line, lines)])
    with_strongest_only = residual_loss[lines] * strongest_share[lines] / joint_share[lines]
    return lines, measures, residual_loss[lines], with_strongest_only
