"""Weights from pairwise judgments, by Saaty's eigenvector method: the analytic hierarchy process.

Judgments are a square array of logarithms: [a, b] is ln of how many times more important a is
than b, [b, a] is its negative, and a pair that was not judged is NaN.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from damage.arrays import Flags, Floats, ratio

CONSISTENT_UP_TO = 0.10
"""Saaty's limit on the consistency ratio."""
_LARGEST_FULL_DECOMPOSITION = 100
_RANDOM_INDEX = dict(
    enumerate((0.58, 0.90, 1.12, 1.24, 1.32, 1.41, 1.45, 1.49, 1.51, 1.54, 1.56, 1.58, 1.59), 3)
)
"""RI, by the number of siblings: the mean consistency index of random judgments."""


@dataclass(frozen=True, eq=False)
class Priorities:
    """What the judgments among one family of siblings imply."""

    weights: Floats
    """As (siblings,), adding up to 1."""
    consistency_ratio: float | None
    """None beyond 15 siblings, where the table of random indices ends."""
    most_at_odds: tuple[int, int]
    """The judged pair that lies furthest from the ratio of its weights."""


def combined(experts: Floats) -> Floats:
    """The geometric mean of each judgment, over the experts who gave it; NaN if none did.

    `experts` is (experts, siblings, siblings). The judgments are logarithms, so this is their mean.
    """
    if len(experts) == 1:
        return experts.reshape(experts.shape[1:])
    answer_count = (~np.isnan(experts)).sum(axis=0)
    return ratio(np.nansum(experts, axis=0), answer_count, answer_count > 0)


def pair_to_ask(judged: Floats) -> tuple[int, int] | None:
    """Two siblings that no chain of judgments joins, or None if all are connected."""
    known, reached = ~np.isnan(judged), np.arange(len(judged)) == 0
    frontier = np.flatnonzero(reached)
    while len(frontier := np.flatnonzero(known[frontier].any(axis=0) & ~reached)):
        reached[frontier] = True
    return None if reached.all() else (0, int(np.argmin(reached)))


def _completed(judged: Floats, known: Flags) -> Floats:
    """The judgments, with each missing pair filled in by logarithmic least squares."""
    laplacian = np.diag(known.sum(axis=1)) - known
    log_weights = np.linalg.solve(laplacian + 1.0, np.nansum(judged, axis=1))
    return np.where(known, judged, log_weights[:, None] - log_weights)


def _eigenpairs(matrix: Floats) -> tuple[Any, Any]:
    """Eigenvalues, and eigenvectors in columns. Of a large matrix, only the principal pair."""
    if len(matrix) <= _LARGEST_FULL_DECOMPOSITION:
        return np.linalg.eig(matrix)
    from scipy.sparse.linalg import eigs

    return eigs(matrix, 1, which="LR", v0=np.ones(len(matrix)))


def priorities(judged: Floats) -> Priorities:
    """Weights from the principal eigenvector, and the consistency ratio CR = CI / RI.

    The consistency index is CI = (lambda_max - n) / (n - 1). `judged` is (n, n), with n of 2 or
    more, and must leave no `pair_to_ask`.

    >>> priorities(np.log([[np.nan, 4], [1 / 4, np.nan]])).weights.round(6).tolist()
    [0.8, 0.2]
    """
    size, known = len(judged), ~np.isnan(judged)
    log_ratios = _completed(judged, known)
    # Taking the row means out keeps the matrix near 1, however far apart the weights lie.
    row_means = log_ratios.mean(axis=1)
    eigenvalues, eigenvectors = _eigenpairs(np.exp(log_ratios - row_means[:, None] + row_means))
    principal = np.argmax(eigenvalues.real)
    log_weights = np.log(np.abs(eigenvectors[:, principal].real)) + row_means
    weights = np.exp(log_weights - log_weights.max())

    consistency_index = max(float(eigenvalues[principal].real) - size, 0.0) / (size - 1)
    consistency_ratio = consistency_index / _RANDOM_INDEX[size] if size in _RANDOM_INDEX else None
    first, second = np.nonzero(np.triu(known))
    residuals = log_ratios[first, second] - log_weights[first] + log_weights[second]
    worst = np.argmax(np.abs(residuals))
    most_at_odds = int(first[worst]), int(second[worst])
    return Priorities(weights / weights.sum(), consistency_ratio if size > 2 else 0.0, most_at_odds)


def agreement(weights: Floats) -> float | None:
    """Kendall's coefficient of concordance W, corrected for ties: from 0, to 1 if all rank alike.

    `weights` is (experts, siblings). Gives None for fewer than two experts, or if every rank is
    tied.

    >>> agreement(np.array([[0.5, 0.3, 0.2], [0.2, 0.3, 0.5]]))
    0.0
    """
    if len(weights) < 2:
        return None
    rounded = weights.round(10)
    centred_ranks = np.sign(rounded[:, :, None] - rounded[:, None, :]).sum(axis=2)
    spread = len(weights) * (centred_ranks**2).sum()
    return float((centred_ranks.sum(axis=0) ** 2).sum() / spread) if spread else None
