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
    hazard: str
    place: str
    factor: str
    laws: tuple[str | None, ...]
    """In force for deaths, injuries and losses."""
    before: float | None
    """None where it is beyond any figure, as within a flame."""
    after: float | None
    limit: float | None
    distance_needed: float | None
    """To meet the limit, with the measures in place; or else this protection factor."""
    protection_needed: float | None


@dataclass(frozen=True)
class Toll:
    """In one event, from the model alone. Each is (fatalities, injured, affected, loss)."""

    scenario: str
    place: str
    before: tuple[float, ...]
    after: tuple[float, ...]


def _names(records: Sequence[Named]) -> dict[str, str]:
    return {record.id: record.shown_name for record in records}


def loads(study: Study, plan: Plan) -> tuple[Load, ...]:
    if (site := study.site) is None:
        return ()
    today, finished = study.in_service(study.model.calendar.empty_plan()), study.in_service(plan)
    hazards, places = _names(study.hazards), _names(study.places)
    found = []
    for index, row in enumerate(study.exposure):
        before, after = (site.exposure(index, chosen) for chosen in (today, finished))
        limit, place = row.limit, site.places[row.place]
        needs = None if limit is None else after.field.distance_to(limit * after.protection)
        found.append(
            Load(
                hazard=hazards[row.hazard],
                place=places[row.place],
                factor=after.field.factor.name.lower(),
                laws=laws_in_force(row, place, after.field),
                before=None if place.spread_out else figure(before.load),
                after=None if place.spread_out else figure(after.load),
                limit=limit,
                distance_needed=needs,
                protection_needed=figure(after.load * after.protection / limit) if limit else None,
            )
        )
    return tuple(found)


def tolls(study: Study, plan: Plan) -> tuple[Toll, ...]:
    if (site := study.site) is None:
        return ()
    today, finished = study.in_service(study.model.calendar.empty_plan()), study.in_service(plan)
    scenarios, places = _names(study.scenarios), _names(study.places)
    return tuple(
        Toll(
            scenarios[scenario],
            places[place],
            before=tuple(site.consequences(scenario, place, today).tolist()),
            after=tuple(site.consequences(scenario, place, finished).tolist()),
        )
        for scenario, reached in site.exposed.items()
        for place in reached
    )
