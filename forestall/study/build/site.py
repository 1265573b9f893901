"""From the tables of hazards to the site that works out their physics."""

from collections.abc import Mapping, Sequence
from typing import Any

from damage import site
from damage.exposure import NO_HARM, HarmKind, Law
from damage.field import HazardField
from forestall.base.cells import CellError, to_stored
from forestall.base.read_only import ReadOnlyDict
from forestall.calculators import field_of
from forestall.study.checks.findings import Findings
from forestall.study.checks.laws import LAW_COLUMNS, law_named
from forestall.study.schema.contents import Contents
from forestall.study.schema.hazards import HAZARD_MODELS, Hazard, Place


def build_site(found: Findings, contents: Contents, own_laws: dict[str, Law]) -> site.Site:
    """A law that cannot be read is recorded as a fault."""
    inputs: dict[str, dict[str, Any]] = {hazard.id: {} for hazard in contents.hazards}
    for given in contents.hazard_inputs:
        inputs[given.hazard][given.input] = given.value
    changes: dict[str, list[site.InputChange]] = {hazard.id: [] for hazard in contents.hazards}
    for row in contents.changes:
        change = site.InputChange(row.measure, row.input, row.place, row.value, row.factor, row.add)
        changes[row.hazard].append(change)
    places = {place.id: _place(place) for place in contents.places}

    def law(index: int, outcome: HarmKind) -> Law | None:
        exposure = contents.exposure[index]
        text = exposure.laws[outcome]
        if not text or not places[exposure.place].can_suffer(outcome):
            return None
        try:
            return law_named(text, own_laws)
        except CellError as error:
            found.fault("exposure", index, LAW_COLUMNS[outcome], str(error))
            return NO_HARM  # so that the search for other faults can go on

    pairings = (
        site.Pairing(
            hazard=exposure.hazard,
            place=exposure.place,
            distance=exposure.distance_m,
            outer=exposure.outer_m,
            protection=exposure.protection_factor,
            laws=tuple(law(index, outcome) for outcome in HarmKind),
            limit=exposure.limit,
            branch=exposure.branch,
        )
        for index, exposure in enumerate(contents.exposure)
    )
    hazards = {one.id: _hazard(one, inputs[one.id], changes[one.id]) for one in contents.hazards}
    parents = {scenario.id: scenario.parent for scenario in contents.scenarios}
    return site.Site(
        ReadOnlyDict(parents), ReadOnlyDict(hazards), ReadOnlyDict(places), tuple(pairings)
    )


def _place(place: Place) -> site.SitePlace:
    return site.SitePlace(
        people=place.people or place.density or 0.0,
        spread_out=place.density is not None,
        presence=place.presence,
        indoors=place.indoors,
        asset_value=place.asset_value or 0.0,
        correlation=place.correlation,
    )


def _hazard(
    hazard: Hazard, stated: dict[str, Any], changes: Sequence[site.InputChange]
) -> site.SiteHazard:
    calculator = HAZARD_MODELS[hazard.calculator]
    declared = calculator.by_name

    def method(changed: Mapping[str, Any]) -> tuple[HazardField, Sequence[str]]:
        new = {name: to_stored(value, declared[name]) for name, value in changed.items()}
        field, warnings = field_of(calculator, stated | new)
        return field, tuple(warnings)

    inputs = {name: one.default for name, one in declared.items()} | stated
    return site.SiteHazard(hazard.scenario, ReadOnlyDict(inputs), method, tuple(changes))
