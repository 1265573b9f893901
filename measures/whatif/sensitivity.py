"""One input at a time: NPU at the ends of its range, and the value at which NPU is zero."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from damage.arrays import NONE, Floats, Ints, sum_by
from measures.appraisal import appraise_plans
from measures.model import Model
from measures.plan import Plan
from measures.roots import crossings
from measures.safety.outcomes import tree_of_each
from measures.whatif.rates import over_years
from measures.whatif.sampling import Inputs, batch_size

_FAR = 1e9
"""How many times its stated value an unbounded input may become in the search for a switch."""


@dataclass(frozen=True, eq=False)
class Bars:
    """For the entries that move the set's NPU. A switching value that does not exist is NaN."""

    entry: Ints
    low: Floats
    high: Floats
    npu_low: Floats
    npu_high: Floats
    switching: Floats


def _domain(model: Model, inputs: Inputs) -> tuple[Floats, Floats]:
    """The values that each entry could legally take while all the others stay as stated."""
    least = np.zeros_like(inputs.stated)
    most = _FAR * np.maximum(np.abs(inputs.stated), 1)
    lower, upper = inputs.blocks(least), inputs.blocks(most)
    lower.annual[:] = -upper.annual
    reduces = ~model.losses.effects.absolute
    lower.effect[reduces] = -_FAR
    upper.effect[reduces] = 1
    parent, likelihood = model.losses.scenarios.tree.parent, model.losses.scenarios.likelihood
    rarest, commonest = likelihood / _FAR**2, likelihood * _FAR
    branches = np.flatnonzero(parent != NONE)
    taken = sum_by(likelihood[branches], parent[branches], len(parent))[parent[branches]]
    commonest[branches] = likelihood[branches] + np.maximum(1 - taken, 0)
    for points in model.losses.scenarios.curves:
        rarest[points[:-1]], commonest[points[1:]] = likelihood[points[1:]], likelihood[points[:-1]]
    flipped = inputs.is_period
    rarest[flipped], commonest[flipped] = 1 / commonest[flipped], 1 / rarest[flipped]
    lower.likelihood[:] = rarest
    upper.likelihood[:] = commonest
    return least, most


class _OneAtATime:
    """NPU is a sum over event trees and over measures' costs, and most inputs move one such part.

    So inputs of different parts can be tried in the same evaluation.
    """

    def __init__(self, model: Model, inputs: Inputs, plan: Plan) -> None:
        self.model, self.inputs, self.plan = model, inputs, plan
        tree, lines = tree_of_each(model.losses), model.losses.lines
        self.line_tree, costs = tree[lines.scenario], len(tree) + np.arange(model.count)
        of_row, stated = np.full(inputs.sizes[1], NONE), lines.row != NONE
        of_row[lines.row[stated]] = self.line_tree[stated]
        of_row[lines.row[stated & (np.append(of_row, 0)[lines.row] != self.line_tree)]] = NONE
        of_effect = np.append(tree, NONE)[model.losses.effects.scenario]
        self.part = inputs.joined(tree, of_row, of_effect, costs, costs).astype(np.intp)
        """For each entry; NONE if it moves several."""
        self.stated = self._parts(model)

    def _parts(self, model: Model) -> Floats:
        prevented = model.ledger.pv_prevented_by_line(self.plan)
        costs = model.ledger.pv_cost_by_measure(self.plan)
        by_tree = sum_by(prevented, self.line_tree, len(model.losses.scenarios))
        return np.concatenate([by_tree, -costs], axis=-1)

    def npu(self, entries: Ints, values: Floats) -> Floats:
        """With each of these entries alone at its value."""
        part, results = self.part[entries], np.empty(len(entries))
        order = np.argsort(part, kind="stable")
        rank = np.arange(len(part)) - np.searchsorted(part[order], part[order])
        trial = np.empty_like(rank)
        trial[order] = rank + np.where(part[order] == NONE, 0, np.count_nonzero(part == NONE))
        count, size = trial.max(initial=-1) + 1, batch_size(self.model.losses, self.inputs)
        for start in range(0, count, size):
            own = np.flatnonzero((trial >= start) & (trial < start + size))
            batch, row = (
                np.tile(self.inputs.stated, (min(size, count - start), 1)),
                trial[own] - start,
            )
            batch[row, entries[own]] = values[own]
            change = self._parts(self.inputs.realise(self.model, batch).model) - self.stated
            results[own] = np.where(
                part[own] == NONE, change.sum(axis=1)[row], change[row, part[own]]
            )
        return results + float(self.model.npu(self.plan))


def tornado(model: Model, inputs: Inputs, plan: Plan, swing: float) -> Bars:
    """Inputs without a range move by `swing` of their stated value, as far as they legally can."""

    npu_with = _OneAtATime(model, inputs, plan).npu
    (least, most), stated = _domain(model, inputs), inputs.stated
    step, bare = swing * np.abs(stated), np.isnan(inputs.low)
    low = np.where(bare, np.maximum(stated - step, least), inputs.low)
    high = np.where(bare, np.minimum(stated + step, most), inputs.high)
    involved = (plan > 0) | model.calendar.installed
    in_play = (
        inputs.joined(True, True, involved[model.losses.effects.measure], involved, involved) > 0
    )
    entry = np.flatnonzero(in_play & (high > low))
    npu_low, npu_high = npu_with(entry, low[entry]), npu_with(entry, high[entry])
    npu = float(model.npu(plan))
    scale = abs(npu) + float(np.abs(model.ledger.marginal_values(plan)[1]) @ (plan > 0))
    moves = np.abs(npu_high - npu_low) > 1e-12 * scale
    entry, npu_low, npu_high = entry[moves], npu_low[moves], npu_high[moves]
    far = np.where((npu_high > npu_low) == (npu > 0), least[entry], most[entry])
    inverse = inputs.periods[entry]

    def straightened(values: Floats, which: Ints | slice = slice(None)) -> Floats:
        """NPU is a straight line in the frequency, not in the return period."""
        return np.divide(1, values, out=values.copy(), where=inverse[which])

    roots = _roots(
        lambda which, x: npu_with(entry[which], straightened(x, which)),
        (straightened(stated[entry]), np.full(len(entry), npu)),
        straightened(far),
        1e-10 * scale,
    )
    return Bars(entry, low[entry], high[entry], npu_low, npu_high, straightened(roots))


def _roots(
    npu: Callable[[Ints, Floats], Floats],
    near: tuple[Floats, Floats],
    far: Floats,
    tolerance: float,
) -> Floats:
    """False position by the Illinois rule. A straight line, as nearly all are, takes one step."""
    a, at_a = near
    roots = np.full(len(far), np.nan)
    which = np.arange(len(far))
    b, at_b = far, npu(which, far)
    keep = at_a * at_b < 0
    for _ in range(200):
        which, a, at_a, b, at_b = which[keep], a[keep], at_a[keep], b[keep], at_b[keep]
        if not len(which):
            break
        x = (a * at_b - b * at_a) / (at_b - at_a)
        at_x = npu(which, x)
        keep = np.abs(at_x) > tolerance
        roots[which[~keep]] = x[~keep]
        crossed = at_x * at_b < 0
        a, at_a, b, at_b = np.where(crossed, b, a), np.where(crossed, at_b, at_a / 2), x, at_x
    return roots


def switching_period(model: Model, plan: Plan, longest: int) -> int | None:
    """The nearest period over which NPU has the other sign."""
    own = model.finance.years

    def pays(years: int) -> bool:
        return bool(over_years(model, years).npu(plan) > 0)

    now = pays(own)
    nearest_first = sorted(range(1, longest + 1), key=lambda n: abs(n - own))
    return next((years for years in nearest_first if pays(years) != now), None)


def switching_rate(model: Model, plan: Plan) -> float | None:
    """The flat rate nearest the study's own at which NPU is zero, whichever way it crosses."""
    rates = crossings(appraise_plans(model, [plan]).flows, model.finance.times).rate
    return min(rates.tolist(), key=lambda rate: abs(rate - model.finance.rates[0]), default=None)


def break_even(model: Model, plan: Plan, measure: int) -> tuple[int, float, float]:
    """How rare accidents may be before a member adds nothing to a plan.

    Gives the top-level scenario in which it prevents most, and the factor on that one's frequency
    alone; then the factor on all frequencies. A factor that does not exist is not above zero.
    """
    without, root = plan * ~model.calendar.flags_for(measure), model.losses.scenarios.tree.root
    by_line = model.ledger.pv_prevented_by_line(plan) - model.ledger.pv_prevented_by_line(without)
    prevented = sum_by(by_line, root[model.losses.lines.scenario], len(root))
    added, main = float(model.npu(plan) - model.npu(without)), int(prevented.argmax())
    if prevented.sum() <= 0:
        return main, 0.0, 0.0
    return main, 1 - added / float(prevented[main]), 1 - added / float(prevented.sum())
