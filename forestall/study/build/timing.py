"""From the measures' costs and years to their arrays, and to the rules of a plan."""

from collections.abc import Iterator
from itertools import accumulate

import numpy as np

from damage.arrays import Floats
from forestall.base.columns import positions
from forestall.study.build.arrays import figures
from forestall.study.schema.contents import Contents
from measures import rules
from measures.costs import Costs
from measures.plan import Calendar


def _payments(contents: Contents) -> dict[str, dict[int, float]]:
    """Each measure's amounts, by the year counted from its start."""
    paid: dict[str, dict[int, float]] = {}
    for payment in contents.payments:
        paid.setdefault(payment.measure, {})[payment.year] = payment.amount
    return paid


def _build_years(contents: Contents) -> list[int]:
    paid = _payments(contents)
    return [
        max(paid.get(m.id, [1])) - 1 if m.build_years is None else m.build_years
        for m in contents.measures
    ]


def _parts(contents: Contents) -> Floats:
    """As its payments list; else in one equal part for each year of building."""
    paid, spans = _payments(contents), [max(years, 1) for years in _build_years(contents)]
    parts = np.zeros((len(spans), max([1, *spans, *map(max, paid.values())])))
    for own, measure, span in zip(parts, contents.measures, spans, strict=True):
        amounts = paid.get(measure.id, {})
        if total := sum(amounts.values()):
            own[[year - 1 for year in amounts]] = np.array(list(amounts.values())) / total
        else:
            own[:span] = 1 / span
    return parts


def build_costs(contents: Contents) -> Costs:
    measures = contents.measures
    return Costs(
        capital=figures(measure.capital_cost for measure in measures),
        annual=figures(measure.annual_cost for measure in measures),
        lifetime=figures(measure.lifetime for measure in measures).astype(np.intp),
        parts=_parts(contents),
    )


def _earliest(contents: Contents) -> list[int]:
    return [max(contents.plan_year(m.earliest_year or 1), 1) for m in contents.measures]


def build_calendar(contents: Contents) -> Calendar:
    measures, index = contents.measures, positions(m.id for m in contents.measures)
    installed = np.array([measure.is_installed for measure in measures], dtype=bool)
    build, start = np.array(_build_years(contents), np.intp), np.array(_earliest(contents), np.intp)
    needs = [(own, index[key]) for own, m in enumerate(measures) for key in m.requires]
    own, other = (
        np.array([pair for pair in needs if not installed[pair[1]]], np.intp).reshape(-1, 2).T
    )
    # Without budgets nothing chooses the years, so a measure waits for its prerequisites.
    while not contents.budgets and (start[own] + build[own] < start[other] + build[other]).any():
        np.maximum.at(start, own, start[other] + build[other] - build[own])
    clashes = [(own, index[key]) for own, m in enumerate(measures) for key in m.excludes]
    replaces = {
        (b, a) if installed[a] else (a, b) for a, b in clashes if installed[a] != installed[b]
    }
    return Calendar(
        build_years=build * ~installed,
        stated_start=start,
        installed=installed,
        replaces=np.array(sorted(replaces), np.intp).reshape(-1, 2),
        budget_years=len(contents.yearly_budgets),
    )


def timing_rules(contents: Contents, calendar: Calendar) -> Iterator[rules.Rule]:
    amounts, carries = contents.yearly_budgets, contents.settings.carry_over
    for year, limit in enumerate(accumulate(amounts) if carries else amounts, 1):
        yield rules.YearlyBudget(1 if carries else year, year, limit)
    if amounts or calendar.build_years.any() or (calendar.stated_start > 1).any():
        yield rules.WithinPlan()
    for own, (measure, earliest) in enumerate(
        zip(contents.measures, _earliest(contents), strict=True)
    ):
        if measure.is_installed:
            continue
        if earliest > 1:
            yield rules.NotBefore(own, earliest)
        if measure.latest_year is not None:
            yield rules.Deadline(own, contents.plan_year(measure.latest_year))
