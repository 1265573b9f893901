"""Harm laws: the chance of harm, or the share lost, under a load.

A law takes a number or an array of loads, and gives values from 0 to 1 in the same shape. A dose is
in any unit, which the law's median, limit or points share. A probit Pr stands for the chance
normal(Pr - 5).
"""

import math

import numpy as np
from numpy.typing import ArrayLike

from damage.arrays import Floats

BUILDING_LOSS = ((3.0, 0.0), (12.0, 0.125), (28.0, 0.35), (53.0, 0.6), (100.0, 1.0))
"""kPa and the share of value lost: the middles of the weak, medium and severe ranges."""
HEAT_PROBITS = {"gost-98": -14.9, "order-404": -12.8}
"""The constant of `heat_death`, by method."""
DEADLY_KW_M2, DEADLY_KPA = 35.0, 30.0
"""From these loads the Purple Book (CPR 18E) counts everyone as dead, indoors or out."""
FIRE_EXPOSURE_S = 20.0
"""The Purple Book's, for a fire that goes on burning."""


def normal(deviate: ArrayLike) -> Floats:
    """The standard normal distribution function, without the time that scipy takes to import."""
    return np.vectorize(math.erfc, otypes=[float])(-np.asarray(deviate) / math.sqrt(2)) / 2


def _ln(value: ArrayLike) -> Floats:
    """The natural logarithm, with -inf and no warning for a load of zero."""
    with np.errstate(divide="ignore"):
        return np.log(np.asarray(value, dtype=float))


def lognormal(dose: ArrayLike, median: float, sigma: float) -> Floats:
    """The chance of harm by the lognormal law: P = normal(ln(D / D50) / sigma).

    The median D50 harms half of those exposed, and `sigma` is the standard deviation of the
    logarithm of the dose that harms.

    Source: the harm laws of A. Yu. Tumanov's dissertation.

    >>> round(float(lognormal(60, 50, 0.25)), 4)
    0.7671
    """
    return normal((_ln(dose) - math.log(median)) / sigma)


def weibull(dose: ArrayLike, median: float, shape: float) -> Floats:
    """The chance of harm by the Weibull law: P = 1 - exp(-ln 2 (D / D50)^shape).

    The median D50 harms half of those exposed, and a larger `shape` makes the law steeper.

    Source: the harm laws of A. Yu. Tumanov's dissertation.
    """
    with np.errstate(over="ignore"):
        return -np.expm1(-math.log(2) * (np.asarray(dose, dtype=float) / median) ** shape)


def threshold(dose: ArrayLike, limit: float) -> Floats:
    """The deterministic law: 1 where the dose is above the limit, and 0 at or below it."""
    return np.greater(dose, limit).astype(float)


def along_curve(dose: ArrayLike, points: tuple[tuple[float, float], ...]) -> Floats:
    """The share harmed, by linear interpolation between (dose, share) points in rising order.

    It is 0 below the first point, and the last share beyond the last.
    """
    doses, shares = zip(*points, strict=True)
    return np.interp(np.asarray(dose, dtype=float), doses, shares, left=0.0)


def lung_death(overpressure_kpa: ArrayLike) -> Floats:
    """The chance of death from lung injury, in the open, by Eisenberg's probit.

    Pr = -77.1 + 6.91 ln dP, with the overpressure dP converted from kPa to Pa.
    """
    return normal(-77.1 + 6.91 * (_ln(overpressure_kpa) + math.log(1000)) - 5)


def eardrum_rupture(overpressure_kpa: ArrayLike) -> Floats:
    """The chance of eardrum rupture: Pr = -15.6 + 1.93 ln dP, with dP converted from kPa to Pa.

    No source has been confirmed for these constants.
    """
    return normal(-15.6 + 1.93 * (_ln(overpressure_kpa) + math.log(1000)) - 5)


def heat_death(flux_kw_m2: ArrayLike, seconds: ArrayLike, constant: float) -> Floats:
    """The chance of death by the heat probit: Pr = constant + 2.56 ln(t q^(4/3)).

    The flux q is in kW/m2 and the exposure t in s. The constant is -14.9 in GOST R 12.3.047-98, and
    -12.8 in order 404.
    """
    return normal(constant + 2.56 * (_ln(seconds) + 4 / 3 * _ln(flux_kw_m2)) - 5)


def fire_death(flux_kw_m2: ArrayLike, seconds: ArrayLike) -> Floats:
    """The chance of death under a heat flux in kW/m2 that lasts for `seconds`.

    Everyone dies from 35 kW/m2, where clothes and buildings ignite. Below it, order 404's probit
    applies. Source: the Purple Book, whose probit is the same one in W/m2.

    >>> fire_death([10, 35], 20).round(2).tolist()
    [0.01, 1.0]
    """
    by_probit = heat_death(flux_kw_m2, seconds, HEAT_PROBITS["order-404"])
    return np.where(np.greater_equal(flux_kw_m2, DEADLY_KW_M2), 1.0, by_probit)


def blast_death(overpressure_kpa: ArrayLike, *, indoors: bool) -> Floats:
    """The chance of death in a blast: 1 above 30 kPa, and indoors 2.5% above 10 kPa.

    Debris, collapse and being thrown kill long before lungs rupture. Source: the Purple Book.

    >>> blast_death([5, 20, 40], indoors=True).tolist()
    [0.0, 0.025, 1.0]
    """
    indoor_chance = 0.025 * indoors * threshold(overpressure_kpa, 10)
    return np.maximum(threshold(overpressure_kpa, DEADLY_KPA), indoor_chance)


def heavy_damage(overpressure_kpa: ArrayLike, impulse_pa_s: ArrayLike) -> Floats:
    """The chance of heavy damage to a building, by a probit of overpressure and impulse.

    Pr = 5 - 0.26 ln((17500 / dP)^8.4 + (290 / i)^9.3), with dP converted from kPa to Pa, and i in
    Pa s. No source has been confirmed for these constants.
    """
    log_pressure_term = 8.4 * (math.log(17.5) - _ln(overpressure_kpa))
    log_impulse_term = 9.3 * (math.log(290) - _ln(impulse_pa_s))
    return normal(-0.26 * np.logaddexp(log_pressure_term, log_impulse_term))


def collapse(overpressure_kpa: ArrayLike, impulse_pa_s: ArrayLike) -> Floats:
    """The chance that a building collapses, by a probit of overpressure and impulse.

    Pr = 5 - 0.22 ln((40000 / dP)^7.4 + (460 / i)^11.3), with dP converted from kPa to Pa, and i in
    Pa s. No source has been confirmed for these constants.
    """
    log_pressure_term = 7.4 * (math.log(40) - _ln(overpressure_kpa))
    log_impulse_term = 11.3 * (math.log(460) - _ln(impulse_pa_s))
    return normal(-0.22 * np.logaddexp(log_pressure_term, log_impulse_term))


def either(first: float, second: float, correlation: float) -> float:
    """The chance of harm from two factors: 1 - bivariate normal(-u, -v; r).

    `first` and `second` are the chances of harm from each alone, and u and v their standard normal
    deviates. The correlation r is from -1 to 1. Below zero the factors reinforce each other, and
    above it they weaken each other.

    Source: the harm laws of A. Yu. Tumanov's dissertation.

    >>> round(either(0.5, 0.5, -0.5), 9), either(0.5, 0.25, 1), either(0.5, 0.25, -1)
    (0.833333333, 0.5, 0.75)
    """
    lower_bound, upper_bound = max(first, second), min(first + second, 1.0)
    independent = first + second - first * second
    if abs(correlation) == 1:
        return lower_bound if correlation > 0 else upper_bound
    if correlation == 0 or min(first, second) <= 0 or lower_bound >= 1:
        return independent
    from scipy.integrate import quad
    from scipy.special import ndtri

    u, v = ndtri(first), ndtri(second)

    def density(angle: float) -> float:
        """Sheppard's formula for the correlated part of the chance of both."""
        return math.exp(-((u - v * math.sin(angle)) ** 2 / math.cos(angle) ** 2 + v * v) / 2)

    integral = quad(density, 0, math.asin(correlation), epsabs=0, epsrel=1e-10, full_output=1)[0]
    return float(np.clip(independent - integral / (2 * math.pi), lower_bound, upper_bound))
