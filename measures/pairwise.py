"""Weights from pairwise judgments, by Saaty's eigenvector method.

Judgments are a square array of logarithms: [a, b] is ln of how many times more important a is
than b, [b, a] is its negative, and a pair that was not judged is NaN.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from damage.arrays import Flags, Floats, ratio

CONSISTENT_UP_TO = 0.10
_DECOMPOSED_WHOLE = 100
_RANDOM_INDEX = dict(
    enumerate((0.58, 0.90, 1.12, 1.24, 1.32, 1.41, 1.45, 1.49, 1.51, 1.54, 1.56, 1.58, 1.59), 3)
)


@dataclass(frozen=True, eq=False)
class Priorities:
    weights: Floats
    consistency_ratio: float | None
    """None beyond 15 siblings, where the table of random indices ends."""
    most_at_odds: tuple[int, int]
    """The judged pair that lies furthest from the ratio of its weights."""


def combined(experts: Floats) -> Floats:
    """The geometric mean of each judgment, over the experts who gave it."""
    if len(experts) == 1:
        return experts.reshape(experts.shape[1:])
    given = (~np.isnan(experts)).sum(axis=0)
    return ratio(np.nansum(experts, axis=0), given, given > 0)


def pair_to_ask(judged: Floats) -> tuple[int, int] | None:
    """Two siblings that no chain of judgments joins, if there are any."""
    known, reached = ~np.isnan(judged), np.arange(len(judged)) == 0
    newest = np.flatnonzero(reached)
    while len(newest := np.flatnonzero(known[newest].any(axis=0) & ~reached)):
        reached[newest] = True
    return None if reached.all() else (0, int(np.argmin(reached)))


def _filled(judged: Floats, known: Flags) -> Floats:
    """Missing pairs from logarithmic least squares."""
    laplacian = np.diag(known.sum(axis=1)) - known
    logs = np.linalg.solve(laplacian + 1.0, np.nansum(judged, axis=1))
    return np.where(known, judged, logs[:, None] - logs)


def _eigenpairs(matrix: Floats) -> tuple[Any, Any]:
    """Of a large matrix, the principal one alone."""
    if len(matrix) <= _DECOMPOSED_WHOLE:
        return np.linalg.eig(matrix)
    from scipy.sparse.linalg import eigs

    return eigs(matrix, 1, which="LR", v0=np.ones(len(matrix)))


def priorities(judged: Floats) -> Priorities:
    """The principal eigenvector and CR = (lambda_max - n) / (n - 1) / RI. All must be joined.

    >>> priorities(np.log([[np.nan, 4], [1 / 4, np.nan]])).weights.round(6).tolist()
    [0.8, 0.2]
    """
    size, known = len(judged), ~np.isnan(judged)
    logs = _filled(judged, known)
    # Taking the row means out keeps the matrix near 1, however far apart the weights lie.
    scale = logs.mean(axis=1)
    values, vectors = _eigenpairs(np.exp(logs - scale[:, None] + scale))
    top = np.argmax(values.real)
    log_weights = np.log(np.abs(vectors[:, top].real)) + scale
    weights = np.exp(log_weights - log_weights.max())
    index = max(float(values[top].real) - size, 0.0) / (size - 1)
    consistency = index / _RANDOM_INDEX[size] if size in _RANDOM_INDEX else None
    first, second = np.nonzero(np.triu(known))
    worst = np.argmax(np.abs(logs[first, second] - log_weights[first] + log_weights[second]))
    at_odds = int(first[worst]), int(second[worst])
    return Priorities(weights / weights.sum(), consistency if size > 2 else 0.0, at_odds)


def agreement(weights: Floats) -> float | None:
    """Kendall's W of the experts' rankings, corrected for ties: 1 if all rank alike.

    >>> agreement(np.array([[0.5, 0.3, 0.2], [0.2, 0.3, 0.5]]))
    0.0
    """
    if len(weights) < 2:
        return None
    rounded = weights.round(10)
    centred_ranks = np.sign(rounded[:, :, None] - rounded[:, None, :]).sum(axis=2)
    spread = len(weights) * (centred_ranks**2).sum()
    return float((centred_ranks.sum(axis=0) ** 2).sum() / spread) if spread else None
