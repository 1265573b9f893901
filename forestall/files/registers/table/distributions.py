"""A figure that a row gives as a distribution's name and its parameters."""

import math
from collections.abc import Callable, Sequence

from forestall.base.cells import CellError
from forestall.base.i18n import _
from forestall.base.problems import quoted
from forestall.files.layout.figures import Span
from forestall.files.layout.words import wording

_Z_95 = 1.6448536269514722
_LARGEST_LOGARITHM = 40


def _exactly(value: float) -> Span:
    return Span(value, value)


def _lognormal(mu: float, sigma: float) -> Span:
    """Its 5th and 95th percentiles, from the mean and the deviation of its logarithm."""
    if abs(mu) > _LARGEST_LOGARITHM or not 0 <= sigma <= 10:
        raise ValueError
    return Span(math.exp(mu - _Z_95 * sigma), math.exp(mu + _Z_95 * sigma))


def _most_likely(low: float, mode: float, high: float) -> Span:
    if not low <= mode <= high:
        raise ValueError
    return _exactly(mode)


_READINGS: dict[str, Callable[..., Span]] = {
    "constant": _exactly,
    "poisson": _exactly,
    "bernoulli": _exactly,
    "binomial": lambda trials, chance: _exactly(trials * chance),
    "negative_binomial": lambda successes, p: _exactly(successes * (1 - p) / p),
    "normal": lambda mean, _deviation: _exactly(mean),
    "uniform": lambda low, high: _exactly((low + high) / 2),
    "beta": lambda alpha, beta: _exactly(alpha / (alpha + beta)),
    "lognormal": _lognormal,
    "lognormal_median": lambda middle, sigma: _lognormal(math.log(middle), sigma),
    "pert": _most_likely,
    "triangular": _most_likely,
}
"""Those whose parameters everybody gives in one order and one sense, as a gamma's are not."""


def distribution_named(text: str) -> str | None:
    said = wording(text, "distributions") if len(text) < 40 else None
    return min(said.concepts) if said and said.concepts and not said.unknown else None


def span_of(name: str, parameters: Sequence[float]) -> Span:
    """The figure that counts: the mean, or a most likely value. Raises CellError.

    >>> span_of("negative_binomial", [2, 0.5]), span_of("pert", [1, 2, 9])
    (Span(low=2.0, high=2.0), Span(low=2, high=2))
    """
    try:
        return _READINGS[name](*parameters)
    except (KeyError, TypeError, ValueError, ArithmeticError):
        cause = _(
            "the row's parameters do not settle the mean of its distribution, {name}. Type the "
            "mean in place of that name.",
            name=quoted(name.replace("_", " ")),
        )
        raise CellError(cause) from None
