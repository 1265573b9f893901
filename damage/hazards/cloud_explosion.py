"""The blast from a vapour cloud in the open, after GOST R 12.3.047-98."""

from damage.arrays import Floats

PROPANE_KG_M3, PROPANE_LOWER_LIMIT_PCT = 1.83, 2.3
"""The vapour's density at 20 degrees C, and its lower flammable limit by volume."""
EXPANSION = 1.2
"""Order 404: the burning cloud reaches this many times its flammable radius."""


def flammable_radius(mass_kg: float, density_kg_m3: float, lower_limit_pct: float) -> float:
    """The flammable cloud's radius in still air, in m: 7.8 (m / (density x lower limit))^0.33.

    The density is the vapour's, and the lower flammable limit is in per cent by volume. Source:
    order 404.

    >>> round(flammable_radius(4000, PROPANE_KG_M3, PROPANE_LOWER_LIMIT_PCT))
    75
    """
    return 7.8 * (mass_kg / (density_kg_m3 * lower_limit_pct)) ** 0.33


def reduced_mass(mass_kg: float, heat_of_combustion_kj_kg: float, participation: float) -> float:
    """The reduced mass that sets the size of the blast, in kg: w = m Z H / 4520.

    m is the mass of fuel, H its heat of combustion, and Z, `participation`, the share that
    explodes.

    >>> round(reduced_mass(254_400, 46_000, 0.1))
    258903
    """
    return mass_kg * participation * heat_of_combustion_kj_kg / 4520


def overpressure(reduced_mass_kg: float, distance_m: Floats) -> Floats:
    """The overpressure, in kPa, at each distance r from the centre, in m and above zero.

    dP = 101 (0.8 w^(1/3) / r + 3 w^(2/3) / r^2 + 5 w / r^3), where w is the `reduced_mass`. It
    grows without limit towards the centre.

    >>> round(overpressure(258_903, 500))
    16
    """
    inverse_scaled_distance = reduced_mass_kg ** (1 / 3) / distance_m
    return 101 * (
        0.8 * inverse_scaled_distance
        + 3 * inverse_scaled_distance**2
        + 5 * inverse_scaled_distance**3
    )


def impulse(reduced_mass_kg: float, distance_m: Floats) -> Floats:
    """The blast's impulse, in Pa s, at each distance r from the centre: i = 123 w^(2/3) / r.

    >>> round(impulse(258_903, 500))
    999
    """
    return 123 * reduced_mass_kg ** (2 / 3) / distance_m
