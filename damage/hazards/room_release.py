"""The gas, vapour or dust that gets into a room's air: SP 12.13130.2009, appendix A."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

MANUAL_SHUTOFF_S = 300.0
LONGEST_EVAPORATION_S = 3600.0
CLEANING_EFFICIENCY = {"dry": 0.6, "wet": 0.7, "vacuum": 0.9, "vacuum_pitted": 0.7}
_RAISED_SHARE = 0.9


@dataclass(frozen=True)
class Release:
    """A mass m of gas or vapour, and the time T over which it enters the air: 0 if at once."""

    kg: float
    seconds: float

    def ventilated(self, air_changes_per_hour: float) -> float:
        """The mass that ventilation leaves, in kg: m / (A T + 1), with A in air changes a second.

        >>> Release(90, 3600).ventilated(8)
        10.0
        """
        return self.kg / (air_changes_per_hour * self.seconds / 3600 + 1)


@dataclass(frozen=True)
class Antoine:
    """The constants of lg Ps = A - B / (C + t), for kPa and degrees Celsius."""

    a: float
    b: float
    c: float

    def pressure_kpa(self, temperature_c: float) -> float:
        """The saturated vapour pressure Ps, in kPa, by Antoine's equation.

        >>> round(Antoine(6.37551, 1281.721, 237.088).pressure_kpa(32), 2)
        40.95
        """
        return 10 ** (self.a - self.b / (self.c + temperature_c))

    def latent_heat(self, temperature_c: float, molar_mass: float) -> float:
        """The heat of evaporation, in J/kg: L = 19173 B T^2 / ((T + C - 273.2)^2 M).

        T is the temperature converted to kelvin, and the molar mass M is in kg/kmol.
        """
        return (
            19173 * self.b * ((temperature_c + 273.2) / (temperature_c + self.c)) ** 2 / molar_mass
        )


def pipe_volume(diameters_mm: Sequence[float], lengths_m: Sequence[float]) -> float:
    """The volume of pipes, in m3: pi sum(r^2 L), from the inner diameter and length of each."""
    pipes = zip(diameters_mm, lengths_m, strict=True)
    return math.pi * sum((diameter / 2000) ** 2 * length for diameter, length in pipes)


def expanded(volume_m3: float, pressure_kpa: float) -> float:
    """The m3 that a compressed gas fills once it is out: 0.01 P V, with P absolute."""
    return 0.01 * pressure_kpa * volume_m3


def spill_area(litres: float, solvent_share: float, floor_m2: float | None) -> float:
    """The area of a spill, in m2: 1 a litre, or 0.5 if up to 70% of the liquid is solvent.

    It is at most `floor_m2`, which is None for a free spill.
    """
    area = litres * (0.5 if solvent_share <= 0.7 else 1.0)
    return area if floor_m2 is None else min(area, floor_m2)


def evaporation_rate(eta: float, molar_mass: float, vapour_kpa: float) -> float:
    """The rate of evaporation, in kg/(m2 s): W = 1e-6 eta sqrt(M) Ps.

    `eta` is the tabled factor for the air's speed and temperature, M is the molar mass in kg/kmol,
    and Ps the saturated vapour pressure.

    >>> f"{evaporation_rate(1, 58.08, 40.95):.3e}"
    '3.121e-04'
    """
    return 1e-6 * eta * math.sqrt(molar_mass) * vapour_kpa


def evaporation(rate_kg_m2_s: float, area_m2: float, liquid_kg: float | None) -> Release:
    """The vapour from a surface of area F: m = W F T, where W is the `evaporation_rate`.

    The time T runs until the liquid is gone, and for at most an hour. `liquid_kg` is None for a
    liquid that lasts.
    """
    kg_s = rate_kg_m2_s * area_m2
    if not kg_s:
        return Release(0.0, 0.0)
    if liquid_kg is None or liquid_kg > kg_s * LONGEST_EVAPORATION_S:
        return Release(kg_s * LONGEST_EVAPORATION_S, LONGEST_EVAPORATION_S)
    return Release(liquid_kg, liquid_kg / kg_s)


def heated_vapour(
    spill_kg: float, molar_mass: float, vapour_kpa: float, heat_capacity: float, latent_heat: float
) -> float:
    """The vapour from a heated spill, in kg: 0.02 sqrt(M) Ps c m_spill / L, at most the spill.

    The molar mass M is in kg/kmol, the liquid's heat capacity c in J/(kg K), and its latent heat L
    in J/kg. Ps is the vapour pressure at the spill's temperature.

    Our copy of the standard is partly illegible here.
    """
    share = 0.02 * math.sqrt(molar_mass) * vapour_kpa * heat_capacity / latent_heat
    return spill_kg * min(share, 1.0)


def settled_dust(
    deposit_kg_h: float, hard_share: float, general_h: float, routine_h: float, efficiency: float
) -> float:
    """The dust that has settled in the room, in kg: sum(M_i beta_i) / Ky.

    `deposit_kg_h` is the combustible dust that is not extracted. `hard_share` of it lands where
    only the general cleaning reaches, every `general_h` hours, and the rest waits `routine_h` hours
    for the routine one. Ky is the cleaning's `efficiency`, from CLEANING_EFFICIENCY.

    >>> settled_dust(0.5, 0.25, 96, 8, 0.6)
    25.0
    """
    return deposit_kg_h * (hard_share * general_h + (1 - hard_share) * routine_h) / efficiency


def airborne_dust(settled_kg: float, released_kg: float, particle_um: float | None) -> float:
    """The dust in the air, in kg: 0.9 x that which had settled + Kp x that which is released.

    Kp is 0.5 for particles of 350 micrometres or more, and 1 for finer ones or an unknown size.
    """
    coarse = particle_um is not None and particle_um >= 350
    return _RAISED_SHARE * settled_kg + released_kg * (0.5 if coarse else 1.0)


def dust_limit(stoichiometric_kg_m3: float, cloud_m3: float, participation: float) -> float:
    """The most dust that the air of the cloud can burn, in kg: rho_st V_cloud / Z.

    rho_st is the stoichiometric concentration, and Z the `participation`. At Z = 0 it is infinite.
    """
    return stoichiometric_kg_m3 * cloud_m3 / participation if participation else math.inf
