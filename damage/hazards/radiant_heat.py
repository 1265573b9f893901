"""What the methods for fires share."""

import numpy as np

from damage.arrays import Floats


def transmissivity(path_m: Floats) -> Floats:
    """The share of heat that crosses x metres of air from the flame's surface: exp(-0.0007 x).

    Source: GOST R 12.3.047-98.

    >>> round(float(transmissivity(1000)), 3)
    0.497
    """
    return np.exp(-0.0007 * path_m)
