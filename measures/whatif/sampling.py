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

Z95 = 1.6448536269514722


class Blocks(NamedTuple):
    """Values for the inputs, by kind. Each has an entry for every row of its table."""

    likelihood: Floats
    amount: Floats
    effect: Floats
    capital: Floats
    annual: Floats


class Shape(IntEnum):
    PERT = 0
    TRIANGULAR = 1
    UNIFORM = 2
    LOGNORMAL = 3


@dataclass(frozen=True, eq=False)
class Realised:
    model: Model
    adjusted: dict[str, Flags]
    """The draws in which a share stopped at 1, siblings were scaled back, or a curve re-sorted."""


@dataclass(frozen=True, eq=False)
class Inputs:
    """One entry for each row's main figure, in the unit that it was stated in, block by block."""

    sizes: tuple[int, ...]
    """Of the blocks."""
    stated: Floats
    low: Floats
    """NaN without a range."""
    high: Floats
    shape: Ints
    label: Ints
    """Entries with the same label take the same percentile in a draw. NONE: it is on its own."""
    is_period: Flags
    """For each scenario, whether it states a return period."""
    before: Floats
    """For each effect, the stated value that its `after` is a share of."""

    @cached_property
    def ranged(self) -> Ints:
        return np.flatnonzero(self.high > self.low)

    @cached_property
    def drivers(self) -> list[Ints]:
        """The ranged entries in groups that vary independently: each alone, or with its label."""
        labels = self.label[self.ranged]
        tied = [self.ranged[labels == label] for label in np.unique(labels[labels != NONE])]
        return [*self.ranged[labels == NONE, None], *tied]

    @cached_property
    def periods(self) -> Flags:
        """The entries that are return periods."""
        return self.joined(self.is_period, 0, 0, 0, 0) > 0

    def as_frequencies(self, values: Floats) -> Floats:
        """The values with return periods inverted, since NPU is a straight line in frequency."""
        return np.divide(1, values, out=values.copy(), where=self.periods)

    @cached_property
    def means(self) -> Floats:
        """Each distribution's mean. For a return period, the period of its mean frequency."""
        means = self.stated.copy()
        for shape in Shape:
            entries = self.ranged[self.shape[self.ranged] == shape]
            means[entries] = mean_of(shape, *self._ends(entries))
        if len(periods := self.ranged[self.periods[self.ranged]]):
            shares, weights = normal_grid(401)
            means[periods] = 1 / (weights @ (1 / self.quantiles(periods, shares[:, None])))
        return means

    def quantiles(self, entries: Ints, shares: Floats) -> Floats:
        """As (rows of `shares`, entries). A return period is at that share of its frequency."""
        shares = np.where(self.periods[entries], 1 - shares, shares)
        values = np.empty_like(shares)
        for shape in map(Shape, np.unique(self.shape[entries])):
            own = self.shape[entries] == shape
            values[:, own] = _quantile(shares[:, own], shape, *self._ends(entries[own]))
        return values

    def blocks(self, values: Floats) -> Blocks:
        """Views of a vector, or of a batch of them."""
        return Blocks(*np.split(values, np.cumsum(self.sizes)[:-1], axis=-1))

    def joined(self, *blocks: ArrayLike) -> Floats:
        """The vector with these blocks. A single value stands for a whole block."""
        pairs = zip(blocks, self.sizes, strict=True)
        return np.concatenate([np.broadcast_to(block, size) for block, size in pairs], dtype=float)

    def draw(self, generator: np.random.Generator, count: int) -> Floats:
        """As (count, entries)."""
        values = np.tile(self.stated, (count, 1))
        percentiles = generator.random((count, self.label.max(initial=NONE) + 1))
        alone, tied = (
            self.ranged[(self.label[self.ranged] == NONE) == is_] for is_ in (True, False)
        )
        for shape in Shape:
            own = alone[self.shape[alone] == shape]
            values[:, own] = _sample(generator, shape, *self._ends(own), size=(count, len(own)))
        values[:, tied] = self.quantiles(tied, percentiles[:, self.label[tied]])
        return values

    def _ends(self, entries: Ints) -> tuple[Floats, Floats, Floats]:
        return self.low[entries], self.stated[entries], self.high[entries]

    def realise(self, model: Model, values: Floats) -> Realised:
        given = self.blocks(values)
        likelihood = given.likelihood.copy()
        likelihood[..., self.is_period] **= -1
        parent = model.losses.scenarios.tree.parent
        branches = np.flatnonzero(parent != NONE)
        drawn = likelihood[..., branches]
        shares = np.minimum(drawn, 1)
        totals = sum_by(shares, parent[branches], len(parent))[..., parent[branches]]
        likelihood[..., branches] = shares / np.maximum(totals, 1)
        effect, scaled = given.effect, self.before > 0
        after = np.where(scaled, effect / np.where(scaled, self.before, 1), model.losses.remaining)
        remaining = np.where(model.losses.effects.absolute, after, 1 - effect)
        remaining, stopped = np.maximum(remaining, 0), (remaining < 0).any(axis=-1)
        overfull = _hold_back(model, likelihood, remaining)
        crossed = np.zeros(values.shape[:-1], dtype=bool)
        for points in model.losses.scenarios.curves:
            crossed |= (np.diff(likelihood[..., points]) > 0).any(axis=-1)
        losses = replace(
            model.losses,
            scenarios=replace(model.losses.scenarios, likelihood=likelihood),
            lines=replace(model.losses.lines, figures=given.amount),
            remaining=remaining,
        )
        costs = replace(model.costs, capital=given.capital, annual=given.annual)
        changed = replace(model, losses=losses, costs=costs)
        adjusted = {
            "shares_stopped": np.asarray((drawn > 1).any(axis=-1) | stopped),
            "siblings_scaled": np.asarray((totals > 1 + 1e-9).any(axis=-1) | overfull),
            "curves_resorted": crossed,
        }
        return Realised(changed, adjusted)


def _hold_back(model: Model, likelihood: Floats, remaining: Floats) -> Flags:
    """Stop each measure from raising sibling probabilities above 1 in sum. Says in which draws."""
    effects, parent = model.losses.effects, model.losses.scenarios.tree.parent
    above = np.append(parent, NONE)[effects.scenario]
    rows = np.flatnonzero((effects.target == Target.FREQUENCY) & (above != NONE))
    keys, group = np.unique(effects.measure[rows] * len(parent) + above[rows], return_inverse=True)
    change = likelihood[..., effects.scenario[rows]] * (remaining[..., rows] - 1)
    up, overall = (
        sum_by(part, group, len(keys))[..., group] for part in (np.maximum(change, 0), change)
    )
    branches = parent != NONE
    total = sum_by(likelihood[..., branches], parent[branches], len(parent))[..., above[rows]]
    excess = np.where(change > 0, np.maximum(total + overall - 1, 0), 0)
    remaining[..., rows] -= (remaining[..., rows] - 1) * excess / np.where(up > 0, up, 1)
    return np.asarray((excess > 1e-9).any(axis=-1))


def normal_grid(count: int) -> tuple[Floats, Floats]:
    """Percentiles that reach far into both tails, and the probability that each stands for."""
    scores = np.linspace(-7, 7, count)
    density = np.exp(-(scores**2) / 2)
    return np.array([NormalDist().cdf(score) for score in scores]), density / density.sum()


def mean_of(shape: Shape, low: Floats, mode: Floats, high: Floats) -> Floats:
    if shape is Shape.LOGNORMAL:
        return np.sqrt(low * high) * np.exp((np.log(high / low) / (2 * Z95)) ** 2 / 2)
    weight = {Shape.PERT: 4, Shape.TRIANGULAR: 1, Shape.UNIFORM: 0}[shape]
    return (low + weight * mode + high) / (weight + 2)


def _sample(
    generator: np.random.Generator,
    shape: Shape,
    low: Floats,
    mode: Floats,
    high: Floats,
    size: tuple[int, int],
) -> Floats:
    if shape is Shape.PERT:
        place = (mode - low) / (high - low)
        return low + (high - low) * generator.beta(1 + 4 * place, 5 - 4 * place, size)
    if shape is Shape.TRIANGULAR:
        return generator.triangular(low, mode, high, size)
    if shape is Shape.UNIFORM:
        return generator.uniform(low, high, size)
    return generator.lognormal(np.log(low * high) / 2, np.log(high / low) / (2 * Z95), size)


def _quantile(share: Floats, shape: Shape, low: Floats, mode: Floats, high: Floats) -> Floats:
    """The inverse of each distribution. It is slower than `_sample`, so only tied rows use it."""
    from scipy.special import betaincinv, ndtri

    place = (mode - low) / (high - low)
    if shape is Shape.LOGNORMAL:
        return np.sqrt(low * high) * np.exp(ndtri(share) * np.log(high / low) / (2 * Z95))
    if shape is Shape.PERT:
        share = betaincinv(1 + 4 * place, 5 - 4 * place, share)
    elif shape is Shape.TRIANGULAR:
        rising, falling = np.sqrt(share * place), 1 - np.sqrt((1 - share) * (1 - place))
        share = np.where(share < place, rising, falling)
    return low + (high - low) * share


def batch_size(losses: Losses, inputs: Inputs) -> int:
    """How many draws to evaluate at once, so that each array stays near two megabytes."""
    widest = max(len(inputs.stated), len(losses.lines), len(losses.reach.effect), 1)
    return int(np.clip(250_000 // widest, 1, 20_000))
