"""Running costs, installed measures and residual value, against figures worked out by hand."""

import pytest

from forestall import InfeasibleError, evaluate, optimize
from tests.analysis.by_hand import budgets, fire, lines

ASSETS = lines({"component": "assets", "amount": 10_000})
"""A loss of 1,000 a year."""


def guarded(cap):
    """Guards cost 70 a year today. Cameras would replace them for 100, and an alarm costs 20."""
    measures = [
        {"id": "guards", "annual_cost": 70, "status": "installed"},
        {"id": "cameras", "annual_cost": 100, "excludes": "guards"},
        {"id": "alarm", "annual_cost": 20},
    ]
    effects = [("guards", "money", 0.5), ("cameras", "money", 0.9), ("alarm", "money", 0.4)]
    return fire(measures, effects, {"annual_budget": cap}, damage=ASSETS)


@pytest.mark.parametrize(
    ("cap", "bought", "gain_a_year"),
    [
        (19, (), 0),
        (20, ("alarm",), 500 - 300 - 20),
        (30, ("cameras",), 500 - 100 - 30),
        (49, ("cameras",), 500 - 100 - 30),
        (50, ("cameras", "alarm"), 500 - 60 - 50),
    ],
)
def test_the_cap_on_running_costs_is_on_their_rise_over_today(cap, bought, gain_a_year):
    best = optimize(guarded(cap))
    assert (set(best.portfolio.measures), best.optimal) == (set(bought), True)
    assert best.portfolio.npu == pytest.approx(10 * gain_a_year)


def test_a_cap_below_today_is_met_by_replacing_what_is_installed():
    measures = [
        {"id": "guards", "annual_cost": 70, "status": "installed"},
        {"id": "cameras", "capital_cost": 900, "annual_cost": 50, "excludes": "guards"},
    ]
    study = fire(measures, [], {"annual_budget": -20})
    assert optimize(study).portfolio.npu == pytest.approx(10 * 20 - 900)
    with pytest.raises(InfeasibleError):
        optimize(study.with_settings(annual_budget=-21))


def test_a_saving_that_never_pays_is_bought_to_make_room_under_the_cap():
    measures = [
        {"id": "alarm", "annual_cost": 50},
        {"id": "timer", "capital_cost": 600, "annual_cost": -50},
    ]
    best = optimize(fire(measures, [("alarm", "money", 0.5)], {"annual_budget": 0}, damage=ASSETS))
    assert best.portfolio.npu == pytest.approx(10 * 500 - 600)


def test_installed_measures_make_events_rarer_and_leave_their_size():
    study = fire(
        [{"id": "permits", "status": "installed", "reliability": 0.5}],
        [("permits", "frequency", 0.8)],
        scenarios=[
            {"id": "leak", "frequency": 0.2},
            {"id": "fire", "frequency": 0.1, "fatalities": 3},
            {"id": "spread", "parent": "fire", "probability": 0.5},
        ],
        damage=ASSETS,
    )
    leak, fires, spread = evaluate(study).baseline.scenarios
    # They leave 1 - 0.5 x 0.8 of the fires.
    assert (leak.frequency, fires.frequency, spread.frequency) == pytest.approx((0.2, 0.06, 0.03))
    assert (fires.damage, fires.fatalities) == pytest.approx((10_000, 3))


def test_the_residual_value_of_a_first_purchase_is_a_share_of_what_was_paid():
    study = fire(
        [{"id": "m", "capital_cost": 1000, "build_years": 2, "lifetime": 10}],
        [],
        {"years": 6, "cost_growth": 0.1, "residual_value": True},
    )
    # It is paid in two halves, and has worked four of its ten years at the end.
    [measure] = evaluate(study).measures
    assert (measure.pv_capital, measure.pv_residual) == pytest.approx((500 + 550, 0.6 * 1050))


def test_the_price_worth_paying_allows_for_running_costs_and_a_renewal():
    measures = [{"id": "m", "capital_cost": 1, "annual_cost": 100, "lifetime": 5}]
    [measure] = evaluate(fire(measures, [("m", "money", 0.5)], damage=ASSETS)).measures
    assert measure.worth_paying == pytest.approx(10 * (500 - 100) / 2)


def test_an_installed_measure_on_every_scenario_counts_once_along_a_tree():
    study = fire(
        [{"id": "permits", "status": "installed"}],
        [],
        scenarios=[
            {"id": "fire", "frequency": 0.1},
            {"id": "spread", "parent": "fire", "probability": 0.5},
        ],
        damage=ASSETS,
        effects=[{"measure": "permits", "scenario": "*", "target": "frequency", "reduction": 0.8}],
    )
    frequencies = [scenario.frequency for scenario in evaluate(study).baseline.scenarios]
    assert frequencies == pytest.approx([0.02, 0.01])


def test_a_measure_that_pays_only_beside_one_that_adds_damage_is_bought_with_it():
    measures = [{"id": "store", "annual_cost": -1000}, {"id": "foam", "capital_cost": 6000}]
    effects = [("store", "money", -0.5), ("foam", "money", 0.5)]
    # Foam prevents 5,000 alone, and 7,500 beside the store.
    best = optimize(fire(measures, effects, damage=ASSETS))
    assert best.portfolio.npu == pytest.approx(10 * (1000 + 1000 - 750) - 6000)


def test_two_ways_to_replace_one_installed_measure_save_its_running_cost_once():
    measures = [
        {"id": "guards", "annual_cost": 70, "status": "installed"},
        {"id": "cameras", "annual_cost": 10, "excludes": "guards"},
        {"id": "fence", "annual_cost": 20, "excludes": "guards"},
    ]
    study = fire(measures, [])
    assert [one.npu for one in evaluate(study).measures] == pytest.approx([0, 600, 500])
    [fence] = optimize(study).left_out
    assert (fence.id, fence.npu_added) == ("fence", pytest.approx(-200))


def test_a_measure_is_not_said_to_be_excluded_by_one_that_is_also_left_out():
    measures = [{"id": "a", "capital_cost": 1, "excludes": "b"}, {"id": "b", "capital_cost": 1}]
    assert [one.reason for one in optimize(fire(measures, [])).left_out] == ["does_not_pay"] * 2


def test_a_measure_that_pays_by_its_saving_alone_is_bought():
    study = fire([{"id": "timer", "capital_cost": 400, "annual_cost": -50}], [])
    assert optimize(study).portfolio.npu == pytest.approx(10 * 50 - 400)


def test_large_prices_fit_a_budget_that_is_their_sum_as_typed():
    # In binary the two come to a little more than the budget.
    measures = [
        {"id": "duty", "capital_cost": 100_000.1, "status": "required"},
        {"id": "saver", "capital_cost": 200_000.2, "annual_cost": -50_000},
    ]
    best = optimize(fire(measures, [], {"budget": 300_000.3}))
    assert set(best.portfolio.measures) == {"duty", "saver"}


def test_a_start_in_year_one_breaks_a_rule_if_it_is_paid_for_beyond_the_budgets():
    measures = [{"id": "wall", "capital_cost": 90, "build_years": 3}]
    short, long = (fire(measures, [], budgets=budgets(*[100] * years)) for years in (2, 3))
    assert "breaks a rule" in " ".join(evaluate(short, "wall@1").portfolio.warnings)
    assert evaluate(long, "wall@1").portfolio.warnings == ()


def test_a_measure_that_wears_out_as_the_period_ends_is_not_blamed_for_a_renewal():
    measures = [
        {"id": "exact", "capital_cost": 100, "lifetime": 10},
        {"id": "lasting", "capital_cost": 6000, "lifetime": 20},
    ]
    study = fire(measures, [("lasting", "money", 0.5)], damage=ASSETS)
    portfolio = evaluate(study, "exact,lasting").portfolio
    assert (portfolio.npu, portfolio.warnings) == (pytest.approx(5000 - 6100), ())
