"""The blast from bursting gas cylinders, after Tumanov's dissertation on a floating plant."""

from damage.arrays import Floats

ATMOSPHERE_KPA = 101.0


def expansion_energy(pressure_kpa: float, volume_m3: float, heat_capacity_ratio: float) -> float:
    """The energy of the gas in one vessel, in kJ: A = (P - 101) V / (k - 1).

    P is the absolute pressure at the burst, V the vessel's volume, and k the heat capacity ratio.

    >>> round(expansion_energy(22_500, 0.04, 1.4), 1)
    2239.9
    """
    return (pressure_kpa - ATMOSPHERE_KPA) * volume_m3 / (heat_capacity_ratio - 1)


def tnt_equivalent(energy_kj: float) -> float:
    """The mass of TNT, in kg, that gives the energy A: A / 4600."""
    return energy_kj / 4600


def overpressure(tnt_kg: float, distance_m: Floats) -> Floats:
    """The overpressure, in kPa, at each distance R from the centre, in m and above zero.

    dP = 105 q^(1/3) / R + 410 q^(2/3) / R^2 + 1370 q / R^3, where q is half the `tnt_equivalent`.

    >>> round(overpressure(9.74, 15))
    19
    """
    inverse_scaled_distance = (tnt_kg / 2) ** (1 / 3) / distance_m
    return (
        105 * inverse_scaled_distance
        + 410 * inverse_scaled_distance**2
        + 1370 * inverse_scaled_distance**3
    )


def dynamic_pressure(overpressure_kpa: float) -> float:
    """The pressure of the wind behind the front, in kPa: 2.5 dP^2 / (dP + 7 x 101.3).

    >>> round(dynamic_pressure(22.19), 2)
    1.68
    """
    return 2.5 * overpressure_kpa**2 / (overpressure_kpa + 7 * 101.3)
