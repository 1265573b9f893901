"""What an accident does at each distance: the form in which every hazard meets what is exposed."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto

import numpy as np

from damage.arrays import Floats

NEAREST_M, FURTHEST_M = 1e-3, 1e7


class Factor(Enum):
    """The kind of load that a hazard gives, and so the load's unit."""

    OVERPRESSURE = auto()
    """kPa."""
    HEAT = auto()
    """kW/m2; infinite within the flame."""
    FRAGMENTS = auto()
    """Steel needed over steel provided: above 1 the barrier fails."""
    TOXIC = auto()
    """1 within the zone, and 0 beyond."""
    RADIATION = auto()
    """1 within the zone, and 0 beyond."""


@dataclass(frozen=True, eq=False)
class HazardField:
    """One accident's load by distance, with what the harm laws need besides.

    Each function takes distances in m, in any shape, and gives an array of the same shape.
    """

    factor: Factor
    load: Callable[[Floats], Floats]
    """At distances in metres, all above zero. It never rises with distance."""
    seconds: Callable[[Floats], Floats] | None = None
    """How long a person at each distance is exposed to the heat, where the method says."""
    impulse: Callable[[Floats], Floats] | None = None
    """Of the blast, in Pa s, where the method gives it."""
    heat_probit: float = -14.9
    """The constant of the heat probit that goes with the method."""
    least_seconds: float = 0.0
    """Of exposure, for a fire that goes on burning: not everyone can run at once."""
    flame_m: float = 0.0
    """People within this distance are in the flame, whatever stands between them and its centre."""
    lethal_m: float = 0.0
    """How far into a toxic zone the dose is enough to kill half of those who take it."""
    zone_area_m2: float | None = None
    """The area within which people are counted, for a zone that is no circle."""
    in_a_room: bool = False
    """The load is the same all over a room, and the method says nothing beyond it."""

    def distance_to(self, load: float) -> float | None:
        """The least distance, in m, at which the load is at most `load`, in the factor's unit.

        It is 0 if that holds already at NEAREST_M, and None if not even at FURTHEST_M.
        """
        return bisect_threshold(lambda distance: bool(self.load(np.array([distance]))[0] <= load))


def zone(factor: Factor, depth_km: float, area_km2: float, lethal_km: float = 0.0) -> HazardField:
    """The field of a toxic or radiation zone: a load of 1 up to `depth_km`, and 0 beyond.

    `area_km2` is the area within which people at a density are counted, and `lethal_km` how far the
    dose kills half of those who take it.
    """
    return HazardField(
        factor,
        lambda metres: np.less_equal(metres, depth_km * 1000).astype(float),
        lethal_m=lethal_km * 1000,
        zone_area_m2=area_km2 * 1e6,
    )


def bisect_threshold(
    holds: Callable[[float], bool], low: float = NEAREST_M, high: float = FURTHEST_M
) -> float | None:
    """The least value from which a condition holds, by bisection on a logarithmic scale.

    `holds` must be false below some value and true from there on, and `low` must be above zero.
    Gives 0 if it holds already at `low`, and None if it does not by `high`.

    >>> round(bisect_threshold(lambda x: x * x >= 2), 9)
    1.414213562
    """
    if holds(low):
        return 0.0
    if not holds(high):
        return None
    for _ in range(50):
        middle = (low * high) ** 0.5
        low, high = (low, middle) if holds(middle) else (middle, high)
    return high
