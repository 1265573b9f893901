"""From a calculator to a scenario to a measure's NPU, without retyping a figure."""

import json

from playwright.sync_api import expect


def add_a_blast(app):
    app.section("Work out the damage")
    app.choose("Calculator", "Vapour cloud explosion")
    app.fill("Mass of fuel, kg", "1000")
    app.fill("Distance, m", "20")
    typed = {
        "Name of the scenario": "Blast",
        "Frequency": "0,01",
        "Name of the place": "Store",
        "Value of assets": "1 M",
    }
    for label, text in typed.items():
        app.fill(label, text)
    app.press("Add to the study")


def test_a_blast_becomes_a_scenario_and_moving_the_store_pays(app_on):
    app = app_on("risks")
    add_a_blast(app)
    app.go("measures")
    app.section("Physical changes")
    app.fill("Name", "Move the store")
    app.fill("Capital cost", "30 000")
    app.choose("Hazard", "Vapour cloud explosion")
    app.choose("Input", "Distance, m")
    app.fill("New value", "400")
    app.press("Save")
    # 180 kPa destroys the store and 2.2 kPa does nothing: 10 years x 0.01 x 1 M - 30,000.
    expect(app.main).to_contain_text('The best is "Move the store", with NPU 70 k')


def test_a_second_hazard_stands_beside_the_first_unless_it_is_told_to_replace_it(app_on, home):
    def masses():
        (saved,) = (home / "studies").iterdir()
        inputs = json.loads(saved.read_bytes())["study"]["hazard_inputs"]
        return [row["value"] for row in inputs if "mass" in row["input"]]

    app = app_on("risks")
    add_a_blast(app)
    app.fill("Mass of fuel, kg", "50")
    app.press("Add to the study")
    assert masses() == [1000, 50]

    app.fill("Mass of fuel, kg", "70")
    app.fill("Frequency", "0.5")
    app.press("Add to the study")
    expect(app.main).to_contain_text('The study already has "Blast", with other figures')
    app.choose("Scenario", "Blast")
    app.fill("Name of the hazard", "Vapour cloud explosion")
    app.press("Add to the study")
    expect(app.main).to_contain_text('The study already has "Vapour cloud explosion"')
    assert masses() == [1000, 50]
    app.press("Replace it")
    assert sorted(masses()) == [50, 70]
