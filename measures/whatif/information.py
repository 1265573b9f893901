"""The value of information: what it is worth to know the uncertain figures before choosing.

EVPI is the expected value of perfect information about all inputs. EVPPI, that of partial perfect
information, is for one input, and is estimated by regression, as by Strong, Oakley and Brennan.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from damage.arrays import Floats
from measures.ledger import Ledger
from measures.plan import Plan
from measures.tolerances import ROUNDING
from measures.whatif.sampling import UncertainInputs, batch_size

_KEPT_VALUES = 8_000_000
"""The most numbers that are held at once. Draws are cut to fit, but not below `_FEWEST_DRAWS`."""
_FEWEST_DRAWS = 400
_KNOTS = (0, 0.02, 0.1, 0.3, 0.5, 0.7, 0.9, 0.98, 1)
"""The quantiles of an input between which a plan's expected value is taken to be straight."""
_STANDARD_ERRORS = 3.5
"""A gain counts only if it is this far above zero."""


@dataclass(frozen=True, eq=False)
class ValueOfInformation:
    """Mean gains over the plan that is best on average, in today's money."""

    evpi: float
    """EVPI = E[max over plans of value] - max over plans of E[value]."""
    evppi: Floats
    """EVPPI, as (drivers,): the same, with E[value | that driver] in place of the value."""


def value_of_information(
    realise: Callable[[Floats], Ledger],
    inputs: UncertainInputs,
    plans: Sequence[Plan],
    draws: int,
    generator: np.random.Generator,
    progress: Callable[[float], object],
) -> ValueOfInformation:
    """EVPI, and the EVPPI of each of `inputs.drivers`, for a choice among `plans`, by Monte Carlo.

    `realise` turns a batch of draws, as (draws, entries), into the ledger whose net value is to be
    highest. `progress` is told the share of the draws that is done.
    """
    # The entries of one driver move together, so the first stands for them all.
    driver_entries = [entries[0] for entries in inputs.drivers]
    if len(plans) < 2:
        return ValueOfInformation(0.0, np.zeros(len(driver_entries)))
    draws = max(min(draws, _KEPT_VALUES // (len(plans) + len(driver_entries))), _FEWEST_DRAWS)
    net_values = np.empty((draws, len(plans)))
    driver_values = np.empty((draws, len(driver_entries)))
    size = batch_size(realise(inputs.stated).losses, inputs)
    for start in range(0, draws, size):
        progress(start / draws)
        drawn = inputs.draw(generator, min(size, draws - start))
        ledger, batch = realise(drawn), slice(start, start + size)
        net_values[batch] = np.stack([ledger.net_value(plan) for plan in plans], axis=-1)
        driver_values[batch] = inputs.as_frequencies(drawn)[:, driver_entries]
    best_on_average = net_values.mean(axis=0).argmax()
    gains = net_values - net_values[:, [best_on_average]]
    gains[np.abs(gains) <= ROUNDING * np.abs(net_values)] = 0
    evpi = float(gains.max(axis=1).mean())
    return ValueOfInformation(evpi, np.array([_evppi(driver, gains) for driver in driver_values.T]))


def _evppi(driver: Floats, gains: Floats) -> float:
    """The mean gain from choosing by `driver` (draws,) among the plans of `gains` (draws, plans).

    E[gain | driver] is a linear spline, fitted by least squares with two-fold cross-fitting: each
    half of the draws is decided by curves fitted to the other half. Following noise then gains
    nothing, whereas the maximum of curves fitted to the same draws would always gain.
    """
    knots = np.unique(np.quantile(driver, _KNOTS))
    basis = np.column_stack([np.interp(driver, knots, hat) for hat in np.eye(len(knots))])
    first, second = slice(None, len(driver) // 2), slice(len(driver) // 2, None)
    chosen_plan = np.empty(len(driver), np.intp)
    for fitted, decided in ((first, second), (second, first)):
        normal_matrix = basis[fitted].T @ basis[fitted]
        coefficients = np.linalg.pinv(normal_matrix) @ (basis[fitted].T @ gains[fitted])
        chosen_plan[decided] = (basis[decided] @ coefficients).argmax(axis=1)
    gained = gains[np.arange(len(driver)), chosen_plan]
    mean, standard_error = float(gained.mean()), gained.std() / np.sqrt(len(gained))
    return mean if mean > _STANDARD_ERRORS * standard_error else 0.0
