"""What a life is worth by the life quality index (ISO 2394), and the reliability that follows."""

import math
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np


def work_exponent(work_share: float, labour_share: float) -> float:
    """The exponent of the life quality index: q = w / (beta (1 - w)).

    w is the share of a life that is spent at work, and beta is labour's share of GDP.
    """
    return work_share / (labour_share * (1 - work_share))


def life_quality(
    gdp: float, life_expectancy: float, q: float, demographic_constant: float
) -> tuple[float, float, float]:
    """The life quality index, and two sums of money for one life that follow from it.

    LQI = g^q e. The implied cost of averting a fatality is ICAF = g e / (4 q), and the societal
    willingness to pay is SWTP = g Cx / q. Here g is GDP per head a year, e the life expectancy in
    years, q the `work_exponent` and Cx the demographic constant in years.

    >>> [round(value) for value in life_quality(21532, 76.7, 0.2, 35)]
    [564, 2064380, 3768100]
    """
    return gdp**q * life_expectancy, gdp * life_expectancy / (4 * q), gdp * demographic_constant / q


def marginal_safety_cost(safety_cost: float, rate_sum: float, swtp: float, deaths: float) -> float:
    """The relative cost of saving lives: K1 = C1 (discount + obsolescence) / (SWTP n).

    C1 is the cost of one unit of safety factor, in the money of SWTP. `rate_sum` is the two yearly
    rates together, and n is the deaths in one failure.
    """
    return safety_cost * rate_sum / (swtp * deaths)


def acceptable_failure(k1: float) -> float:
    """The highest acceptable yearly probability of failure, by the approximation Pf = K1 / 5."""
    return k1 / 5


def reliability_index(failure: float) -> float:
    """beta = -Phi^-1(Pf), for a probability of failure strictly between 0 and 1.

    >>> round(reliability_index(1e-6), 2)
    4.75
    """
    return -NormalDist().inv_cdf(failure)


def failure_over_years(failure: float, years: float) -> float:
    """The probability of failure in n independent years, from the yearly one: 1 - (1 - Pf)^n."""
    return -math.expm1(years * math.log1p(-failure))


@dataclass(frozen=True)
class Design:
    """A structure whose resistance and load are lognormal, costing C0 + C1 p at safety factor p.

    p is the central safety factor, mean resistance / mean yearly load. C0 is `base_cost`, C1 is
    `safety_cost`, and `failure_loss`, H, is what a failure costs beyond rebuilding. The two rates
    are yearly, and each `cov` is a coefficient of variation.
    """

    base_cost: float
    safety_cost: float
    failure_loss: float
    discount: float
    obsolescence: float
    resistance_cov: float
    load_cov: float

    @property
    def _sigma(self) -> float:
        """The standard deviation of ln(resistance / load)."""
        return math.sqrt(math.log1p(self.resistance_cov**2) + math.log1p(self.load_cov**2))

    @property
    def _log_median_factor(self) -> float:
        """ln of the factor at which failure is as likely as not."""
        return (math.log1p(self.resistance_cov**2) - math.log1p(self.load_cov**2)) / 2

    def failure(self, factor: float) -> float:
        """The yearly probability that load exceeds resistance: Phi(-(ln p - ln p50) / sigma).

        p50 is the safety factor at which that is one half.
        """
        return (
            math.erfc((math.log(factor) - self._log_median_factor) / self._sigma / math.sqrt(2)) / 2
        )

    def total_cost(self, factor: float) -> float:
        """The present cost of building, and of rebuilding for ever, by Rackwitz's renewal model.

        With C = C0 + C1 p, it is C + (C obsolescence + (C + H) Pf) / discount.
        """
        cost = self.base_cost + self.safety_cost * factor
        yearly_cost = cost * self.obsolescence + (cost + self.failure_loss) * self.failure(factor)
        return cost + yearly_cost / self.discount

    def acceptable_factor(self, k1: float) -> float:
        """The least safety factor beyond which -dPf/dp <= K1; zero if that holds everywhere.

        This is the marginal life-saving cost criterion. -dPf/dp is a lognormal density in p, so the
        factor has a closed form.
        """
        sigma = self._sigma
        log_steepest_factor = self._log_median_factor - sigma**2
        log_peak_slope = (
            sigma**2 / 2 - self._log_median_factor - math.log(sigma * math.sqrt(2 * math.pi))
        )
        log_excess = log_peak_slope - math.log(k1)
        return (
            math.exp(log_steepest_factor + sigma * math.sqrt(2 * log_excess))
            if log_excess > 0
            else 0.0
        )

    def cheapest_factor(self, least: float = 0.0) -> float:
        """The safety factor, no lower than `least`, with the lowest `total_cost`.

        The cost has more than one local minimum, so a grid of ln p is scanned, then refined.
        """
        low = max(
            math.log(least) if least else -math.inf, self._log_median_factor - 12 * self._sigma
        )
        high = max(low, self._log_median_factor + 12 * self._sigma)
        for points in (2001, 41, 41, 41, 41, 41):
            grid = np.linspace(low, high, points)
            best = int(np.argmin([self.total_cost(math.exp(log_factor)) for log_factor in grid]))
            low, high = grid[max(best - 1, 0)], grid[min(best + 1, points - 1)]
        return math.exp(grid[best])
