"""Array types and grouped reductions.

Figures lie along the last axis. Any axes before it are batches (draws, rates), so that one
evaluation serves a point estimate, a sweep and a simulation.
"""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Flags = NDArray[np.bool_]

NONE = -1
"""An index that points nowhere: no parent, no curve, no component."""


def sum_by(values: Floats, groups: Ints, count: int) -> Floats:
    """Add up values by their group: (..., n) gives (..., count). An empty group gives 0.

    `groups` has shape (n,), and holds each value's group, from 0 to `count` - 1, in any order.

    >>> sum_by(np.array([1.0, 2.0, 4.0]), np.array([2, 0, 2]), 3).tolist()
    [2.0, 0.0, 5.0]
    """
    return _reduce_by(np.add, values, groups, count)


def product_by(values: Floats, groups: Ints, count: int) -> Floats:
    """Multiply values by their group, in the shapes of `sum_by`. An empty group gives 1."""
    return _reduce_by(np.multiply, values, groups, count)


def _reduce_by(operation: np.ufunc, values: Floats, groups: Ints, count: int) -> Floats:
    """`ufunc.at` for one row of values; for a batch, sort by group and use `ufunc.reduceat`."""
    shape = (*values.shape[:-1], count)
    if values.ndim == 1 or not len(groups):
        result = np.full(shape, operation.identity, dtype=float)
        if len(groups):
            operation.at(result, groups, values.astype(float, copy=False))
        return result
    if (groups[1:] < groups[:-1]).any():
        order = np.argsort(groups, kind="stable")
        values, groups = values.take(order, axis=-1), groups[order]
    group_starts = np.flatnonzero(np.diff(groups, prepend=NONE))
    if len(group_starts) < len(groups):
        values = operation.reduceat(values, group_starts, axis=-1)
    if len(group_starts) == count:
        return np.array(values, dtype=float)
    result = np.full(shape, operation.identity, dtype=float)
    result[..., groups[group_starts]] = values
    return result


def ratio(top: Floats, bottom: Floats, where: Flags) -> Floats:
    """top / bottom where `where` is true, and NaN elsewhere. The three broadcast together."""
    with np.errstate(over="ignore"):
        return np.where(where, top, np.nan) / np.where(where, bottom, 1.0)


def net(gain: Floats, loss: Floats) -> Floats:
    """gain - loss, element by element, or zero where the two differ only by rounding.

    Rounding is a difference of up to 1e-13 of the loss. A NaN on either side stays NaN.

    >>> float(net(np.array(0.1 + 0.2), np.array(0.3)))
    0.0
    """
    return np.where(np.abs(gain - loss) < 1e-13 * np.abs(loss), 0.0, gain - loss)


def read_only(values: Floats) -> Floats:
    """Make an array read-only, in place, and return it: for one that is cached and shared."""
    values.flags.writeable = False
    return values
