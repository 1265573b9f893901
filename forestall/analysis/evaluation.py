"""The damage that a study expects, and what each measure and a chosen set are worth."""

from dataclasses import dataclass

import numpy as np

from damage.lines import People
from forestall.analysis.portfolio import (
    MeasureAppraisal,
    Portfolio,
    appraise_measures,
    appraise_portfolio,
)
from forestall.analysis.result import StudyResult, assumptions_of, warnings_of
from forestall.study.edits.typed_tables import labels_of
from forestall.study.selection import Selection
from forestall.study.study import Study
from measures.plan import Plan


@dataclass(frozen=True)
class ScenarioDamage:
    """One scenario today, with installed measures in place. Money and people are per event."""

    id: str
    name: str
    frequency: float
    """Events a year on the study's basis. For a point of an exceedance curve, its weight."""
    damage: float
    """The money in this scenario's lines, without its parents' or its branches'."""
    damage_with_parents: float
    """The same, plus the damage of every scenario above it in the event tree."""
    components: dict[str, float]
    """`damage`, split by component."""
    fatalities: float
    injured: float
    affected: float
    expected_annual_damage: float
    """frequency x damage, in money a year."""

    @property
    def expected_components(self) -> dict[str, float]:
        """Each component's expected damage, in money a year."""
        return {name: self.frequency * amount for name, amount in self.components.items()}


@dataclass(frozen=True)
class Baseline:
    """The damage that is expected if nothing more is bought, in all and by scenario."""

    expected_annual_damage: float
    scenarios: tuple[ScenarioDamage, ...]

    @property
    def ranked(self) -> list[ScenarioDamage]:
        """The scenarios, from the largest expected annual damage down."""
        return sorted(self.scenarios, key=lambda scenario: -scenario.expected_annual_damage)


@dataclass(frozen=True)
class Evaluation(StudyResult):
    """What `evaluate` gives: today's damage, each measure alone, and the named set, if any."""

    baseline: Baseline
    measures: tuple[MeasureAppraisal, ...]
    portfolio: Portfolio | None


@dataclass(frozen=True)
class Change:
    """Expected annual damage before and after a portfolio."""

    name: str
    before: float
    after: float
    prevented: float


def evaluate(study: Study, measures: Selection | None = None) -> Evaluation:
    """Appraise every measure alone and, if `measures` names some, those together."""
    portfolio = None if measures is None else appraise_portfolio(study, study.choose(measures))
    return Evaluation(
        warnings=warnings_of(study, *(portfolio.warnings if portfolio else ())),
        assumptions=assumptions_of(study),
        baseline=baseline_of(study),
        measures=appraise_measures(study),
        portfolio=portfolio,
    )


def baseline_of(study: Study) -> Baseline:
    """Today's expected annual damage, the sum of frequency x damage, with scenarios in order."""
    losses, empty_plan = study.model.losses, study.model.calendar.empty_plan()
    lines, count = losses.lines, len(losses.scenarios)
    # `amounts` is (lines,), and every other array here is (scenarios,).
    frequency, amounts = losses.today_by_event()
    event_damage = lines.by_scenario(amounts, lines.is_money, count)
    with_parents = losses.scenarios.tree.accumulate_from_roots(np.add, event_damage)
    people = {kind: lines.by_scenario(amounts, lines.counts(kind), count) for kind in People}
    annual_damage = lines.by_scenario(losses.expected(empty_plan), lines.is_money, count).tolist()
    components: list[dict[str, float]] = [{} for _ in range(count)]
    for scenario, component, amount in zip(*lines.by_cell(amounts), strict=True):
        components[scenario][study.components[component]] = float(amount)
    scenarios = tuple(
        ScenarioDamage(
            id=key,
            name=name,
            frequency=float(frequency[s]),
            damage=float(event_damage[s]),
            damage_with_parents=float(with_parents[s]),
            components=components[s],
            fatalities=float(people[People.FATALITIES][s]),
            injured=float(people[People.INJURED][s]),
            affected=float(people[People.AFFECTED][s]),
            expected_annual_damage=annual_damage[s],
        )
        for s, (key, name) in enumerate(labels_of(study, "scenarios").items())
    )
    return Baseline(float(losses.annual_damage(empty_plan)), scenarios)


def components_used(study: Study, baseline: Baseline) -> list[str]:
    """The components that some scenario's damage falls in, in the study's order."""
    used = {component for scenario in baseline.scenarios for component in scenario.components}
    return [component for component in study.components if component in used]


def change_by_scenario(study: Study, plan: Plan) -> list[Change]:
    """Each scenario's expected annual damage today and once the plan is finished.

    The scenario with the largest damage today comes first.
    """
    losses, lines = study.model.losses, study.model.losses.lines
    before, after = (
        lines.by_scenario(losses.expected(bought), lines.is_money, len(losses.scenarios))
        for bought in (study.model.calendar.empty_plan(), plan)
    )
    columns = (before.tolist(), after.tolist(), (before - after).tolist())
    rows = zip(study.names("scenarios"), *columns, strict=True)
    return sorted((Change(*row) for row in rows), key=lambda change: -change.before)
