"""A warehouse with money this year and next, and an alarm on the wall."""

from playwright.sync_api import expect

FIRE = {
    "scenarios": [{"id": "Fire", "frequency": 0.05}],
    "damage": [{"scenario": "Fire", "component": "assets", "amount": 4_000_000}],
}


def test_a_warehouse_manager_plans_two_years_from_what_is_installed(app_on):
    app = app_on("measures", **FIRE)
    app.main.get_by_text("We already have this").click()
    expect(app.main).to_contain_text("it would be counted twice")
    app.add_measure("Alarm", "20 000", "Fire", "50%")
    app.add_measure("Fire wall", "140 000", "Fire", "20%")
    app.add_measure("Sprinklers", "280 000", "Fire", "90%")
    app.fill("Budget", "150 000")
    app.fill("The year after", "150 000")
    app.go("decision")
    # The alarm leaves 100,000 a year: ten years of 20% of that, less 140,000.
    app.expect_npu("60 k")
    expect(app.main).not_to_contain_text("Alarm")

    app.sidebar.get_by_text("Carry over").click()
    # Nine years of 90%, less 280,000.
    app.expect_npu("530 k")
    app.go("measures")
    app.section("The plan")
    (waiting,) = app.figures("Why it waits")
    assert waiting[:4] == ["Sprinklers", "year 2", "year 2", "90000.0"]
    assert "the budget for year 1 is 150,000" in waiting[4]
    app.choose("Start in", "year 1")
    expect(app.main).to_contain_text("which is 90 k more. This set breaks a rule")
    expect(app.main).to_contain_text("No plan that starts it then meets the rules")


def test_a_measure_that_was_kept_in_one_year_can_be_moved_again(app_on):
    app = app_on(
        "measures",
        **FIRE,
        budgets=[{"year": year, "budget": 150_000} for year in (1, 2, 3)],
        measures=[{"id": "Wall", "capital_cost": 140_000}],
        effects=[{"measure": "Wall", "scenario": "Fire", "target": "damage", "reduction": 0.5}],
    )
    app.section("The plan")
    app.choose("Start in", "year 3")
    app.press("Keep it there")
    app.choose("Start in", "year 1")
    expect(app.main).to_contain_text("which is 200 k more")  # Two more years of 100,000.
    expect(app.main).not_to_contain_text("breaks a rule")
    app.press("Keep it there")
    expect(app.main).to_contain_text('"Wall" is kept in year 1')
    app.press("Let the plan choose")
    expect(app.main).not_to_contain_text("is kept in")
    app.go("decision")
    app.expect_npu("860 k")
