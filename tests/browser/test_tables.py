"""Typing and pasting into tables: every figure stays with the row that it was meant for."""

import json
from urllib.parse import parse_qs, urlsplit

import pytest
from playwright.sync_api import expect

NAME, CAPITAL = 100, 290
"""Pixels from the left edge of the Measures table."""

SITE = {
    "scenarios": [
        {"id": "s1", "name": "Theft", "frequency": 0.5},
        {"id": "s2", "name": "Fire", "frequency": 0.1},
    ],
    "damage": [
        {"scenario": "s1", "component": "assets", "amount": 1000},
        {"scenario": "s2", "component": "assets", "amount": 20_000},
    ],
    "measures": [
        {"id": "m1", "name": "Sprinklers", "capital_cost": 3000, "annual_cost": 100},
        {"id": "m2", "name": "CCTV", "capital_cost": 500},
    ],
    "effects": [
        {"measure": "m1", "scenario": "s2", "target": "damage", "reduction": 0.5},
        {"measure": "m2", "scenario": "s1", "target": "damage", "reduction": 0.5},
    ],
}


@pytest.fixture
def saved(home):
    """A table of the autosave."""

    def reading(app, table):
        (key,) = parse_qs(urlsplit(app.page.url).query)["study"]
        text = (home / "studies" / f"{key}.json").read_text(encoding="utf-8")
        return json.loads(text)["study"].get(table, [])

    return reading


def test_measures_pasted_in_another_order_keep_their_effects_and_other_cells(app_on):
    app = app_on("measures", **SITE)
    app.section("Tables")
    app.paste(0, 0, NAME, [("CCTV", "500"), ("Sprinklers", "2,000")])
    expect(app.main).to_contain_text("NPU 7,000")  # 10 x (0.1 x 20,000 x 50% - 100) - 2,000
    expect(app.main.get_by_role("heading").first).to_contain_text("Sprinklers")
    expect(app.main.get_by_test_id("glide-cell-3-1").first).to_have_text("100")


def test_a_row_pasted_in_place_of_another_is_asked_about(app_on, saved):
    app = app_on("measures", **SITE)
    app.section("Tables")
    app.paste(0, 0, NAME, [("Drenchers", "2000"), ("Fence", "70")])
    app.press('"Drenchers" is "Sprinklers" renamed')
    app.press("It is new")
    expect(app.main).to_contain_text("NPU 7,000")
    assert [row["name"] for row in saved(app, "measures")] == ["Drenchers", "Fence"]
    assert [row["measure"] for row in saved(app, "effects")] == ["m1"]


def test_risks_are_sorted_renamed_and_deleted_in_their_table(app_on, saved):
    branch = {"id": "s3", "name": "Collapse", "parent": "s2", "probability": 0.1}
    app = app_on("risks", **SITE | {"scenarios": [*SITE["scenarios"], branch]})
    app.section("Tables")
    app.type_in_cell(0, 1, NAME, "Blaze")
    expect(app.main.get_by_test_id("stDataFrame").nth(1)).to_contain_text("Blaze")
    app.type_in_cell(0, 1, NAME, "Store fire")
    expect(app.main.get_by_test_id("stDataFrame").nth(1)).to_contain_text("Store fire")
    app.paste(0, 0, NAME, [("Store fire", "0.1"), ("Theft", "0.5")])
    expect(app.page.get_by_text("Each row went with its name")).to_be_visible()
    app.settle()
    app.delete_row(0, 0)
    expect(app.page.get_by_text("Scenarios: 2, Damage: 1, Effects: 1")).to_be_visible()
    assert saved(app, "scenarios") == SITE["scenarios"][:1]
    assert saved(app, "damage") == SITE["damage"][:1]


def test_a_faulty_cell_is_named_as_the_screen_names_it(app_on):
    app = app_on("measures", **SITE)
    app.section("Tables")
    app.paste(0, 0, CAPITAL, [("2,000",), ("140.000",)])
    expect(app.main).to_contain_text('Measures, "CCTV", Capital cost: "140.000" can be read two')
    app.type_in_cell(0, 1, CAPITAL, "140,000")
    expect(app.main).to_contain_text("NPU 7,000")
    expect(app.main).to_contain_text('"140,000" = 140 000')


def test_enter_saves_a_cell_although_the_key_before_it_is_still_being_handled(app_on):
    """A busy browser runs its timers late, as here."""
    app = app_on("measures", **SITE)
    app.section("Tables")
    app.cell(0, 0, CAPITAL)
    app.page.keyboard.press("Enter")
    expect(app.page.locator("#portal .gdg-input")).to_be_focused()
    app.page.evaluate("""() => {
        const later = setTimeout;
        window.setTimeout = (then, wait) => later(then, Math.max(wait ?? 0, 200));
    }""")
    app.page.wait_for_timeout(600)
    app.page.keyboard.type("2000\n")
    expect(app.main).to_contain_text("NPU 7,000")


def test_keys_that_come_faster_than_the_grid_all_reach_their_cells(app_on, saved):
    """A busy browser gets its keys in bursts, like this one. The last row is a new one."""
    names = [f"M{number}" for number in range(12)]
    app = app_on("measures", **SITE | {"measures": [{"id": n} for n in names], "effects": []})
    app.section("Tables")
    app.cell(0, 0, CAPITAL)
    prices = [1200 + 111 * number for number in range(13)]
    app.page.keyboard.type("".join(f"{price}\n" for price in prices))
    expect(app.main).to_contain_text("Measures, row 13, Name")
    app.page.keyboard.press("ArrowUp")
    app.page.keyboard.press("ArrowLeft")
    app.page.keyboard.type("New onw")
    app.page.keyboard.press("Backspace")
    app.page.keyboard.type("e\n")
    expect(app.main).not_to_contain_text("Measures, row 13, Name")
    typed = {row["id"]: row["capital_cost"] for row in saved(app, "measures")}
    assert typed == dict(zip([*names, "New one"], prices, strict=True))
