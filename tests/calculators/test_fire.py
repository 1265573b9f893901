"""Fireballs, pools and burning buildings."""

import numpy as np
import pytest
from scipy.integrate import dblquad
from scipy.stats import norm

from damage.harm import heat_death
from damage.hazards.pool_fire import view_factors
from forestall import StudyError, calculate
from forestall.calculators import calculators, read_inputs

PETROL = {"fuel": "petrol", "area_m2": 300}
FACADE = {"length_m": 24, "height_m": 15}


def field_of(model, **given):
    calculator = calculators()[model]
    return calculator.field(read_inputs(calculator, given), lambda _: None)


def death(constant, seconds, flux):
    return norm.cdf(constant + 2.56 * np.log(seconds * flux ** (4 / 3)) - 5)


def test_the_fireball_is_the_example_of_gost_r_12_3_047_98():
    found = calculate("fireball", mass_kg=254_000, distance_m=500).outputs
    names = ("heat_flux_kw_m2", "diameter_m", "duration_s", "dose_kj_m2")
    assert [found[name] for name in names] == pytest.approx([12.9, 312, 40, 516], rel=2e-3)
    assert found["death_probability"] == pytest.approx(death(-14.9, 40, 12.9), rel=0.02)
    assert found["heat_probit"] == "gost-98"


@pytest.mark.parametrize(("probit", "constant"), [(None, -12.8), ("gost-98", -14.9)])
def test_the_fireball_of_order_404_has_its_own_probit_unless_told(probit, constant):
    given = {"method": "order-404", "mass_kg": 20_390, "heat_probit": probit}
    found = calculate("fireball", **given, distance_m=200).outputs
    assert (found["diameter_m"], found["duration_s"]) == pytest.approx((161, 11), rel=0.03)
    # D = 162.99 m and the centre is 258.0 m away, so Fq = 0.09977 and the air passes 0.8838.
    assert found["heat_flux_kw_m2"] == pytest.approx(30.86, rel=1e-3)
    assert found["death_probability"] == pytest.approx(death(constant, 11.243, 30.86), rel=0.01)
    assert field_of("fireball", **given).heat_probit == constant


def test_a_fireball_takes_the_users_height_and_flux():
    given = {"method": "order-404", "mass_kg": 1, "centre_height_m": 6, "surface_flux_kw_m2": 100}
    found = calculate("fireball", **given, distance_m=8).outputs
    assert found["heat_flux_kw_m2"] == pytest.approx(100 * 0.324**2 * np.exp(-0.0007 * 6.76))


@pytest.mark.parametrize(("height", "reach"), [(2.72, 4.09), (1, 1.1), (0.3, 2), (8, 1.5), (3, 60)])
def test_the_view_factors_are_the_integrals_over_a_cylinder(height, reach):
    def seen(towards):
        def element(z, angle):
            squared = reach**2 + 1 - 2 * reach * np.cos(angle) + z**2
            return (reach * np.cos(angle) - 1) * towards(z, angle) / (np.pi * squared**2)

        return 2 * dblquad(element, 0, np.arccos(1 / reach), 0, height, epsabs=1e-13)[0]

    expected = seen(lambda _, angle: reach - np.cos(angle)), seen(lambda z, _: z)
    assert view_factors(height, reach) == pytest.approx(expected, rel=1e-7)


def test_the_flame_fills_half_of_each_view_at_its_edge():
    assert view_factors(2, 1 + 1e-15) == pytest.approx((0.5, 0.5), rel=1e-6)


def test_a_pool_of_petrol():
    found = calculate("pool-fire", **PETROL, distance_m=40, surface_flux_kw_m2=47).outputs
    assert (found["flame_height_m"], found["heat_flux_kw_m2"]) == pytest.approx(
        (26.57, 4.496), 1e-3
    )


@pytest.mark.parametrize(
    ("fuel", "diameter", "flux", "rate", "warned"),
    [
        ("LNG", 10, 220, 0.08, False),
        ("lpg", 25, 56.5, 0.1, False),
        ("diesel", 50, 18, 0.04, False),
        ("petrol", 5, 60, 0.06, True),
        ("petrol", 80, 25, 0.06, True),
    ],
)
def test_the_flame_follows_the_table_and_warns_beyond_it(fuel, diameter, flux, rate, warned):
    found = calculate("pool-fire", fuel=fuel, area_m2=np.pi * diameter**2 / 4, distance_m=100)
    assert found.outputs["surface_flux_kw_m2"] == pytest.approx(flux)
    assert (found.outputs["burn_rate_kg_m2_s"], bool(found.warnings)) == (rate, warned)


def test_a_fuel_of_the_users_own_replaces_the_table():
    stated_fuel = {
        "area_m2": 300,
        "distance_m": 40,
        "burn_rate_kg_m2_s": 0.06,
        "surface_flux_kw_m2": 47,
    }
    assert calculate("pool-fire", **stated_fuel).outputs["heat_flux_kw_m2"] == pytest.approx(
        4.496, 1e-3
    )
    assert "Fuel is not used" in calculate("pool-fire", **stated_fuel, fuel="LNG").warnings[0]


@pytest.mark.parametrize("distance", [12, 100])
def test_people_react_and_then_run_from_a_pool(distance):
    found = calculate("pool-fire", **PETROL, distance_m=distance).outputs
    refuge = found["refuge_distance_m"]
    there = calculate("pool-fire", **PETROL, distance_m=refuge).outputs
    assert there["heat_flux_kw_m2"] == pytest.approx(4)
    seconds = 5 + max(refuge - distance, 0) / 5
    assert found["exposure_s"] == pytest.approx(seconds)
    assert found["death_probability"] == pytest.approx(
        death(-14.9, seconds, found["heat_flux_kw_m2"])
    )


def test_no_load_is_tolerable_within_the_pool():
    found = calculate("pool-fire", **PETROL, tolerable_kw_m2=1000).outputs
    assert found["safe_distance_m"] == pytest.approx(np.sqrt(300 / np.pi))


def test_the_burning_building_of_a_municipal_plan():
    found = calculate("building-fire", **FACADE, tolerable_kw_m2=9.6, distance_m=13.83).outputs
    assert (found["safe_distance_m"], found["protection_factor"]) == pytest.approx((27.66, 4), 1e-3)
    assert found["death_probability"] is None
    assert field_of("building-fire", **FACADE).seconds is None
    timed = calculate("building-fire", **FACADE, distance_m=13.83, exposure_s=20).outputs
    assert timed["death_probability"] == pytest.approx(death(-14.9, 20, 38.37), rel=1e-3)


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"distance_m": 2}, "overstates"),
        ({"tolerable_kw_m2": 300}, "overstates"),
        ({"distance_m": 30, "heat_probit": "order-404"}, "not used"),
        ({"tolerable_kw_m2": 4, "exposure_s": 30}, "not used"),
    ],
)
def test_a_building_fire_warns(given, words):
    assert words in calculate("building-fire", **FACADE, **given).warnings[0]


@pytest.mark.parametrize(
    ("model", "given", "name"),
    [
        ("pool-fire", PETROL | {"distance_m": 9}, "distance_m"),
        ("pool-fire", {"area_m2": 300, "distance_m": 40, "surface_flux_kw_m2": 47}, "fuel"),
        ("fireball", {"mass_kg": 1000, "distance_m": 0, "centre_height_m": 5}, "centre_height_m"),
        ("building-fire", FACADE, "distance_m"),
    ],
)
def test_nonsense_about_a_fire_is_refused_by_name(model, given, name):
    with pytest.raises(StudyError) as refusal:
        calculate(model, **given)
    assert refusal.value.problems[0].column == name


@pytest.mark.parametrize(
    ("model", "inventory", "fixed"),
    [
        *(("fireball", "mass_kg", {"method": name}) for name in ("gost-98", "order-404")),
        *(("pool-fire", "area_m2", {"fuel": name}) for name in ("LNG", "LPG", "petrol", "diesel")),
    ],
)
def test_death_never_rises_with_distance_or_falls_with_inventory(model, inventory, fixed):
    distances, deaths = np.geomspace(1e-3, 1e7, 800), []
    for amount in np.sort(10 ** np.random.default_rng(6).uniform(0, 6, 60)):
        with np.errstate(over="raise", divide="raise", invalid="raise"):
            field = field_of(model, **fixed, **{inventory: amount})
            deaths.append(
                heat_death(field.load(distances), field.seconds(distances), field.heat_probit)
            )
    assert np.diff(deaths, axis=1).max() <= 1e-12
    assert np.diff(deaths, axis=0).min() >= -1e-12
