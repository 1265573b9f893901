"""Whether a law of death lets people live where the load would kill them."""

from enum import Enum, auto

import numpy as np

from damage.arrays import Floats
from damage.exposure import FAR_M, ZONES, HarmKind, Law, LawForm, PlaceExposure, default_law
from damage.field import NEAREST_M, Factor
from damage.site import SitePlace

_NOTABLE = 0.01
"""The chance of death below which a law is not questioned."""
_LEEWAY = 0.5
"""Published laws differ, so one is questioned only below this part of the expected chance."""
_ROOM_KPA = 5.0
"""Above this, SP 12.13130 classes a room as explosive."""


class CauseOfDeath(Enum):
    """A cause of death that a law may ignore."""

    FLAME = auto()
    HEAT = auto()
    BLAST = auto()
    ROOM = auto()
    FRAGMENTS = auto()
    LETHAL_DOSE = auto()
    ZONE = auto()


def overlooked(
    exposure: PlaceExposure, place: SitePlace, outer: float | None
) -> CauseOfDeath | None:
    """The worst cause of death that the exposure's law ignores, or None if it ignores none.

    A law falls short where it gives under half of an expected chance of death of 1% or more. That
    chance is 1 in a flame or in a room above 5 kPa, a half in a toxic zone's lethal core (less
    behind protection), and for other heat and blast the default law's. Where fragments get through,
    or elsewhere in a zone, a law falls short only if it counts no deaths.

    People at a point are judged there. For a density, heat and blast are judged at 400 distances
    out to `outer`, in m, or to FAR_M if that is None.
    """
    field, nearest_m = exposure.field, max(exposure.distance, NEAREST_M)
    furthest_m = max(outer or FAR_M, nearest_m)
    distances = (
        np.geomspace(nearest_m, furthest_m, 400) if place.spread_out else np.array([nearest_m])
    )

    def chance(law: Law) -> Floats:
        return law.chance(field, distances, exposure.protection)

    counted_chance = chance(exposure.death)

    def falls_short(expected: Floats) -> bool:
        return bool(np.any((expected >= _NOTABLE) & (counted_chance < _LEEWAY * expected)))

    if field.in_a_room:
        return CauseOfDeath.ROOM if exposure.load > _ROOM_KPA and falls_short(np.ones(1)) else None
    if field.factor is Factor.FRAGMENTS:
        return CauseOfDeath.FRAGMENTS if exposure.load > 1 and not counted_chance[0] else None
    if field.factor in ZONES:
        # A density takes the zone's average share, which allows for its deadly core.
        in_the_core = not place.spread_out and nearest_m <= field.lethal_m
        if in_the_core and falls_short(chance(Law(LawForm.SHARE, share=0.5))):
            return CauseOfDeath.LETHAL_DOSE
        return CauseOfDeath.ZONE if exposure.load > 0 and not counted_chance[0] else None
    if falls_short(np.less_equal(distances, field.flame_m).astype(float)):
        return CauseOfDeath.FLAME
    default = default_law(field, HarmKind.DEATH, indoors=place.indoors)
    if default and falls_short(chance(default)):
        return CauseOfDeath.HEAT if field.factor is Factor.HEAT else CauseOfDeath.BLAST
    return None
