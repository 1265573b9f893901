"""The life test, against figures worked out by hand."""

import pytest

from forestall import calculate, optimize, risk
from tests.analysis.by_hand import fire, lines


@pytest.mark.parametrize(
    "line",
    [
        {"component": "life", "amount": 5000},
        {"component": "compensation", "unit_cost": 5000, "per": "fatalities"},
    ],
)
def test_a_line_that_prices_a_life_does_not_count_again_in_the_life_test(line):
    damage = lines({"component": "assets", "amount": 400}, line)
    study = fire([{"id": "m", "capital_cost": 1300}], [("m", "frequency", 0.5)], damage=damage)
    # It prevents half a fire in ten years: 200 of assets, and half a life at 2 x 1,000.
    [saver] = risk(study, []).left_out
    assert (saver.net_cost, saver.justified_spend) == pytest.approx((1300 - 200, 1000))
    assert saver.called_for is False
    assert optimize(study.with_settings(objective="safety")).portfolio.measures == ()
    # In money alone the line does count.
    assert optimize(study).portfolio.npu == pytest.approx(200 + 2500 - 1300)


def test_harm_grows_with_damage_but_the_number_of_lives_does_not():
    study = fire(
        [{"id": "m", "capital_cost": 600}],
        [("m", "frequency", 0.5)],
        {"years": 2, "discount_rate": 0.25, "damage_growth": 0.5},
        damage=lines({"component": "assets", "amount": 400}),
    )
    level, growing = 0.8 + 0.64, 0.8 + 1.5 * 0.64
    [saver] = risk(study, []).left_out
    assert saver.lives_saved_per_year == pytest.approx(0.05)
    assert saver.cost_per_life == pytest.approx(600 / (0.05 * level))
    assert saver.net_cost_per_life == pytest.approx((600 - 0.05 * 400 * growing) / (0.05 * level))
    assert saver.justified_spend == pytest.approx(2 * 1000 * 0.05 * growing)


def test_the_safe_set_may_leave_the_deaths_at_none():
    study = fire(
        [{"id": "m", "capital_cost": 100}],
        [("m", "injured", 0.5)],
        {"objective": "safety"},
        scenarios=[{"id": "fire", "frequency": 0.1, "injured": 4}],
        damage=lines({"component": "medical", "unit_cost": 30, "per": "injured"}),
    )
    # Two injuries fewer in ten years justify 2 x 2 x 30 = 120.
    best = optimize(study)
    assert (best.portfolio.measures, best.safety.ok) == (("m",), True)


@pytest.mark.parametrize("unit", [1, 1e-6])
@pytest.mark.parametrize(("price", "is_called_for"), [(999, True), (1000, True), (1001, False)])
def test_a_measure_is_called_for_up_to_the_justified_spend_in_any_unit(price, is_called_for, unit):
    # Half a life in ten years, at 2 x 1,000.
    measures, life = [{"id": "m", "capital_cost": price * unit}], {"value_of_life": 1000 * unit}
    study = fire(measures, [("m", "frequency", 0.5)], life)
    assert risk(study, []).safety.called_for == ("m",) * is_called_for
    safest = optimize(study.with_settings(objective="safety"))
    assert (safest.portfolio.measures, safest.safety.ok) == (("m",) * is_called_for, True)


def test_a_measure_that_protects_nobody_is_not_called_for_however_well_it_pays():
    damage = lines({"component": "assets", "amount": 400})
    study = fire([{"id": "m", "capital_cost": 1}], [("m", "money", 1)], damage=damage)
    assert risk(study, []).safety.ok is True


@pytest.mark.parametrize(
    ("target", "ok"), [("fatalities", None), ("frequency", None), ("money", True)]
)
def test_replacing_an_unknown_effect_withholds_the_all_clear_only_if_it_reaches_people(target, ok):
    measures = [{"id": "old", "status": "installed"}, {"id": "new", "excludes": "old"}]
    effects = [("old", target, "TBD"), ("new", "frequency", 0.5)]
    study = fire(measures, effects, damage=lines({"component": "assets", "amount": 400}))
    assert risk(study, "new").safety.ok is ok


def test_any_safety_factor_is_acceptable_where_safety_is_too_dear_at_every_one():
    found = calculate(
        "safety-factor",
        base_cost=1000,
        safety_cost=10,
        failure_loss=3000,
        discount_rate=0.08,
        obsolescence=0.02,
        resistance_cov=0.2,
        load_cov=0.3,
        swtp=0.5,
        deaths=1,
    ).outputs
    # K1 = 10 x 0.1 / 0.5 = 2, and the chance of failure never falls faster than 1.23 a unit.
    assert (found["k1"], found["acceptable_factor"]) == (pytest.approx(2), 0)
