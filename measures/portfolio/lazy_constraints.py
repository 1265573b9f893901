"""Solve, check the solver's plan against the rules exactly, and cut it off if it breaks one."""

import time
from dataclasses import dataclass
from typing import Protocol, runtime_checkable

import numpy as np

from damage.arrays import Flags
from measures.facility import Facility
from measures.formulation.choice import Choice
from measures.formulation.highs import Status
from measures.formulation.variables import Variables
from measures.model import Model
from measures.plan import Plan
from measures.portfolio.goals import Goal
from measures.rules import Rule, Rules


@runtime_checkable
class _RiskLimit(Protocol):
    """A rule that can say how far it is broken in its year."""

    year: int

    def working(self, model: Facility, plan: Plan) -> Flags: ...
    def ratio(self, model: Facility, working: Flags) -> float: ...


@dataclass(frozen=True, eq=False)
class Checked:
    """The end of a solve. Without a plan, only the status INFEASIBLE says that there is none."""

    status: Status
    bound: float = -np.inf
    """No plan that meets the rules has a lower objective."""
    plan: Plan | None = None
    """It meets every rule."""
    cut_by: Rules = ()
    """The rules that cut off a plan on the way."""


def solve_within(
    model: Model, goal: Goal, choice: Choice, deadline: float, cutoff: float = np.inf
) -> Checked:
    """`solve_checked` for a goal over a choice of plans. A choice of one plan needs no solver."""
    if not choice.free.any():
        if broken := model.broken(choice.least):
            return Checked(Status.INFEASIBLE, np.inf, cut_by=tuple(broken))
        return Checked(Status.OPTIMAL, -goal.of(model, choice.least), choice.least)
    if time.monotonic() > deadline:
        return Checked(Status.OUT_OF_TIME)
    return solve_checked(model, goal.formulated(model, choice), deadline, cutoff)


def solve_checked(model: Model, x: Variables, deadline: float, cutoff: float = np.inf) -> Checked:
    """Minimise the program of `x` by row generation, until its plan breaks none of the rules.

    `deadline` is a reading of `time.monotonic`. Only an objective below `cutoff` is looked for.
    """
    bound, cut_by = -np.inf, list[Rule]()
    while time.monotonic() < deadline:
        outcome = x.program.solve(deadline, cutoff)
        bound = max(bound, outcome.bound)
        plan = None if outcome.values is None else x.plan(outcome.values)
        if plan is None or not (broken := model.broken(plan)):
            return Checked(outcome.status, bound, plan, tuple(cut_by))
        if outcome.status is Status.FAILED:
            return Checked(Status.FAILED, bound)
        for rule in _worth_cutting(model, plan, broken):
            if time.monotonic() < deadline:
                rule.cut_off(x, plan)
                cut_by.append(rule)
    return Checked(Status.OUT_OF_TIME, bound)


def _worth_cutting(model: Model, plan: Plan, broken: list[Rule]) -> list[Rule]:
    """The broken rules, but of each year's risk limits only the most violated.

    Their rows are slow to write, and those of one limit often keep the others too.
    """
    if len(broken) == 1:
        return broken
    others, most_violated = [], dict[int, tuple[float, Rule]]()
    for rule in broken:
        if isinstance(rule, _RiskLimit):
            violation = rule.ratio(model, rule.working(model, plan))
            if violation > most_violated.get(rule.year, (0.0,))[0]:
                most_violated[rule.year] = violation, rule
        else:
            others.append(rule)
    return others + [rule for _violation, rule in most_violated.values()]
