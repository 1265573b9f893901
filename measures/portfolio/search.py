"""Find the best plan, and prove how good it is.

The solver only proposes. Every plan is valued by the ordinary evaluation and checked against the
rules exactly before it counts. A deadline is a reading of `time.monotonic`.
"""

import time
from collections.abc import Sequence
from dataclasses import dataclass, replace
from heapq import heappop, heappush
from itertools import count

import numpy as np

from damage.arrays import Flags
from measures.formulation.choice import Choice
from measures.formulation.highs import Status
from measures.ledger import Ledger
from measures.model import Model
from measures.plan import Plan
from measures.portfolio.goals import Feasibility, Goal, NetValue
from measures.portfolio.heuristics import LocalSearch, gain_ceilings, never_paying
from measures.portfolio.lazy_constraints import solve_within
from measures.rules import Rules
from measures.tolerances import INTEGRALITY, PROVEN_GAP, SOLVER_NOISE, UNCHANGED_TERMS

_MOST_WIDE_BRANCHES = 6
"""Measures that touch most lines are branched on only if there are no more than this."""
_COSTLIEST_BRANCHES = 2
"""In a plan over several years, so many of the costliest measures are branched on as well."""
_NEIGHBOURHOOD_SECONDS = 0.5
"""For the plans that differ only where the incumbent and the relaxation disagree (RINS)."""
_POLISHING_SECONDS = 0.1
"""Past the deadline, for the local search on the last plan found."""
_MOST_DAMAGE_GROWTH = 1e3
"""A measure that multiplies damage by more than this excuses no further loss of precision."""
_LARGE = 800
"""The number of links from which it pays to bound parts of the search before solving them."""


class NoPortfolioError(Exception):
    """It is proven that no plan meets the rules."""

    def __init__(self, model: Model, cut_by: Rules) -> None:
        self.model, self.cut_by = model, cut_by
        """The rules that cut off a plan in the course of the proof."""


class UndecidedError(Exception):
    """No plan that meets the rules was found, and it is not proven that there is none."""

    def __init__(self, *, timed_out: bool) -> None:
        self.timed_out = timed_out
        """Otherwise the solver failed."""


@dataclass(frozen=True, eq=False)
class Best:
    """The best plan found. If it is not optimal and neither cause is set, precision ran out."""

    plan: Plan
    optimal: bool
    gap: float
    """(bound - value) over the larger of the two in size."""
    timed_out: bool = False
    solver_failed: bool = False


def best_plan(
    model: Model,
    goals: Sequence[Goal],
    seconds: float,
    within: Choice | None = None,
    *,
    give_up_at: float = np.inf,
) -> Best:
    """The lexicographic optimum: best by the first goal, with ties going to each later one.

    It stops after `seconds`, or as soon after that as it has any plan that meets the rules. Raises
    NoPortfolioError if no plan, or none `within` this choice, meets them, and UndecidedError if
    that is still open at the deadline `give_up_at`.
    """
    deadline = time.monotonic() + seconds
    choice = within or model.open_choice()
    plan, found = _first_plan(model, choice, give_up_at), []
    for goal in goals:
        found.append(_Search(model, goal, choice, plan, deadline).run())
        plan = found[-1].plan
        if goal is not goals[-1]:
            model = model.with_rules(*goal.floor(goal.of(model, plan)))
    first_unproven = next((best for best in found if not best.optimal), found[-1])
    return replace(first_unproven, plan=plan)


def feasible(model: Model, deadline: float = np.inf) -> Plan | None:
    """Any plan that meets the rules, or None if it is proven that none does.

    Raises UndecidedError if the deadline passes first, or the solver fails.
    """
    choice = model.open_choice()
    if model.allows(choice.most):
        return choice.most
    try:
        return _first_plan(model, choice, deadline)
    except NoPortfolioError:
        return None


def _first_plan(model: Model, choice: Choice, deadline: float) -> Plan:
    if model.allows(choice.least):
        return choice.least
    checked = solve_within(model, Feasibility(), choice, deadline)
    if checked.plan is not None:
        return checked.plan
    if checked.status is not Status.INFEASIBLE:
        raise UndecidedError(timed_out=checked.status is Status.OUT_OF_TIME)
    raise NoPortfolioError(model, checked.cut_by)


class _Search:
    """Maximises one goal. The incumbent is the best plan so far, and `value` is its worth."""

    def __init__(
        self, model: Model, goal: Goal, choice: Choice, start: Plan, deadline: float
    ) -> None:
        self.model, self.goal, self.deadline = model, goal, deadline
        self.incumbent, self.value = start, goal.of(model, start)
        self.timed_out = self.solver_failed = self.has_searched_neighbourhood = False
        ledger = goal.ledger if isinstance(goal, NetValue) else None
        self.gains = gain_ceilings(ledger, choice) if ledger else np.zeros(model.count)
        self.choice = choice.without(never_paying(model, self.gains) & (start == 0))
        self.local_search = LocalSearch(model, ledger, self.choice) if ledger else None
        self.ceiling = float(np.maximum(self.gains, 0).sum()) if ledger else goal.ceiling
        """No plan is worth more."""
        self.noise = SOLVER_NOISE * self.ceiling + (_noise_of_losses(ledger) if ledger else 0.0)
        """Below this, a difference is noise in the sums that the value is made of."""

    def run(self) -> Best:
        """Solve, and again for as long as dropping dominated measures may sharpen the bound."""
        self._update_incumbent(self.incumbent)
        choice, bound = self._without_dominated(self.choice), self.ceiling
        years = self.model.calendar.budget_years or 1
        size = (len(self.model.losses.shares) + self.model.count) * years
        is_large = isinstance(self.goal, NetValue) and size > _LARGE
        while True:
            proven = self._branch_and_bound(choice) if is_large else self._solve_integer(choice)
            bound = min(bound, max(proven, self.value))
            excess, narrower = bound - self.value, self._without_dominated(choice)
            gap = float(excess / max(abs(bound), abs(self.value))) if excess > self.noise else 0.0
            if self.timed_out or self.solver_failed:
                return Best(self.incumbent, False, gap, self.timed_out, self.solver_failed)
            if gap <= PROVEN_GAP or (narrower.free == choice.free).all():
                return Best(self.incumbent, gap <= PROVEN_GAP, gap)
            choice = narrower

    def _without_dominated(self, choice: Choice) -> Choice:
        """Drop what loses more than all else could gain: its coefficients ruin the scaling."""
        is_dominated = self.ceiling + np.minimum(self.gains, 0) < self.value - self.noise
        return choice.without(is_dominated & (self.incumbent == 0))

    def _update_incumbent(self, plan: Plan | None) -> None:
        """Polish a plan that meets the rules, and keep it unless the incumbent is better."""
        if plan is None or not self.model.allows(plan):
            return
        if self.local_search:
            plan = self.local_search.improved(plan, self.deadline + _POLISHING_SECONDS)
        if (value := self.goal.of(self.model, plan)) >= self.value:
            self.incumbent, self.value = plan, value

    def _solve_integer(self, choice: Choice, cutoff: float = np.inf) -> float:
        """Hand this choice to the solver, and give the most that any plan in it can be worth."""
        checked = solve_within(self.model, self.goal, choice, self.deadline, cutoff)
        self._update_incumbent(checked.plan)
        self.timed_out |= checked.status is Status.OUT_OF_TIME
        self.solver_failed |= checked.status is Status.FAILED
        return -checked.bound

    def _branch_and_bound(self, choice: Choice) -> float:
        """Best-first search on the `_branching_measures`. Gives the most that a plan can be worth.

        A node is a part of the choice. It is bounded by its relaxation, and then split, or handed
        to the solver once those measures are settled in it.
        """
        branching, order = _branching_measures(self.model, choice), count()
        nodes, leaf_bounds = [(-self.ceiling, next(order), choice, False)], [self.value]
        step = 0.0  # The solver looks at the clock about as often as one relaxation takes.
        while nodes and -nodes[0][0] > self.value and time.monotonic() + step < self.deadline:
            started = time.monotonic()
            negated_bound, _order, node, is_relaxed = heappop(nodes)
            if not is_relaxed:
                bound, narrower = self._solve_relaxation(node)
                heappush(nodes, (max(negated_bound, -bound), next(order), narrower, True))
                step = time.monotonic() - started
            elif (branching & node.free).any():
                for child in _branches(node, int(np.argmax(branching & node.free))):
                    heappush(nodes, (negated_bound, next(order), child, False))
            else:
                leaf_bounds.append(min(-negated_bound, self._solve_integer(node, -self.value)))
        open_bounds = [-negated_bound for negated_bound, *_rest in nodes]
        self.timed_out |= any(bound > self.value for bound in open_bounds)
        return max(leaf_bounds + open_bounds)

    def _solve_relaxation(self, choice: Choice) -> tuple[float, Choice]:
        """The most that fractions of measures are worth; the choice after reduced-cost fixing."""
        x = self.goal.formulated(self.model, choice)
        if time.monotonic() >= self.deadline or not choice.free.any():
            return np.inf, choice
        relaxed = x.program.solve_relaxation(self.deadline)
        bound = -relaxed.bound
        if relaxed.values is None or relaxed.reduced_costs is None or bound <= self.value:
            return bound, choice
        rounded_down = x.plan(relaxed.values, 1 - INTEGRALITY)
        self._update_incumbent(rounded_down)
        if not self.has_searched_neighbourhood:
            self._search_neighbourhood(choice, rounded_down, x.plan(relaxed.values, INTEGRALITY))
        gap = max(bound - self.value, 0) + self.noise
        return bound, x.fixed_by_reduced_cost(relaxed.reduced_costs, gap)

    def _search_neighbourhood(self, choice: Choice, rounded_down: Plan, rounded_up: Plan) -> None:
        """RINS: fix the measures on which the relaxation and the incumbent agree, and solve."""
        self.has_searched_neighbourhood, now = True, time.monotonic()
        agreed = (rounded_down == rounded_up) & (rounded_down == self.incumbent)
        deadline = now + min((self.deadline - now) / 2, _NEIGHBOURHOOD_SECONDS)
        neighbourhood = choice.fixing(agreed, rounded_down)
        self._update_incumbent(solve_within(self.model, self.goal, neighbourhood, deadline).plan)


def _noise_of_losses(ledger: Ledger) -> float:
    """The noise in a net value that comes from losses which no plan gains, in today's money.

    The solver's precision follows its largest term. That may be damage which a measure adds, or
    which comes back when an installed measure is replaced.
    """
    losses, calendar = ledger.losses, ledger.calendar
    growth = min(float(losses.shares.max(initial=1)) - 1, _MOST_DAMAGE_GROWTH)
    pv_worsening = ledger.pv_at_stake * growth
    if calendar.replacing:
        kept = calendar.installed & ~calendar.flags_for(*calendar.replaces[:, 1].tolist())
        unprotected = losses.fraction_by_effects(kept)
        returning = np.maximum(unprotected - losses.fraction_by_effects(calendar.installed), 0)
        for stakes, annuity in ledger.discounted_benefits:
            pv_worsening += float(annuity.from_year(1) * (stakes @ returning))
    return UNCHANGED_TERMS * ledger.pv_at_stake + 2 * SOLVER_NOISE * pv_worsening


def _branches(choice: Choice, measure: int) -> tuple[Choice, Choice]:
    """The measure starts as early as it can, or it does not."""
    branched = np.arange(len(choice.first)) == measure
    later = choice.within(branched, choice.first + 1, choice.last)
    return choice.fixing(branched, choice.first), later


def _branching_measures(model: Model, choice: Choice) -> Flags:
    """The few measures that touch most lines; in a plan, also those that fill a year's budget."""
    lines_touched = np.bincount(model.losses.reach.measure, minlength=model.count)
    is_wide = choice.free & (lines_touched > max(len(model.losses.lines) / 4, 40))
    branching = is_wide & (is_wide.sum() <= _MOST_WIDE_BRANCHES)
    if model.calendar.budget_years:
        costliest_first = np.argsort(-model.costs.capital * (choice.free & ~branching))
        branching[costliest_first[:_COSTLIEST_BRANCHES]] = True
    return branching
