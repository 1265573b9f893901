"""Uploading: a register goes straight to Decision, and a study's faults are mended on the way."""

from playwright.sync_api import expect

from forestall.ui.components.widgets import plain

FILES = {
    "settings.csv": "years,10\ndiscount rate,0\n",
    "scenarios.csv": "name,frequency\nFire,1 in 10\n",
    "damage.csv": 'scenario,component,amount\nFire,assets,"9,000"\n',
    "measures.csv": 'name,"Outlay, $k"\nSprinklers,about 2\n',
    "effects.csv": "measure,scenario,target,reduction\nSprinklers,Fier,damage,50%\n",
}


def test_a_column_is_mapped_and_two_mistakes_are_corrected_in_the_dialog(app_on):
    app = app_on("decision")
    dialog = app.upload(FILES)
    expect(dialog.get_by_role("button", name="Open the study")).to_be_disabled()
    dialog.get_by_text("9000: the mark separates thousands").click()
    app.settle()
    app.choose('k", is', "Capital cost")
    expect(dialog).to_contain_text('"about 2" is not a number')
    expect(dialog).to_contain_text('Did you mean "Fire"?')
    app.fill(plain("measures, row 2, capital_cost: × 1,000"), "2")
    app.fill("effects, row 2, scenario: correction", "Fire")
    app.press("Open the study")
    app.expect_npu("2,500")  # 10 x 0.1 x 9000 x 50% - 2000

    app.upload({"losses.csv": "scenario,component,amount\nFlood,assets,1\n"})
    expect(dialog.get_by_role("button", name="Replace the table")).to_be_disabled()
    app.refresh()
    app.expect_npu("2,500")

    app.upload({"losses.csv": "scenario,component,amount\nFire,assets,12000\n"})
    app.press("Replace the table")
    app.expect_npu("4,000")


def test_a_one_row_register_reaches_decision_in_five_actions(app_on):
    app = app_on("measures")
    register = "Risk,Probability,Impact ($),Expected loss,Mitigation,Cost,Risk reduction\n"
    dialog = app.upload({"north.csv": register + "Fire,2%,500000,10000,Wall,20000,80%"})
    expect(dialog).to_contain_text("10,000 USD a year. The file's own figure is 10,000 USD.")
    app.field("Period, years").fill("10")
    app.field("Discount rate").fill("0")
    app.press("Open the study")
    app.expect_npu("60 k USD")  # 10 x 2% x 500,000 x 80% - 20,000
    expect(app.sidebar).to_contain_text("north")
    expect(app.main).not_to_contain_text("register")


def test_a_register_of_classes_asks_for_their_figures_once(app_on):
    app = app_on("decision")
    register = "Risk,Likelihood (1-5),Impact (1-5),Control,Cost,Residual likelihood\n"
    dialog = app.upload({"scores.csv": register + "Fire,3,5,Wall,20000,1"})
    app.press("Open the study")
    expect(dialog).to_contain_text("First fill in the empty fields.")
    answers = {"Likelihood 3": "1 in 10", "Likelihood 1": "0.01", "Impact 5": "100 k"}
    for label, text in (answers | {"Period, years": "10", "Discount rate": "0"}).items():
        app.fill(label, text)
    app.press("Open the study")
    app.expect_npu("70 k")  # 10 x (0.1 - 0.01) x 100,000 - 20,000

    app.upload({"next year.csv": register + "Fire,3,5,Wall,50000,1"})
    app.press("Update")
    app.expect_npu("40 k")


def test_picking_a_table_does_not_change_what_is_to_be_done(app_on):
    app = app_on("decision")
    app.upload({"a.csv": "name,frequency\nFire,0.1", "b.csv": "name,capex\nWall,5"})
    app.choose('b\\.csv" as', "Skip it")
    expect(app.page.get_by_role("button", name="Open the study")).to_be_visible()


def test_a_faulty_class_stays_beside_its_field_and_the_other_answers_are_kept(app_on):
    app = app_on("decision")
    dialog = app.upload({"classes.csv": "Risk,Chance,Impact\nFire,10%,Major\nLeak,50%,Minor"})
    app.fill("Impact Minor", "£2,000")
    app.fill("Impact Major", "over 1 M")
    expect(app.under("Impact Major")).to_contain_text("open end")
    expect(app.field("Impact Minor")).to_have_value("£2,000")
    app.fill("Impact Major", "£50,000")
    expect(dialog).to_contain_text("The expected loss in the file is 6,000 GBP a year.")


def test_rows_and_meanings_can_be_chosen_and_changed_with_the_total_following(app_on):
    app = app_on("decision")
    rows = ["Fire,2024,0.1,1000,700", "Fire,2025,0.2,1000,300", "Leak,2025,0.5,4 or so,900"]
    dialog = app.upload({"years.csv": "\n".join(["Risk,Year,Chance,Loss,Excess", *rows])})
    app.press("2025")
    app.press("Leave this row out")
    expect(dialog).to_contain_text("Fire: 20% a year (C3) × 1,000 (D3) = 200")
    app.fill("Rows to read", "three")
    expect(app.under("Rows to read")).to_contain_text("is not a list of rows")
    app.choose("D: Loss", "My own column")
    app.choose("E: Excess", "Loss in one event")
    expect(dialog).to_contain_text("The expected loss in the file is 60 a year.")


def test_unread_figures_stand_above_the_advice_until_they_are_dismissed(app_on):
    app = app_on("decision")
    head = "Risk,Chance,Loss,Excess,Control,Cost,Reduction"
    app.upload({"a.csv": f"{head}\nFire,10%,9000,700,Wall,500,50%"})
    app.fill("Period, years", "10")
    app.fill("Discount rate", "0")
    app.press("Open the study")
    app.refresh()
    expect(app.main).to_contain_text('the figures under "Excess" were not used')
    app.press("I have checked how the file was read")
    expect(app.main).not_to_contain_text("Excess")
