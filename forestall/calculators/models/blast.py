"""Blast: from gas cylinders, and from a vapour cloud."""

from functools import partial

from damage import harm
from damage.field import Factor, HazardField
from damage.hazards import cloud_explosion, vessel_burst
from forestall.base.columns import Kind
from forestall.base.formats import Style
from forestall.base.i18n import N_, _
from forestall.calculators.declaration import Calculator, Output, Values, Warn, number, share
from forestall.calculators.models import loads

_DISTANCE = loads.distance(N_("From the centre."))
_TOLERABLE = number(
    "tolerable_kpa",
    N_("Tolerable overpressure"),
    N_("kPa"),
    N_(
        "3 breaks glazing and 5 can harm people. Damage to buildings is weak at 12, medium at 28, "
        "severe at 53 and total at 100."
    ),
    needed=False,
)
_EFFECTS = (
    Output("overpressure_kpa", N_("Overpressure"), N_("kPa"), main=True),
    loads.SAFE_DISTANCE,
    loads.DEATH,
    loads.DEATH_BY_PROBIT,
    Output("injury_probability", N_("Chance of injury by the probits alone"), style=Style.SHARE),
    Output("building_loss", N_("Share of a building's value lost"), style=Style.SHARE),
    loads.PROTECTION_FACTOR,
)


def _effects(field: HazardField, given: Values, warn: Warn) -> Values:
    outputs = loads.load_and_limit(field, given, warn, "overpressure_kpa", "tolerable_kpa")
    if (load := outputs.get("overpressure_kpa")) is None:
        return outputs
    dead = float(harm.lung_death(load))
    return outputs | {
        "death_probability": dead,
        "injury_probability": max(float(harm.eardrum_rupture(load)) - dead, 0.0),
        "building_loss": harm.along_curve(load, harm.BUILDING_LOSS),
    }


def _energy(given: Values) -> float:
    return given["count"] * vessel_burst.expansion_energy(
        given["pressure_kpa"], given["volume_m3"], given["heat_capacity_ratio"]
    )


def _vessel_field(given: Values, _warn: Warn) -> HazardField:
    tnt = vessel_burst.tnt_equivalent(_energy(given))
    return HazardField(Factor.OVERPRESSURE, partial(vessel_burst.overpressure, tnt))


def _vessel(given: Values, warn: Warn) -> Values:
    outputs = _effects(_vessel_field(given, warn), given, warn)
    energy = _energy(given)
    if (load := outputs.get("overpressure_kpa")) is not None:
        outputs["dynamic_pressure_kpa"] = vessel_burst.dynamic_pressure(load)
        if load > given["pressure_kpa"] - vessel_burst.ATMOSPHERE_KPA:
            warn(_("This close, the formula overstates the load: it exceeds that at the source."))
    return outputs | {"energy_kj": energy, "tnt_kg": vessel_burst.tnt_equivalent(energy)}


def _reduced_mass(given: Values) -> float:
    return cloud_explosion.reduced_mass(
        given["mass_kg"], given["heat_of_combustion_kj_kg"], given["participation"]
    )


def _flammable_radius(given: Values) -> float:
    return cloud_explosion.flammable_radius(
        given["mass_kg"],
        given["vapour_density_kg_m3"] or cloud_explosion.PROPANE_KG_M3,
        given["lower_limit_pct"] or cloud_explosion.PROPANE_LOWER_LIMIT_PCT,
    )


def _cloud_field(given: Values, warn: Warn) -> HazardField:
    if given["vapour_density_kg_m3"] is None or given["lower_limit_pct"] is None:
        warn(
            _(
                "Propane's figures stand in for a blank vapour density or lower flammable limit. "
                "Give your fuel's own: they set how far the burning cloud reaches."
            )
        )
    mass = _reduced_mass(given)
    return HazardField(
        Factor.OVERPRESSURE,
        partial(cloud_explosion.overpressure, mass),
        impulse=partial(cloud_explosion.impulse, mass),
        flame_m=cloud_explosion.EXPANSION * _flammable_radius(given),
    )


def _cloud(given: Values, warn: Warn) -> Values:
    field = _cloud_field(given, warn)
    outputs = _effects(field, given, warn)
    mass = _reduced_mass(given)
    if (load := outputs.get("overpressure_kpa")) is not None:
        outputs["impulse_pa_s"] = impulse = cloud_explosion.impulse(mass, given["distance_m"])
        outputs["heavy_damage_probability"] = harm.heavy_damage(load, impulse)
        outputs["collapse_probability"] = harm.collapse(load, impulse)
    radii = {"flammable_radius_m": _flammable_radius(given), "flame_radius_m": field.flame_m}
    return outputs | radii | {"reduced_mass_kg": mass}


CALCULATORS = (
    Calculator(
        "vessel-burst",
        N_("Vessel burst"),
        N_("The blast when cylinders of compressed gas burst."),
        N_(
            "After Tumanov's dissertation: A = n (P − 101) V / (k − 1) kJ; TNT = A / 4600 kg; "
            "q = TNT / 2; ΔP = 105 q^(1/3) / R + 410 q^(2/3) / R² + 1370 q / R³ kPa; dynamic "
            "pressure = 2.5 ΔP² / (ΔP + 7 × 101.3). All the vessels burst at once, in one place. "
            "Death is by Eisenberg's probit, and injury is eardrum rupture less the dead; far "
            "more die indoors. The source states no range."
        ),
        (
            number(
                "pressure_kpa",
                N_("Pressure at burst"),
                N_("kPa"),
                N_("Absolute."),
                above=vessel_burst.ATMOSPHERE_KPA,
            ),
            number("volume_m3", N_("Volume of one vessel"), N_("m³")),
            number("count", N_("Number of vessels"), kind=Kind.WHOLE, default=1),
            number(
                "heat_capacity_ratio",
                N_("Heat capacity ratio"),
                help=N_("1.4 for air, oxygen, nitrogen and hydrogen."),
                above=1,
                default=1.4,
            ),
            _DISTANCE,
            _TOLERABLE,
        ),
        (
            *_EFFECTS,
            Output("dynamic_pressure_kpa", N_("Dynamic pressure"), N_("kPa")),
            Output("energy_kj", N_("Energy released"), N_("kJ")),
            Output("tnt_kg", N_("TNT equivalent"), N_("kg")),
        ),
        _vessel,
        {
            "pressure_kpa": 22500,
            "volume_m3": 0.04,
            "count": 20,
            "distance_m": 7.5,
            "tolerable_kpa": 50,
        },
        field=_vessel_field,
        distance="distance_m",
    ),
    Calculator(
        "cloud-explosion",
        N_("Vapour cloud explosion"),
        N_("The blast when a cloud of gas or vapour explodes in the open."),
        N_(
            "GOST R 12.3.047-98: w = m Z H / 4520 kg; ΔP = 101 (0.8 w^(1/3) / r + 3 w^(2/3) / r² "
            "+ 5 w / r³) kPa; impulse = 123 w^(2/3) / r Pa·s. Heavy damage and collapse are by "
            "probits of overpressure and impulse. Order 404: in still air the flammable radius is "
            "7.8 (m / (density × lower limit))^0.33, and the cloud burns to 1.2 times that. "
            "Everyone dies within it, or above 30 kPa. The source states no range, but the "
            "formula grows without limit towards the centre."
        ),
        (
            number("mass_kg", N_("Mass of fuel"), N_("kg")),
            number("heat_of_combustion_kj_kg", N_("Heat of combustion"), N_("kJ/kg")),
            _DISTANCE,
            _TOLERABLE,
            share(
                "participation",
                N_("Share that explodes, Z"),
                above=0,
                default=0.1,
                group=loads.ADVANCED,
            ),
            number(
                "vapour_density_kg_m3",
                N_("Density of the gas or vapour"),
                N_("kg/m³"),
                N_("Blank: propane's, 1.83."),
                needed=False,
            ),
            number(
                "lower_limit_pct",
                N_("Lower flammable limit"),
                N_("% by volume"),
                N_("Blank: propane's, 2.3."),
                most=100,
                within=(0.3, 20),
                needed=False,
            ),
        ),
        (
            *_EFFECTS,
            Output(
                "heavy_damage_probability", N_("Chance of heavy building damage"), style=Style.SHARE
            ),
            Output("collapse_probability", N_("Chance of building collapse"), style=Style.SHARE),
            Output("impulse_pa_s", N_("Impulse"), N_("Pa·s")),
            Output("reduced_mass_kg", N_("Reduced mass"), N_("kg")),
            Output("flammable_radius_m", N_("Flammable radius"), N_("m")),
            Output("flame_radius_m", N_("Reach of the burning cloud"), N_("m"), main=True),
        ),
        _cloud,
        {
            "mass_kg": 5000,
            "heat_of_combustion_kj_kg": 46000,
            "vapour_density_kg_m3": 1.83,
            "lower_limit_pct": 2.3,
            "distance_m": 100,
            "tolerable_kpa": 5,
        },
        field=_cloud_field,
        distance="distance_m",
    ),
)
