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
    """Year n runs from time n - 1 to time n. Amounts are stated at the prices of year 1."""

    years: int
    schedule: Schedule
    timing: str = "end"
    damage_growth: float = 0.0
    cost_growth: float = 0.0
    residual_value: bool = False

    def at_rate(self, rate: float) -> "Finance":
        return replace(self, schedule=((1, rate),))

    @cached_property
    def rates(self) -> Floats:
        """The rate in each year, 1 to N."""
        starts, rates = zip(*self.schedule, strict=True)
        return np.array(rates)[np.searchsorted(starts, np.arange(1, self.years + 1), "right") - 1]

    @cached_property
    def purchase_factors(self) -> Floats:
        """Today's worth of one unit paid at time 0 to N."""
        return np.cumprod(np.append(1.0, discount_factors(self.rates, 1)))

    @cached_property
    def flow_factors(self) -> Floats:
        """Today's worth of one unit of each year's running flow, 1 to N."""
        return self.purchase_factors[1:] / discount_factors(self.rates, TIMING_LEAD[self.timing])

    @property
    def times(self) -> Floats:
        """When money moves: the purchase times 0 to N, then the running flows of years 1 to N."""
        whole = np.arange(self.years + 1.0)
        return np.concatenate([whole, whole[1:] - TIMING_LEAD[self.timing]])

    @cached_property
    def damage_profile(self) -> Floats:
        """What one unit of damage comes to in each year, 1 to N."""
        return growth_factors(self.damage_growth, np.arange(self.years))

    @cached_property
    def prices(self) -> Floats:
        """What one unit of price comes to at time 0 to N."""
        return growth_factors(self.cost_growth, np.arange(self.years + 1))

    @property
    def cost_profile(self) -> Floats:
        """What one unit of running cost comes to in each year, 1 to N."""
        return self.prices[:-1]

    @property
    def damage_annuity(self) -> float:
        """The present value of one unit of damage in every year of the period.

        >>> round(Finance(10, ((1, 0.05),)).damage_annuity, 4)
        7.7217
        """
        return float(self.damage_profile @ self.flow_factors)

    @property
    def cost_annuity(self) -> float:
        """The same for a running cost."""
        return float(self.cost_profile @ self.flow_factors)
