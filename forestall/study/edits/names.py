"""Names for new things, which must not take the place of old ones."""

from collections.abc import Iterable
from itertools import count

from forestall.base.vocabulary import fold


def free_name(name: str, taken: Iterable[str]) -> str:
    """The name, with the first number that sets it apart if it is taken.

    >>> free_name("Pool fire", ["pool fire", "Pool fire 2"])
    'Pool fire 3'
    """
    used = set(map(fold, taken))
    options = (name if number == 1 else f"{name} {number}" for number in count(1))
    return next(option for option in options if fold(option) not in used)
