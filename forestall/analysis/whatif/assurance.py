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
from measures.whatif.sensitivity import break_even_frequency_factors

_DRAWS = 2_000
_MOST_LINKS_TO_SIMULATE = 2_000
"""The most links between measures and lines for which those draws take no time to speak of."""


@dataclass(frozen=True)
class BreakEven:
    """How much rarer accidents could be before a member adds no NPU to its set."""

    factor: float
    """What all frequencies may be multiplied by before the measure adds nothing."""
    scenario: str = ""
    """The scenario in which it prevents most, if that one's frequency alone can decide it."""
    frequency: float = 0.0
    """That scenario's break-even frequency, in events a year."""
    stated: float = 0.0
    """Its stated frequency."""


@dataclass(frozen=True)
class Assurance:
    """The evidence that stands beside a recommendation on how far to trust it."""

    break_evens: dict[str, BreakEven]
    """By measure id. Empty for a set of more than FEW measures."""
    spread: Uncertainty | None
    """The simulated NPU. None without ranges, for an empty set, and for a large study."""
    main_accident: tuple[str, float] | None
    """The scenario in which most is prevented, and today's chance of one or more in the period."""


def assurance_of(study: Study, starts: Starts) -> Assurance:
    """The break-even frequencies, a quick simulation and the main accident of a set.

    The simulation has a fixed seed, so the same study always gives the same figures.
    """
    plan = study.choose(starts)
    members = plan.nonzero()[0].tolist() if len(starts) <= FEW else []
    break_evens = {study.measures[m].id: _break_even_of(study, plan, m) for m in members}
    is_quick = len(study.model.losses.shares) <= _MOST_LINKS_TO_SIMULATE
    is_simulated = starts and is_quick and has_ranges(study)
    return Assurance(
        break_evens,
        uncertainty(study, starts, _DRAWS, SEED) if is_simulated else None,
        _main_accident(study, plan),
    )


def _break_even_of(study: Study, plan: Plan, measure: int) -> BreakEven:
    """Names the member's main scenario only if its stated frequency is what NPU is counted by."""
    losses, scenarios = study.model.losses, study.model.losses.scenarios
    main, factor_on_main, factor_on_all = break_even_frequency_factors(study.model, plan, measure)
    is_on_a_curve = scenarios.curve_and_rank[0][main] != NONE
    counts_as_stated = not is_on_a_curve and losses.period is None and main not in scenarios.yearly
    if factor_on_main > 0 and counts_as_stated:
        stated, name = float(scenarios.likelihood[main]), study.names("scenarios")[main]
        return BreakEven(factor_on_all, name, stated * factor_on_main, stated)
    return BreakEven(factor_on_all)


def _main_accident(study: Study, plan: Plan) -> tuple[str, float] | None:
    """None if the plan prevents no damage, or single events are not known."""
    losses, empty_plan = study.model.losses, study.model.calendar.empty_plan()
    scenarios, lines = losses.scenarios, losses.lines
    if not scenarios.has_events or losses.prevented(plan) <= 0:
        return None
    prevented_by_line = losses.expected(empty_plan) - losses.expected(plan)
    main = int(lines.by_scenario(prevented_by_line, lines.is_money, len(scenarios)).argmax())
    today = outcomes(losses, empty_plan)
    if scenarios.curve_and_rank[0][main] != NONE and scenarios.tree.parent[main] == NONE:
        # A point of an exceedance curve states how often an event is at least that large.
        frequency = scenarios.likelihood[main]
    else:
        ending_frequency = sum_by(today.frequency, today.scenario, len(scenarios))
        frequency = scenarios.tree.subtree_sums(ending_frequency)[main]
    return study.names("scenarios")[main], chance_of_any(frequency, study.model.finance.years)
