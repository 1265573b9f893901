"""Find the best plan, and prove how good it is.

The solver only proposes. Every plan is valued by the ordinary evaluation and checked against the
rules exactly before it counts.
"""

import time
from collections.abc import Sequence
from dataclasses import dataclass
from heapq import heappop, heappush
from itertools import count

import numpy as np

from damage.arrays import Flags
from measures.formulation.choice import Choice
from measures.formulation.program import Outcome
from measures.formulation.variables import Variables
from measures.model import Model
from measures.plan import Plan
from measures.portfolio.goals import Feasibility, Goal, NetValue
from measures.portfolio.heuristics import LocalSearch, gain_ceilings, never_paying
from measures.rules import Rules
from measures.tolerances import PROVEN_GAP

_MOST_WIDE, _DEAREST = 6, 2
_NEAR = 0.5
"""Seconds for the plans that differ only where the best so far and the fractions disagree."""
_GRACE = 0.1
"""Seconds past the deadline for making the best of the last plan found."""
_MOST_ADDED = 1e3
_LARGE = 800
"""The number of links from which it pays to bound parts of the search before solving them."""


class NoPortfolioError(Exception):
    def __init__(self, model: Model, clash: Rules) -> None:
        self.model, self.clash = model, clash
        """Rules that cannot hold together, although any fewer of them can."""


@dataclass(frozen=True, eq=False)
class Best:
    plan: Plan
    optimal: bool
    gap: float
    """(bound - value) over the larger of the two in size."""


def best_plan(
    model: Model, goals: Sequence[Goal], seconds: float, within: Choice | None = None
) -> Best:
    """The plan that is best by the first goal, with ties going to each later one in turn.

    Raises NoPortfolioError if no plan, or none `within` this choice, meets the rules.
    """
    deadline = time.monotonic() + seconds
    choice = within or model.open_choice()
    if (plan := feasible(model, choice)) is None:
        raise NoPortfolioError(model, () if within else minimal_conflict(model, (), model.rules))
    found = []
    for goal in goals:
        found.append(_Search(model, goal, choice, plan, deadline).run())
        plan = found[-1].plan
        if goal is not goals[-1]:
            model = model.with_rules(*goal.floor(goal.of(model, plan)))
    first_open = next((best for best in found if not best.optimal), found[-1])
    return Best(plan, first_open.optimal, first_open.gap)


def _solve(
    model: Model, goal: Goal, choice: Choice, deadline: float, known: float = np.inf
) -> tuple[Plan | None, Outcome]:
    """The solver's best plan that truly meets the rules."""
    if not choice.free.any():
        if not model.allows(choice.least):
            return None, Outcome(np.inf)
        return choice.least, Outcome(-goal.of(model, choice.least))
    if time.monotonic() > deadline:
        return None, Outcome(-np.inf, finished=False)
    return solve_checked(model, goal.formulated(model, choice), deadline, known)


def solve_checked(
    model: Model, x: Variables, deadline: float, known: float = np.inf
) -> tuple[Plan | None, Outcome]:
    """Solve, and cut off each plan that breaks a rule, until one breaks none."""
    outcome = Outcome(-np.inf)
    while (seconds := deadline - time.monotonic()) > 0:
        outcome = x.program.solve(seconds, known)
        if outcome.values is None:
            return None, outcome
        plan = x.plan(outcome.values)
        if not (broken := model.broken(plan)):
            return plan, outcome
        for rule in broken:
            rule.cut_off(x, plan)
    return None, Outcome(outcome.bound, finished=False)


def feasible(model: Model, within: Choice | None = None) -> Plan | None:
    """Any plan that meets the rules. No time limit applies, since nothing can be said without."""
    choice = within or model.open_choice()
    if model.allows(choice.least):
        return choice.least
    return _solve(model, Feasibility(), choice, np.inf)[0]


def minimal_conflict(model: Model, kept: Rules, suspects: Rules) -> Rules:
    """A smallest part of the suspects that cannot hold with the kept rules, found by halving."""
    if feasible(model.with_only(kept)) is None:
        return ()
    if len(suspects) == 1:
        return suspects
    front, back = suspects[: len(suspects) // 2], suspects[len(suspects) // 2 :]
    from_back = minimal_conflict(model, kept + front, back)
    return minimal_conflict(model, kept + from_back, front) + from_back


class _Search:
    def __init__(
        self, model: Model, goal: Goal, choice: Choice, start: Plan, deadline: float
    ) -> None:
        self.model, self.goal, self.deadline = model, goal, deadline
        self.plan, self.value = start, goal.of(model, start)
        self.finished, self.has_looked_near = True, False
        ledger = goal.ledger if isinstance(goal, NetValue) else None
        self.gains = gain_ceilings(ledger, choice) if ledger else np.zeros(model.count)
        self.open = choice.without(never_paying(model, self.gains) & (start == 0))
        self.local = LocalSearch(model, ledger, self.open) if ledger else None
        self.ceiling = float(np.maximum(self.gains, 0).sum()) if ledger else 1.0
        stake = ledger.pv_at_stake if ledger else 0.0
        # The solver's precision follows its largest term, which may be damage that a measure adds.
        added = stake * min(float(model.losses.shares.max(initial=1)) - 1, _MOST_ADDED)
        self.rounding = 1e-11 * self.ceiling + 1e-14 * stake + 2e-11 * added
        """Below this, a difference is noise in the sums that the value is made of."""

    def run(self) -> Best:
        self._offer(self.plan)
        choice, bound = self._promising(self.open), self.ceiling
        size = (len(self.model.losses.shares) + self.model.count) * (
            self.model.calendar.budget_years or 1
        )
        large = isinstance(self.goal, NetValue) and size > _LARGE
        while True:
            proven = self._branch_and_bound(choice) if large else self._whole(choice)
            bound = min(bound, max(proven, self.value))
            excess, narrower = bound - self.value, self._promising(choice)
            gap = excess / max(abs(bound), abs(self.value)) if excess > self.rounding else 0.0
            if gap <= PROVEN_GAP or not self.finished or (narrower.free == choice.free).all():
                return Best(self.plan, self.finished and gap <= PROVEN_GAP, gap)
            choice = narrower

    def _promising(self, choice: Choice) -> Choice:
        """Leave out what loses more than all else could gain. Its size would blind the solver."""
        hopeless = self.ceiling + np.minimum(self.gains, 0) < self.value - self.rounding
        return choice.without(hopeless & (self.plan == 0))

    def _offer(self, plan: Plan | None) -> None:
        if plan is None or not self.model.allows(plan):
            return
        plan = self.local.improved(plan, self.deadline + _GRACE) if self.local else plan
        if (value := self.goal.of(self.model, plan)) >= self.value:
            self.plan, self.value = plan, value

    def _whole(self, choice: Choice, known: float = np.inf) -> float:
        """Solve, and return the most that any plan within this choice can be worth."""
        plan, outcome = _solve(self.model, self.goal, choice, self.deadline, known)
        self._offer(plan)
        self.finished &= outcome.finished
        return -outcome.bound

    def _branch_and_bound(self, choice: Choice) -> float:
        """Settle the weightiest measures first, the most promising way first."""
        wide, order, bounds = _weightiest(self.model, choice), count(), [self.value]
        parts = [(-self.ceiling, next(order), choice, False)]
        step = 0.0  # The solver looks at the clock about as often as one relaxation takes.
        while parts and -parts[0][0] > self.value and time.monotonic() + step < self.deadline:
            started = time.monotonic()
            least, _order, part, is_bounded = heappop(parts)
            if not is_bounded:
                bound, narrower = self._relaxed(part)
                heappush(parts, (max(least, -bound), next(order), narrower, True))
                step = time.monotonic() - started
            elif (wide & part.free).any():
                for half in _halves(part, int(np.argmax(wide & part.free))):
                    heappush(parts, (least, next(order), half, False))
            else:
                bounds.append(min(-least, self._whole(part, -self.value)))
        self.finished &= not parts or -parts[0][0] <= self.value
        return max(bounds + [-least for least, *_rest in parts])

    def _relaxed(self, choice: Choice) -> tuple[float, Choice]:
        """The most that fractions of measures can be worth, and what that leaves of the choice."""
        x = self.goal.formulated(self.model, choice)
        if (seconds := self.deadline - time.monotonic()) <= 0 or not choice.free.any():
            return np.inf, choice
        relaxed = x.program.relaxed(seconds)
        if relaxed.values is None or relaxed.reduced_costs is None or -relaxed.bound <= self.value:
            return -relaxed.bound, choice
        surely, perhaps = (x.plan(relaxed.values, threshold) for threshold in (0.999, 0.001))
        self._offer(surely)
        if not self.has_looked_near:
            self.has_looked_near = True
            near = choice.fixing((surely == perhaps) & (surely == self.plan), surely)
            soon = time.monotonic() + min((self.deadline - time.monotonic()) / 2, _NEAR)
            self._offer(_solve(self.model, self.goal, near, soon)[0])
        spare = max(-relaxed.bound - self.value, 0) + self.rounding
        return -relaxed.bound, x.narrowed(relaxed.reduced_costs, spare)


def _halves(choice: Choice, measure: int) -> tuple[Choice, Choice]:
    """The measure starts as early as it can, or it does not."""
    own = np.arange(len(choice.first)) == measure
    return choice.fixing(own, choice.first), choice.within(own, choice.first + 1, choice.last)


def _weightiest(model: Model, choice: Choice) -> Flags:
    """The few measures that touch everything; in a plan, also those that fill a year."""
    touched = np.bincount(model.losses.reach.measure, minlength=model.count)
    wide = choice.free & (touched > max(len(model.losses.lines) / 4, 40))
    wide = wide & (wide.sum() <= _MOST_WIDE)
    if model.calendar.budget_years:
        wide[np.argsort(-model.costs.capital * (choice.free & ~wide))[:_DEAREST]] = True
    return wide
