"""The advice on lives, in invented studies small enough to work out by hand."""

import pytest

from forestall import InfeasibleError, Study, optimize, risk

LIVES = {"years": 10, "discount_rate": 0, "value_of_life": 1000, "disproportion": 2}


def fire(measures, effects, settings=None, **tables):
    """One death in ten years. An effect is (measure, target, reduction)."""
    return Study.from_dict(
        {
            "settings": LIVES | (settings or {}),
            "scenarios": [{"id": "fire", "frequency": 0.1, "fatalities": 1}],
            "measures": measures,
            "effects": [
                {"measure": measure, "scenario": "fire", "target": target, "reduction": reduction}
                for measure, target, reduction in effects
            ],
        }
        | tables
    )


def lines(*rows):
    return [{"scenario": "fire"} | row for row in rows]


def budgets(*amounts):
    return [{"year": year, "budget": amount} for year, amount in enumerate(amounts, 1)]


def criterion(constant, slope=1, name="Ours"):
    return {"name": name, "constant": constant, "slope": slope}


def starts(best):
    return {entry.id: entry.start for entry in best.schedule}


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


@pytest.mark.parametrize(
    ("ratio", "is_breach"), [(1, False), (1 + 1e-9, False), (1 + 2e-9, True), (1.5, True)]
)
def test_a_breach_is_a_ratio_above_one_by_more_than_a_billionth(ratio, is_breach):
    # An eighth is exact in binary, so the ratio to the line is exactly the one given.
    study = fire(
        [{"id": "wall", "capital_cost": 90_000}],
        [("wall", "frequency", 0.9)],
        scenarios=[{"id": "fire", "frequency": ratio / 8, "fatalities": 1}],
        criteria=[criterion(1 / 8)],
    )
    today = risk(study, []).safety
    assert [breach.ratio for breach in today.breaches] == [ratio] * is_breach
    assert today.years_in_breach == tuple(range(1, 11)) * is_breach
    assert optimize(study.with_settings(objective="safety")).portfolio.measures == (
        ("wall",) * is_breach
    )


def test_the_years_before_a_measure_works_are_in_breach():
    study = fire(
        [{"id": "wall", "capital_cost": 100, "build_years": 2}],
        [("wall", "frequency", 0.9)],
        criteria=[criterion(0.02), criterion(1, name="Lax")],
        budgets=budgets(100, 100, 100),
    )
    # Begun in year 2, it works from year 4, and takes 0.1 a year down to 0.01.
    safety = risk(study, "wall@2").safety
    assert (safety.years_in_breach, safety.breaches, safety.ok) == ((1, 2, 3), (), False)
    assert safety.verdict.startswith("Not safe in every year")


def test_a_later_measure_can_bring_a_breach_back():
    study = fire(
        [{"id": "wall", "capital_cost": 100}, {"id": "store", "capital_cost": 100}],
        [("wall", "frequency", 0.9), ("store", "frequency", "-200%")],
        {"years": 5},
        criteria=[criterion(0.02)],
        budgets=budgets(100, 100, 100, 100),
    )
    # The years have 0.1, 0.01, 0.01, 0.03 and 0.03 deaths.
    safety = risk(study, "wall@2,store@4").safety
    assert (safety.years_in_breach, safety.adds_deaths) == ((1, 4, 5), ("store",))
    assert [breach.ratio for breach in safety.breaches] == pytest.approx([1.5])


@pytest.mark.parametrize(
    ("money", "start"), [((9000, 9000, 9000), 1), ((0, 9000, 9000), 2), ((0, 0, 9000), 3)]
)
def test_the_safe_plan_meets_a_limit_as_soon_as_the_budgets_allow(money, start):
    # The wall is far from worth its price, so only the limit keeps it from being put off.
    study = fire(
        [{"id": "wall", "capital_cost": 9000}],
        [("wall", "frequency", 0.9)],
        {"objective": "safety", "discount_rate": 0.1},
        criteria=[criterion(0.02)],
        budgets=budgets(*money),
    )
    best = optimize(study)
    assert starts(best) == {"wall": start}
    assert best.safety.years_in_breach == tuple(range(1, start))


def test_where_not_every_year_can_meet_a_limit_the_later_ones_come_first():
    measures = [
        {"id": "patch", "capital_cost": 100},
        {"id": "wall", "capital_cost": 100, "build_years": 1},
        {"id": "store", "status": "required", "earliest_year": 2, "latest_year": 2},
    ]
    effects = [
        ("patch", "frequency", 0.85),
        ("wall", "frequency", 0.95),
        ("store", "frequency", -1),
    ]
    limits = {"criteria": [criterion(0.02)], "budgets": budgets(100, 0, 100)}
    # The patch first gives 0.015, 0.03 and 0.03 deaths. The wall first gives 0.1, 0.01 and less.
    best = optimize(fire(measures, effects, {"objective": "safety"}, **limits))
    assert (starts(best)["wall"], best.safety.years_in_breach) == (1, (1,))


def guarded(cap):
    """Guards cost 70 a year today. Cameras would replace them for 100, and an alarm costs 20."""
    measures = [
        {"id": "guards", "annual_cost": 70, "status": "installed"},
        {"id": "cameras", "annual_cost": 100, "excludes": "guards"},
        {"id": "alarm", "annual_cost": 20},
    ]
    effects = [("guards", "money", 0.5), ("cameras", "money", 0.9), ("alarm", "money", 0.4)]
    damage = lines({"component": "assets", "amount": 10_000})
    return fire(measures, effects, {"annual_budget": cap}, damage=damage)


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
