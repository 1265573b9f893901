"""The heat from a burning pool, after GOST R 12.3.047-98. Distances are from its centre."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from damage.arrays import Floats
from damage.field import Factor, HazardField
from damage.hazards.radiant_heat import transmissivity

REFUGE_KW_M2, REACTION_S, RUNNING_M_S = 4.0, 5.0, 5.0


def pool_diameter(area_m2: float) -> float:
    """The diameter, in m, of a round pool of the area F: d = sqrt(4 F / pi)."""
    return math.sqrt(4 * area_m2 / math.pi)


def flame_height(diameter_m: float, burn_rate_kg_m2_s: float) -> float:
    """The flame's height without wind, in m: H = 42 d (burn rate / (1.2 sqrt(9.81 d)))^0.61.

    >>> round(flame_height(pool_diameter(300), 0.06), 1)
    26.6
    """
    return 42 * diameter_m * (burn_rate_kg_m2_s / (1.2 * math.sqrt(9.81 * diameter_m))) ** 0.61


def view_factors(height: float, distance: Floats) -> tuple[Floats, Floats]:
    """The view factors Fv and Fh of an upright cylinder, each in the shape of `distance`.

    They are seen from a vertical and a horizontal surface level with its base. The height h and
    the distance S > 1 from the axis are in radii. With A = (h^2 + S^2 + 1) / (2 S),
    B = (1 + S^2) / (2 S) and f(X) = atan(sqrt((X + 1)(S - 1) / ((X - 1)(S + 1)))) / sqrt(X^2 - 1):

        pi Fv = atan(h / sqrt(S^2 - 1)) / S - (h / S)(atan(sqrt((S - 1) / (S + 1))) - A f(A))
        pi Fh = (B - 1 / S) f(B) - (A - 1 / S) f(A)

    >>> [round(float(factor), 3) for factor in view_factors(1e6, 2)]
    [0.25, 0.167]
    """
    slant = np.sqrt((distance - 1) / (distance + 1))
    a = (height**2 + distance**2 + 1) / (2 * distance)
    # A + 1 and A - 1 are factored, and (B - 1 / S) f(B) is reduced to atan(1 / slant), because
    # as written they lose every digit beside the flame.
    to_far_rim, to_near_rim = np.hypot(height, distance + 1), np.hypot(height, distance - 1)
    f_of_a = np.arctan(slant * to_far_rim / to_near_rim) * 2 * distance / (to_far_rim * to_near_rim)
    elevation = np.arctan(height / (slant * (distance + 1)))
    vertical = (elevation - height * (np.arctan(slant) - a * f_of_a)) / distance
    horizontal = np.arctan(1 / slant) - (a - 1 / distance) * f_of_a
    return vertical / np.pi, np.maximum(horizontal, 0) / np.pi


@dataclass(frozen=True)
class PoolFire:
    """The flame as an upright cylinder on the pool, with the flux Ef at its surface.

    Each method takes distances r from the pool's centre, in m, in any shape, and gives arrays of
    that shape.
    """

    radius_m: float
    flame_height_m: float
    surface_flux_kw_m2: float

    def view_factors(self, distance_m: Floats) -> tuple[Floats, Floats]:
        """The vertical and the horizontal view factor, Fv and Fh, at distances outside the pool."""
        return view_factors(self.flame_height_m / self.radius_m, distance_m / self.radius_m)

    def transmissivity(self, distance_m: Floats) -> Floats:
        """The share of heat that the air lets through on the path from the pool's edge."""
        return transmissivity(distance_m - self.radius_m)

    def heat_flux(self, distance_m: Floats) -> Floats:
        """q = Ef sqrt(Fv^2 + Fh^2) exp(-0.0007 (r - d / 2)), in kW/m2; infinite in the flame.

        >>> PoolFire(9.772, 26.57, 47).heat_flux(np.array([5, 40])).round(1).tolist()
        [inf, 4.5]
        """
        is_outside = distance_m / self.radius_m > 1
        # The formulas fail within the flame, so a stand-in distance is used there and discarded.
        outside_m = np.where(is_outside, distance_m, 2 * self.radius_m)
        received_share = np.hypot(*self.view_factors(outside_m)) * self.transmissivity(outside_m)
        return np.where(is_outside, self.surface_flux_kw_m2 * received_share, np.inf)

    @cached_property
    def refuge_m(self) -> float:
        """The distance at which the flux has fallen to 4 kW/m2. OverflowError if there is none."""
        distance = HazardField(Factor.HEAT, self.heat_flux).distance_to(REFUGE_KW_M2)
        if distance is None:
            raise OverflowError
        return distance

    def exposure(self, distance_m: Floats) -> Floats:
        """The time of exposure, in s: 5 to react, and then the run to `refuge_m` at 5 m/s."""
        return REACTION_S + np.maximum(self.refuge_m - distance_m, 0) / RUNNING_M_S
