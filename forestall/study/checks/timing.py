"""Checks on budgets, payments, the years of measures, and what is installed."""

import math
from collections import defaultdict

from forestall.base import formats
from forestall.base.columns import Row, name_of
from forestall.base.i18n import _
from forestall.base.problems import quoted
from forestall.study.checks.consistency import repeats
from forestall.study.checks.findings import Findings
from forestall.study.schema.settings import LONGEST_PERIOD
from forestall.study.schema.timing import CALENDAR_FROM, first_calendar_year, plan_year


def check_timing(found: Findings) -> None:
    budgets = [row["year"] for _index, row in found.sound("budgets")]
    first_year = first_calendar_year(found.settings.get("first_year"), budgets)
    _in_order(found, "budgets", "year", first_year)
    _discount(found, first_year)
    _payments(found)
    for index, row in found.sound("measures"):
        _years(found, index, row, first_year)
    _installed(found)


def _in_order(found: Findings, table: str, column: str, first_year: int | None) -> None:
    """Each year must come once, however it is written."""
    seen: dict[int, int] = {}
    for index, row in found.sound(table):
        year = plan_year(row[column], first_year)
        if table == "budgets" and not 1 <= year <= LONGEST_PERIOD:
            cause = _("{year} lies outside the plan's years.", year=row[column])
            found.fault(table, index, column, cause)
        elif seen.setdefault(year, index) != index:
            earlier = found.number(table, seen[year])
            cause = _(
                "{name} is already given in row {row}.", name=quoted(row[column]), row=earlier
            )
            found.fault(table, index, column, cause)


def _discount(found: Findings, first_year: int | None) -> None:
    _in_order(found, "discount", "from_year", first_year)
    years = [plan_year(row["from_year"], first_year) for _index, row in found.sound("discount")]
    if years and min(years) != 1 and found.is_sound("discount"):
        cause = _("the first band must start at year 1.")
        found.fault("discount", years.index(min(years)), "from_year", cause)


def _payments(found: Findings) -> None:
    repeats(found, "payments", "measure", "year")
    if not found.is_sound("payments"):
        return
    totals: dict[str, float] = defaultdict(float)
    for row in found.tables["payments"]:
        totals[row["measure"]] += row["amount"]
    for index, row in found.sound("measures"):
        total, stated = totals.get(row["id"]), row.get("capital_cost")
        agrees = not isinstance(stated, str) and math.isclose(stated or 0, total or 0, rel_tol=1e-9)
        if total is not None and stated is not None and not agrees:
            cause = _(
                "its payments come to {total}. Make them agree, or leave this blank.",
                total=formats.typed(total),
            )
            found.fault("measures", index, "capital_cost", cause)


def _years(found: Findings, index: int, row: Row, first_year: int | None) -> None:
    for column in ("earliest_year", "latest_year"):
        if row.get(column, 0) >= CALENDAR_FROM and first_year is None:
            cause = _(
                "a calendar year needs the first year of the plan (first_year) to count from."
            )
            found.fault("measures", index, column, cause)
            return
    earliest = max(plan_year(row.get("earliest_year", 1), first_year), 1)
    if "latest_year" in row and earliest > plan_year(row["latest_year"], first_year):
        cause = _("this is before the first year in which the measure can start.")
        found.fault("measures", index, "latest_year", cause)


def _installed(found: Findings) -> None:
    rows = found.tables["measures"]
    installed = {row.get("id"): row for row in rows if row.get("status") == "installed"}
    for index, row in found.sound("measures"):
        if row["id"] not in installed:
            continue
        for other in (installed[key] for key in row.get("excludes", ()) if key in installed):
            cause = _(
                "{name} is installed too, so they cannot exclude each other.",
                name=quoted(name_of(other)),
            )
            found.fault("measures", index, "excludes", cause)
        if any(key not in installed for key in row.get("requires", ())):
            cause = _("an installed measure can require only what is installed too.")
            found.fault("measures", index, "requires", cause)
