"""The heat from a fireball, after GOST R 12.3.047-98 or order 404. Distances are on the ground."""

from dataclasses import dataclass

import numpy as np

from damage.arrays import Floats
from damage.hazards.radiant_heat import transmissivity


@dataclass(frozen=True)
class Fireball:
    """A ball of diameter D, with its centre at the height H and the flux Ef at its surface.

    Each method takes distances r from the point below the centre, in m, in any shape, and gives an
    array of that shape.
    """

    method: str
    diameter_m: float
    duration_s: float
    centre_height_m: float
    surface_flux_kw_m2: float

    def view_factor(self, distance_m: Floats) -> Floats:
        """The view factor Fq: the share of the surface flux that would arrive through clear air.

        GOST: (H/D + 0.5) / (4 ((H/D + 0.5)^2 + (r/D)^2)^1.5). Order 404: D^2 / (4 (H^2 + r^2)).
        """
        relative_height = self.centre_height_m / self.diameter_m
        relative_distance = distance_m / self.diameter_m
        if self.method == "gost-98":
            return (relative_height + 0.5) / (
                4 * np.hypot(relative_height + 0.5, relative_distance) ** 3
            )
        return 1 / (4 * (relative_height**2 + relative_distance**2))

    def transmissivity(self, distance_m: Floats) -> Floats:
        """The share of heat that the air lets through on the path sqrt(r^2 + H^2) - D / 2."""
        return transmissivity(np.hypot(distance_m, self.centre_height_m) - self.diameter_m / 2)

    def heat_flux(self, distance_m: Floats) -> Floats:
        """q = Ef Fq exp(-0.0007 (sqrt(r^2 + H^2) - D / 2)), in kW/m2.

        >>> round(float(fireball("gost-98", 254_000).heat_flux(500)), 1)
        12.9
        """
        received_share = self.view_factor(distance_m) * self.transmissivity(distance_m)
        return self.surface_flux_kw_m2 * received_share


def fireball(method: str, mass_kg: float) -> Fireball:
    """The ball that a mass of fuel makes, by `gost-98` or `order-404`.

    GOST: D = 5.33 m^0.327, t = 0.92 m^0.303, H = D / 2, Ef = 450.
    Order 404: D = 6.48 m^0.325, t = 0.852 m^0.26, H = D, Ef = 350.

    H and Ef of order 404 have not been confirmed in a source.

    >>> round(fireball("order-404", 20_390).duration_s)
    11
    """
    if method == "gost-98":
        diameter = 5.33 * mass_kg**0.327
        return Fireball(method, diameter, 0.92 * mass_kg**0.303, diameter / 2, 450.0)
    diameter = 6.48 * mass_kg**0.325
    return Fireball(method, diameter, 0.852 * mass_kg**0.26, diameter, 350.0)
