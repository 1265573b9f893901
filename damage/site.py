"""A site's hazards and places, as any set of measures leaves them.

Scenarios, hazards, places and measures go by their ids, and pairings by their position.
"""

import math
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property
from itertools import chain
from types import MappingProxyType
from typing import Any

import numpy as np

from damage.arrays import Floats
from damage.exposure import (
    FAR_M,
    NO_HARM,
    ZONES,
    HarmKind,
    Law,
    Person,
    PlaceExposure,
    casualties_and_loss,
    default_law,
    marginal_harm,
)
from damage.field import HazardField

Chosen = Collection[str]
"""The measures in place."""
DISTANCE, PROTECTION = "distance_m", "protection_factor"
"""The inputs that belong to a pairing. Any other belongs to the hazard's method."""
_NEGLIGIBLE = 1e-9


@dataclass(frozen=True)
class InputChange:
    """What a measure does to one input: a new value, a factor or an addition."""

    measure: str
    input: str
    place: str | None = None
    """None for every place."""
    value: Any = None
    factor: float | None = None
    add: float | None = None


def apply_changes(value: Any, changes: Sequence[InputChange]) -> Any:
    """An input's value after these changes to it, in the input's own unit.

    New values apply first, then factors, then additions, so that the order of the measures does not
    matter. Among several new values, that of the measure whose id sorts last stands.

    >>> more, halved = InputChange("a", "mass", add=1), InputChange("b", "mass", factor=0.5)
    >>> apply_changes(10, [more, halved])
    6.0
    """
    for change in sorted(changes, key=lambda change: change.measure):
        value = value if change.value is None else change.value
    factors = sorted(change.factor for change in changes if change.factor is not None)
    additions = sorted(change.add for change in changes if change.add is not None)
    if not factors and not additions:
        return value
    # Rounded, so that 100 x 0.07 is still a whole number.
    return float(f"{value * math.prod(factors) + sum(additions):.14g}")


@dataclass(frozen=True, eq=False)
class SiteHazard:
    """A calculator attached to a scenario, with its inputs and the measures' changes to them."""

    scenario: str
    inputs: Mapping[str, Any]
    """With no measure in place."""
    method: Callable[[Mapping[str, Any]], tuple[HazardField, Sequence[str]]]
    """From the inputs that measures have changed, to the field and the method's warnings."""
    changes: tuple[InputChange, ...] = ()

    def input_changes(self, chosen: Chosen) -> list[InputChange]:
        """The chosen measures' changes to the accident itself, not to how it reaches a place."""
        at_source = (
            change for change in self.changes if change.input not in (DISTANCE, PROTECTION)
        )
        return [change for change in at_source if change.measure in chosen]


@dataclass(frozen=True)
class SitePlace:
    """People and assets at a point, or people at a density."""

    people: float = 0.0
    """When it is full: a count, or people per km2 if they are spread out."""
    spread_out: bool = False
    presence: float = 1.0
    """The share of the time that the people are there."""
    indoors: bool = False
    asset_value: float = 0.0
    correlation: float = 0.0
    """Between the factors that act on the place, as in `harm.either`."""

    def can_suffer(self, outcome: HarmKind) -> bool:
        """Whether the place has assets, for a loss, or people, for a death or an injury."""
        return bool(self.asset_value if outcome is HarmKind.LOSS else self.people)


@dataclass(frozen=True)
class Pairing:
    """One hazard and one place that it reaches."""

    hazard: str
    place: str
    distance: float | None = None
    """In m. For people who are spread out, where they begin."""
    outer: float | None = None
    """Where people who are spread out end, in m."""
    protection: float = 1.0
    """What the load is divided by."""
    laws: tuple[Law | None, ...] = (None, None, None)
    """For each Outcome; None takes the method's default."""
    limit: float | None = None
    """The load above which `branch` can happen, in the unit of the hazard's field."""
    branch: str | None = None
    """A scenario that happens only if the load is above the limit."""


class Flaw(Enum):
    """Why a pairing cannot be worked out."""

    NO_LAW = auto()
    UNFIT_LAW = auto()
    OUT_OF_RANGE = auto()
    """Measures leave a distance below zero, or a protection factor below 1."""
    NO_DISTANCE = auto()
    MOVED_RING = auto()
    """Measures change the distance of a density that also has an outer distance."""
    DENSITY_IN_A_ROOM = auto()
    NO_OUTER_DISTANCE = auto()
    """A density has no outer distance, and its laws still give harm at FAR_M."""


class PairingError(ValueError):
    """A pairing cannot be worked out. A flaw in a law also says which outcome's."""

    def __init__(self, flaw: Flaw, pairing: int, outcome: HarmKind | None = None) -> None:
        super().__init__(flaw, pairing, outcome)
        self.flaw, self.pairing, self.outcome = flaw, pairing, outcome


@dataclass(frozen=True, eq=False)
class Site:
    """Hazards, places and their pairings, from which the consequences of any measures follow.

    Each field and exposure is worked out once for the measures that bear on it. Whatever needs an
    exposure raises PairingError if that pairing cannot be worked out.
    """

    parents: Mapping[str, str | None]
    """Of every scenario."""
    hazards: Mapping[str, SiteHazard]
    places: Mapping[str, SitePlace]
    pairings: tuple[Pairing, ...]

    @cached_property
    def _cache(self) -> dict[tuple[object, ...], Any]:
        return {}

    @cached_property
    def exposed(self) -> Mapping[str, Mapping[str, tuple[int, ...]]]:
        """The indices in `pairings`, by scenario and then by place."""
        by_scenario: dict[str, dict[str, tuple[int, ...]]] = {}
        for index, pairing in enumerate(self.pairings):
            places = by_scenario.setdefault(self.hazards[pairing.hazard].scenario, {})
            places[pairing.place] = (*places.get(pairing.place, ()), index)
        return MappingProxyType(
            {scenario: MappingProxyType(places) for scenario, places in by_scenario.items()}
        )

    def path(self, scenario: str) -> list[str]:
        """The ids along the event tree, from the top-level scenario down to this one."""
        parent = self.parents[scenario]
        return [*(self.path(parent) if parent else ()), scenario]

    def consequences_when_full(self, scenario: str, place: str, chosen: Chosen) -> Floats:
        """Fatalities, injured, affected and money lost in one event, as (4,), with everyone there.

        For a branch, it is only what the branch adds to the harm that its ancestors did there.
        """
        return self._event_consequences(scenario, place, chosen, presence=1.0)

    def consequences(self, scenario: str, place: str, chosen: Chosen) -> Floats:
        """As `consequences_when_full`, with each person there for their share of the time."""
        return self._event_consequences(scenario, place, chosen, self.places[place].presence)

    def person(self, place: str, chosen: Chosen, frequencies: Mapping[str, float]) -> Person:
        """Someone at the place, with every scenario that reaches it under these measures.

        `frequencies` gives the events a year of each such scenario, by its id.
        """
        accidents = []
        for scenario in (scenario for scenario, places in self.exposed.items() if place in places):
            ancestor_exposures, branch_exposures = (
                [self.exposure(index, chosen) for index in pairings]
                for pairings in self._pairings_on_path(scenario, place)
            )
            accidents.append((frequencies[scenario], ancestor_exposures, branch_exposures))
        return Person(accidents, self.places[place].presence, self.places[place].correlation)

    def triggered_branches(self, scenario: str, chosen: Chosen) -> dict[str, bool]:
        """Whether each branch that hangs on load limits in this scenario can happen, by its id.

        It can if the load, after protection, is above the limit of any pairing that names it.
        """
        crossed: dict[str, bool] = {}
        for index in chain.from_iterable(self.exposed.get(scenario, {}).values()):
            pairing = self.pairings[index]
            if pairing.branch and pairing.limit is not None:
                is_above_limit = self.exposure(index, chosen).load > pairing.limit
                crossed[pairing.branch] = crossed.get(pairing.branch, False) or is_above_limit
        return crossed

    def field(self, hazard: str, chosen: Chosen) -> tuple[HazardField, Sequence[str]]:
        """The hazard's field once these measures change its inputs, and its method's warnings."""
        source = self.hazards[hazard]
        changes = source.input_changes(chosen)
        key = (hazard, frozenset(change.measure for change in changes))
        if key not in self._cache:
            inputs = {
                name: apply_changes(source.inputs[name], [c for c in changes if c.input == name])
                for name in {change.input for change in changes}
            }
            self._cache[key] = source.method(inputs)
        return self._cache[key]

    def exposure(self, index: int, chosen: Chosen) -> PlaceExposure:
        """The pairing at this index, with its field, distance and protection under the measures."""
        return self._exposure_and_harm(index, chosen)[0]

    def _pairings_on_path(self, scenario: str, place: str) -> tuple[Sequence[int], Sequence[int]]:
        """The pairings of a place on the way to a scenario, and those in the scenario itself."""
        *in_ancestors, in_branch = (
            self.exposed.get(step, {}).get(place, ()) for step in self.path(scenario)
        )
        return [index for step in in_ancestors for index in step], in_branch

    def _event_consequences(
        self, scenario: str, place: str, chosen: Chosen, presence: float
    ) -> Floats:
        ancestor_harms, branch_harms = (
            [self._exposure_and_harm(index, chosen)[1] for index in pairings]
            for pairings in self._pairings_on_path(scenario, place)
        )
        target = self.places[place]
        harm = marginal_harm(ancestor_harms, branch_harms, target.correlation)
        return casualties_and_loss(harm, target.people * presence, target.asset_value)

    def _exposure_and_harm(self, index: int, chosen: Chosen) -> tuple[PlaceExposure, Floats]:
        pairing = self.pairings[index]
        changes = [c for c in self.hazards[pairing.hazard].changes if c.measure in chosen]
        key = (index, frozenset(change.measure for change in changes))
        if key not in self._cache:
            field = self.field(pairing.hazard, chosen)[0]
            at_place = [change for change in changes if change.place in (None, pairing.place)]
            exposure = PlaceExposure(
                field,
                apply_changes(
                    pairing.distance or 0.0, [c for c in at_place if c.input == DISTANCE]
                ),
                apply_changes(pairing.protection, [c for c in at_place if c.input == PROTECTION]),
                *(self._law(index, outcome, field) for outcome in HarmKind),
            )
            self._cache[key] = exposure, self._harm(index, exposure)
        return self._cache[key]

    def _law(self, index: int, outcome: HarmKind, field: HazardField) -> Law:
        """The pairing's law, or else the default; NO_HARM where the place has nothing to harm."""
        pairing = self.pairings[index]
        place = self.places[pairing.place]
        if not place.can_suffer(outcome):
            return NO_HARM
        law = pairing.laws[outcome] or default_law(field, outcome, indoors=place.indoors)
        if law is None or not law.fits(field):
            raise PairingError(Flaw.UNFIT_LAW if law else Flaw.NO_LAW, index, outcome)
        return law

    def _harm(self, index: int, exposure: PlaceExposure) -> Floats:
        """As (Harm,): chances, or for people who are spread out, areas in km2."""
        pairing = self.pairings[index]
        spread_out, in_a_room = self.places[pairing.place].spread_out, exposure.field.in_a_room
        if exposure.distance < 0 or exposure.protection < 1:
            raise PairingError(Flaw.OUT_OF_RANGE, index)
        if not spread_out:
            if pairing.distance is None and not in_a_room:
                raise PairingError(Flaw.NO_DISTANCE, index)
            return exposure.harm
        if pairing.outer is not None and exposure.distance != (pairing.distance or 0):
            raise PairingError(Flaw.MOVED_RING, index)
        if in_a_room:
            raise PairingError(Flaw.DENSITY_IN_A_ROOM, index)
        if exposure.field.factor in ZONES:
            return exposure.areas_km2(pairing.outer or math.inf)
        if pairing.outer is None and exposure.harm_at(np.array([FAR_M])).max() > _NEGLIGIBLE:
            raise PairingError(Flaw.NO_OUTER_DISTANCE, index)
        return exposure.areas_km2(pairing.outer or FAR_M)
