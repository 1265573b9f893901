"""A harm law from the loads at which specimens failed, and how well it fits.

Each law is a family with a location and a scale, in the load or in its logarithm. So the
distribution of a test statistic, with both parameters fitted, depends on the sample's size alone,
and simulating one standard member gives Lilliefors' correction for any sample.
"""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from damage.arrays import Floats

LAWS = ("normal", "lognormal", "weibull")
FEWEST, FEWEST_FOR_CHI_SQUARED = 3, 20
_DRAWS = 4000
_LARGEST_SIMULATED = 500
"""Beyond this size, the statistics' distributions no longer change."""


@dataclass(frozen=True, eq=False)
class Fit:
    """One law fitted to a sample, with its goodness of fit. A p-value near 0 rejects the law."""

    location: float
    scale: float
    """Of the load for the normal law, and of its logarithm for the others."""
    median: float
    log_likelihood: float
    kolmogorov: float
    """Kolmogorov's D: the widest gap between the sample's distribution function and the law's."""
    kolmogorov_p: float
    chi_squared: float | None
    """Over equally likely bins. It and its p-value are None for a sample of under 20."""
    chi_squared_p: float | None
    quantiles: Floats
    """What the law expects of each value in rising order, at the chances (i - 0.5) / n."""


def fit(sample: Floats, law: str) -> Fit:
    """Fit one of LAWS by maximum likelihood, and test it by Kolmogorov's D and chi-squared.

    `sample` is (specimens,): at least three loads at failure, above zero and not all equal, in any
    order. The median and the quantiles are in the loads' unit. The p-values come from 4,000
    simulated samples that are fitted in the same way (Lilliefors' correction).

    >>> found = fit(np.array([1.0, 10.0, 100.0]), "lognormal")
    >>> round(found.median, 6), round(found.scale, 4)
    (10.0, 1.8801)
    """
    size, is_weibull, in_logarithms = len(sample), law == "weibull", law != "normal"
    values = np.sort(np.log(sample) if in_logarithms else sample)
    location, scale = (estimate.item() for estimate in _maximum_likelihood(values, is_weibull))
    deviates = (values - location) / scale
    if is_weibull:
        log_density = deviates - np.exp(deviates)
    else:
        log_density = -(deviates**2 + math.log(math.tau)) / 2
    # The Jacobians carry the density back to the loads' own unit, so that the laws compare.
    log_likelihood = (
        log_density.sum() - size * math.log(scale) - (values.sum() if in_logarithms else 0)
    )
    chances = _standard_cdf(deviates, is_weibull)
    kolmogorov, chi_squared = float(_kolmogorov(chances)), float(_chi_squared(chances))
    null_kolmogorov, null_chi_squared = _null_distributions(
        min(size, _LARGEST_SIMULATED), is_weibull
    )
    has_chi_squared = size >= FEWEST_FOR_CHI_SQUARED
    plotting_positions = (np.arange(size) + 0.5) / size
    expected = location + scale * _standard_quantile(np.append(plotting_positions, 0.5), is_weibull)
    *quantiles, median = np.exp(expected) if in_logarithms else expected
    return Fit(
        location=location,
        scale=scale,
        median=float(median),
        log_likelihood=float(log_likelihood),
        kolmogorov=kolmogorov,
        kolmogorov_p=_p_value(kolmogorov * math.sqrt(size) + _bolshev_term(size), null_kolmogorov),
        chi_squared=chi_squared if has_chi_squared else None,
        chi_squared_p=_p_value(chi_squared, null_chi_squared) if has_chi_squared else None,
        quantiles=np.array(quantiles),
    )


def bin_count(size: int) -> int:
    """How many equally likely bins chi-squared takes for n values: 2 n^0.4, rounded up.

    There are fewer where a bin would expect under five values, and no more beyond n = 500.

    >>> bin_count(20), bin_count(51)
    (4, 10)
    """
    return max(1, min(size // 5, math.ceil(2 * min(size, _LARGEST_SIMULATED) ** 0.4)))


def _maximum_likelihood(values: Floats, is_weibull: bool) -> tuple[Floats, Floats]:
    """The location and scale, each (..., 1), of samples given as (..., specimens).

    The law is the normal one, or with `is_weibull` that of the smallest extreme value, which the
    logarithm of a Weibull variable follows.
    """
    mean = values.mean(-1, keepdims=True)
    deviation = values.std(-1, keepdims=True)
    if not is_weibull:
        return mean, deviation
    standardised = (values - mean) / deviation
    largest = standardised.max(-1, keepdims=True)
    shape = np.ones_like(largest)
    low = np.zeros_like(largest)
    high = np.full_like(largest, np.inf)
    # Newton's method on the likelihood equation, kept in a bracket as an outlier can throw it.
    for _ in range(100):
        weights = np.exp(shape * (standardised - largest))
        weighted_mean = np.average(standardised, -1, weights, keepdims=True)
        weighted_variance = np.average(
            (standardised - weighted_mean) ** 2, -1, weights, keepdims=True
        )
        step = (1 / shape - weighted_mean) / (weighted_variance + shape**-2)
        unsettled = np.abs(step) > 1e-10 * shape
        if not unsettled.any():
            break
        low, high = np.where(step > 0, shape, low), np.where(step < 0, shape, high)
        leaves_bracket = unsettled & ((shape + step <= low) | (shape + step >= high))
        shape = np.where(leaves_bracket, (low + high) / 2, shape + step)
    location = largest + np.log(weights.mean(-1, keepdims=True)) / shape
    return mean + deviation * location, deviation / shape


def _standard_cdf(deviates: Floats, is_weibull: bool) -> Floats:
    """The distribution function at location 0 and scale 1: smallest extreme value, or normal."""
    from scipy.special import ndtr

    return -np.expm1(-np.exp(deviates)) if is_weibull else ndtr(deviates)


def _standard_quantile(chances: Floats, is_weibull: bool) -> Floats:
    """The inverse of `_standard_cdf`."""
    from scipy.special import ndtri

    return np.log(-np.log1p(-chances)) if is_weibull else ndtri(chances)


def _kolmogorov(chances: Floats) -> Floats:
    """The widest gap between the sample's steps and the law, from its chances in rising order."""
    size = chances.shape[-1]
    return np.abs(chances - (np.arange(size) + 0.5) / size).max(-1) + 0.5 / size


def _bolshev_term(size: int) -> float:
    """Bolshev's term, which makes sqrt(n) D comparable between sizes."""
    return 1 / (6 * math.sqrt(size))


def _chi_squared(chances: Floats) -> Floats:
    """Pearson's statistic over equally likely bins, from the law's chances as (..., specimens)."""
    size = chances.shape[-1]
    bins = bin_count(size)
    bin_of_value = np.minimum((chances * bins).astype(int), bins - 1)
    counts = np.array([(bin_of_value == index).sum(-1) for index in range(bins)])
    return (counts**2).sum(0) * bins / size - size


@lru_cache(maxsize=16)
def _null_distributions(size: int, is_weibull: bool) -> tuple[Floats, Floats]:
    """Both statistics, for samples that do follow the law and are fitted in the same way."""
    values = np.sort(
        _standard_quantile(np.random.default_rng(0).random((_DRAWS, size)), is_weibull)
    )
    location, scale = _maximum_likelihood(values, is_weibull)
    chances = _standard_cdf((values - location) / scale, is_weibull)
    return _kolmogorov(chances) * math.sqrt(size) + _bolshev_term(size), _chi_squared(chances)


def _p_value(statistic: float, simulated: Floats) -> float:
    """The Monte Carlo p-value: (1 + simulated values that reach the statistic) / (1 + draws)."""
    return float(1 + (simulated >= statistic - 1e-9).sum()) / (1 + len(simulated))
