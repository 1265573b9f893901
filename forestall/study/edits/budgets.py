"""Changes to the budgets by year, and to the year in which a measure starts."""

from typing import Any

from forestall.base.columns import Tables
from forestall.base.i18n import _
from forestall.base.problems import StudyError
from forestall.study.edits.rows import with_cells, with_setting
from forestall.study.selection import Start
from forestall.study.study import Study


def stated_budgets(study: Study) -> dict[int, float]:
    """By plan year."""
    return {study.plan_year(row.year): row.budget for row in study.budgets}


def with_year_budget(study: Study, year: int, amount: Any) -> Tables:
    """Set one plan year's budget. None ends the plan before a last year, and empties any other.

    When a study gets a second year, its one budget becomes the first year's.
    """
    tables = study.stored()
    rows = {study.plan_year(row["year"]): row for row in tables["budgets"]}
    if not rows and amount is not None:
        if study.settings.budget is None:
            raise StudyError(_("First give this year's budget, or 0 if there is none."))
        tables = with_setting(tables, "budget", None)
        rows[1] = {"year": 1, "budget": study.settings.budget}
    if amount is None and year >= max(rows, default=0):
        rows.pop(year, None)
    else:
        written = year + rows[min(rows)]["year"] - min(rows)  # as the other years are
        rows[year] = rows.get(year, {"year": written}) | {"budget": amount or 0}
    return tables | {"budgets": [rows[year] for year in sorted(rows)]}


def with_fixed_start(study: Study, start: Start) -> Tables:
    """Make every plan start the measure in this year."""
    building = study.model.calendar.build_years[study.ids("measures").index(start.id)]
    year = start.year + (study.first_year or 1) - 1
    return _with_rule(study, start.id, "required", year, year + int(building))


def with_free_start(study: Study, measure: str) -> Tables:
    """Leave it to the plan whether and when the measure starts."""
    return _with_rule(study, measure, None, None, None)


def fixed_start(study: Study, measure: str) -> int | None:
    """The plan year in which the measure is kept, if `with_fixed_start` or the like has set one."""
    index = study.ids("measures").index(measure)
    stated = study.measures[index]
    if stated.status != "required" or stated.earliest_year is None or stated.latest_year is None:
        return None
    start = study.plan_year(stated.earliest_year)
    ready = start + study.model.calendar.build_years[index]
    return start if ready == study.plan_year(stated.latest_year) else None


def _with_rule(
    study: Study, measure: str, status: str | None, earliest: int | None, latest: int | None
) -> Tables:
    tables = study.stored()
    cells = {"status": status, "earliest_year": earliest, "latest_year": latest}
    for column, value in cells.items():
        tables = with_cells(tables, "measures", column, {measure: value})
    return tables
