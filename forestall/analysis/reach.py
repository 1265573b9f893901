"""A hazard's load against distance, with its damage zones."""

from dataclasses import dataclass

import numpy as np

from damage.field import Factor, HazardField
from forestall.base.i18n import N_, _

LOAD_LABELS = {
    Factor.OVERPRESSURE: N_("Overpressure, kPa"),
    Factor.HEAT: N_("Heat flux, kW/m²"),
    Factor.FRAGMENTS: N_("Steel needed / provided"),
    Factor.TOXIC: N_("Within the zone"),
    Factor.RADIATION: N_("Within the zone"),
}
_ZONES = {
    Factor.OVERPRESSURE: {
        100.0: N_("Total destruction"),
        53.0: N_("Severe damage"),
        28.0: N_("Medium damage"),
        12.0: N_("Weak damage"),
        5.0: N_("People can be harmed"),
        3.0: N_("Glazing breaks"),
    },
    Factor.HEAT: {
        10.5: N_("Burns within 8 s"),
        7.0: N_("Burns within 20 s"),
        4.2: N_("Unsafe in work clothes"),
        1.4: N_("Unsafe for a long stay"),
    },
    Factor.FRAGMENTS: {1.0: N_("Fragments get through")},
    Factor.TOXIC: {0.0: N_("Furthest reach, given time")},
    Factor.RADIATION: {0.0: N_("Within the zone")},
}
"""For each factor, the load at each zone's edge, in the unit of its label, from the highest."""


@dataclass(frozen=True)
class Zone:
    """A damage zone: the circle at whose edge the load falls to `load`."""

    name: str
    load: float
    radius_m: float


@dataclass(frozen=True)
class Reach:
    """What a chart of load against distance shows. `label` names the load and its unit."""

    label: str
    zones: tuple[Zone, ...]
    """From the innermost out."""
    curve: tuple[tuple[float, float], ...]
    """(metres, load)."""


def reach_of(field: HazardField, distance_m: float | None) -> Reach | None:
    """A hazard's damage zones, and its load at distances spaced evenly on a log scale.

    The curve spans every zone, and `distance_m` if one is given. There is none for a hazard in a
    room, where distance does not matter, or for one too weak to make a zone.
    """
    radii = (
        (threshold, name, field.distance_to(threshold))
        for threshold, name in _ZONES[field.factor].items()
    )
    zones = tuple(Zone(_(name), threshold, radius) for threshold, name, radius in radii if radius)
    if field.in_a_room or not zones:
        return None
    furthest_m = 1.15 * max(zones[-1].radius_m, distance_m or 0)
    nearest_m = min(0.7 * zones[0].radius_m, distance_m or furthest_m, furthest_m / 20)
    distances = np.geomspace(nearest_m, furthest_m, 240)
    points = zip(distances.tolist(), field.load(distances).tolist(), strict=True)
    curve = tuple((metres, load) for metres, load in points if np.isfinite(load))
    return Reach(_(LOAD_LABELS[field.factor]), zones, curve)
