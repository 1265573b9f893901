"""What is typed and not in force is never passed off as counted, and no name is taken unasked."""

import pytest
from playwright.sync_api import expect

from forestall.ui.components.navigation import PAGES

LEAK = {
    "scenarios": [{"id": "Leak", "frequency": 1}],
    "damage": [{"scenario": "Leak", "component": "assets", "amount": 1000}],
    "measures": [{"id": "Tray", "capital_cost": 2000}, {"id": "Pump", "capital_cost": 9000}],
    "effects": [{"measure": "Tray", "scenario": "Leak", "target": "damage", "reduction": 0.5}],
}
WAITING = 'Edits in the "Measures" table are waiting'


def test_every_result_says_that_pasted_prices_are_waiting_and_leads_to_them(app_on):
    app = app_on("measures", **LEAK)
    app.section("Tables")
    app.page.evaluate("navigator.clipboard.writeText('4000\\nask Bob')")
    app.cell(0, 0, 290)
    app.page.keyboard.press("Control+v")
    expect(app.main).to_contain_text('"ask Bob" is not a number')
    app.section("Compared")
    for page in reversed(PAGES):
        app.go(page)
        expect(app.main).to_contain_text(WAITING)
    expect(app.main).to_contain_text('"Pump", Capital cost: "ask Bob" is not a number')
    expect(app.main).to_contain_text("These files leave out")
    app.menu("Download")
    menu = app.page.get_by_test_id("stPopoverBody")
    expect(menu).to_contain_text("These files leave out")
    app.press('Go to the "Measures" table', menu)
    expect(app.main).to_contain_text("Discard this edit")
    expect(menu).to_be_hidden()

    app.press("Undo")
    expect(app.main).not_to_contain_text("is not a number")
    app.press("Redo")
    app.type_in_cell(0, 1, 290, "8000")
    expect(app.main).not_to_contain_text("is not a number")
    app.go("decision")
    app.expect_npu("1,000")  # Ten years of 500, less the pasted 4,000.
    expect(app.main).not_to_contain_text("waiting")


def test_results_lead_back_to_a_form_that_was_not_saved(app_on):
    app = app_on("measures", **LEAK)
    app.section("Add or edit")
    app.choose("Add or edit", "Tray")
    app.fill("Capital cost", "4321")
    app.choose("Add or edit", "Pump")
    app.section("Compared")
    expect(app.main).to_contain_text('not counted here: "Tray"')
    app.go("decision")
    app.press('Go to "Tray"')
    expect(app.field("Capital cost")).to_have_value("4321")


@pytest.mark.parametrize(
    ("page", "section", "field", "button"),
    [
        ("measures", "Your picks", "Name for these picks", "Save as an alternative"),
        ("score", "Weights", "Name for these weights", "Save the set"),
        ("whatif", "Cases and other studies", "Name of the case", "Save the case"),
    ],
)
def test_what_is_saved_by_name_replaces_nothing_unasked(app_on, home, page, section, field, button):
    app = app_on(
        page,
        **LEAK,
        alternatives=[{"id": "Mine", "measures": ["Tray"]}],
        hierarchy=[{"id": "a", "weight": 1}, {"id": "b", "weight": 1}],
        weight_sets=[{"set": "Mine", "node": node, "weight": 3} for node in "ab"],
        cases=[{"case": "Mine", "key": "years", "value": 5}],
    )
    (saved,) = (home / "studies").iterdir()
    before = saved.read_bytes()
    app.section(section)
    if page == "whatif":
        app.fill("Period, years", "7")
    app.field(field).fill("mine")
    app.press(button)
    expect(app.main).to_contain_text('The study already has "mine"')
    assert saved.read_bytes() == before
    app.press("Replace it")
    expect(app.page.get_by_test_id("stToast").filter(has_text='Replaced "mine"')).to_be_visible()
    assert saved.read_bytes() != before


def test_a_faulty_weight_stays_beside_its_message(app_on):
    app = app_on("score", hierarchy=[{"id": "a", "weight": 1}, {"id": "b", "weight": 3}])
    app.section("Weights")
    app.fill(r"a \(25%\)", "much")
    app.fill(r"b \(75%\)", "1")
    column = app.main.get_by_test_id("stColumn").filter(has=app.field(r"a \(50%\)"))
    expect(column).to_contain_text('"much" is not a number')
    expect(app.field(r"a \(50%\)")).to_have_value("much")
