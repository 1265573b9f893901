"""NPU against the discount rate and the period, and the rates at which the decision changes."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise

import numpy as np

from damage.arrays import Floats
from measures.appraisal import Appraisals, appraise_plans
from measures.finance import Finance, discount_factors
from measures.ledger import Ledger
from measures.model import Model
from measures.plan import Plan
from measures.portfolio.search import Best
from measures.roots import crossings
from measures.tolerances import NEGLIGIBLE, SLACK

_SCANNED_RATES = 1001
_BISECTIONS = 45


def at_rate(model: Model, rate: float) -> Model:
    """The model with one flat yearly discount rate, as a fraction, in place of its schedule."""
    return replace(model, finance=model.finance.at_rate(rate))


def over_years(model: Model, years: int) -> Model:
    """The model over another period. On the period basis, the scenarios keep the study's 1/N."""
    return replace(model, finance=replace(model.finance, years=years))


def npu_at(appraisals: Appraisals, rates: Floats) -> Floats:
    """The NPU profile: each alternative's NPU at each flat rate, as (alternatives, rates)."""
    return _discounted(appraisals.flows, appraisals.finance, rates)


def _discounted(flows: Floats, finance: Finance, rates: Floats) -> Floats:
    times, time_of_flow = np.unique(finance.times, return_inverse=True)
    return flows @ discount_factors(rates, times[:, None])[time_of_flow]


def npu_by_period(model: Model, plan: Plan, rates: Floats, periods: Sequence[int]) -> Floats:
    """The plan's NPU over each period, in years, at each flat rate, as (periods, rates)."""
    return np.vstack([npu_at(appraise_plans(over_years(model, n), [plan]), rates) for n in periods])


def crossover_rates(
    appraisals: Appraisals, low: float, high: float
) -> list[tuple[float, int, int, float]]:
    """The crossover rates from `low` to `high`, at which two alternatives have the same NPU.

    Each is (rate, the better alternative below it, the better one above it, their NPU), in order of
    rate. A crossover is a root of the difference of the two cash flows.
    """
    first, second = np.triu_indices(len(appraisals.flows), 1)
    roots = crossings(appraisals.flows[first] - appraisals.flows[second], appraisals.finance.times)
    first, second = first[roots.flow], second[roots.flow]
    better_below = np.where(roots.falling, first, second)
    better_above = np.where(roots.falling, second, first)
    crossovers = zip(roots.rate.tolist(), better_below.tolist(), better_above.tolist(), strict=True)
    return sorted(
        (rate, below, above, float(npu_at(appraisals, np.array([rate]))[below, 0]))
        for rate, below, above in crossovers
        if low <= rate <= high
    )


def build_up_rates(risk_free: float, inflation: float, premium: float) -> tuple[float, float]:
    """The nominal discount rate by the build-up method, and the real one by Fisher's equation.

    nominal = risk-free + premium, and real = (1 + nominal) / (1 + inflation) - 1, all as fractions.

    >>> [round(rate, 4) for rate in build_up_rates(0.05, 0.04, 0.042)]
    [0.092, 0.05]
    """
    return risk_free + premium, (1 + risk_free + premium) / (1 + inflation) - 1


@dataclass(frozen=True, eq=False)
class BestPlanBand:
    """A span of flat discount rates, from `low` to `high`, in which one plan is the best known."""

    low: float
    high: float
    plan: Plan
    proven: bool = False
    """Whether the optimiser confirmed the set at both ends."""


def bands(
    ledger: Ledger, rates: Sequence[float], solve: Callable[[float], Best], most_solves: int
) -> list[BestPlanBand]:
    """The best plan across the span of `rates`, as bands in rising order.

    Plans are compared by `ledger`, which must be the one that `solve` makes highest. `solve` gives
    the best plan at a flat rate, and is first called for all of `rates`. Then, as in the
    Eisner-Severance method, it is called where two known plans cross over: it either confirms that
    edge or brings a third plan. Edges nearest `rates[0]` go first, as the solves may run out.
    """
    plans: list[Plan] = []
    proven_by_rate: dict[float, bool] = {}

    def proven_at(rate: float) -> bool | None:
        """Whether the plan found at this rate was proven best; None if it was never solved."""
        solved = proven_by_rate.items()
        return next((proven for at, proven in solved if abs(at - rate) < NEGLIGIBLE), None)

    to_solve = list(dict.fromkeys(rates))
    envelope = list[BestPlanBand]()
    while to_solve and len(proven_by_rate) < most_solves:
        for rate in to_solve:
            best = solve(rate)
            proven_by_rate[rate] = best.optimal
            new, *known = _valuation(ledger, [best.plan, *plans])(np.array([rate]))[:, 0]
            if new - SLACK * abs(new) > max(known, default=-np.inf):
                plans.append(best.plan)
        envelope = _upper_envelope(ledger, plans, np.array(sorted(proven_by_rate)))
        unsolved_edges = (band.high for band in envelope if proven_at(band.high) is None)
        to_solve = sorted(unsolved_edges, key=lambda edge: abs(edge - rates[0]))[:1]
    return [
        replace(band, proven=bool(proven_at(band.low) and proven_at(band.high)))
        for band in envelope
    ]


def _valuation(ledger: Ledger, plans: list[Plan]) -> Callable[[Floats], Floats]:
    """From flat rates to the plans' net values at them, as (plans, rates)."""
    return partial(_discounted, ledger.cash_flow_of(plans).net, ledger.finance)


def _upper_envelope(ledger: Ledger, plans: list[Plan], solved_rates: Floats) -> list[BestPlanBand]:
    """Which plan is worth most across the rising `solved_rates`: a scan, then bisection."""
    values_at = _valuation(ledger, plans)
    scanned = np.linspace(solved_rates[0], solved_rates[-1], _SCANNED_RATES)
    grid = np.union1d(scanned, solved_rates)
    leader = values_at(grid).argmax(axis=0)
    changes = np.flatnonzero(np.diff(leader))
    low, high, bracket = grid[changes], grid[changes + 1], np.arange(len(changes))
    for _ in range(_BISECTIONS):
        middle = (low + high) / 2
        values = values_at(middle)
        still_leads = values[leader[changes], bracket] >= values[leader[changes + 1], bracket]
        low, high = np.where(still_leads, middle, low), np.where(still_leads, high, middle)
    spans, winners = pairwise([grid[0], *high, grid[-1]]), leader[[*changes, -1]]
    envelope = [
        BestPlanBand(float(start), float(end), plans[winner])
        for (start, end), winner in zip(spans, winners, strict=True)
    ]
    return [band for band in envelope if band.high - band.low > NEGLIGIBLE] or envelope[:1]
