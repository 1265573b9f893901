"""What a hazard's field does to the people and assets at a place."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import Enum, IntEnum, auto
from functools import reduce

import numpy as np

from damage import harm
from damage.arrays import Floats
from damage.field import NEAREST_M, Factor, HazardField, bisect_threshold

ZONES = (Factor.TOXIC, Factor.RADIATION)
FAR_M = 1e5
"""Where the count of people at a density ends, if nothing nearer is given."""
_RING_EDGES = 8001


class LawForm(Enum):
    """The kinds of harm law. `Law.chance` pairs each with its function in `damage.harm`."""

    SHARE = auto()
    """The same share wherever there is any load."""
    CURVE = auto()
    THRESHOLD = auto()
    LOGNORMAL = auto()
    WEIBULL = auto()
    LUNG = auto()
    EARDRUM = auto()
    HEAT = auto()
    HEAVY_DAMAGE = auto()
    COLLAPSE = auto()
    FLAME_HEAT = auto()
    FLAME_BLAST = auto()
    FLAME_BLAST_INDOORS = auto()


_BLAST_FORMS = (LawForm.LUNG, LawForm.EARDRUM, LawForm.FLAME_BLAST, LawForm.FLAME_BLAST_INDOORS)
_FLAME_FORMS = (LawForm.FLAME_HEAT, LawForm.FLAME_BLAST, LawForm.FLAME_BLAST_INDOORS)
"""These count everyone in the flame, behind any protection."""


@dataclass(frozen=True)
class Law:
    """A harm law with its parameters. Each form reads only those that it needs."""

    form: LawForm
    load: float = 0.0
    """The median or the limit, in the unit of the field's load."""
    spread: float = 0.0
    """The lognormal law's sigma, or the Weibull law's shape."""
    share: float = 1.0
    """What the chance of any form is multiplied by."""
    points: tuple[tuple[float, float], ...] = ()
    """The (load, share) points of a curve, in rising order."""

    def fits(self, field: HazardField) -> bool:
        """Whether this law can be applied to the field.

        A named probit needs its own factor, and some a time or an impulse as well. A toxic or
        radiation zone has no graded load, so it takes only a share.
        """
        if self.form in (LawForm.HEAVY_DAMAGE, LawForm.COLLAPSE):
            return field.impulse is not None
        if self.form is LawForm.HEAT:
            return field.seconds is not None
        if self.form is LawForm.FLAME_HEAT:
            return field.factor is Factor.HEAT
        if self.form in _BLAST_FORMS or self.points is harm.BUILDING_LOSS:
            return field.factor is Factor.OVERPRESSURE
        return self.form is LawForm.SHARE or field.factor not in ZONES

    def chance(self, field: HazardField, distance: Floats, protection: float) -> Floats:
        """The chance of harm, or the share lost, from 0 to 1, in the shape of `distance`.

        `distance` is in m, above zero. `protection` divides the load and the impulse, but under a
        FLAME form it does not help within the flame. A field that gives no time of exposure is
        taken to last 20 s.
        """
        load = field.load(distance) / protection
        impulse = field.impulse(distance) / protection if field.impulse else np.nan
        seconds = field.seconds(distance) if field.seconds else harm.FIRE_EXPOSURE_S
        fire_seconds = np.maximum(seconds, field.least_seconds)
        chance_by_form = {
            # Within a zone the load is 1, so protection divides the share that is harmed.
            LawForm.SHARE: lambda: load if field.factor in ZONES else harm.threshold(load, 0),
            LawForm.CURVE: lambda: harm.along_curve(load, self.points),
            LawForm.THRESHOLD: lambda: harm.threshold(load, self.load),
            LawForm.LOGNORMAL: lambda: harm.lognormal(load, self.load, self.spread),
            LawForm.WEIBULL: lambda: harm.weibull(load, self.load, self.spread),
            LawForm.LUNG: lambda: harm.lung_death(load),
            LawForm.EARDRUM: lambda: harm.eardrum_rupture(load),
            LawForm.HEAT: lambda: harm.heat_death(load, seconds, field.heat_probit),
            LawForm.HEAVY_DAMAGE: lambda: harm.heavy_damage(load, impulse),
            LawForm.COLLAPSE: lambda: harm.collapse(load, impulse),
            LawForm.FLAME_HEAT: lambda: harm.fire_death(load, fire_seconds),
            LawForm.FLAME_BLAST: lambda: harm.blast_death(load, indoors=False),
            LawForm.FLAME_BLAST_INDOORS: lambda: harm.blast_death(load, indoors=True),
        }
        engulfed = (distance <= field.flame_m) & (self.form in _FLAME_FORMS)
        return self.share * np.where(engulfed, 1.0, chance_by_form[self.form]())


NO_HARM = Law(LawForm.SHARE, share=0.0)
BUILDINGS = Law(LawForm.CURVE, points=harm.BUILDING_LOSS)


class HarmKind(IntEnum):
    """What a law gives the chance or the share of."""

    DEATH = 0
    INJURY = 1
    LOSS = 2


_DEFAULT_LAWS = {
    (Factor.OVERPRESSURE, HarmKind.DEATH): Law(LawForm.FLAME_BLAST),
    (Factor.OVERPRESSURE, HarmKind.INJURY): Law(LawForm.EARDRUM),
    (Factor.OVERPRESSURE, HarmKind.LOSS): BUILDINGS,
    (Factor.HEAT, HarmKind.DEATH): Law(LawForm.FLAME_HEAT),
    (Factor.TOXIC, HarmKind.DEATH): Law(LawForm.SHARE, share=0.10),
    (Factor.TOXIC, HarmKind.INJURY): Law(LawForm.SHARE, share=0.35),
}


def default_law(field: HazardField, outcome: HarmKind, *, indoors: bool) -> Law | None:
    """The law that applies to an outcome where the study names none.

    It is None where the method gives none, as for people in a room that explodes. The shares in a
    toxic zone are from a municipal emergency plan, with their labels inferred.
    """
    if field.factor is Factor.OVERPRESSURE and outcome is not HarmKind.LOSS:
        if field.in_a_room:
            return None
        if indoors:
            return Law(LawForm.FLAME_BLAST_INDOORS) if outcome is HarmKind.DEATH else None
    return _DEFAULT_LAWS.get((field.factor, outcome))


class Harm(IntEnum):
    """The rows of a harm array."""

    DEAD = 0
    DEAD_OR_INJURED = 1
    AFFECTED = 2
    LOST = 3


@dataclass(frozen=True, eq=False)
class PlaceExposure:
    """A field as it reaches one place, at a distance in m, with the law for each Outcome."""

    field: HazardField
    distance: float
    protection: float
    """What the load is divided by."""
    death: Law
    injury: Law
    loss: Law

    @property
    def load(self) -> float:
        """The load at the place, in the factor's unit, after dividing by the protection factor."""
        return float(
            self.field.load(np.array([max(self.distance, NEAREST_M)]))[0] / self.protection
        )

    def harm_at(self, distance: Floats) -> Floats:
        """The chance or share of each Harm, as (Harm, distances), at distances in m.

        A share or a curve of injuries comes on top of the dead, up to 1. Any other law of injury
        includes them. Everyone in a toxic or radiation zone is affected, whatever the protection,
        and nobody is in any other field.
        """
        distance = np.maximum(distance, NEAREST_M)
        laws = (self.death, self.injury, self.loss)
        dead, injured, lost = (law.chance(self.field, distance, self.protection) for law in laws)
        injury_excludes_dead = self.injury.form in (LawForm.SHARE, LawForm.CURVE)
        dead_or_injured = (
            np.minimum(dead + injured, 1) if injury_excludes_dead else np.maximum(dead, injured)
        )
        affected = self.field.load(distance) if self.field.factor in ZONES else np.zeros_like(dead)
        return np.array([dead, dead_or_injured, affected, lost])

    @property
    def harm(self) -> Floats:
        """The chance or share of each Harm at the place's own distance, as (Harm,)."""
        return self.harm_at(np.array([self.distance]))[:, 0]

    def areas_km2(self, outer_m: float) -> Floats:
        """The area, in km2, that a density is multiplied by to give each Harm, as (Harm,).

        It is 2 pi x the integral of chance(R) R dR from the place's distance to `outer_m`, summed
        over rings that widen geometrically. A zone that is no circle is taken as a sector of its
        own area, and only for a zone may `outer_m` be infinite.
        """
        share_of_circle = 1.0
        if self.field.zone_area_m2 is not None:
            depth_m = self.field.distance_to(0.5) or 0.0
            outer_m = min(outer_m, depth_m * (1 - 1e-12))
            share_of_circle = self.field.zone_area_m2 / (np.pi * depth_m**2) if depth_m else 0.0
        if outer_m <= self.distance:
            return np.zeros(len(Harm))
        edges_m = np.geomspace(max(self.distance, outer_m * 1e-6), outer_m, _RING_EDGES)
        ring_areas_m2 = np.pi * np.diff(edges_m**2)
        ring_radii_m = np.sqrt(edges_m[1:] * edges_m[:-1])
        return share_of_circle * self.harm_at(ring_radii_m) @ ring_areas_m2 / 1e6


def combined_harm(harms: Sequence[Floats], correlation: float) -> Floats:
    """The harm from several factors on one target. Each of `harms`, and the result, is (Harm,).

    They are joined two at a time by `harm.either`, the strongest first, so that their order does
    not matter. With no factors, it is all zeros.
    """
    by_factor = np.array(harms).reshape(len(harms), len(Harm))
    strongest_first = -np.sort(-by_factor, axis=0).T  # (Harm, factors)

    def either(first: float, second: float) -> float:
        return harm.either(first, second, correlation)

    return np.array([reduce(either, chances, 0.0) for chances in strongest_first.tolist()])


def marginal_harm(
    ancestor_harms: Sequence[Floats], branch_harms: Sequence[Floats], correlation: float
) -> Floats:
    """What a branch adds to the harm that its ancestors did at a place, so that nobody dies twice.

    It is `combined_harm` with the branch's factors less that without them, and at least 0. Each
    harm, and the result, is (Harm,).
    """
    if not ancestor_harms and len(branch_harms) == 1:
        return branch_harms[0]
    with_branch = combined_harm([*ancestor_harms, *branch_harms], correlation)
    without_branch = combined_harm(ancestor_harms, correlation)
    return np.maximum(with_branch - without_branch, 0)


def casualties_and_loss(harms: Floats, people: float, asset_value: float) -> Floats:
    """Fatalities, injured, affected and money lost in one event, as (4,).

    `harms` is (Harm,): chances if `people` is a count, or areas in km2 if it is people per km2. The
    injured do not include the dead.
    """
    dead, dead_or_injured, affected, lost = harms
    return np.array(
        [
            people * dead,
            people * max(dead_or_injured - dead, 0),
            people * affected,
            asset_value * lost,
        ]
    )


@dataclass(frozen=True, eq=False)
class Person:
    """Someone at a place, whose individual risk is wanted."""

    accidents: Sequence[tuple[float, Sequence[PlaceExposure], Sequence[PlaceExposure]]]
    """Each scenario's events a year, the exposures in its ancestors, and those in itself."""
    presence: float
    """The share of the time that the person is there."""
    correlation: float
    """Between the factors that act on the person, as in `harm.either`."""

    def risk(self, further_m: float = 0.0, protection: float = 1.0) -> float:
        """Individual risk, a year: the sum of frequency x chance of death x presence.

        `further_m` is added to the distance from every hazard, and `protection` multiplies every
        protection factor.
        """

        def harms(exposures: Sequence[PlaceExposure]) -> list[Floats]:
            return [
                replace(
                    exposure,
                    distance=exposure.distance + further_m,
                    protection=exposure.protection * protection,
                ).harm
                for exposure in exposures
            ]

        deaths = (
            frequency * marginal_harm(harms(ancestors), harms(branch), self.correlation)[Harm.DEAD]
            for frequency, ancestors, branch in self.accidents
        )
        return float(self.presence * sum(deaths))

    def required_distance_and_protection(self, limit: float) -> tuple[float | None, float | None]:
        """The further distance in m, and the further protection factor, that each meet a limit.

        `limit` is an individual risk a year, and either figure would meet it alone. They are 0 and
        1 if it is met already. Each is None if 10,000 km, or a factor of a million, would not do.
        """
        protection_factor = bisect_threshold(
            lambda times: self.risk(protection=times) <= limit, 1.0, 1e6
        )
        further_m = bisect_threshold(lambda metres: self.risk(metres) <= limit)
        return further_m, 1.0 if protection_factor == 0 else protection_factor
