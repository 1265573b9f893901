"""The overpressure of an explosion in a room, and its category: SP 12.13130.2009, appendix A."""

import re
from collections.abc import Mapping

AMBIENT_KPA = 101.0
USUAL_MAX_PRESSURE_KPA = 900.0
USUAL_FREE_SHARE = 0.8
CATEGORY_LIMIT_KPA = 5.0
AIR_MOLAR_MASS = 28.96
_LEAKAGE = 3.0
_AIR_HEAT_CAPACITY = 1010.0
_OXYGEN_PER_ATOM = {"C": 1, "H": 0.25, "O": -0.5, "N": 0} | dict.fromkeys(
    ("F", "Cl", "Br", "I"), -0.25
)
_ELEMENT = r"([A-Z][a-z]?)([1-9]\d*(?:\.\d+)?|0\.\d+)?"


def atoms_in(formula: str) -> dict[str, float] | None:
    """The number of atoms of each element, or None for text that is no chemical formula.

    >>> atoms_in("CH3OH")
    {'C': 1.0, 'H': 4.0, 'O': 1.0}
    """
    if not re.fullmatch(f"(?:{_ELEMENT})+", formula):
        return None
    atoms: dict[str, float] = {}
    for element, count in re.findall(_ELEMENT, formula):
        atoms[element] = atoms.get(element, 0) + float(count or 1)
    return atoms


def oxygen_demand(atoms: Mapping[str, float]) -> float | None:
    """The molecules of oxygen that burn one of the fuel: b = nC + (nH - nX) / 4 - nO / 2.

    `atoms` is as from `atoms_in`, and X stands for the halogens. Nitrogen takes no oxygen, and any
    other element gives None.

    >>> oxygen_demand({"C": 2, "H": 3, "Cl": 1})
    2.5
    """
    if atoms.keys() - _OXYGEN_PER_ATOM.keys():
        return None
    return sum(_OXYGEN_PER_ATOM[element] * count for element, count in atoms.items())


def stoichiometric_percent(oxygen: float) -> float:
    """The fuel's stoichiometric concentration in air, in per cent by volume.

    Cst = 100 / (1 + 4.84 b), where `oxygen` is the `oxygen_demand` b.
    """
    return 100 / (1 + 4.84 * oxygen)


def gas_density(molar_mass: float, temperature_c: float) -> float:
    """The density of a gas or vapour, in kg/m3: rho = M / (22.413 (1 + 0.00367 t)).

    The molar mass M is in kg/kmol, and the gas is at atmospheric pressure.

    >>> round(gas_density(16.04, 37), 4)
    0.6301
    """
    return molar_mass / (22.413 * (1 + 0.00367 * temperature_c))


def gas_participation(atoms: Mapping[str, float] | None) -> float:
    """Z, the share of a gas that takes part in the explosion: 1 for hydrogen, and else 0.5."""
    return 1.0 if atoms == {"H": 2} else 0.5


def vapour_participation(liquid_c: float, flash_point_c: float, *, aerosol: bool) -> float:
    """Z of a vapour: 0.3 for an aerosol or a liquid at or above its flash point, and else 0."""
    return 0.3 if aerosol or liquid_c >= flash_point_c else 0.0


def dust_participation(fine_share: float) -> float:
    """Z of a dust: half of the share that is fine enough to explode."""
    return 0.5 * fine_share


def pure_overpressure(
    burning_kg: float,
    free_m3: float,
    density_kg_m3: float,
    stoichiometric_pct: float,
    max_kpa: float,
) -> float:
    """The overpressure from a pure gas or vapour, in kPa.

        dP = (Pmax - P0) m Z / (Vf rho) x 100 / Cst / 3

    `burning_kg` is m Z, the mass that takes part, and `free_m3` the room's free volume Vf. The
    density rho is in kg/m3, and the stoichiometric concentration Cst in per cent by volume.
    `max_kpa` is the maximum explosion pressure Pmax, P0 is 101 kPa, and the 3 allows for leakage.

    >>> round(pure_overpressure(3.15, 240, 0.63, 9.36, 900), 1)
    59.3
    """
    filled_share = burning_kg / (free_m3 * density_kg_m3) * 100 / stoichiometric_pct
    return (max_kpa - AMBIENT_KPA) * filled_share / _LEAKAGE


def heat_overpressure(
    burning_kg: float, free_m3: float, heat_kj_kg: float, temperature_c: float
) -> float:
    """The overpressure from a mixture or a dust, in kPa, by its heat of combustion H.

        dP = m H P0 Z / (Vf rho_air x 1010 x T0 x 3)

    `burning_kg` is m Z, the mass that takes part, and `free_m3` the room's free volume Vf. H is
    converted to J/kg, and the air's temperature T0 to kelvin. P0 is 101 kPa, 1010 J/(kg K) is the
    air's heat capacity, and the 3 allows for leakage.

    >>> round(heat_overpressure(5, 1000, 16_490, 20), 2)
    7.79
    """
    air_kg = free_m3 * gas_density(AIR_MOLAR_MASS, temperature_c)
    warming_k = burning_kg * heat_kj_kg * 1000 / (air_kg * _AIR_HEAT_CAPACITY)
    return AMBIENT_KPA * warming_k / (temperature_c + 273.15) / _LEAKAGE


def is_volatile(flash_point_c: float) -> bool:
    """Whether a liquid flashes at 28 degrees C or below, and so can put a room in category A."""
    return flash_point_c <= 28


def category(overpressure_kpa: float, *, volatile: bool) -> str:
    """The room's explosion category: "none" up to 5 kPa, and above it "A" or "B".

    It is A if `volatile`: for a gas, a water-reactive substance, or a liquid that `is_volatile`.
    """
    if overpressure_kpa <= CATEGORY_LIMIT_KPA:
        return "none"
    return "A" if volatile else "B"
