"""How sure a set is, in the terms that a manager can check against experience."""

from dataclasses import dataclass

from damage.arrays import NONE, sum_by
from damage.outcomes import chance_of_any
from forestall.analysis.optimum import FEW
from forestall.analysis.whatif.ranges import has_ranges
from forestall.analysis.whatif.simulation import SEED, Uncertainty, uncertainty
from forestall.study.selection import Starts
from forestall.study.study import Study
from measures.plan import Plan
from measures.safety.outcomes import outcomes
from measures.whatif.sensitivity import break_even

_DRAWS = 2_000
_QUICK = 2_000
"""The most links between measures and lines for which those draws take no time to speak of."""


@dataclass(frozen=True)
class BreakEven:
    factor: float
    """What all frequencies may be multiplied by before the measure adds nothing."""
    scenario: str = ""
    """Named if its frequency alone can decide that."""
    frequency: float = 0.0
    stated: float = 0.0


@dataclass(frozen=True)
class Assurance:
    break_evens: dict[str, BreakEven]
    """By measure. Empty for a large set."""
    spread: Uncertainty | None
    """None without ranges, and for a large study."""
    main_accident: tuple[str, float] | None
    """The one in which most is prevented, and today's chance of it in the period."""


def assurance_of(study: Study, starts: Starts) -> Assurance:
    model, plan, found = study.model, study.choose(starts), {}
    for index in plan.nonzero()[0].tolist() if len(starts) <= FEW else ():
        main, alone, factor = break_even(model, plan, index)
        found[study.measures[index].id] = BreakEven(factor)
        has_own = (
            model.losses.scenarios.curve_and_rank[0][main] == NONE and model.losses.period is None
        )
        if alone > 0 and has_own and main not in model.losses.scenarios.yearly:
            stated, name = (
                float(model.losses.scenarios.likelihood[main]),
                study.names("scenarios")[main],
            )
            found[study.measures[index].id] = BreakEven(factor, name, stated * alone, stated)
    is_drawn = starts and len(model.losses.shares) <= _QUICK and has_ranges(study)
    return Assurance(
        found,
        uncertainty(study, starts, _DRAWS, SEED) if is_drawn else None,
        _main_accident(study, plan),
    )


def _main_accident(study: Study, plan: Plan) -> tuple[str, float] | None:
    model, scenarios = study.model, study.model.losses.scenarios
    if not scenarios.has_events or model.losses.prevented(plan) <= 0:
        return None
    saved = model.losses.expected(model.calendar.empty_plan()) - model.losses.expected(plan)
    main = int(
        model.losses.lines.by_scenario(saved, model.losses.lines.is_money, len(scenarios)).argmax()
    )
    today = outcomes(model.losses, model.calendar.empty_plan())
    if scenarios.curve_and_rank[0][main] != NONE and scenarios.tree.parent[main] == NONE:
        frequency = scenarios.likelihood[main]
    else:
        frequency = scenarios.tree.subtree_sums(
            sum_by(today.frequency, today.scenario, len(scenarios))
        )[main]
    return study.names("scenarios")[main], chance_of_any(frequency, model.finance.years)
