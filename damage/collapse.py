"""Deaths in the collapse of a building."""


def collapse_fatalities(area_m2: float, people_per_m2: float) -> float:
    """Expected deaths when an area collapses: N = 0.72 (mu A)^0.5 A^0.06, and at least 1.

    A is the collapsed area in m2, and mu its occupancy in people per m2.

    Source: a 2025 paper that calibrates ISO 2394's life quality index for Belarus. Its exponents
    were illegible; these reproduce the 15 values of its tables to within rounding.

    >>> round(collapse_fatalities(1000, 0.1))
    11
    """
    return max(0.72 * (people_per_m2 * area_m2) ** 0.5 * area_m2**0.06, 1.0)


def consequence_class(people_per_m2: float) -> str:
    """The class by occupancy: CC1 below 0.01 people per m2, CC2 up to 0.1, and CC3 above."""
    return "CC1" if people_per_m2 < 0.01 else "CC2" if people_per_m2 <= 0.1 else "CC3"
