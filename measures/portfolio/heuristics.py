"""Quick estimates that need no solver: a bound on each measure's gain, and a local search."""

import time
from itertools import takewhile

import numpy as np

from damage.arrays import Flags, Floats, Ints
from measures.formulation.choice import Choice
from measures.ledger import Ledger
from measures.model import Model
from measures.plan import Plan
from measures.rules import PurchaseCap
from measures.tolerances import ROUNDING, SLACK

_MEASURES_PER_MOVE = 20
"""One step may make a move for every so many measures in the study."""
_SMALLEST_LIMIT = 1e-100
"""Stands in for a budget of zero as a divisor."""


def gain_ceilings(ledger: Ledger, choice: Choice) -> Floats:
    """As (measures,): `Ledger.most_gained` at the best of each one's starts; 0 if it has none."""
    ceilings = np.where(choice.possible, -np.inf, 0.0)
    for starts in choice.each_start():
        ceilings = np.where(starts > 0, np.maximum(ceilings, ledger.most_gained(starts)), ceilings)
    return ceilings


def never_paying(model: Model, ceilings: Floats) -> Flags:
    """As (measures,): those that every plan is better without, given their `gain_ceilings`."""
    if not model.losses.has_diminishing_returns:
        return model.calendar.flags_for()
    may_be_needed = {measure for rule in model.rules for measure in rule.may_need(model)}
    return (ceilings < 0) & ~model.calendar.flags_for(*may_be_needed)


class LocalSearch:
    """Adds, moves or drops single measures while that gains, and drops those that add nothing.

    This gives a good plan at once, and settles amounts too small for the solver to see.
    """

    def __init__(self, model: Model, ledger: Ledger, choice: Choice) -> None:
        self.model, self.ledger, self.needed = model, ledger, choice.needed
        self.options = np.array(
            [model.calendar.empty_plan(), *choice.each_start()]
        )  # (options, measures)
        caps = [rule for rule in model.rules if isinstance(rule, PurchaseCap)]
        self.limits = np.array([cap.limit for cap in caps]) * (1 + SLACK)
        spent = [[cap.spent(model, starts) for cap in caps] for starts in self.options]
        shape = len(self.options), len(caps), model.count
        self.spent = np.reshape(spent, shape).transpose(0, 2, 1)  # (options, measures, caps)
        self.links = np.searchsorted(model.losses.reach.measure, np.arange(model.count + 1))

    def improved(self, plan: Plan, deadline: float) -> Plan:
        """A plan at least as good, by greedy hill climbing from one that meets the rules.

        It stops at a local optimum, or at `deadline`, a reading of `time.monotonic`.
        """
        for _ in range(4 * self.options.size):
            current_option = (self.options == plan).argmax(axis=0)  # (measures,)
            spent = self.spent[current_option, np.arange(len(plan))]
            extra_spend, headroom = self.spent - spent, self.limits - spent.sum(axis=0)
            moves = self._moves(plan, current_option, extra_spend, headroom)
            better = self._independent_moves(plan, moves, extra_spend, headroom)
            if better is None:
                timely = takewhile(lambda _move: time.monotonic() < deadline, moves)
                singles = (
                    np.where(self.model.calendar.flags_for(m), self.options[k], plan)
                    for k, m in timely
                )
                better = next(filter(self.model.allows, singles), None)
            if better is None:
                break
            plan = better
            if time.monotonic() > deadline:
                break
        return plan

    def _moves(
        self, plan: Plan, current_option: Ints, extra_spend: Floats, headroom: Floats
    ) -> list[list[int]]:
        """Each (option, measure) that gains and is affordable, from the best for its money down.

        `extra_spend` is (options, measures, caps), and `headroom` is (caps,).
        """
        options = self.options
        prevented, cost = self.ledger.marginal_values(plan, options[1:])
        worth = np.vstack([0.0 * plan, prevented - cost])
        gain, noise = (
            worth - worth[current_option, np.arange(len(plan))],
            ROUNDING * np.abs(cost).max(axis=0),
        )
        worthwhile = (options != plan) & np.where(options > 0, gain > noise, gain >= -noise)
        worthwhile &= (extra_spend <= headroom).all(axis=2)
        worthwhile[1:] &= options[1:] > 0
        worthwhile[0] &= ~self.needed
        budget_share = (np.maximum(extra_spend, 0) / np.maximum(self.limits, _SMALLEST_LIMIT)).sum(
            axis=2
        )
        merit = (gain / (budget_share + SLACK))[worthwhile]
        return np.argwhere(worthwhile)[np.argsort(-merit, kind="stable")].tolist()

    def _independent_moves(
        self, plan: Plan, moves: list[list[int]], extra_spend: Floats, headroom: Floats
    ) -> Plan | None:
        """In a large study, several of the first moves at once: those that share no line."""
        model, changed = self.model, plan.copy()
        if (most := model.count // _MEASURES_PER_MOVE) < 2 or len(moves) < 2:
            return None
        touched = np.zeros(len(model.losses.lines), bool)
        for option, measure in moves[:most]:
            lines = model.losses.reach.line[self.links[measure] : self.links[measure + 1]]
            is_free = changed[measure] == plan[measure] and not touched[lines].any()
            if is_free and (extra_spend[option, measure] <= headroom).all():
                changed[measure], touched[lines] = self.options[option, measure], True
                headroom = headroom - extra_spend[option, measure]
        value = self.ledger.net_value
        return changed if model.allows(changed) and value(changed) > value(plan) else None
