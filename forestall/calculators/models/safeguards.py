"""What guards a pressure vessel and its neighbours: relief valves, and steel against fragments."""

import math

import numpy as np

from damage.field import Factor, HazardField
from damage.hazards import fragments, relief_valves
from forestall.base.columns import Kind
from forestall.base.formats import Style
from forestall.base.i18n import N_
from forestall.calculators.declaration import Calculator, Output, Values, Warn, number, share
from forestall.calculators.models import loads


def _valves(given: Values, _warn: Warn) -> Values:
    chance = relief_valves.chance_of_any(given["valve_failure"], given["count"])
    return {"probability": chance, "frequency": given["fire_frequency"] * chance}


def _barrier_field(given: Values, _warn: Warn) -> HazardField:
    needed_mm = fragments.steel_needed(given["mass_kg"], given["speed_m_s"])
    barrier = given["walls_mm"], given["clutter_mm_per_m"]
    return HazardField(
        Factor.FRAGMENTS,
        lambda distance: fragments.overload(
            needed_mm, fragments.steel_provided(*barrier, distance)
        ),
    )


def _barrier(given: Values, warn: Warn) -> Values:
    needed_mm = fragments.steel_needed(given["mass_kg"], given["speed_m_s"])
    safe_distance_m = loads.safe_distance(_barrier_field(given, warn), 1, warn)
    outputs = {"needed_mm": needed_mm, "safe_distance_m": safe_distance_m}
    distance_m, clutter = given["distance_m"], given["clutter_mm_per_m"]
    if distance_m is None and clutter:
        return outputs
    provided_mm = fragments.steel_provided(given["walls_mm"], clutter, np.array(distance_m or 0.0))
    overload = float(fragments.overload(needed_mm, provided_mm))
    return outputs | {
        "provided_mm": provided_mm,
        "holds": overload <= 1,
        "protection_factor": overload if math.isfinite(overload) else None,
    }


CALCULATORS = (
    Calculator(
        "relief-valve-failure",
        N_("Relief valve failure"),
        N_("How often a fire finds at least one relief valve stuck shut."),
        N_(
            "After Tumanov's dissertation: frequency = fire frequency × (1 − (1 − p)^n). Each "
            "vessel has one valve, and the valves fail independently."
        ),
        (
            number(
                "fire_frequency", N_("Fire frequency"), N_("per year"), kind=Kind.FREQUENCY, least=0
            ),
            share("valve_failure", N_("Chance that one valve sticks")),
            number("count", N_("Number of vessels"), kind=Kind.WHOLE, default=1),
        ),
        (
            Output("frequency", N_("Frequency"), N_("per year"), main=True),
            Output("probability", N_("Chance that any valve sticks"), style=Style.SHARE),
        ),
        _valves,
        {"fire_frequency": 0.004, "valve_failure": 1e-5, "count": 6},
    ),
    Calculator(
        "fragment-barrier",
        N_("Fragment barrier"),
        N_("Whether the steel in its way stops a fragment."),
        N_(
            "After Tumanov's dissertation: steel needed = 5 m^(1/3) U / 100 mm; steel provided = "
            "walls + distance × clutter. The required protection factor is needed over provided. "
            "The fragment loses no speed in the air. The source states no range."
        ),
        (
            number("mass_kg", N_("Mass of the fragment"), N_("kg")),
            number("speed_m_s", N_("Speed of the fragment"), N_("m/s")),
            number("walls_mm", N_("Steel in the walls"), N_("mm"), least=0, default=0.0),
            number(
                "clutter_mm_per_m",
                N_("Clutter, as steel"),
                N_("mm/m"),
                N_("0 in the open, 2.5 inside a ship, 4 in its machinery rooms."),
                least=0,
                default=0.0,
            ),
            loads.distance(N_("From the centre."), least=0),
        ),
        (
            Output("holds", N_("The barrier holds"), style=Style.TEXT, main=True),
            Output("needed_mm", N_("Steel needed"), N_("mm"), main=True),
            loads.SAFE_DISTANCE,
            Output("provided_mm", N_("Steel provided"), N_("mm")),
            loads.PROTECTION_FACTOR,
        ),
        _barrier,
        {
            "mass_kg": 6.7,
            "speed_m_s": 564.5,
            "walls_mm": 24,
            "clutter_mm_per_m": 2.5,
            "distance_m": 7.5,
        },
        field=_barrier_field,
        distance="distance_m",
    ),
)
