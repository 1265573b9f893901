"""Limits on risk to life and the F/N curve, against figures worked out by hand."""

import pytest

from forestall import optimize, risk
from tests.analysis.by_hand import blast, budgets, criterion, fire, starts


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


def test_a_steeper_line_allows_less_for_a_larger_accident():
    scenarios = [{"id": "fire", "frequency": 0.001, "fatalities": 10}]
    criteria = [criterion(0.02, 1, "Level"), criterion(0.02, 2, "Steep")]
    [breach] = risk(fire([], [], scenarios=scenarios, criteria=criteria), []).safety.breaches
    assert (breach.name, breach.ratio) == ("Steep", pytest.approx(0.001 * 10**2 / 0.02))


def barriers(count, reduction, **more):
    """Measures and effects for barriers that are alike but for their prices: 10,000 and upwards."""
    measures = [{"id": f"b{n:02}", "capital_cost": 10_000 + n} | more for n in range(count)]
    return measures, [(row["id"], "frequency", reduction) for row in measures]


def test_a_limit_at_a_place_is_met_by_the_cheapest_of_many_barriers():
    measures, effects = barriers(14, 0.5)
    measures.append({"id": "move", "status": "rejected"})
    best = optimize(fire(measures, effects, {"objective": "safety"}, **blast(risk_limit=0.001)))
    # Six halvings leave 0.0016 a year, and seven leave 0.0008.
    assert (best.portfolio.capital_cost, best.optimal) == (70_000 + sum(range(7)), True)


@pytest.mark.parametrize("count", [8, 9])
def test_a_line_is_met_by_the_cheapest_barriers_though_each_may_fail(count):
    # Each leaves 1 - 0.8 x 0.625 = a half. Three leave 0.0125 a year, and the budget buys no more.
    study = fire(
        *barriers(count, 0.625, reliability=0.8),
        {"objective": "safety", "budget": 30_003},
        scenarios=[{"id": "fire", "frequency": 0.1, "fatalities": 2}],
        criteria=[criterion(0.013 * 2**2, slope=2)],
    )
    best = optimize(study)
    assert (best.portfolio.measures, best.optimal) == (("b00", "b01", "b02"), True)


@pytest.mark.parametrize("prices", [(15_000, 16_000), (16_000, 15_000)])
def test_the_cheaper_cure_is_found_behind_eight_measures_that_cannot_meet_a_line(prices):
    measures, effects = barriers(8, 0.1)
    cures = [{"id": f"cure{n}", "capital_cost": price} for n, price in enumerate(prices)]
    study = fire(
        measures + cures,
        effects + [(cure["id"], "frequency", 0.99) for cure in cures],
        {"objective": "safety", "budget": 16_000},
        scenarios=[
            {"id": "fire", "frequency": 0.1, "fatalities": 1},
            {"id": "leak", "frequency": 0.01, "fatalities": 1},
        ],
        criteria=[criterion(0.012)],
    )
    # Either leaves 0.001 + 0.01 a year.
    assert optimize(study).portfolio.capital_cost == 15_000


def test_a_line_is_met_on_a_tree_with_more_fallible_measures_than_can_be_enumerated():
    measures, effects = barriers(10, 0.5, reliability=0.5, status="installed", capital_cost=0)
    measures += [{"id": "wall", "capital_cost": 9000}, {"id": "dearer", "capital_cost": 9001}]
    effects += [("wall", "frequency", 0.5), ("dearer", "frequency", 0.5)]
    line = criterion(0.6 * 0.1 * 0.75**10)
    best = optimize(fire(measures, effects, {"objective": "safety"}, criteria=[line]))
    assert (best.portfolio.measures, best.safety.ok) == (("wall",), True)


def test_the_rare_failure_of_a_physical_measure_is_on_the_curve_beside_ten_weaker_ones():
    measures, _ = barriers(10, 0, reliability=0.5)
    effects = [(row["id"], "money", 0.1) for row in measures]
    measures.append({"id": "move", "reliability": 0.999_999})
    damage = [{"scenario": "fire", "component": "assets", "amount": 1}]
    study = fire(measures, effects, damage=damage, **blast(people=30))
    [point] = risk(study, [row["id"] for row in measures]).after.fn
    assert (point.n, point.frequency) == pytest.approx((30, 0.1 * 1e-6))


def test_a_branch_leaves_the_curve_while_its_limit_is_not_crossed():
    tables = blast(people=2)
    tables["scenarios"].append(
        {"id": "tank", "parent": "fire", "probability": 0.5, "fatalities": 7}
    )
    tables["exposure"][0] |= {"limit": 10, "branch": "tank"}
    found = risk(fire([{"id": "move", "reliability": 0.9}], [], **tables), "move")
    assert sum(found.before.points("fn"), ()) == pytest.approx((2, 0.1, 9, 0.05))
    assert sum(found.after.points("fn"), ()) == pytest.approx((2, 0.01, 9, 0.005))


def test_measures_that_never_fail_do_not_crowd_a_rare_failure_off_the_curve():
    measures, effects = barriers(10, 0.5)
    measures.append({"id": "shelter", "reliability": 0.999_999})
    scenarios = [{"id": "fire", "frequency": 0.1024, "fatalities": 10}]
    study = fire(measures, [*effects, ("shelter", "fatalities", 0.2)], scenarios=scenarios)
    points = risk(study, [row["id"] for row in measures]).after.points("fn")
    assert sum(points, ()) == pytest.approx((8, 1e-4, 10, 1e-10), abs=0, rel=1e-6)


def test_the_deaths_on_a_curve_are_all_counted_where_every_point_has_a_wall_built_for_it():
    floods = [
        {"id": f"T{years}", "return_period": years, "curve": "river", "fatalities": deaths}
        for years, deaths in ((10, 2), (100, 6))
    ]
    walls = [{"id": f"w{years}", "design_return_period": years} for years in (10, 100)]
    effect = {"scenario": "*", "target": "damage", "reduction": 1}
    study = fire(
        walls, [], scenarios=floods, effects=[effect | {"measure": w["id"]} for w in walls]
    )
    # A trapezium between the two points, and the rarer floods at the last one's size.
    today = 0.09 * (2 + 6) / 2 + 0.01 * 6
    found = risk(study, "w100")
    assert found.before.expected_fatalities == pytest.approx(today)
    assert found.after.expected_fatalities == pytest.approx(today - 0.09 * (2 + 6) / 2)
