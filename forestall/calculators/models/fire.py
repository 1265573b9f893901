"""Radiant heat: from a fireball, a burning pool and a burning building."""

from dataclasses import asdict, replace
from functools import partial

import numpy as np

from damage import harm
from damage.field import Factor, HazardField
from damage.hazards import building_fire, pool_fire
from damage.hazards.fireball import Fireball, fireball
from forestall.base import formats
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
from forestall.calculators.models import loads
from forestall.calculators.models.lookup import row_named

_TABLE_DIAMETERS_M = (10, 20, 30, 40, 50)
_FUEL = choice(
    "fuel",
    N_("Fuel"),
    {"petrol": N_("Petrol"), "diesel": N_("Diesel"), "LPG": N_("LPG"), "LNG": N_("LNG")},
    needed=False,
)
_TOLERABLE = number(
    "tolerable_kw_m2",
    N_("Tolerable heat flux"),
    N_("kW/m²"),
    N_("1.4 is harmless and 4.2 is safe in work clothes. 7 burns within 20 s, and 10.5 within 8."),
    needed=False,
)
_override = partial(number, help=N_("Blank: the method's own."), needed=False, group=loads.ADVANCED)
_SURFACE_FLUX = _override("surface_flux_kw_m2", N_("Heat flux at the flame"), N_("kW/m²"))
_EFFECTS = (
    Output("heat_flux_kw_m2", N_("Heat flux"), N_("kW/m²"), main=True),
    loads.SAFE_DISTANCE,
    loads.DEATH,
    loads.DEATH_BY_PROBIT,
    loads.PROBIT_USED,
    loads.PROTECTION_FACTOR,
    Output("exposure_s", N_("Exposure time"), N_("s")),
    Output("dose_kj_m2", N_("Heat dose"), N_("kJ/m²")),
)
_FLAME = (
    Output("diameter_m", N_("Diameter"), N_("m")),
    Output("surface_flux_kw_m2", N_("Heat flux at the flame"), N_("kW/m²")),
    Output("view_factor", N_("View factor")),
    Output("transmissivity", N_("Transmissivity of the air")),
)


def _effects(field: HazardField, given: Values, warn: Warn) -> Values:
    outputs = loads.load_and_limit(field, given, warn, "heat_flux_kw_m2", "tolerable_kw_m2")
    if (flux := outputs.get("heat_flux_kw_m2")) is None or field.seconds is None:
        return outputs
    seconds = field.seconds(np.array(given["distance_m"]))
    return outputs | {
        "exposure_s": seconds,
        "dose_kj_m2": flux * seconds,
        "death_probability": harm.heat_death(flux, seconds, field.heat_probit),
        "heat_probit": loads.heat_probit(given),
    }


def _ball(given: Values) -> Fireball:
    overrides = {
        name: given[name] for name in ("centre_height_m", "surface_flux_kw_m2") if given[name]
    }
    ball = replace(fireball(given["method"], given["mass_kg"]), **overrides)
    if ball.centre_height_m < ball.diameter_m / 2:
        radius = formats.number(ball.diameter_m / 2)
        cause = _("this is within the flame's radius of {radius} m.", radius=radius)
        raise InputError("centre_height_m", cause)
    return ball


def _ball_field(given: Values, _warn: Warn) -> HazardField:
    ball = _ball(given)
    seconds = partial(np.full_like, fill_value=ball.duration_s, dtype=float)
    probit, radius = loads.heat_constant(given), ball.diameter_m / 2
    return HazardField(Factor.HEAT, ball.heat_flux, seconds, heat_probit=probit, flame_m=radius)


def _fireball(given: Values, warn: Warn) -> Values:
    ball, outputs = _ball(given), _effects(_ball_field(given, warn), given, warn)
    if (distance_m := given["distance_m"]) is not None:
        outputs["view_factor"] = ball.view_factor(distance_m)
        outputs["transmissivity"] = ball.transmissivity(distance_m)
    return outputs | asdict(ball)


def _fuel(given: Values, diameter: float, warn: Warn) -> tuple[float, float]:
    """The burning rate and the flux at the flame: the user's, or else the table's."""
    rate, flux = given["burn_rate_kg_m2_s"], given["surface_flux_kw_m2"]
    if rate and flux:
        loads.warn_unused(given, warn, _FUEL)
        return rate, flux
    if given["fuel"] is None:
        raise InputError(
            "fuel", _("choose a fuel, or give its burning rate and flux at the flame.")
        )
    row = row_named("pool_fuels", given["fuel"])
    if not flux and not _TABLE_DIAMETERS_M[0] <= round(diameter, 2) <= _TABLE_DIAMETERS_M[-1]:
        warn(
            _(
                "The pool is {diameter} m across, outside the table's 10 to 50 m. The flux at the "
                "flame is that of the nearest column.",
                diameter=formats.number(diameter),
            )
        )
    fluxes = [float(row[f"kw_m2_at_{column}_m"]) for column in _TABLE_DIAMETERS_M]
    return (
        rate or float(row["burn_rate_kg_m2_s"]),
        flux or float(np.interp(diameter, _TABLE_DIAMETERS_M, fluxes)),
    )


def _pool(given: Values, warn: Warn) -> tuple[pool_fire.PoolFire, HazardField, float]:
    """The fire, its field and its burning rate."""
    diameter = pool_fire.pool_diameter(given["area_m2"])
    rate, flux = _fuel(given, diameter, warn)
    fire = pool_fire.PoolFire(diameter / 2, pool_fire.flame_height(diameter, rate), flux)
    field = HazardField(
        Factor.HEAT,
        fire.heat_flux,
        fire.exposure,
        heat_probit=loads.heat_constant(given),
        least_seconds=harm.FIRE_EXPOSURE_S,
        flame_m=fire.radius_m,
    )
    return fire, field, rate


def _pool_fire(given: Values, warn: Warn) -> Values:
    (fire, field, rate), distance_m = _pool(given, warn), given["distance_m"]
    if distance_m is not None and distance_m <= fire.radius_m:
        radius = formats.number(fire.radius_m)
        cause = _("this is within the flame's radius of {radius} m.", radius=radius)
        raise InputError("distance_m", cause)
    outputs = _effects(field, given, warn) | asdict(fire)
    if distance_m is not None:
        factors = fire.view_factors(distance_m)
        outputs["vertical_view_factor"], outputs["horizontal_view_factor"] = factors
        outputs |= {
            "view_factor": np.hypot(*factors),
            "transmissivity": fire.transmissivity(distance_m),
        }
    sizes = {"diameter_m": 2 * fire.radius_m, "refuge_distance_m": fire.refuge_m}
    return outputs | sizes | {"burn_rate_kg_m2_s": rate}


def _building_field(given: Values, warn: Warn) -> HazardField:
    facade = given["length_m"] * given["height_m"]
    flux = partial(building_fire.heat_flux, facade)
    field = HazardField(Factor.HEAT, flux, flame_m=building_fire.flame_reach(facade))
    if given["exposure_s"] is None:
        loads.warn_unused(given, warn, loads.HEAT_PROBIT)
        return field
    seconds = partial(np.full_like, fill_value=given["exposure_s"], dtype=float)
    return replace(field, seconds=seconds, heat_probit=loads.heat_constant(given))


def _building(given: Values, warn: Warn) -> Values:
    outputs = _effects(_building_field(given, warn), given, warn)
    if given["distance_m"] is None:
        loads.warn_unused(given, warn, loads.EXPOSURE)
    if (
        max(outputs.get("heat_flux_kw_m2", 0), given["tolerable_kw_m2"] or 0)
        > building_fire.FLAME_KW_M2
    ):
        warn(_("This close, the formula overstates the load: it exceeds that at the source."))
    return outputs | {"facade_m2": given["length_m"] * given["height_m"]}


CALCULATORS = (
    Calculator(
        "fireball",
        N_("Fireball"),
        N_("The heat from a fireball, as when a tank of liquefied gas bursts in a fire."),
        N_(
            "q = Ef Fq exp(−0.0007 (√(r² + H²) − D / 2)); dose = q t. GOST R 12.3.047-98: "
            "D = 5.33 m^0.327, t = 0.92 m^0.303, H = D / 2, Ef = 450, Fq = (H/D + 0.5) / "
            "(4 ((H/D + 0.5)² + (r/D)²)^1.5). Order 404: D = 6.48 m^0.325, t = 0.852 m^0.26, "
            "H = D, Ef = 350, Fq = D² / (4 (H² + r²)); its H and Ef were not confirmed in a "
            "source. The sources state no range."
        ),
        (
            choice("method", N_("Method"), loads.HEAT_METHODS, default="gost-98"),
            number("mass_kg", N_("Mass of fuel"), N_("kg")),
            loads.distance(N_("Along the ground, from below the centre."), least=0),
            _TOLERABLE,
            _SURFACE_FLUX,
            _override("centre_height_m", N_("Height of the centre"), N_("m")),
            loads.HEAT_PROBIT,
        ),
        (
            *_EFFECTS,
            Output("duration_s", N_("Duration"), N_("s")),
            Output("centre_height_m", N_("Height of the centre"), N_("m")),
            *_FLAME,
        ),
        _fireball,
        {"mass_kg": 20000, "distance_m": 150, "tolerable_kw_m2": 4.2},
        field=_ball_field,
        distance="distance_m",
    ),
    Calculator(
        "pool-fire",
        N_("Pool fire"),
        N_("The heat from a burning spill."),
        N_(
            "GOST R 12.3.047-98: d = √(4 F / π); H = 42 d (burning rate / (1.2 √(9.81 d)))^0.61; "
            "q = Ef √(Fv² + Fh²) exp(−0.0007 (r − d / 2)), where Fv and Fh are the view factors "
            "of an upright cylinder, without wind. Exposure is 5 s, plus the run to 4 kW/m² at "
            "5 m/s. It holds outside the pool. Ef is interpolated in a table for d of 10 to 50 m."
        ),
        (
            _FUEL,
            number(
                "area_m2", N_("Area of the pool"), N_("m²"), N_("With a bund, the area inside.")
            ),
            loads.distance(N_("From the centre.")),
            _TOLERABLE,
            _SURFACE_FLUX,
            _override("burn_rate_kg_m2_s", N_("Burning rate"), N_("kg/(m²·s)")),
            loads.HEAT_PROBIT,
        ),
        (
            *_EFFECTS,
            Output("refuge_distance_m", N_("Distance to 4 kW/m²"), N_("m")),
            Output("burn_rate_kg_m2_s", N_("Burning rate"), N_("kg/(m²·s)")),
            Output("flame_height_m", N_("Flame height"), N_("m")),
            *_FLAME,
            Output("vertical_view_factor", N_("Vertical view factor")),
            Output("horizontal_view_factor", N_("Horizontal view factor")),
        ),
        _pool_fire,
        {"fuel": "petrol", "area_m2": 300, "distance_m": 20, "tolerable_kw_m2": 4.2},
        field=lambda given, warn: _pool(given, warn)[1],
        distance="distance_m",
    ),
    Calculator(
        "building-fire",
        N_("Building fire"),
        N_("The heat from a burning building."),
        N_(
            "As in Russian municipal emergency plans, the flux is q kW/m² at the distance "
            "R = 0.28 √(length × height) √(260 / q). The facade counts as a point, which "
            "overstates the flux close to it. A blank exposure time counts as 20 s."
        ),
        (
            number("length_m", N_("Length of the facade"), N_("m")),
            number("height_m", N_("Height of the facade"), N_("m")),
            loads.distance(N_("From the facade.")),
            _TOLERABLE,
            loads.EXPOSURE,
            loads.HEAT_PROBIT,
        ),
        (*_EFFECTS, Output("facade_m2", N_("Area of the facade"), N_("m²"))),
        _building,
        {
            "length_m": 24,
            "height_m": 15,
            "distance_m": 20,
            "tolerable_kw_m2": 9.6,
            "exposure_s": 30,
        },
        field=_building_field,
        distance="distance_m",
    ),
)
