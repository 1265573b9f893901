"""How often a fire finds a relief valve stuck, after Tumanov's dissertation."""

import math


def chance_of_any(failure: float, count: int) -> float:
    """The chance that at least one of `count` valves sticks: 1 - (1 - p)^count.

    `failure` is the chance p that one valve sticks, and the valves fail independently.

    >>> f"{chance_of_any(1e-5, 6):.4e}", chance_of_any(1, 6)
    ('5.9999e-05', 1.0)
    """
    return 1.0 if failure == 1 else -math.expm1(count * math.log1p(-failure))
