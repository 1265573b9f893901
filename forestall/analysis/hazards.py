"""What the hazards do at each place, before and after a set of measures."""

from collections.abc import Sequence
from dataclasses import dataclass

from forestall.analysis.result import figure
from forestall.study.checks.laws import laws_in_force
from forestall.study.schema.records import Named
from forestall.study.study import Study
from measures.plan import Plan


@dataclass(frozen=True)
class Load:
    """What one hazard brings to one place, in its factor's unit, such as kPa or kW/m2."""

    hazard: str
    place: str
    factor: str
    laws: tuple[str | None, ...]
    """The harm laws in force for deaths, injuries and losses."""
    before: float | None
    """None where people are spread over an area, or the load is infinite, as within a flame."""
    after: float | None
    limit: float | None
    distance_needed: float | None
    """The distance from the hazard, in m, that meets the limit with the measures in place."""
    protection_needed: float | None
    """The protection factor that would meet it where the place is: unprotected load / limit."""


@dataclass(frozen=True)
class Toll:
    """What the hazard models say that one event of a scenario does at one place.

    `before` and `after` are each (fatalities, injured, affected, money lost).
    """

    scenario: str
    place: str
    before: tuple[float, ...]
    after: tuple[float, ...]


def _names_by_id(records: Sequence[Named]) -> dict[str, str]:
    return {record.id: record.shown_name for record in records}


def loads(study: Study, plan: Plan) -> tuple[Load, ...]:
    """The load for each row of exposure, today and once the plan is finished.

    Every measure in service is taken to work. A study without hazards has no loads.
    """
    if (site := study.site) is None:
        return ()
    today, with_plan = study.in_service(study.model.calendar.empty_plan()), study.in_service(plan)
    hazards, places = _names_by_id(study.hazards), _names_by_id(study.places)
    found = []
    for index, row in enumerate(study.exposure):
        before, after = (site.exposure(index, in_service) for in_service in (today, with_plan))
        limit, place = row.limit, site.places[row.place]
        distance_needed = (
            None if limit is None else after.field.distance_to(limit * after.protection)
        )
        protection_needed = figure(after.load * after.protection / limit) if limit else None
        found.append(
            Load(
                hazard=hazards[row.hazard],
                place=places[row.place],
                factor=after.field.factor.name.lower(),
                laws=laws_in_force(row, place, after.field),
                before=None if place.spread_out else figure(before.load),
                after=None if place.spread_out else figure(after.load),
                limit=limit,
                distance_needed=distance_needed,
                protection_needed=protection_needed,
            )
        )
    return tuple(found)


def tolls(study: Study, plan: Plan) -> tuple[Toll, ...]:
    """The toll of each scenario at each place that it reaches, today and under the plan.

    Every measure in service is taken to work. A study without hazards has no tolls.
    """
    if (site := study.site) is None:
        return ()
    today, with_plan = study.in_service(study.model.calendar.empty_plan()), study.in_service(plan)
    scenarios, places = _names_by_id(study.scenarios), _names_by_id(study.places)
    return tuple(
        Toll(
            scenarios[scenario],
            places[place],
            before=tuple(site.consequences(scenario, place, today).tolist()),
            after=tuple(site.consequences(scenario, place, with_plan).tolist()),
        )
        for scenario, places_reached in site.exposed.items()
        for place in places_reached
    )
