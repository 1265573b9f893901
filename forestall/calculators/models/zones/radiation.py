"""The planning zone of a reactor accident."""

import numpy as np

from damage.field import Factor, HazardField, zone
from damage.hazards import radiation
from forestall.base.columns import Kind
from forestall.base.formats import Style
from forestall.base.i18n import N_, _
from forestall.calculators.declaration import (
    Calculator,
    InputError,
    Output,
    Values,
    Warn,
    choice,
    number,
    share,
)
from forestall.calculators.models.lookup import curve, rows_of

_SIZES = {
    "zone_length_km": "dangerous_length_km",
    "zone_width_km": "dangerous_width_km",
    "extreme_length_km": "extreme_length_km",
    "extreme_width_km": "extreme_width_km",
}
_ZONE_WEATHER = N_("A at 1 m/s, B and C at 1 to 5, D at 3 to 12, E at 1 to 4, and F at 1 to 3")


def _dose(given: Values, warn: Warn) -> Values:
    column = f"{given['stability']}_{given['wind_m_s']:g}_m_s"
    if column not in rows_of("radiation_axis")[0]:
        warn(_("No dose rate: its table covers only A at 2 m/s, and D and F at 5 or 10 m/s."))
        return {}
    distances, rates = curve("radiation_axis", "distance_km", column)
    if not distances[0] <= given["distance_km"] <= distances[-1]:
        warn(_("No dose rate: its table covers only distances of 5 to 40 km."))
        return {}
    axis_rate = float(np.interp(given["distance_km"], distances, rates))
    power = given["reactors"] * given["power_mw"]
    rate = radiation.dose_rate(axis_rate, given["ky"], given["kt"], power, given["share_released"])
    return {"axis_rate_rad_h": axis_rate, "dose_rate_rad_h": rate}


def _zone(given: Values, warn: Warn) -> Values:
    rows = [
        row
        for row in rows_of("radiation_zones")
        if row["stability"] == given["stability"]
        and float(row["wind_from_m_s"]) <= given["wind_m_s"] <= float(row["wind_to_m_s"])
    ]
    if not rows:
        warn(_("No zone: its table covers only {weather}.", weather=_(_ZONE_WEATHER)))
        return {}
    outputs = {name: float(rows[0][column]) for name, column in _SIZES.items() if rows[0][column]}
    area = radiation.zone_area(outputs["zone_length_km"], outputs["zone_width_km"])
    inhabited = area if given["inhabited_area_km2"] is None else given["inhabited_area_km2"]
    if inhabited > area:
        warn(_("The inhabited area is larger than the zone."))
    if given["people_per_km2"] is not None:
        outputs["people"] = given["people_per_km2"] * inhabited
    return outputs | {"zone_area_km2": area, "inhabited_area_km2": inhabited}


def _compute(given: Values, warn: Warn) -> Values:
    outputs = _zone(given, warn)
    if given["distance_km"] is None:
        warn(_("No dose rate: it needs a distance. The zone depends on the weather alone."))
        return outputs
    if outputs:
        outputs["in_zone"] = given["distance_km"] <= outputs["zone_length_km"]
    return outputs | _dose(given, warn)


def _field(given: Values, warn: Warn) -> HazardField:
    if not (outputs := _zone(given, warn)):
        cause = _("the table of zones covers only {weather}.", weather=_(_ZONE_WEATHER))
        raise InputError("wind_m_s", cause)
    warn(_("The zone depends on the weather alone, whatever the power and the share released."))
    return zone(Factor.RADIATION, outputs["zone_length_km"], outputs["inhabited_area_km2"])


RADIATION_ZONE = Calculator(
    "radiation-zone",
    N_("Radiation zone"),
    N_("The planning zone of a reactor accident, and the dose rate downwind."),
    N_(
        "After A. Yu. Tumanov's dissertation. Dose rate = tabled rate on the axis × Ky × Kt × "
        "0.0001 × reactors × MW × share released, interpolated linearly from 5 to 40 km. In class "
        "F the tabled rate rises with distance, up to 30 km or more. The zone's length and width "
        "are tabled by the weather alone, and its area is taken as an ellipse's. People = density "
        "× inhabited area. Weather that a table lacks gives no figure."
    ),
    (
        choice(
            "stability",
            N_("Stability of the air"),
            {letter: letter for letter in "ABCDEF"},
            N_("Pasquill's class: A is very unstable, D neutral and F stable."),
        ),
        number("wind_m_s", N_("Wind speed"), N_("m/s"), least=0),
        number("distance_km", N_("Distance"), N_("km"), needed=False),
        number("power_mw", N_("Electric power of a reactor"), N_("MW")),
        number("reactors", N_("Reactors"), kind=Kind.WHOLE, default=1),
        share("share_released", N_("Share of the activity released"), above=0),
        share("ky", N_("Fall-off away from the axis, Ky"), default=1.0),
        number("kt", N_("Decay with time, Kt"), default=1.0),
        number("people_per_km2", N_("Population density"), N_("people/km²"), least=0, needed=False),
        number(
            "inhabited_area_km2",
            N_("Inhabited area"),
            N_("km²"),
            N_("Blank: the whole zone."),
            least=0,
            needed=False,
        ),
    ),
    (
        Output("dose_rate_rad_h", N_("Dose rate"), N_("rad/h"), main=True),
        Output("zone_length_km", N_("Length of the zone"), N_("km"), main=True),
        Output("people", N_("People in the zone"), main=True),
        Output("zone_width_km", N_("Width of the zone"), N_("km")),
        Output("zone_area_km2", N_("Area of the zone"), N_("km²")),
        Output("in_zone", N_("Within the zone's reach"), style=Style.TEXT),
        Output("extreme_length_km", N_("Length of the zone of extreme danger"), N_("km")),
        Output("extreme_width_km", N_("Width of the zone of extreme danger"), N_("km")),
        Output("axis_rate_rad_h", N_("Tabled rate on the axis"), N_("rad/h")),
    ),
    _compute,
    {"stability": "D", "wind_m_s": 5, "distance_km": 5, "power_mw": 70, "share_released": 1},
    field=_field,
    distance="distance_km",
)
