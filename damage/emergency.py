"""The class of an emergency under Russian decree 304."""

from bisect import bisect_left
from collections.abc import Sequence

CLASSES = ("local", "municipal", "regional", "federal")


def emergency_class(figure: float, limits: Sequence[float]) -> str:
    """The one of CLASSES that a figure reaches: a number of casualties, or damage in money.

    `limits` are the most that a local, a municipal and a regional emergency take, rising, in the
    figure's unit. A figure equal to a limit stays in that class.

    >>> emergency_class(50, (10, 50, 500)), emergency_class(501, (10, 50, 500))
    ('municipal', 'federal')
    """
    return CLASSES[bisect_left(limits, figure)]


def highest(*classes: str) -> str:
    """The gravest of these classes, in the order of CLASSES."""
    return max(classes, key=CLASSES.index)
