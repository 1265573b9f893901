"""The zone of a chlorine or ammonia release."""

import math
from dataclasses import asdict

import numpy as np

from damage.field import FURTHEST_M, Factor, HazardField, zone
from damage.hazards import toxic
from damage.hazards.two_way_table import TwoWayTable
from forestall.base import formats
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
)
from forestall.calculators.models.lookup import curve, grid, row_named, rows_of, warn_of_edge

_K7_TEMPERATURES = (-40, -20, 0, 20, 40)
_WIND = number("wind_m_s", N_("Wind speed"), N_("m/s"), least=0)
_TEMPERATURE = number("temperature_c", N_("Air temperature"), N_("°C"), above=-272, default=20.0)


def _chemical(given: Values, warn: Warn) -> toxic.Chemical:
    row, temperature = row_named("toxic_substances", given["substance"]), given["temperature_c"]
    warn_of_edge(_TEMPERATURE, temperature, _K7_TEMPERATURES, warn)

    def k7(cloud: str) -> float:
        figures = [float(row[f"K7_{cloud}_{degrees}C"]) for degrees in _K7_TEMPERATURES]
        return float(np.interp(temperature, _K7_TEMPERATURES, figures))

    density, k1, k2, k3 = (float(row[name]) for name in ("liquid_density_t_m3", "K1", "K2", "K3"))
    return toxic.Chemical(density, k1, k2, k3, k7("primary"), k7("secondary"))


def _weather(given: Values, warn: Warn) -> Values:
    wind, stability = given["wind_m_s"], given["stability"]
    winds, fronts = curve("toxic_wind", "wind_m_s", f"front_{stability}_km_h")
    if stability != "isothermy" and wind > winds[-1]:
        cause = _(
            "inversion and convection do not occur in a wind above 4 m/s. Choose isothermy, or a "
            "lighter wind."
        )
        raise InputError("stability", cause)
    warn_of_edge(_WIND, wind, grid("toxic_depth_km").rows, warn)
    row = row_named("toxic_stability", stability)
    return {
        "k4": float(np.interp(wind, *curve("toxic_wind", "wind_m_s", "K4"))),
        "k5": float(row["K5"]),
        "k8": float(row["K8"]),
        "front_speed_km_h": float(np.interp(wind, winds, fronts)),
        "angle_deg": next(
            float(sector["angle_deg"])
            for sector in rows_of("toxic_sector_angle")
            if wind <= float(sector["wind_up_to_m_s"] or math.inf)
        ),
    }


def _depth_table() -> TwoWayTable:
    """By wind and tonnes, from no release upwards."""
    table = grid("toxic_depth_km")
    return TwoWayTable(table.rows, [0, *table.columns], [[0, *cells] for cells in table.cells])


def _depths(clouds: toxic.Clouds, wind: float, transport_km: float, warn: Warn) -> Values:
    table = _depth_table()
    tonnes = clouds.primary_tonnes, clouds.secondary_tonnes
    primary, secondary = (table.at(wind, cloud) for cloud in tonnes)
    joint = toxic.joint_depth(primary, secondary)
    if max(tonnes) <= table.columns[-1]:
        return {
            "primary_depth_km": primary,
            "secondary_depth_km": secondary,
            "full_depth_km": joint,
            "depth_km": min(joint, transport_km),
        }
    warn(
        _(
            "A cloud is beyond the table's {tonnes} t. Given time, the zone is deeper than "
            "{depth} km.",
            tonnes=formats.typed(table.columns[-1]),
            depth=formats.number(joint),
        )
    )
    return {"depth_km": transport_km if transport_km <= joint else None}


def _zone(given: Values, warn: Warn) -> Values:
    chemical, outputs = _chemical(given, warn), _weather(given, warn)
    layer, hours = toxic.layer(given["bund_height_m"]), given["hours"]
    if round(layer, 9) < toxic.FREE_LAYER_M:
        warn(_("So low a bund gives a thinner layer than a free spill, and so a larger zone."))
    clouds = toxic.clouds(chemical, given["tonnes"], layer, hours, outputs["k4"], outputs["k5"])
    transport_km = hours * outputs["front_speed_km_h"]
    outputs |= asdict(chemical) | asdict(clouds) | {"layer_m": layer, "transport_km": transport_km}
    outputs |= _depths(clouds, given["wind_m_s"], transport_km, warn)
    if (depth := outputs["depth_km"]) is None:
        return outputs
    outputs["possible_area_km2"] = toxic.possible_area(depth, outputs["angle_deg"])
    outputs["actual_area_km2"] = toxic.actual_area(depth, outputs["k8"], hours)
    if given["people_per_km2"] is not None:
        outputs["people"] = given["people_per_km2"] * outputs["actual_area_km2"]
    if (distance := given["distance_km"]) is not None:
        outputs["in_zone"] = distance <= depth
        outputs["arrival_hours"] = distance / outputs["front_speed_km_h"]
    return outputs


def _furthest_km(wind: float, tonnes: float) -> float:
    """Of one cloud. Beyond the table it goes on as the power law of the last two columns."""
    table = _depth_table()
    *_others, second_largest, largest = table.columns
    if tonnes <= largest:
        return table.at(wind, tonnes)
    exponent = math.log(
        table.at(wind, largest) / table.at(wind, second_largest), largest / second_largest
    )
    return table.at(wind, largest) * (tonnes / largest) ** exponent


def _field(given: Values, warn: Warn) -> HazardField:
    """The zone once the spill has evaporated and the cloud has gone as far as it will."""
    outputs = _zone(given | {"distance_km": None, "hours": math.inf}, warn)

    def depth_km(doses: float) -> float:
        tonnes = outputs["primary_tonnes"], outputs["secondary_tonnes"]
        return toxic.joint_depth(*(_furthest_km(given["wind_m_s"], t / doses) for t in tonnes))

    if (depth := depth_km(1)) * 1000 >= FURTHEST_M:
        raise InputError("tonnes", _("the method's table does not reach so large a release."))
    hours = max(toxic.PLANNING_HOURS, depth / outputs["front_speed_km_h"])
    area = toxic.actual_area(depth, outputs["k8"], hours)
    return zone(Factor.TOXIC, depth, area, depth_km(toxic.LETHAL_DOSES))


TOXIC_ZONE = Calculator(
    "toxic-zone",
    N_("Toxic zone"),
    N_("How far a release of chlorine or ammonia reaches, and how many people it covers."),
    N_(
        "RD 52.04.253-90. Qe1 = K1 K3 K5 K7′ Q0; T = h d / (K2 K4 K7″); K6 = min(N, T)^0.8, or 1 "
        "if T < 1; Qe2 = (1 − K1) K2 K3 K4 K5 K6 K7″ Q0 / (h d). The layer h is 0.05 m, or the "
        "bund's height less 0.2 m. The depth is the larger cloud's and half the other's, and at "
        "most N × the front's speed. Possible area = 0.00872 depth² × angle; actual area = K8 "
        "depth² N^0.2. The tables are interpolated linearly, and cover 1 to 15 m/s, −40 to 40 °C "
        "and clouds of up to 2,000 t."
    ),
    (
        choice(
            "substance",
            N_("Substance"),
            {
                "chlorine": N_("Chlorine"),
                "ammonia_pressurised": N_("Ammonia, pressurised"),
                "ammonia_isothermal": N_("Ammonia, isothermal"),
            },
        ),
        number("tonnes", N_("Amount released"), N_("t"), least=0),
        _WIND,
        choice(
            "stability",
            N_("Stability of the air"),
            {
                "inversion": N_("Inversion"),
                "isothermy": N_("Isothermy"),
                "convection": N_("Convection"),
            },
            N_("Inversion on a clear night, convection on a clear day, and otherwise isothermy."),
        ),
        _TEMPERATURE,
        number(
            "hours",
            N_("Time since the release"),
            N_("h"),
            N_("A scenario ignores it, and counts the zone at its furthest reach."),
        ),
        number(
            "bund_height_m",
            N_("Bund height"),
            N_("m"),
            N_("Blank: a free spill."),
            above=toxic.FREEBOARD_M,
            needed=False,
        ),
        number("people_per_km2", N_("Population density"), N_("people/km²"), least=0, needed=False),
        number("distance_km", N_("Distance"), N_("km"), needed=False),
    ),
    (
        Output("depth_km", N_("Depth of the zone"), N_("km"), main=True),
        Output("actual_area_km2", N_("Actual area"), N_("km²"), main=True),
        Output("people", N_("People in the zone"), main=True),
        Output("possible_area_km2", N_("Possible area"), N_("km²")),
        Output("in_zone", N_("Within the zone's reach"), style=Style.TEXT),
        Output("arrival_hours", N_("Time for the air to arrive"), N_("h")),
        Output("primary_tonnes", N_("Primary cloud, as chlorine"), N_("t")),
        Output("secondary_tonnes", N_("Secondary cloud, as chlorine"), N_("t")),
        Output("primary_depth_km", N_("Depth of the primary cloud"), N_("km")),
        Output("secondary_depth_km", N_("Depth of the secondary cloud"), N_("km")),
        Output("full_depth_km", N_("Depth of both clouds"), N_("km")),
        Output("transport_km", N_("Distance that the air travels"), N_("km")),
        Output("front_speed_km_h", N_("Speed of the front"), N_("km/h")),
        Output("evaporation_hours", N_("Evaporation time"), N_("h")),
        Output("layer_m", N_("Depth of the spill"), N_("m")),
        Output("angle_deg", N_("Angle of the sector"), "°"),
        *(Output(f"k{index}", f"K{index}") for index in range(1, 7)),
        Output("k7_primary", "K7′"),
        Output("k7_secondary", "K7″"),
        Output("k8", "K8"),
    ),
    _zone,
    {
        "substance": "chlorine",
        "tonnes": 0.95,
        "wind_m_s": 1,
        "stability": "inversion",
        "hours": 1,
    },
    field=_field,
    distance="distance_km",
)
