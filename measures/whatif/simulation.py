"""Monte Carlo over the ranges. Every alternative sees the same draws."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from damage.arrays import Floats, Ints, ratio
from measures.model import Model
from measures.plan import Plan
from measures.whatif.merging import merger
from measures.whatif.sampling import Inputs, batch_size, normal_grid

_KEPT_VALUES = 8_000_000


@dataclass(frozen=True, eq=False)
class Draws:
    """NPU of each measure alone, then of each set."""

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


def _npus(model: Model, sets: Sequence[Plan]) -> Floats:
    together = np.stack([model.npu(plan) for plan in sets], axis=-1)
    return np.concatenate(
        [model.ledger.marginal_net_value(model.calendar.empty_plan()), together], axis=-1
    )


def _wins(npus: Floats) -> Floats:
    """Draws in which each column is the highest and above zero. A tie is shared."""
    top = (npus == npus.max(axis=1, keepdims=True, initial=0)) & (npus > 0)
    return (top / np.maximum(top.sum(axis=1, keepdims=True), 1)).sum(axis=0)


def _response(model: Model, inputs: Inputs, plan: Plan, entries: Ints) -> tuple[Floats, Floats]:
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


def _changes(inputs: Inputs, values: Floats) -> Floats:
    return inputs.as_frequencies(values) - inputs.as_frequencies(inputs.stated)


def simulate(
    model: Model,
    inputs: Inputs,
    sets: Sequence[Plan],
    draws: int,
    seed: int,
    progress: Callable[[float], object],
) -> Draws:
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
    outputs, by_input = np.zeros((4, len(point))), np.zeros((3, len(leaders)))
    adjusted: dict[str, int] = {}
    for start in range(0, draws, size):
        progress(start / draws)
        values = inputs.draw(generator, min(size, draws - start))
        realised = inputs.realise(model, values)
        npus = _npus(merge(realised.model), sets)
        kept = sample[start : start + size]
        kept[:] = npus[: len(kept)]
        y, x = npus - point, _changes(inputs, values)[:, leaders]
        for driver, response in responses.items():
            x[:, driver] = np.interp(x[:, driver], *response)
        wins = np.append(_wins(npus[:, :count] * ~model.incomplete), _wins(npus[:, count:]))
        outputs += [y.sum(axis=0), (y * y).sum(axis=0), (npus > 0).sum(axis=0), wins]
        by_input += [x.sum(axis=0), (x * x).sum(axis=0), y[:, count] @ x]
        for name, flags in realised.adjusted.items():
            adjusted[name] = adjusted.get(name, 0) + int(flags.sum())
    (y, yy, positive, wins), (x, xx, xy) = outputs / draws, by_input / draws
    variance, spread = np.maximum(yy - y * y, 0), xx - x * x
    covariance = xy - x * y[count]
    slope = np.nan_to_num(ratio(covariance, spread, spread > 0))
    varies = variance[count] > (1e-12 * point[count]) ** 2
    explained = slope * covariance / variance[count] if varies else np.zeros_like(slope)
    return Draws(
        point=point,
        mean=point + y,
        standard_error=np.sqrt(variance / max(draws - 1, 1)),
        chance_positive=positive,
        chance_best=wins,
        sample=sample,
        explained=explained,
        shift=slope * x,
        adjusted=adjusted,
    )


def histogram(values: Floats, bins: int) -> list[tuple[float, float, float]]:
    """(low, high, share) over the middle 99.8% of the values, with an edge at zero."""
    low, high = np.percentile(values, [0.1, 99.9])
    width = (high - low) / bins
    if width <= 1e-9 * abs(high):
        return []
    edges = width * np.arange(np.floor(low / width), np.ceil(high / width) + 1)
    shares = np.histogram(values, edges)[0] / len(values)
    return list(zip(edges[:-1].tolist(), edges[1:].tolist(), shares.tolist(), strict=True))
