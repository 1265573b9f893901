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
    id: str
    name: str
    frequency: float
    """Events a year as expected values count them: on the study's basis, and a curve's weight."""
    damage: float
    """Of one event: its own lines, without its parent's or its branches'."""
    damage_with_parents: float
    components: dict[str, float]
    fatalities: float
    injured: float
    affected: float
    expected_annual_damage: float

    @property
    def expected_components(self) -> dict[str, float]:
        return {name: self.frequency * amount for name, amount in self.components.items()}


@dataclass(frozen=True)
class Baseline:
    expected_annual_damage: float
    scenarios: tuple[ScenarioDamage, ...]

    @property
    def ranked(self) -> list[ScenarioDamage]:
        """From the largest expected damage down."""
        return sorted(self.scenarios, key=lambda scenario: -scenario.expected_annual_damage)


@dataclass(frozen=True)
class Evaluation(StudyResult):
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
    model = study.model
    lines, count = model.losses.lines, len(model.losses.scenarios)
    frequency, amounts = model.losses.today_by_event()
    own = lines.by_scenario(amounts, lines.is_money, count)
    with_parents = model.losses.scenarios.tree.accumulate_from_roots(np.add, own)
    people = {kind: lines.by_scenario(amounts, lines.counts(kind), count) for kind in People}
    yearly = lines.by_scenario(
        model.losses.expected(model.calendar.empty_plan()), lines.is_money, count
    ).tolist()
    components: list[dict[str, float]] = [{} for _ in range(count)]
    for scenario, component, amount in zip(*lines.by_cell(amounts), strict=True):
        components[scenario][study.components[component]] = float(amount)
    scenarios = tuple(
        ScenarioDamage(
            id=key,
            name=name,
            frequency=float(frequency[s]),
            damage=float(own[s]),
            damage_with_parents=float(with_parents[s]),
            components=components[s],
            fatalities=float(people[People.FATALITIES][s]),
            injured=float(people[People.INJURED][s]),
            affected=float(people[People.AFFECTED][s]),
            expected_annual_damage=yearly[s],
        )
        for s, (key, name) in enumerate(labels_of(study, "scenarios").items())
    )
    return Baseline(float(model.losses.annual_damage(model.calendar.empty_plan())), scenarios)


def components_used(study: Study, baseline: Baseline) -> list[str]:
    used = {component for scenario in baseline.scenarios for component in scenario.components}
    return [component for component in study.components if component in used]


def change_by_scenario(study: Study, plan: Plan) -> list[Change]:
    """Scenarios from the largest expected damage down."""
    model, lines = study.model, study.model.losses.lines
    before, after = (
        lines.by_scenario(
            model.losses.expected(measures), lines.is_money, len(model.losses.scenarios)
        )
        for measures in (model.calendar.empty_plan(), plan)
    )
    columns = (before.tolist(), after.tolist(), (before - after).tolist())
    rows = zip(study.names("scenarios"), *columns, strict=True)
    return sorted((Change(*row) for row in rows), key=lambda change: -change.before)
