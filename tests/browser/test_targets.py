"""The cheapest way to a score, and under a limit on risk to life."""

from playwright.sync_api import expect

FIRE = {
    "scenarios": [{"id": "Fire", "frequency": 0.1, "fatalities": 1}],
    "damage": [{"scenario": "Fire", "component": "assets", "amount": 1000}],
    "criteria": [{"name": "Tolerable", "constant": 0.02, "slope": 1}],
}


def test_a_breach_is_met_at_the_least_cost_and_a_score_is_then_reached(app_on):
    app = app_on(
        "decision",
        **FIRE,
        hierarchy=[{"id": "Walls"}, {"id": "Drills"}],
        measures=[
            {"id": "Low wall", "capital_cost": 13_000},
            {"id": "High wall", "capital_cost": 20_000},
            {"id": "Drill", "capital_cost": 500, "category": "Drills", "progress": 1},
        ],
        effects=[
            {"measure": wall, "scenario": "Fire", "target": "frequency", "reduction": share}
            for wall, share in (("Low wall", 0.8), ("High wall", 0.99))
        ],
    )
    expect(app.main).to_contain_text('to meet the limits is to buy "Low wall" for 13 k')
    app.go("safety")
    app.press("Adopt the cheapest")
    app.go("score")
    app.fill("Target score", "90%")
    expect(app.main).to_contain_text("The highest score on offer is 50%")
    app.fill("Target score", "40%")
    expect(app.main).to_contain_text('is to buy "Low wall" and "Drill" for 13.5 k')
    app.press("Adopt the cheapest")
    app.go("decision")
    app.refresh()
    expect(app.main).to_contain_text("To meet the targets and limits, buy 2 measures for 13.5 k")


def test_a_breach_is_shown_before_there_is_any_measure(app_on):
    expect(app_on("decision", **FIRE).main).to_contain_text("above a limit")
