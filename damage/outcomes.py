"""Outcomes of the event trees: their F/N and F/G curves, and the losses that luck may bring."""

import numpy as np

from damage.arrays import NONE, Floats, sum_by
from damage.scenarios import Scenarios

_LARGEST_MEAN = 1e15
"""numpy refuses a huge Poisson mean, so above this fewer, larger events stand for the loss."""


def ending_share(scenarios: Scenarios) -> Floats:
    """The share of each scenario's events that go on to none of its branches.

    It is 1 - the sum of the branches' probabilities, as (..., scenarios). Up to 1e-12 counts as 0.
    """
    parent = scenarios.tree.parent
    is_branch = parent != NONE
    share = 1 - sum_by(scenarios.likelihood[..., is_branch], parent[is_branch], len(parent))
    return np.where(share > 1e-12, share, 0.0)


def outcome_frequencies(scenarios: Scenarios) -> Floats:
    """Events a year whose path through the event tree ends at each scenario, as (..., scenarios).

    That is the scenario's frequency times its `ending_share`. Point i of a curve has the frequency
    p(i) - p(i+1), and the rarest its own p, so that an F/N or F/G curve gives back the stated
    exceedance. Expected values use `Scenarios.weights` instead.
    """
    node_factor = scenarios.likelihood.copy()
    for points in scenarios.curves:
        rarest_first = points[::-1]
        exceedance_frequency = np.maximum.accumulate(node_factor[..., rarest_first], axis=-1)
        node_factor[..., rarest_first] = np.diff(exceedance_frequency, prepend=0)
    return scenarios.tree.accumulate_from_roots(np.multiply, node_factor) * ending_share(scenarios)


def exceedance(frequency: Floats, size: Floats) -> tuple[Floats, Floats]:
    """An F/N or F/G curve: each size, rising, and the yearly frequency of that size or more.

    `frequency`, in events a year, and `size`, in deaths or money, are both (outcomes,). An outcome
    is left out unless both are above zero.

    >>> [a.tolist() for a in exceedance(np.array([0.5, 0.25, 1.0]), np.array([2.0, 9.0, 0.0]))]
    [[2.0, 9.0], [0.75, 0.25]]
    """
    is_harmful = (frequency > 0) & (size > 0)
    sizes, frequency_of_size = frequency_by_size(frequency[is_harmful], size[is_harmful])
    return sizes, frequency_of_size[::-1].cumsum()[::-1]


def frequency_by_size(frequency: Floats, size: Floats) -> tuple[Floats, Floats]:
    """Each distinct size, rising, and its total frequency, from two arrays of (outcomes,).

    Sizes that agree to 13 significant digits count as one, so that rounding makes no two of one.
    """
    exact_sizes, exact_index = np.unique(size, return_inverse=True)
    rounded_sizes = [float(f"{value:.13g}") for value in exact_sizes]
    sizes, rounded_index = np.unique(rounded_sizes, return_inverse=True)
    return sizes, sum_by(frequency, rounded_index[exact_index], len(sizes))


def chance_of_any(frequency: float, years: int) -> float:
    """The chance of at least one event in a period: 1 - exp(-frequency x years).

    `frequency` is in events a year, and the events come independently, as a Poisson process.

    >>> round(chance_of_any(0.01, 30), 3)
    0.259
    """
    return float(-np.expm1(-frequency * years))


def period_losses(expected_events: Floats, damage: Floats, periods: int, seed: int) -> Floats:
    """The total loss in each of many simulated periods, as (periods,): a compound Poisson sum.

    `expected_events` is each outcome's mean count in one period, and `damage` the money lost in one
    such event. Both are (outcomes,). The same seed gives the same losses.
    """
    generator = np.random.default_rng(seed)
    is_costly = (damage > 0) & (expected_events > 0)
    damage, expected_events = frequency_by_size(expected_events[is_costly], damage[is_costly])
    poisson_means = np.minimum(expected_events, _LARGEST_MEAN)
    damage = damage * expected_events / poisson_means
    losses = np.zeros(periods)
    for mean, event_loss in zip(poisson_means.tolist(), damage.tolist(), strict=True):
        if mean < 1:  # Cheaper: count its events over all the periods, and deal them out.
            struck_periods = generator.integers(periods, size=generator.poisson(mean * periods))
            np.add.at(losses, struck_periods, event_loss)
        else:
            losses += generator.poisson(mean, periods) * event_loss
    return losses
