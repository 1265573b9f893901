"""Present value: discounting and growth. Nothing else in the product discounts."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import numpy_financial as npf
from numpy.typing import ArrayLike

from damage.arrays import Floats

TIMING_LEAD = {"end": 0.0, "middle": 0.5, "start": 1.0}
"""How long before the end of its year a yearly flow is discounted."""

Schedule = tuple[tuple[int, float], ...]
"""(first year, rate) for each band, from year 1 on. A flat rate is one band."""


def discount_factors(rate: ArrayLike, time: ArrayLike) -> Floats:
    """1 / (1 + rate)^time: today's worth of one unit paid then.

    >>> discount_factors(0.25, [0, 1, 2]).tolist()
    [1.0, 0.8, 0.64]
    """
    # numpy-financial divides by the rate before it picks its branch for a rate of zero.
    with np.errstate(invalid="ignore", divide="ignore"):
        return np.asarray(npf.pv(rate, time, 0, -1.0))


def growth_factors(rate: float, time: ArrayLike) -> Floats:
    """(1 + rate)^time: what one unit has grown to by then."""
    return discount_factors(rate, -np.asarray(time, dtype=float))


@dataclass(frozen=True, eq=False)
class Finance:
    """The terms of discounted cash flow. Rates and growths are fractions a year.

    Year n runs from time n - 1 to time n, up to N = `years`. Amounts are stated at the prices of
    year 1. `timing` is a key of `TIMING_LEAD`, and `residual_value` says whether the unused life of
    a measure is credited at time N.
    """

    years: int
    schedule: Schedule
    timing: str = "end"
    damage_growth: float = 0.0
    cost_growth: float = 0.0
    residual_value: bool = False

    def at_rate(self, rate: float) -> "Finance":
        """The same terms with one flat discount rate in place of the schedule."""
        return replace(self, schedule=((1, rate),))

    @cached_property
    def rates(self) -> Floats:
        """As (N,): the discount rate in years 1 to N."""
        first_years, band_rates = zip(*self.schedule, strict=True)
        band = np.searchsorted(first_years, np.arange(1, self.years + 1), "right") - 1
        return np.array(band_rates)[band]

    @cached_property
    def purchase_factors(self) -> Floats:
        """As (N + 1,): the discount factor at times 0 to N, a running product of 1 / (1 + rate)."""
        return np.cumprod(np.append(1.0, discount_factors(self.rates, 1)))

    @cached_property
    def flow_factors(self) -> Floats:
        """As (N,): the discount factor of a running flow in years 1 to N, at its `timing`."""
        return self.purchase_factors[1:] / discount_factors(self.rates, TIMING_LEAD[self.timing])

    @property
    def times(self) -> Floats:
        """As (2 N + 1,), in years: the purchase times 0 to N, then those of the N running flows."""
        purchase_times = np.arange(self.years + 1.0)
        return np.concatenate([purchase_times, purchase_times[1:] - TIMING_LEAD[self.timing]])

    @cached_property
    def damage_profile(self) -> Floats:
        """As (N,): (1 + damage growth)^(n - 1), for years n = 1 to N."""
        return growth_factors(self.damage_growth, np.arange(self.years))

    @cached_property
    def prices(self) -> Floats:
        """As (N + 1,): the price index (1 + cost growth)^t, at times t = 0 to N."""
        return growth_factors(self.cost_growth, np.arange(self.years + 1))

    @property
    def cost_profile(self) -> Floats:
        """As (N,): (1 + cost growth)^(n - 1), for the running costs of years n = 1 to N."""
        return self.prices[:-1]

    @property
    def damage_annuity(self) -> float:
        """The annuity factor of damage: the present value of one unit a year, with its growth.

        >>> round(Finance(10, ((1, 0.05),)).damage_annuity, 4)
        7.7217
        """
        return float(self.damage_profile @ self.flow_factors)

    @property
    def cost_annuity(self) -> float:
        """The annuity factor of costs: the present value of one unit a year, with its growth."""
        return float(self.cost_profile @ self.flow_factors)
