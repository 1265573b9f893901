"""NPU against the discount rate and the period, and the rates at which the decision changes."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from damage.arrays import Floats
from measures.appraisal import Appraisals, appraise_plans
from measures.finance import discount_factors
from measures.model import Model
from measures.plan import Plan
from measures.portfolio.search import Best
from measures.roots import crossings

_SCAN = 1001


def at_rate(model: Model, rate: float) -> Model:
    return replace(model, finance=model.finance.at_rate(rate))


def over_years(model: Model, years: int) -> Model:
    """On the period basis, the scenarios keep the study's own 1/N."""
    return replace(model, finance=replace(model.finance, years=years))


def npu_at(appraisals: Appraisals, rates: Floats) -> Floats:
    """Each alternative's NPU at each flat rate, as (alternatives, rates)."""
    times, slot = np.unique(appraisals.finance.times, return_inverse=True)
    return appraisals.flows @ discount_factors(rates, times[:, None])[slot]


def npu_by_period(model: Model, plan: Plan, rates: Floats, periods: Sequence[int]) -> Floats:
    """As (periods, rates)."""
    return np.vstack([npu_at(appraise_plans(over_years(model, n), [plan]), rates) for n in periods])


def swaps(appraisals: Appraisals, low: float, high: float) -> list[tuple[float, int, int, float]]:
    """Where two alternatives swap places: the rate, the better one below and above it, and NPU."""
    first, second = np.triu_indices(len(appraisals.flows), 1)
    found = crossings(appraisals.flows[first] - appraisals.flows[second], appraisals.finance.times)
    a, b = first[found.flow], second[found.flow]
    below, above = np.where(found.falling, a, b), np.where(found.falling, b, a)
    every = zip(found.rate.tolist(), below.tolist(), above.tolist(), strict=True)
    return sorted(
        (rate, one, other, float(npu_at(appraisals, np.array([rate]))[one, 0]))
        for rate, one, other in every
        if low <= rate <= high
    )


def built_rate(risk_free: float, inflation: float, premium: float) -> tuple[float, float]:
    """The nominal rate, and by Fisher's equation the real one.

    >>> [round(rate, 4) for rate in built_rate(0.05, 0.04, 0.042)]
    [0.092, 0.05]
    """
    return risk_free + premium, (1 + risk_free + premium) / (1 + inflation) - 1


@dataclass(frozen=True, eq=False)
class Band:
    low: float
    high: float
    plan: Plan
    proven: bool = False
    """Whether the optimiser confirmed the set at both ends."""


def bands(
    model: Model, rates: Sequence[float], solve: Callable[[float], Best], most_solves: int
) -> list[Band]:
    """The best set across the span of `rates`, which are tried first.

    Where two known sets swap places, the optimiser is asked again: it either confirms the edge or
    brings a third set. Edges nearest the first rate go first, in case the solves run out.
    """
    sets: list[Plan] = []
    solved: dict[float, bool] = {}

    def proof(rate: float) -> bool | None:
        return next((ok for at, ok in solved.items() if abs(at - rate) < 1e-10), None)

    waiting = list(dict.fromkeys(rates))
    found = list[Band]()
    while waiting and len(solved) < most_solves:
        for rate in waiting:
            best = solve(rate)
            solved[rate] = best.optimal
            values = npu_at(appraise_plans(model, [best.plan, *sets]), np.array([rate]))[:, 0]
            if values[0] - 1e-9 * abs(values[0]) > values[1:].max(initial=-np.inf):
                sets.append(best.plan)
        found = _envelope(model, sets, np.array(sorted(solved)))
        edges = (band.high for band in found if proof(band.high) is None)
        waiting = sorted(edges, key=lambda edge: abs(edge - rates[0]))[:1]
    return [replace(band, proven=bool(proof(band.low) and proof(band.high))) for band in found]


def _envelope(model: Model, sets: list[Plan], solved: Floats) -> list[Band]:
    appraisals = appraise_plans(model, sets)
    grid = np.union1d(np.linspace(solved[0], solved[-1], _SCAN), solved)
    top = npu_at(appraisals, grid).argmax(axis=0)
    changes = np.flatnonzero(np.diff(top))
    low, high, place = grid[changes], grid[changes + 1], np.arange(len(changes))
    for _ in range(45):
        middle = (low + high) / 2
        values = npu_at(appraisals, middle)
        still = values[top[changes], place] >= values[top[changes + 1], place]
        low, high = np.where(still, middle, low), np.where(still, high, middle)
    edges, winners = pairwise([grid[0], *high, grid[-1]]), top[[*changes, -1]]
    found = [Band(float(a), float(b), sets[w]) for (a, b), w in zip(edges, winners, strict=True)]
    return [band for band in found if band.high - band.low > 1e-10] or found[:1]
