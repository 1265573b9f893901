"""Whether the advice would survive knowing the figures, and which one is worth finding out."""

from dataclasses import dataclass

import numpy as np

from damage.arrays import Floats
from forestall.analysis.objective import objective_of
from forestall.analysis.optimum import (
    FEW,
    SIDE_LIMIT,
    Progress,
    each_of_many,
    solve,
    unobserved,
)
from forestall.analysis.whatif.ranges import driver_names, inputs_of
from forestall.base import limits
from forestall.base.i18n import _
from forestall.base.problems import InfeasibleError, StudyError
from forestall.study.study import Study
from measures.model import Model
from measures.plan import Plan
from measures.portfolio.search import Best
from measures.whatif.information import value_of_information

_FEWEST_DRAWS = 10_000
"""The sets that the solves found are compared on at least so many draws."""
_SOLVING_SHARE = 0.85
"""The part of the progress bar that the solves take."""


@dataclass(frozen=True)
class Unknown:
    """An uncertain input, or a group that moves together, and what knowing it is worth."""

    name: str
    """Of an input, or of a label that inputs move with."""
    value: float
    """The expected value of partial perfect information (EVPPI), in present money."""


@dataclass(frozen=True)
class Information:
    """What solving again in each of many draws says about the worth of better figures."""

    solves: int
    infeasible_solves: int
    """Draws in which no set meets the rules. Nothing counts as chosen in them."""
    unproven_solves: int
    value_of_information: float | None
    """The expected value of perfect information (EVPI), in present money.

    It is None without solves, or if no set meets the rules at the stated figures.
    """
    worth_finding_out: tuple[Unknown, ...]
    """From the most valuable down. Those that cannot be told from zero are left off."""


@dataclass(frozen=True)
class Resolved:
    """What `solve_draws` gives."""

    information: Information
    chance_chosen: dict[str, float]
    """By id, the share of solves that chose each measure on offer that has an NPU."""


def best_or_none(study: Study, model: Model, seconds: float = SIDE_LIMIT) -> Best | None:
    """The best plan of a variant of the study's model, or None if no set meets its rules."""
    try:
        return solve(study, seconds, model)
    except InfeasibleError:
        return None


def usual_solves(study: Study) -> int:
    """The number of solves that is worth waiting for: fewer, the more measures there are."""
    count = study.model.count
    return 200 if count <= FEW else 50 if count <= 4 * FEW else 20


def solve_draws(
    study: Study, solves: int, draws: int, seed: int, progress: Progress = unobserved
) -> Resolved:
    """Find the best plan in each of `solves` draws, then compare those plans on many more.

    The comparison asks for `draws` draws, or 10,000 if that is more. With the net value that
    the study's objective counts,

        EVPI = E[max over plans of value] - max over plans of E[value],

    and an input's EVPPI is the same with E[value | that input] inside the first maximum.
    `progress` is called with the share done, from 0 to 1.
    """
    limits.DRAWS.enforce(solves)
    if solves < 0:
        raise StudyError(_("The number of solves must be 0 or more."))
    if not solves:
        return Resolved(Information(0, 0, 0, None, ()), {})
    model, inputs, generator = study.model, inputs_of(study), np.random.default_rng(seed)

    def realise(values: Floats) -> Model:
        return inputs.realise(model, values).model

    best_as_stated, best_by_draw = best_or_none(study, model), []
    for done in range(solves):
        progress(_SOLVING_SHARE * done / solves)
        drawn = inputs.draw(generator, 1)[0]
        best_by_draw.append(
            best_or_none(study, realise(drawn), each_of_many(study))
            if len(inputs.ranged)
            else best_as_stated
        )
    feasible = [best for best in best_by_draw if best is not None]
    evpi, unknowns = None, []
    if best_as_stated is not None:
        worth = value_of_information(
            lambda values: objective_of(study).ledger(realise(values)),
            inputs,
            _adoptable_plans(study, best_as_stated.plan, [best.plan for best in feasible]),
            max(draws, _FEWEST_DRAWS),
            generator,
            lambda share: progress(_SOLVING_SHARE + (1 - _SOLVING_SHARE) * share),
        )
        evpi = worth.evpi
        partial_evpi = zip(driver_names(study, inputs), worth.evppi.tolist(), strict=True)
        unknowns = [Unknown(name, gain) for name, gain in partial_evpi if gain > 0]
    times_chosen = sum((best.plan > 0 for best in feasible), model.calendar.empty_plan())
    on_offer = np.flatnonzero(~model.incomplete & ~model.calendar.installed)
    return Resolved(
        Information(
            solves=solves,
            infeasible_solves=solves - len(feasible),
            unproven_solves=sum(not best.optimal for best in feasible),
            value_of_information=evpi,
            worth_finding_out=tuple(sorted(unknowns, key=lambda unknown: -unknown.value)),
        ),
        {study.measures[m].id: float(times_chosen[m] / solves) for m in on_offer},
    )


def _adoptable_plans(study: Study, stated_plan: Plan, drawn_plans: list[Plan]) -> list[Plan]:
    """The distinct plans that could be adopted today.

    One that fitted the budget only in a cheap draw would otherwise win in the dear ones too.
    """
    model = objective_of(study).matching(study.model, stated_plan)
    distinct = {tuple(plan.tolist()): plan for plan in (stated_plan, *drawn_plans)}
    return [plan for plan in distinct.values() if model.allows(plan)]
