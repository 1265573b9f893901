"""The study's uncertain figures as one vector, and the model that other values of it give."""

from dataclasses import dataclass, replace
from enum import IntEnum
from functools import cached_property
from statistics import NormalDist
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from damage.arrays import NONE, Flags, Floats, Ints, sum_by
from measures.effects import Target
from measures.losses import Losses
from measures.model import Model
from measures.tolerances import SLACK

Z95 = 1.6448536269514722
"""The standard normal's 95th percentile. A lognormal's range is its 5th to 95th percentiles."""


class InputBlocks(NamedTuple):
    """Values for the inputs, by kind. Each has an entry for every row of its table."""

    likelihood: Floats
    amount: Floats
    effect: Floats
    capital: Floats
    annual: Floats


class Shape(IntEnum):
    """The distribution of an input over its range. PERT and triangular peak at the stated value."""

    PERT = 0
    TRIANGULAR = 1
    UNIFORM = 2
    LOGNORMAL = 3


@dataclass(frozen=True, eq=False)
class Realised:
    """The model that some values of the inputs give, and the draws that had to be made legal."""

    model: Model
    adjusted: dict[str, Flags]
    """The draws in which a share stopped at 1, siblings were scaled back, or a curve re-sorted."""


@dataclass(frozen=True, eq=False)
class UncertainInputs:
    """The uncertain inputs: one entry for each row's main figure, in its stated unit.

    The entries run in the order of `InputBlocks`. Arrays are (entries,), unless stated.
    """

    sizes: tuple[int, ...]
    """The number of entries in each block."""
    stated: Floats
    low: Floats
    """NaN without a range."""
    high: Floats
    shape: Ints
    label: Ints
    """Entries with the same label take the same percentile in a draw. NONE: it is independent."""
    is_period: Flags
    """For each scenario, whether it states a return period."""
    before: Floats
    """For each effect, the stated value that its `after` is a share of."""

    @cached_property
    def ranged(self) -> Ints:
        """The positions of the entries that have a range of some width."""
        return np.flatnonzero(self.high > self.low)

    @cached_property
    def drivers(self) -> list[Ints]:
        """The ranged entries in groups that vary independently: each alone, or with its label."""
        labels = self.label[self.ranged]
        tied = [self.ranged[labels == label] for label in np.unique(labels[labels != NONE])]
        return [*self.ranged[labels == NONE, None], *tied]

    @cached_property
    def periods(self) -> Flags:
        """As (entries,): true for a return period."""
        return self.joined(self.is_period, 0, 0, 0, 0) > 0

    def as_frequencies(self, values: Floats) -> Floats:
        """The values with return periods inverted, since NPU is a straight line in frequency."""
        return np.divide(1, values, out=values.copy(), where=self.periods)

    @cached_property
    def means(self) -> Floats:
        """As (entries,): each one's mean. For a return period, the period of its mean frequency."""
        means = self.stated.copy()
        for shape in Shape:
            entries = self.ranged[self.shape[self.ranged] == shape]
            means[entries] = mean_of(shape, *self._low_mode_high(entries))
        if len(periods := self.ranged[self.periods[self.ranged]]):
            percentiles, probabilities = normal_grid(401)
            means[periods] = 1 / (
                probabilities @ (1 / self.quantiles(periods, percentiles[:, None]))
            )
        return means

    def quantiles(self, entries: Ints, shares: Floats) -> Floats:
        """The inverse distribution functions of these entries, as (rows, entries).

        `shares` holds cumulative probabilities, from 0 to 1, as (rows, entries) or (rows, 1). A
        return period is taken at that quantile of its frequency.
        """
        shares = np.where(self.periods[entries], 1 - shares, shares)
        values = np.empty_like(shares)
        for shape in map(Shape, np.unique(self.shape[entries])):
            has_shape = self.shape[entries] == shape
            values[:, has_shape] = _quantile(
                shares[:, has_shape], shape, *self._low_mode_high(entries[has_shape])
            )
        return values

    def blocks(self, values: Floats) -> InputBlocks:
        """Split (..., entries) into its blocks. They are views, so writing changes `values`."""
        return InputBlocks(*np.split(values, np.cumsum(self.sizes)[:-1], axis=-1))

    def joined(self, *blocks: ArrayLike) -> Floats:
        """The vector with these blocks. A single value stands for a whole block."""
        pairs = zip(blocks, self.sizes, strict=True)
        return np.concatenate([np.broadcast_to(block, size) for block, size in pairs], dtype=float)

    def draw(self, generator: np.random.Generator, count: int) -> Floats:
        """Monte Carlo draws, as (count, entries). An entry without a range keeps its stated value.

        Entries that share a label are comonotonic. All others are independent.
        """
        values = np.tile(self.stated, (count, 1))
        label_percentiles = generator.random((count, self.label.max(initial=NONE) + 1))
        has_label = self.label[self.ranged] != NONE
        independent, tied = self.ranged[~has_label], self.ranged[has_label]
        for shape in Shape:
            entries = independent[self.shape[independent] == shape]
            size = (count, len(entries))
            values[:, entries] = _sample(generator, shape, *self._low_mode_high(entries), size=size)
        values[:, tied] = self.quantiles(tied, label_percentiles[:, self.label[tied]])
        return values

    def _low_mode_high(self, entries: Ints) -> tuple[Floats, Floats, Floats]:
        return self.low[entries], self.stated[entries], self.high[entries]

    def realise(self, model: Model, values: Floats) -> Realised:
        """The model with `values`, as (..., entries), in place of its stated figures.

        Values that cannot hold together are made legal: a branch probability stops at 1, siblings
        are scaled back to a sum of 1, and no effect removes more than everything.
        """
        given, scenarios = self.blocks(values), model.losses.scenarios
        likelihood = given.likelihood.copy()
        likelihood[..., self.is_period] **= -1
        parent = scenarios.tree.parent
        branches = np.flatnonzero(parent != NONE)
        drawn_probability = likelihood[..., branches]
        probability = np.minimum(drawn_probability, 1)
        sibling_sum = sum_by(probability, parent[branches], len(parent))[..., parent[branches]]
        likelihood[..., branches] = probability / np.maximum(sibling_sum, 1)

        has_before = self.before > 0
        share_of_before = given.effect / np.where(has_before, self.before, 1)
        share_of_before = np.where(has_before, share_of_before, model.losses.remaining)
        remaining = np.where(model.losses.effects.absolute, share_of_before, 1 - given.effect)
        effect_stopped = (remaining < 0).any(axis=-1)
        remaining = np.maximum(remaining, 0)
        rise_capped = _cap_raised_branches(model, likelihood, remaining)

        out_of_order = np.zeros(values.shape[:-1], dtype=bool)
        for points in scenarios.curves:
            out_of_order |= (np.diff(likelihood[..., points]) > 0).any(axis=-1)
        losses = replace(
            model.losses,
            scenarios=replace(scenarios, likelihood=likelihood),
            lines=replace(model.losses.lines, figures=given.amount),
            remaining=remaining,
        )
        costs = replace(model.costs, capital=given.capital, annual=given.annual)
        adjusted = {
            "shares_stopped": np.asarray((drawn_probability > 1).any(axis=-1) | effect_stopped),
            "siblings_scaled": np.asarray((sibling_sum > 1 + SLACK).any(axis=-1) | rise_capped),
            "curves_resorted": out_of_order,
        }
        return Realised(replace(model, losses=losses, costs=costs), adjusted)


def _cap_raised_branches(model: Model, likelihood: Floats, remaining: Floats) -> Flags:
    """Stop each measure from raising sibling probabilities above 1 in sum, and flag those draws.

    `likelihood` is (..., scenarios). `remaining` is (..., effects), and is changed in place: all of
    a measure's rises among the same siblings shrink in the same proportion.
    """
    effects, parent = model.losses.effects, model.losses.scenarios.tree.parent
    effect_parent = np.append(parent, NONE)[effects.scenario]
    rows = np.flatnonzero((effects.target == Target.FREQUENCY) & (effect_parent != NONE))
    measure_and_parent = effects.measure[rows] * len(parent) + effect_parent[rows]
    keys, group = np.unique(measure_and_parent, return_inverse=True)
    change = likelihood[..., effects.scenario[rows]] * (remaining[..., rows] - 1)
    total_rise = sum_by(np.maximum(change, 0), group, len(keys))[..., group]
    net_change = sum_by(change, group, len(keys))[..., group]
    is_branch = parent != NONE
    sum_by_parent = sum_by(likelihood[..., is_branch], parent[is_branch], len(parent))
    sum_after = sum_by_parent[..., effect_parent[rows]] + net_change
    excess = np.where(change > 0, np.maximum(sum_after - 1, 0), 0)
    divisor = np.where(total_rise > 0, total_rise, 1)
    remaining[..., rows] -= (remaining[..., rows] - 1) * excess / divisor
    return np.asarray((excess > SLACK).any(axis=-1))


def normal_grid(count: int) -> tuple[Floats, Floats]:
    """A quadrature rule over a distribution: cumulative probabilities, and weights that sum to 1.

    Both are (count,). The points are evenly spaced normal scores from -7 to 7, to reach the tails.
    """
    scores = np.linspace(-7, 7, count)
    density = np.exp(-(scores**2) / 2)
    return np.array([NormalDist().cdf(score) for score in scores]), density / density.sum()


def mean_of(shape: Shape, low: Floats, mode: Floats, high: Floats) -> Floats:
    """The mean of each distribution, element by element.

    PERT: (low + 4 mode + high) / 6. Triangular: (low + mode + high) / 3. Uniform: (low + high) / 2.
    Lognormal: sqrt(low high) exp(sigma^2 / 2), with sigma = ln(high / low) / (2 Z95).
    """
    if shape is Shape.LOGNORMAL:
        return np.sqrt(low * high) * np.exp((np.log(high / low) / (2 * Z95)) ** 2 / 2)
    mode_weight = {Shape.PERT: 4, Shape.TRIANGULAR: 1, Shape.UNIFORM: 0}[shape]
    return (low + mode_weight * mode + high) / (mode_weight + 2)


def _sample(
    generator: np.random.Generator,
    shape: Shape,
    low: Floats,
    mode: Floats,
    high: Floats,
    size: tuple[int, int],
) -> Floats:
    """Independent draws, of `size` (draws, entries). PERT is a scaled beta distribution."""
    if shape is Shape.PERT:
        relative_mode = (mode - low) / (high - low)
        return low + (high - low) * generator.beta(
            1 + 4 * relative_mode, 5 - 4 * relative_mode, size
        )
    if shape is Shape.TRIANGULAR:
        return generator.triangular(low, mode, high, size)
    if shape is Shape.UNIFORM:
        return generator.uniform(low, high, size)
    return generator.lognormal(np.log(low * high) / 2, np.log(high / low) / (2 * Z95), size)


def _quantile(share: Floats, shape: Shape, low: Floats, mode: Floats, high: Floats) -> Floats:
    """The inverse of each distribution. It is slower than `_sample`, so only tied rows use it."""
    from scipy.special import betaincinv, ndtri

    relative_mode = (mode - low) / (high - low)
    if shape is Shape.LOGNORMAL:
        return np.sqrt(low * high) * np.exp(ndtri(share) * np.log(high / low) / (2 * Z95))
    if shape is Shape.PERT:
        share = betaincinv(1 + 4 * relative_mode, 5 - 4 * relative_mode, share)
    elif shape is Shape.TRIANGULAR:
        rising, falling = (
            np.sqrt(share * relative_mode),
            1 - np.sqrt((1 - share) * (1 - relative_mode)),
        )
        share = np.where(share < relative_mode, rising, falling)
    return low + (high - low) * share


def batch_size(losses: Losses, inputs: UncertainInputs) -> int:
    """How many draws to evaluate at once, so that each array stays near two megabytes."""
    widest = max(len(inputs.stated), len(losses.lines), len(losses.reach.effect), 1)
    return int(np.clip(250_000 // widest, 1, 20_000))
