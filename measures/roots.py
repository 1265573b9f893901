"""The discount rates at which a present value changes sign, for many cash flows at once."""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from damage.arrays import Flags, Floats, Ints
from measures.tolerances import LAST_DIGITS, NEGLIGIBLE, ROUNDING

# Values of ln(1 + rate): steps of 0.1 percentage point near zero, out to 1e-13 and 1e13.
_GRID = 0.05 * np.sinh(np.linspace(-7.1, 7.1, 720))
_COARSE_GRID = np.append(_GRID[::40], _GRID[-1])
_MOST_STEPS = 60


class IrrStatus(IntEnum):
    """Whether a cash flow has an internal rate of return (IRR), and if not, why."""

    FOUND = 0
    NEVER_PAYS = 1
    ALWAYS_PAYS = 2
    RISES_WITH_RATE = 3
    SEVERAL = 4


@dataclass(frozen=True, eq=False)
class Crossings:
    """The roots of present value against the rate. The first three arrays are (crossings,).

    `flow` is the row of the cash flow, `rate` is a fraction a year, and `falling` says that the
    value goes from positive to negative as the rate rises.
    """

    flow: Ints
    rate: Floats
    falling: Flags
    ever_positive: Flags
    """As (cash flows,): whether the value is above zero at any rate that was scanned."""


def _scaled_discount_factors(log_growth: Floats, times: Floats) -> Floats:
    """As (rates, times), from ln(1 + rate). Each row's largest is 1, so that nothing overflows."""
    exponent = -log_growth[:, None] * times
    return np.exp(exponent - np.maximum(exponent[:, :1], exponent[:, -1:]))


def crossings(flows: Floats, times: Floats) -> Crossings:
    """Every rate at which the sum of flow / (1 + rate)^time changes sign, for each row of `flows`.

    `flows` is (cash flows, times), and `times` is in years, in any order and with any repeats. A
    grid of rates is scanned for changes of sign, then each bracket is narrowed down to rounding
    error. Two roots within one step of the grid are missed.
    """
    times, time_of_column = np.unique(times, return_inverse=True)
    flows = flows @ np.equal.outer(time_of_column, np.arange(len(times)))
    # By Descartes' rule, flows that change sign once have one root, which a coarse grid finds.
    is_conventional = np.bincount(_sign_changes(np.sign(flows))[0], minlength=len(flows)) < 2
    ever_positive = np.zeros(len(flows), bool)
    brackets: list[tuple[Ints, Floats, Floats, Flags]] = []
    for is_scanned, grid in ((is_conventional, _COARSE_GRID), (~is_conventional, _GRID)):
        rows = np.flatnonzero(is_scanned)
        if len(rows) or not brackets:
            factors = _scaled_discount_factors(grid, times).T
            value = flows[rows] @ factors
            rounding = LAST_DIGITS * (np.abs(flows[rows]) @ factors)
            sign = np.sign(value) * (np.abs(value) > rounding)
            row, before, after = _sign_changes(sign)
            brackets.append((rows[row], grid[before], grid[after], sign[row, before] > 0))
            ever_positive[rows] = (sign > 0).any(axis=1)
    flow, low, high, falling = map(np.concatenate, zip(*brackets, strict=True))
    rate = np.expm1(_safeguarded_newton(flows[flow], times, low, high, falling))
    rate[np.abs(rate) < ROUNDING] = 0
    return Crossings(flow, rate, falling, ever_positive)


def _sign_changes(sign: Floats) -> tuple[Ints, Ints, Ints]:
    """Each change along a row, passing over zeros: the row, and the columns before and after."""
    row, column = np.nonzero(sign)
    signs = sign[row, column]
    change = np.flatnonzero((row[1:] == row[:-1]) & (signs[1:] != signs[:-1]))
    return row[change], column[change], column[change + 1]


def _safeguarded_newton(
    flows: Floats, times: Floats, low: Floats, high: Floats, falling: Flags
) -> Floats:
    """The root in each bracket from `low` to `high`, in ln(1 + rate), for each row of `flows`.

    This is Newton's method on ln(present gains / present losses), which is nearly straight. Its
    slope is the difference of the two Macaulay durations. A step out of the bracket gives way to
    bisection.
    """
    gains_and_losses = np.array([np.maximum(flows, 0), np.maximum(-flows, 0)])
    moments, root = np.column_stack([np.ones(len(times)), times]), (low + high) / 2
    with np.errstate(all="ignore"):
        for _ in range(_MOST_STEPS):
            discounted = gains_and_losses * _scaled_discount_factors(root, times)
            (gain, gain_time), (loss, loss_time) = (discounted @ moments).mT
            root_is_higher = (gain > loss) == falling
            low, high = np.where(root_is_higher, root, low), np.where(root_is_higher, high, root)
            step = np.log(gain / loss) / (gain_time / gain - loss_time / loss)
            has_converged = np.abs(step) < NEGLIGIBLE
            takes_step = has_converged | ((low < root + step) & (root + step < high))
            root = np.where(takes_step, root + step, (low + high) / 2)
            if has_converged.all():
                break
    return root


def internal_rates(flows: Floats, times: Floats) -> tuple[Floats, Ints]:
    """Each cash flow's internal rate of return, or NaN, and its `IrrStatus`, both as (cash flows,).

    The arguments are those of `crossings`. The IRR is the one rate at which the present value turns
    from positive to negative. Among several such rates, it is the only one at or above zero.

    >>> rate, _ = internal_rates(np.array([[-50.0, -100, 600, 300, -100]]), np.arange(5.0))
    >>> round(float(rate[0]), 3)
    1.854
    """
    roots = crossings(flows, times)
    fall_count = np.bincount(roots.flow[roots.falling], minlength=len(flows))
    crosses = np.bincount(roots.flow, minlength=len(flows)) > 0
    rate = np.full(len(flows), np.nan)
    eligible = roots.falling & ((fall_count[roots.flow] == 1) | (roots.rate > -ROUNDING))
    rate[roots.flow[eligible]] = roots.rate[eligible]
    is_unique = np.bincount(roots.flow[eligible], minlength=len(flows)) == 1
    status = np.select(
        [is_unique, fall_count > 1, crosses, roots.ever_positive],
        [IrrStatus.FOUND, IrrStatus.SEVERAL, IrrStatus.RISES_WITH_RATE, IrrStatus.ALWAYS_PAYS],
        IrrStatus.NEVER_PAYS,
    )
    return np.where(is_unique, rate, np.nan), status
