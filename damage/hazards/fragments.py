"""Whether steel stops a fragment, after Tumanov's dissertation."""

import numpy as np

from damage.arrays import Floats


def steel_needed(mass_kg: float, speed_m_s: float) -> float:
    """The steel, in mm, that stops a fragment of mass m at speed U: 5 m^(1/3) U / 100.

    >>> round(steel_needed(6.7, 564.5), 1)
    53.2
    """
    return 5 * mass_kg ** (1 / 3) * speed_m_s / 100


def steel_provided(walls_mm: float, clutter_mm_per_m: float, distance_m: Floats) -> Floats:
    """The steel in a fragment's way, in mm, at each distance: walls + clutter x distance.

    Clutter is the equipment along the way, as mm of steel for each metre.

    >>> steel_provided(24, 2.5, 7.5)
    42.75
    """
    return walls_mm + clutter_mm_per_m * distance_m


def overload(needed_mm: float, provided_mm: Floats) -> Floats:
    """Steel needed over steel provided. Above 1 the barrier fails; with none it is infinite."""
    with np.errstate(divide="ignore"):
        return np.divide(needed_mm, provided_mm)
