"""One-at-a-time sensitivity: tornado bars, and switching values, at which NPU is zero."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from damage.arrays import NONE, Floats, Ints, sum_by
from measures.appraisal import appraise_plans
from measures.model import Model
from measures.plan import Plan
from measures.roots import crossings
from measures.safety.outcomes import tree_of_scenario
from measures.tolerances import NEGLIGIBLE, ROUNDING
from measures.whatif.rates import over_years
from measures.whatif.sampling import UncertainInputs, batch_size

_FAR = 1e9
"""How many times its stated value an unbounded input may become in the search for a switch."""
_MOST_STEPS = 200


@dataclass(frozen=True, eq=False)
class TornadoBars:
    """A tornado diagram, as (bars,): one bar for each input entry that moves the plan's NPU.

    `low`, `high` and `switching` are in the entry's stated unit, and the NPUs are those at `low`
    and `high`. A switching value that does not exist is NaN.
    """

    entry: Ints
    low: Floats
    high: Floats
    npu_low: Floats
    npu_high: Floats
    switching: Floats


def _legal_range(model: Model, inputs: UncertainInputs) -> tuple[Floats, Floats]:
    """The least and the most, as (entries,), that each could be while the others stay as stated."""
    least = np.zeros_like(inputs.stated)
    most = _FAR * np.maximum(np.abs(inputs.stated), 1)
    lower, upper = inputs.blocks(least), inputs.blocks(most)
    lower.annual[:] = -upper.annual
    is_reduction = ~model.losses.effects.absolute
    lower.effect[is_reduction] = -_FAR
    upper.effect[is_reduction] = 1
    parent, likelihood = model.losses.scenarios.tree.parent, model.losses.scenarios.likelihood
    rarest, commonest = likelihood / _FAR**2, likelihood * _FAR
    branches = np.flatnonzero(parent != NONE)
    sibling_sum = sum_by(likelihood[branches], parent[branches], len(parent))[parent[branches]]
    commonest[branches] = likelihood[branches] + np.maximum(1 - sibling_sum, 0)
    for points in model.losses.scenarios.curves:
        rarest[points[:-1]], commonest[points[1:]] = likelihood[points[1:]], likelihood[points[:-1]]
    is_period = inputs.is_period
    rarest[is_period], commonest[is_period] = 1 / commonest[is_period], 1 / rarest[is_period]
    lower.likelihood[:] = rarest
    upper.likelihood[:] = commonest
    return least, most


class _OneAtATime:
    """NPU is a sum over event trees and over measures' costs, and most inputs move one such part.

    So inputs of different parts can be tried in the same evaluation.
    """

    def __init__(self, model: Model, inputs: UncertainInputs, plan: Plan) -> None:
        self.model, self.inputs, self.plan = model, inputs, plan
        tree_of, lines = tree_of_scenario(model.losses), model.losses.lines
        self.line_tree = tree_of[lines.scenario]
        row_part, has_row = np.full(inputs.sizes[1], NONE), lines.row != NONE
        row_part[lines.row[has_row]] = self.line_tree[has_row]
        spans_trees = has_row & (np.append(row_part, 0)[lines.row] != self.line_tree)
        row_part[lines.row[spans_trees]] = NONE
        effect_part = np.append(tree_of, NONE)[model.losses.effects.scenario]
        cost_part = len(tree_of) + np.arange(model.count)
        parts = inputs.joined(tree_of, row_part, effect_part, cost_part, cost_part)
        self.part = parts.astype(np.intp)
        """As (entries,): the part that each moves; NONE if it moves several."""
        self.stated_npu_by_part = self._npu_by_part(model)

    def _npu_by_part(self, model: Model) -> Floats:
        """As (..., scenarios + measures): what is prevented in each tree, then minus each cost."""
        prevented = model.ledger.pv_prevented_by_line(self.plan)
        costs = model.ledger.pv_cost_by_measure(self.plan)
        by_tree = sum_by(prevented, self.line_tree, len(model.losses.scenarios))
        return np.concatenate([by_tree, -costs], axis=-1)

    def npu(self, entries: Ints, values: Floats) -> Floats:
        """The plan's NPU with each of these entries alone at its value, in their shape."""
        part, npu_change = self.part[entries], np.empty(len(entries))
        # An entry that moves several parts has a trial to itself. Other trials take one per part.
        order = np.argsort(part, kind="stable")
        rank_in_part = np.arange(len(part)) - np.searchsorted(part[order], part[order])
        first_trial = np.where(part[order] == NONE, 0, np.count_nonzero(part == NONE))
        trial = np.empty_like(rank_in_part)
        trial[order] = rank_in_part + first_trial
        trial_count, size = trial.max(initial=-1) + 1, batch_size(self.model.losses, self.inputs)
        for start in range(0, trial_count, size):
            tried = np.flatnonzero((trial >= start) & (trial < start + size))
            batch = np.tile(self.inputs.stated, (min(size, trial_count - start), 1))
            row = trial[tried] - start
            batch[row, entries[tried]] = values[tried]
            varied = self.inputs.realise(self.model, batch).model
            change = self._npu_by_part(varied) - self.stated_npu_by_part
            npu_change[tried] = np.where(
                part[tried] == NONE, change.sum(axis=1)[row], change[row, part[tried]]
            )
        return npu_change + float(self.model.npu(self.plan))


def tornado(model: Model, inputs: UncertainInputs, plan: Plan, swing: float) -> TornadoBars:
    """The plan's NPU with each input alone at the ends of its range, and its switching value.

    An input without a range moves each way by the fraction `swing` of its stated value, as far as
    it legally can. The switching value is sought in the direction that takes NPU towards zero.
    """
    npu_with = _OneAtATime(model, inputs, plan).npu
    (least, most), stated = _legal_range(model, inputs), inputs.stated
    step, has_no_range = swing * np.abs(stated), np.isnan(inputs.low)
    low = np.where(has_no_range, np.maximum(stated - step, least), inputs.low)
    high = np.where(has_no_range, np.minimum(stated + step, most), inputs.high)
    involved = (plan > 0) | model.calendar.installed
    involved_effects = involved[model.losses.effects.measure]
    may_matter = inputs.joined(True, True, involved_effects, involved, involved) > 0
    entry = np.flatnonzero(may_matter & (high > low))
    npu_low, npu_high = npu_with(entry, low[entry]), npu_with(entry, high[entry])

    npu = float(model.npu(plan))
    _prevented, marginal_cost = model.ledger.marginal_values(plan)
    scale = abs(npu) + float(np.abs(marginal_cost) @ (plan > 0))
    moves_npu = np.abs(npu_high - npu_low) > ROUNDING * scale
    entry, npu_low, npu_high = entry[moves_npu], npu_low[moves_npu], npu_high[moves_npu]

    far_end = np.where((npu_high > npu_low) == (npu > 0), least[entry], most[entry])
    is_period = inputs.periods[entry]

    def invert_periods(values: Floats, bars: Ints | slice = slice(None)) -> Floats:
        """NPU is a straight line in the frequency, not in the return period."""
        return np.divide(1, values, out=values.copy(), where=is_period[bars])

    roots = _false_position(
        lambda bars, values: npu_with(entry[bars], invert_periods(values, bars)),
        (invert_periods(stated[entry]), np.full(len(entry), npu)),
        invert_periods(far_end),
        NEGLIGIBLE * scale,
    )
    return TornadoBars(entry, low[entry], high[entry], npu_low, npu_high, invert_periods(roots))


def _false_position(
    npu: Callable[[Ints, Floats], Floats],
    near: tuple[Floats, Floats],
    far: Floats,
    tolerance: float,
) -> Floats:
    """Each bar's root, by false position with the Illinois rule; NaN if none is bracketed or found.

    `npu` takes some bars' positions and a value for each. `near` is one end of each bracket with
    its NPU, and `far` the other end. A straight line, as nearly all are, takes one step.
    """
    a, npu_a = near
    roots = np.full(len(far), np.nan)
    bars = np.arange(len(far))
    b, npu_b = far, npu(bars, far)
    is_open = npu_a * npu_b < 0
    for _ in range(_MOST_STEPS):
        bars, a, b = bars[is_open], a[is_open], b[is_open]
        npu_a, npu_b = npu_a[is_open], npu_b[is_open]
        if not len(bars):
            break
        x = (a * npu_b - b * npu_a) / (npu_b - npu_a)
        npu_x = npu(bars, x)
        is_open = np.abs(npu_x) > tolerance
        roots[bars[~is_open]] = x[~is_open]
        crossed = npu_x * npu_b < 0
        a, npu_a = np.where(crossed, b, a), np.where(crossed, npu_b, npu_a / 2)
        b, npu_b = x, npu_x
    return roots


def switching_period(model: Model, plan: Plan, longest: int) -> int | None:
    """The nearest period, of 1 to `longest` years, over which NPU has the other sign."""
    stated_years = model.finance.years

    def pays(years: int) -> bool:
        return bool(over_years(model, years).npu(plan) > 0)

    pays_as_stated = pays(stated_years)
    nearest_first = sorted(range(1, longest + 1), key=lambda n: abs(n - stated_years))
    return next((years for years in nearest_first if pays(years) != pays_as_stated), None)


def switching_rate(model: Model, plan: Plan) -> float | None:
    """The flat rate at which NPU is zero, nearest the study's first-year rate, if there is one.

    Unlike an internal rate of return, it may be one at which NPU rises through zero.
    """
    rates = crossings(appraise_plans(model, [plan]).flows, model.finance.times).rate
    return min(rates.tolist(), key=lambda rate: abs(rate - model.finance.rates[0]), default=None)


def break_even_frequency_factors(
    model: Model, plan: Plan, measure: int
) -> tuple[int, float, float]:
    """How rare accidents may be before a member of a plan adds nothing to its NPU.

    Gives the top-level scenario in which it prevents most, and the factor on that one's frequency
    alone; then the factor on all frequencies. Each factor is 1 - marginal NPU / the present value
    that the member prevents there. A factor that does not exist is not above zero.
    """
    without, root = plan * ~model.calendar.flags_for(measure), model.losses.scenarios.tree.root
    by_line = model.ledger.pv_prevented_by_line(plan) - model.ledger.pv_prevented_by_line(without)
    by_root = sum_by(by_line, root[model.losses.lines.scenario], len(root))
    marginal_npu = float(model.npu(plan) - model.npu(without))
    main_root, total = int(by_root.argmax()), float(by_root.sum())
    if total <= 0:
        return main_root, 0.0, 0.0
    return main_root, 1 - marginal_npu / float(by_root[main_root]), 1 - marginal_npu / total
