"""An explosion in a room. Figures with no source named are worked from the standard's formulas."""

import math
import random

import numpy as np
import pytest

from damage.hazards.room import atoms_in
from damage.hazards.room_release import Antoine
from forestall import StudyError, calculate
from forestall.calculators import calculators, read_inputs
from forestall.calculators.declaration import InputError
from forestall.calculators.models.lookup import rows_of
from forestall.calculators.models.room.substances import SUBSTANCES, tabled

METHANE = {
    "substance": "methane",
    "room_volume_m3": 300,
    "temperature_c": 37,
    "vessel_volume_m3": 0.05,
    "vessel_pressure_kpa": 20_000,
}
ACETONE = {
    "substance": "acetone",
    "room_volume_m3": 432,
    "floor_area_m2": 72,
    "temperature_c": 32,
    "spill_litres": 80,
    "liquid_density_kg_m3": 790.8,
    "max_pressure_kpa": 572,
}
HALL = {"room_volume_m3": 1250, "temperature_c": 20}
SUGAR = HALL | {"substance": "sugar dust", "dust_kg": 10}
DEPOSIT = {
    "dust_kg": None,
    "deposit_kg_m2_h": 0.001,
    "deposit_area_m2": 100,
    "general_cleaning_h": 126,
}
HALL_KPA_PER_KJ = 1000 * 101 / (1000 * 1.204 * 1010 * 293.15 * 3)
ACETONE_RATE = 3.1208e-4


def room(base, **changes):
    return calculate("room-explosion", **base | changes)


def holds(result, **expected):
    for name, value in expected.items():
        wanted = pytest.approx(value, rel=1e-3) if type(value) in (int, float) else value
        assert result.outputs[name] == wanted, name


def field(given):
    calculator = calculators()["room-explosion"]
    return calculator.field(read_inputs(calculator, given), [].append)


def test_the_methane_and_acetone_rooms_of_the_manual():
    holds(room(METHANE), mass_kg=6.301, overpressure_kpa=59.26, category="A")
    holds(room(ACETONE), mass_kg=63.264, overpressure_kpa=75.7, category="A", release_s=2815)
    assert not room(METHANE).warnings and not room(ACETONE).warnings


def test_all_hydrogen_takes_part_and_the_defaults_are_the_standards():
    found = room(METHANE, substance="hydrogen", temperature_c=None, free_volume_m3=200)
    holds(found, z=1, density_kg_m3=0.0735, overpressure_kpa=799 * 10 / 200 * 3.42 / 3)


def test_gas_flows_until_the_shut_off_and_the_pipes_empty():
    pipes = {"pipe_diameters_mm": [100, 50], "pipe_lengths_m": [10, 40], "pipe_pressure_kpa": 500}
    holds(room(METHANE | pipes), gas_volume_m3=10 + 5 * math.pi * 0.05)
    holds(room(METHANE, flow_m3_s=0.1), gas_volume_m3=40)
    holds(
        room(METHANE, flow_m3_s=0.1, shutoff_s=120, air_changes_per_hour=6),
        mass_kg=22 * 0.6301 / 1.2,
    )


def test_a_spill_evaporates_for_an_hour_at_most_and_fills_the_floor_at_most():
    holds(room(ACETONE, floor_area_m2=10), mass_kg=ACETONE_RATE * 10 * 3600)
    holds(room(ACETONE, floor_area_m2=None), spill_area_m2=80)
    holds(room(ACETONE, solvent_share=0.7), spill_area_m2=40, mass_kg=63.264 * 0.7)
    piped = room(ACETONE, flow_m3_s=1e-4, pipe_diameters_mm=100, pipe_lengths_m=1)
    holds(piped, spill_kg=(80 + 30 + 7.854) * 0.7908)


def test_open_vessels_and_paint_evaporate_each_for_its_own_time():
    found = room(ACETONE, open_area_m2=2, painted_area_m2=50, paint_kg=3)
    holds(found, mass_kg=63.264 + ACETONE_RATE * 2 * 3600 + 3)


def test_moving_air_speeds_evaporation_and_ventilation_carries_it_off():
    holds(room(ACETONE, temperature_c=25, air_speed_m_s=0.15), eta=(2.4 + 1.8 + 3.5 + 2.4) / 4)
    found = room(ACETONE, air_speed_m_s=0.1, air_changes_per_hour=8)
    holds(found, eta=1.72, mass_kg=63.264 / (1 + 8 * 2815.5 / 1.72 / 3600))


def test_a_heated_spill():
    found = room(ACETONE, liquid_temperature_c=50, heat_capacity_j_kg_k=2200)
    vapour = 0.02 * 7.621 * 81.47 * 2200 * 63.264 / 536_250
    holds(found, heated_pressure_kpa=81.47, latent_heat_j_kg=536_250, mass_kg=vapour)
    assert "unheated it would give 63.26" in found.warnings[0]


def test_a_liquid_explodes_from_its_flash_point_or_as_an_aerosol():
    xylene = ACETONE | {"substance": "xylene", "room_volume_m3": 100, "temperature_c": 28}
    holds(room(xylene), overpressure_kpa=0, category="none")
    for change in (
        {"temperature_c": 29},
        {"aerosol": True},
        {"liquid_temperature_c": 130, "heat_capacity_j_kg_k": 2000},
    ):
        holds(room(xylene | change), z=0.3, category="B")
    holds(room(xylene, flash_point_c=28), category="A")


def test_a_fuel_goes_by_its_heat_unless_its_explosion_pressure_is_known():
    petrol = HALL | {"substance": "petrol AI-93 summer", "painted_area_m2": 100, "paint_kg": 10}
    holds(room(petrol), equation="heat", overpressure_kpa=3 * 43_641 * HALL_KPA_PER_KJ)
    holds(room(petrol, max_pressure_kpa=900), equation="pure", stoichiometric_pct=1.9387)


def test_a_substance_of_ones_own_equals_its_twin_in_the_table():
    stated_liquid = ACETONE | {
        "substance": "liquid",
        "formula": "CH3COCH3",
        "molar_mass": 58.08,
        "flash_point_c": -18,
    }
    holds(room(stated_liquid, antoine="6.37551; 1281.721; 237.088"), overpressure_kpa=75.7)
    holds(room(stated_liquid, vapour_pressure_kpa=40.95), overpressure_kpa=75.7)
    gas = METHANE | HALL | {"substance": "gas", "molar_mass": 34.08}
    holds(room(gas, formula="C2H3Cl"), stoichiometric_pct=100 / 13.1)
    for formula in ("H2S", None):
        found = room(gas, formula=formula, heat_of_combustion_kj_kg=15_200)
        holds(found, overpressure_kpa=14.166 * 0.5 * 15_200 * HALL_KPA_PER_KJ)


@pytest.mark.parametrize(
    ("changes", "kg"),
    [
        ({}, 10),
        ({"particle_size_um": 350}, 5),
        ({"dust_flow_kg_s": 0.1, "shutoff_s": 120}, 22),
        ({"cloud_volume_m3": 8, "dust_stoichiometric_kg_m3": 0.25}, 4),
        (DEPOSIT, 0.9 * 21),
        (DEPOSIT | {"cleaning": "wet"}, 0.9 * 18),
        (DEPOSIT | {"cleaning": "vacuum_pitted", "combustible_share": 0.5}, 0.9 * 9),
        (DEPOSIT | {"cleaning": "vacuum", "extracted_share": 0.5}, 0.9 * 7),
        (DEPOSIT | {"hard_share": 0.25, "routine_cleaning_h": 6}, 0.9 * 6),
    ],
)
def test_dust(changes, kg):
    found = room(SUGAR | changes)
    pressure = kg * 0.5 * 16_490 * HALL_KPA_PER_KJ
    holds(found, mass_kg=kg, overpressure_kpa=pressure, category="B" if pressure > 5 else "none")
    assert not found.warnings


def test_only_fine_dust_takes_part():
    holds(room(SUGAR, fine_share=0.2), z=0.1)
    holds(
        room(SUGAR, fine_share=0, cloud_volume_m3=8, dust_stoichiometric_kg_m3=0.25),
        overpressure_kpa=0,
    )


def test_a_hybrid_adds_the_gas_and_the_dust():
    hybrid = METHANE | HALL | {"dust_kg": 10, "dust_heat_kj_kg": 16_490}
    holds(room(hybrid), overpressure_kpa=59.26 * 0.24 + 7.786, category="A")
    holds(room(hybrid, vessel_volume_m3=0), overpressure_kpa=7.786, category="B")


def test_a_water_reactive_substance_is_dangerous_until_its_figures_are_known():
    unknown = HALL | {"substance": "water-reactive", "reacting_kg": 2}
    holds(room(unknown), overpressure_kpa=None, category="A")
    with pytest.raises(InputError):
        field(unknown)
    found = room(unknown, heat_of_combustion_kj_kg=10_000)
    holds(found, overpressure_kpa=20_000 * HALL_KPA_PER_KJ, category="none")


@pytest.mark.parametrize(
    ("given", "words"),
    [
        (ACETONE | {"temperature_c": 40}, "for 35 are used"),
        (ACETONE | {"air_speed_m_s": 2}, "for 1 are used"),
        (ACETONE | {"substance": "n-heptane"}, "extrapolated"),
        (ACETONE | {"temperature_c": 61}, "boils"),
        (ACETONE | {"liquid_temperature_c": 10}, "colder"),
        (ACETONE | {"air_changes_per_hour": 8}, "Give the air speed"),
        (METHANE | {"air_changes_per_hour": 8}, "sudden release"),
        (METHANE | {"air_changes_per_hour": 8, "flow_m3_s": 0.001}, "looks safer"),
        (METHANE | {"vessel_volume_m3": 5}, "beyond the maximum"),
        (METHANE | {"spill_litres": 5}, "spill_litres"),
        (METHANE | {"shutoff_s": 5}, "shutoff_s"),
        (SUGAR | {"air_changes_per_hour": 8}, "air_changes_per_hour"),
        (SUGAR | DEPOSIT | {"routine_cleaning_h": 8}, "routine_cleaning_h"),
    ],
)
def test_what_the_method_does_not_cover_or_use_is_warned_of(given, words):
    assert words in " ".join(room(given).warnings)


@pytest.mark.parametrize(
    ("given", "name"),
    [
        (METHANE | {"free_volume_m3": 301}, "free_volume_m3"),
        (METHANE | {"max_pressure_kpa": 100}, "max_pressure_kpa"),
        (METHANE | {"vessel_pressure_kpa": None}, "vessel_pressure_kpa"),
        (METHANE | {"pipe_diameters_mm": [1, 2], "pipe_lengths_m": 1}, "pipe_lengths_m"),
        (METHANE | {"formula": "ch4"}, "formula"),
        (METHANE | {"formula": "CO2"}, "formula"),
        (METHANE | {"substance": "gas"}, "molar_mass"),
        (METHANE | {"substance": "acetone"}, "spill_litres"),
        (METHANE | {"dust_kg": 1}, "dust_heat_kj_kg"),
        (ACETONE | {"substance": "methane"}, "vessel_volume_m3"),
        (ACETONE | {"antoine": [6, 1200]}, "antoine"),
        (SUGAR | {"dust_kg": None}, "dust_kg"),
        (SUGAR | {"cloud_volume_m3": 2000}, "cloud_volume_m3"),
    ],
)
def test_nonsense_is_refused_by_name(given, name):
    with pytest.raises(StudyError) as refusal:
        room(given)
    assert refusal.value.problems[0].column == name


def test_every_tabled_substance_can_be_chosen_and_weighs_what_its_formula_says():
    weights = {"C": 12.011, "H": 1.008, "O": 15.999, "N": 14.007}
    for row in rows_of("substances"):
        assert row["substance"] in SUBSTANCES
        weight = sum(weights[element] * n for element, n in atoms_in(row["formula"]).items())
        # Kerosene is tabled 0.7% heavier than its formula.
        assert float(row["molar_mass_kg_kmol"]) == pytest.approx(weight, rel=1e-2)


@pytest.mark.parametrize(
    ("name", "boiling_c"),
    {
        "acetone": 56.1,
        "benzene": 80.1,
        "toluene": 110.6,
        "methanol": 64.7,
        "ethanol": 78.3,
        "isopropanol": 82.3,
        "n-butanol": 117.7,
        "n-hexane": 68.7,
        "n-heptane": 98.4,
        "ethyl acetate": 77.1,
        "n-butyl acetate": 126.1,
        "diethyl ether": 34.5,
    }.items(),
)
def test_the_vapour_pressure_is_one_atmosphere_at_the_boiling_point(name, boiling_c):
    assert Antoine(*tabled(name)["antoine"]).pressure_kpa(boiling_c) == pytest.approx(
        101.3, rel=0.04
    )


def test_overpressure_never_falls_with_inventory_or_rises_with_ventilation_or_a_bund():
    draw = random.Random(6)
    for row in rows_of("substances") * 6:
        amount, rest = {
            "gas": ("vessel_volume_m3", {"vessel_pressure_kpa": 500, "flow_m3_s": draw.random()}),
            "liquid": (
                "spill_litres",
                {"liquid_density_kg_m3": 800, "air_speed_m_s": draw.random()},
            ),
            "dust": ("dust_kg", {"cloud_volume_m3": 50, "dust_stoichiometric_kg_m3": 0.25}),
        }[row["state"]]
        given = rest | {
            "substance": row["substance"],
            "room_volume_m3": 1000,
            "temperature_c": draw.uniform(0, 61),
            "floor_area_m2": draw.uniform(10, 200),
            "air_changes_per_hour": draw.uniform(0, 10),
            amount: 10 ** draw.uniform(-1, 3),
        }
        load = field(given).load(np.array([1e-3, 1e7]))
        assert load[0] == load[1] == room(given).outputs["overpressure_kpa"]
        for name, factor in (
            (amount, draw.random()),
            ("air_changes_per_hour", 2),
            ("floor_area_m2", 0.5),
        ):
            safer = room(given | {name: given[name] * factor})
            assert safer.outputs["overpressure_kpa"] <= load[0] * (1 + 1e-12)
