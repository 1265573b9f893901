"""The planning zone of a reactor accident, after A. Yu. Tumanov's dissertation."""

import math


def dose_rate(
    axis_rate: float, ky: float, kt: float, power_mw: float, share_released: float
) -> float:
    """The dose rate downwind, in rad/h: axis rate x Ky x Kt x 1e-4 x power x share released.

    `axis_rate` is the tabled rate on the plume's axis, in rad/h. Ky is the fall-off away from the
    axis, and Kt the decay with time. `power_mw` is the electric power of all the reactors, and
    `share_released` the share of their activity that gets out.

    >>> round(dose_rate(0.803, 0.17, 1, 70, 1), 6)
    0.000956
    """
    return axis_rate * ky * kt * 1e-4 * power_mw * share_released


def zone_area(length_km: float, width_km: float) -> float:
    """The zone's area, in km2, taken as an ellipse's: pi / 4 x length x width."""
    return math.pi / 4 * length_km * width_km
