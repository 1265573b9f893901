"""Everything that a study says, as typed records."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from typing import Any, get_args

from forestall.study.schema.core import DamageLine, Effect, Measure, Scenario
from forestall.study.schema.hazards import (
    Exposure,
    Hazard,
    HazardChange,
    HazardInput,
    LawPoint,
    Place,
)
from forestall.study.schema.protection import HierarchyNode, Judgment, SavedWeight
from forestall.study.schema.settings import Settings
from forestall.study.schema.timing import (
    DiscountBand,
    Payment,
    YearBudget,
    first_calendar_year,
    plan_year,
)
from forestall.study.schema.whatif import Alternative, CaseSetting, RiskCriterion

Rows = Sequence[Mapping[str, Any]]


@dataclass(frozen=True)
class Contents:
    """A field for each table that the user fills, under the table's name."""

    settings: Settings
    discount: tuple[DiscountBand, ...]
    scenarios: tuple[Scenario, ...]
    damage: tuple[DamageLine, ...]
    measures: tuple[Measure, ...]
    effects: tuple[Effect, ...]
    budgets: tuple[YearBudget, ...]
    payments: tuple[Payment, ...]
    hierarchy: tuple[HierarchyNode, ...]
    judgments: tuple[Judgment, ...]
    weight_sets: tuple[SavedWeight, ...]
    alternatives: tuple[Alternative, ...]
    cases: tuple[CaseSetting, ...]
    criteria: tuple[RiskCriterion, ...]
    hazards: tuple[Hazard, ...]
    hazard_inputs: tuple[HazardInput, ...]
    places: tuple[Place, ...]
    exposure: tuple[Exposure, ...]
    laws: tuple[LawPoint, ...]
    changes: tuple[HazardChange, ...]

    @property
    def first_year(self) -> int | None:
        """The calendar year of plan year 1, if that is known."""
        return first_calendar_year(self.settings.first_year, (row.year for row in self.budgets))

    def plan_year(self, year: int) -> int:
        return plan_year(year, self.first_year)

    @property
    def total_budget(self) -> float | None:
        caps = (self.settings.budget, sum(self.yearly_budgets) if self.budgets else None)
        return min((cap for cap in caps if cap is not None), default=None)

    @property
    def yearly_budgets(self) -> list[float]:
        """For each plan year from 1 to the last that has one."""
        stated = {self.plan_year(row.year): row.budget for row in self.budgets}
        return [stated.get(year, 0.0) for year in range(1, max(stated, default=0) + 1)]


def _priced(measures: Rows, payments: Rows) -> Rows:
    """A blank capital cost is the sum of the measure's payments."""
    totals: dict[str, float] = defaultdict(float)
    for payment in payments:
        totals[payment.get("measure", "")] += payment.get("amount", 0.0)
    return [
        {"capital_cost": totals[row["id"]], **row} if row.get("id") in totals else row
        for row in measures
    ]


def contents_of(tables: Mapping[str, Rows], settings: Mapping[str, Any]) -> Contents:
    """The records of rows that have been read, with the settings by their keys."""
    records: dict[str, Any] = {"settings": Settings.of(settings)}
    tables = {**tables, "measures": _priced(tables["measures"], tables["payments"])}
    for table in fields(Contents)[1:]:
        record = get_args(table.type)[0]
        records[table.name] = tuple(map(record.of, tables[table.name]))
    return Contents(**records)
