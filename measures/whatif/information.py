"""What it is worth to know the uncertain figures before choosing among some plans."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from damage.arrays import Floats
from measures.ledger import Ledger
from measures.plan import Plan
from measures.whatif.sampling import Inputs, batch_size

_KEPT_VALUES = 8_000_000
_FEWEST_DRAWS = 400
_KNOTS = (0, 0.02, 0.1, 0.3, 0.5, 0.7, 0.9, 0.98, 1)
"""The quantiles of an input between which a plan's expected value is taken to be straight."""
_STANDARD_ERRORS = 3.5
"""A gain counts only if it is this far above zero."""


@dataclass(frozen=True, eq=False)
class Worth:
    """Mean gains over the plan that is best on average."""

    everything: float
    """E[max over plans of value] - max over plans of E[value]."""
    each: Floats
    """For each of the inputs' drivers, the same with E[value | that driver]."""


def worth_of_knowing(
    realise: Callable[[Floats], Ledger],
    inputs: Inputs,
    plans: Sequence[Plan],
    draws: int,
    generator: np.random.Generator,
    progress: Callable[[float], object],
) -> Worth:
    """`realise` turns a batch of draws into the ledger whose net value is to be highest."""
    leaders = [entries[0] for entries in inputs.drivers]
    if len(plans) < 2:
        return Worth(0.0, np.zeros(len(leaders)))
    draws = max(min(draws, _KEPT_VALUES // (len(plans) + len(leaders))), _FEWEST_DRAWS)
    values, signals = np.empty((draws, len(plans))), np.empty((draws, len(leaders)))
    for start in range(0, draws, size := batch_size(realise(inputs.stated).losses, inputs)):
        progress(start / draws)
        drawn = inputs.draw(generator, min(size, draws - start))
        ledger = realise(drawn)
        values[start : start + size] = np.stack([ledger.net_value(plan) for plan in plans], axis=-1)
        signals[start : start + size] = inputs.as_frequencies(drawn)[:, leaders]
    gains = values - values[:, [values.mean(axis=0).argmax()]]
    gains[np.abs(gains) <= 1e-12 * np.abs(values)] = 0
    each = [_gain_from(signal, gains) for signal in signals.T]
    return Worth(float(gains.max(axis=1).mean()), np.array(each))


def _gain_from(signal: Floats, gains: Floats) -> float:
    """The mean gain from choosing by `signal` (draws) among the plans of `gains` (draws, plans).

    Each half of the draws is decided by curves fitted to the other half. Following noise then
    gains nothing, whereas the maximum of curves fitted to the same draws would always gain.
    """
    knots = np.unique(np.quantile(signal, _KNOTS))
    basis = np.column_stack([np.interp(signal, knots, peak) for peak in np.eye(len(knots))])
    first, second = slice(None, len(signal) // 2), slice(len(signal) // 2, None)
    choice = np.empty(len(signal), np.intp)
    for fitted, decided in ((first, second), (second, first)):
        curves = np.linalg.pinv(basis[fitted].T @ basis[fitted]) @ (basis[fitted].T @ gains[fitted])
        choice[decided] = (basis[decided] @ curves).argmax(axis=1)
    gained = gains[np.arange(len(signal)), choice]
    mean, error = float(gained.mean()), gained.std() / np.sqrt(len(gained))
    return mean if mean > _STANDARD_ERRORS * error else 0.0
