"""The heat from a burning building, as Russian municipal emergency plans estimate it."""

from damage.arrays import Floats

FLAME_KW_M2 = 260.0


def heat_flux(facade_m2: float, distance_m: Floats) -> Floats:
    """The heat flux q, in kW/m2, at each distance R from the facade, in m and above zero.

    It solves R = 0.28 sqrt(F) sqrt(260 / q), where F is the facade's length x height in m2. The
    facade counts as a point, which overstates the flux close to it.

    >>> round(heat_flux(24 * 15, 27.66), 1)
    9.6
    """
    return FLAME_KW_M2 * facade_m2 * (0.28 / distance_m) ** 2


def flame_reach(facade_m2: float) -> float:
    """The distance, in m, at which `heat_flux` is that of the flame itself: 0.28 sqrt(F)."""
    return 0.28 * facade_m2**0.5
