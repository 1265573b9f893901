"""Monte Carlo over the ranges. Every alternative sees the same draws."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from damage.arrays import Floats, Ints, ratio
from measures.model import Model
from measures.plan import Plan
from measures.tolerances import ROUNDING, SLACK
from measures.whatif.merging import merger
from measures.whatif.sampling import UncertainInputs, batch_size, normal_grid

_KEPT_VALUES = 8_000_000
"""The most NPUs that are held in memory for percentiles."""


@dataclass(frozen=True, eq=False)
class Draws:
    """NPU in today's money, as (measures + sets,): of each measure alone, then of each set."""

    point: Floats
    mean: Floats
    standard_error: Floats
    chance_positive: Floats
    chance_best: Floats
    """A measure competes with the other measures, a set with the other sets; all with nothing."""
    sample: Floats
    """The first draws, as many as bounded memory allows, for percentiles and histograms."""
    explained: Floats
    """For each driver, the share of the first set's variance that it explains linearly."""
    shift: Floats
    """For each driver, how far its lopsided range moves the first set's mean."""
    adjusted: dict[str, int]
    """By kind, the number of draws in which a figure had to be brought back within its bounds."""


def _npus(model: Model, sets: Sequence[Plan]) -> Floats:
    """As (draws, measures + sets). A measure alone has its own start, and a set has its plan's."""
    together = np.stack([model.npu(plan) for plan in sets], axis=-1)
    return np.concatenate(
        [model.ledger.marginal_net_value(model.calendar.empty_plan()), together], axis=-1
    )


def _wins(npus: Floats) -> Floats:
    """Draws in which each column is the highest and above zero. A tie is shared."""
    top = (npus == npus.max(axis=1, keepdims=True, initial=0)) & (npus > 0)
    return (top / np.maximum(top.sum(axis=1, keepdims=True), 1)).sum(axis=0)


def _response(
    model: Model, inputs: UncertainInputs, plan: Plan, entries: Ints
) -> tuple[Floats, Floats]:
    """The change in NPU as tied entries move alone, against the change in the first of them."""
    tried, size = (
        inputs.quantiles(entries, normal_grid(57)[0][:, None]),
        batch_size(model.losses, inputs),
    )
    changes, npus = [], []
    for start in range(0, len(tried), size):
        values = np.tile(inputs.stated, (len(tried[start : start + size]), 1))
        values[:, entries] = tried[start : start + size]
        changes.append(_changes(inputs, values)[:, entries[0]])
        npus.append(inputs.realise(model, values).model.npu(plan))
    return np.concatenate(changes), np.concatenate(npus) - model.npu(plan)


def _changes(inputs: UncertainInputs, values: Floats) -> Floats:
    return inputs.as_frequencies(values) - inputs.as_frequencies(inputs.stated)


def simulate(
    model: Model,
    inputs: UncertainInputs,
    sets: Sequence[Plan],
    draws: int,
    seed: int,
    progress: Callable[[float], object],
) -> Draws:
    """Monte Carlo with common random numbers: `draws` of the inputs, valued for every alternative.

    `sets` holds at least one plan. A driver's share of the first one's variance is the squared
    correlation, cov(x, NPU)^2 / (var(x) var(NPU)). Draws go in batches and only sums are kept, so
    memory is bounded. `progress` is told the share that is done.
    """
    generator, count = np.random.default_rng(seed), model.count
    leaders = [entries[0] for entries in inputs.drivers]
    # A label has no unit of its own, so it is measured by what it does to NPU.
    responses = {
        driver: _response(model, inputs, sets[0], entries)
        for driver, entries in enumerate(inputs.drivers)
        if len(entries) > 1
    }
    point, merge = _npus(model, sets), merger(model)
    size = min(
        batch_size(merge(model).losses, inputs), 1 + 2_000_000 // max(len(model.losses.lines), 1)
    )
    sample = np.empty((min(draws, _KEPT_VALUES // len(point)), len(point)))
    # Sums are taken about the stated values, so that squaring them loses no digits.
    npu_sums, input_sums = np.zeros((4, len(point))), np.zeros((3, len(leaders)))
    adjusted: dict[str, int] = {}
    for start in range(0, draws, size):
        progress(start / draws)
        values = inputs.draw(generator, min(size, draws - start))
        realised = inputs.realise(model, values)
        npus = _npus(merge(realised.model), sets)
        kept = sample[start : start + size]
        kept[:] = npus[: len(kept)]
        npu_change = npus - point  # (draws, measures + sets)
        input_change = _changes(inputs, values)[:, leaders]  # (draws, drivers)
        for driver, response in responses.items():
            input_change[:, driver] = np.interp(input_change[:, driver], *response)
        wins = np.append(_wins(npus[:, :count] * ~model.incomplete), _wins(npus[:, count:]))
        npu_sums += [*_power_sums(npu_change), (npus > 0).sum(axis=0), wins]
        input_sums += [*_power_sums(input_change), npu_change[:, count] @ input_change]
        for name, flags in realised.adjusted.items():
            adjusted[name] = adjusted.get(name, 0) + int(flags.sum())
    npu_mean, npu_square, positive, wins = npu_sums / draws
    input_mean, input_square, product_mean = input_sums / draws
    variance = np.maximum(npu_square - npu_mean**2, 0)
    input_variance = input_square - input_mean**2
    covariance = product_mean - input_mean * npu_mean[count]
    slope = np.nan_to_num(ratio(covariance, input_variance, input_variance > 0))
    varies = variance[count] > (ROUNDING * point[count]) ** 2
    explained = slope * covariance / variance[count] if varies else np.zeros_like(slope)
    return Draws(
        point=point,
        mean=point + npu_mean,
        standard_error=np.sqrt(variance / max(draws - 1, 1)),
        chance_positive=positive,
        chance_best=wins,
        sample=sample,
        explained=explained,
        shift=slope * input_mean,
        adjusted=adjusted,
    )


def _power_sums(values: Floats) -> tuple[Floats, Floats]:
    """The sum and the sum of squares of each column."""
    return values.sum(axis=0), (values * values).sum(axis=0)


def histogram(values: Floats, bins: int) -> list[tuple[float, float, float]]:
    """About `bins` of (low, high, share) over the middle 99.8% of `values` as (draws,).

    One edge is at zero. There are none if the values do not vary.
    """
    low, high = np.percentile(values, [0.1, 99.9])
    width = (high - low) / bins
    if width <= SLACK * abs(high):
        return []
    edges = width * np.arange(np.floor(low / width), np.ceil(high / width) + 1)
    shares = np.histogram(values, edges)[0] / len(values)
    return list(zip(edges[:-1].tolist(), edges[1:].tolist(), shares.tolist(), strict=True))
