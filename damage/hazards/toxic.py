"""The zone that a release of a liquefied toxic gas contaminates: RD 52.04.253-90."""

from dataclasses import dataclass

FREE_LAYER_M = 0.05
FREEBOARD_M = 0.2
PLANNING_HOURS = 4.0
"""The time for which the standard takes the weather to hold."""
LETHAL_DOSES = 10
"""Roughly the lethal dose of chlorine or ammonia, in the threshold doses that bound the zone."""


@dataclass(frozen=True)
class Chemical:
    """The standard's coefficients, with K7 at the air's temperature."""

    density_t_m3: float
    k1: float
    """The share that flashes off into the primary cloud."""
    k2: float
    """For how fast the spill evaporates."""
    k3: float
    """For its toxicity, relative to chlorine's."""
    k7_primary: float
    k7_secondary: float


@dataclass(frozen=True)
class Clouds:
    """The primary cloud, which flashes off, and the secondary one, which evaporates.

    The tonnes are those of chlorine that would do the same under inversion.
    """

    primary_tonnes: float
    secondary_tonnes: float
    evaporation_hours: float
    k6: float


def layer(bund_height_m: float | None) -> float:
    """The depth h of the spill, in m: the bund's height less 0.2, or 0.05 with no bund."""
    return FREE_LAYER_M if bund_height_m is None else bund_height_m - FREEBOARD_M


def clouds(
    chemical: Chemical, tonnes: float, layer_m: float, hours: float, k4: float, k5: float
) -> Clouds:
    """What flashes off at once, Qe1, and what then evaporates, Qe2, in tonnes of chlorine.

        Qe1 = K1 K3 K5 K7' Q0
        T   = h d / (K2 K4 K7''), the hours that the spill takes to evaporate
        K6  = 1 if T < 1, else min(N, T)^0.8
        Qe2 = (1 - K1) K2 K3 K4 K5 K6 K7'' Q0 / (h d)

    Q0 is the `tonnes` released, h the depth of the `layer`, d the liquid's density, and N the
    `hours` since the release. K4 is tabled by the wind, and K5 by the stability of the air.

    >>> found = clouds(Chemical(1.553, 0.18, 0.052, 1, 1, 1), 0.95, 0.05, 1, 1, 1)
    >>> round(found.primary_tonnes, 3), round(found.secondary_tonnes, 3)
    (0.171, 0.522)
    """
    evaporation_hours = layer_m * chemical.density_t_m3 / (chemical.k2 * k4 * chemical.k7_secondary)
    k6 = 1.0 if evaporation_hours < 1 else min(hours, evaporation_hours) ** 0.8
    chlorine_tonnes = chemical.k3 * k5 * tonnes
    primary_tonnes = chemical.k1 * chemical.k7_primary * chlorine_tonnes
    secondary_tonnes = (1 - chemical.k1) * k6 * chlorine_tonnes / evaporation_hours
    return Clouds(primary_tonnes, secondary_tonnes, evaporation_hours, k6)


def joint_depth(primary_km: float, secondary_km: float) -> float:
    """How far both clouds reach downwind, in km: the larger depth and half the smaller."""
    return max(primary_km, secondary_km) + min(primary_km, secondary_km) / 2


def possible_area(depth_km: float, angle_deg: float) -> float:
    """The sector over which the wind may swing the cloud, in km2: 0.00872 depth^2 x angle."""
    return 0.00872 * depth_km**2 * angle_deg


def actual_area(depth_km: float, k8: float, hours: float) -> float:
    """The area that the cloud covers N `hours` after the release, in km2: K8 depth^2 N^0.2.

    K8 is tabled by the stability of the air.

    >>> round(actual_area(10, 0.081, 4), 1)
    10.7
    """
    return k8 * depth_km**2 * hours**0.2
