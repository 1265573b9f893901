"""Typing into the app: nothing is misread and nothing is lost."""

from playwright.sync_api import expect

from tests.browser.driver import App, free_port, serving


def test_a_study_built_from_empty_survives_table_edits_and_a_refresh(app):
    app.press("New")
    app.fill("Discount rate", "0")
    app.go("risks")
    app.add_scenario("Leak", "1,5", "1 000")
    app.go("measures")
    app.add_measure("Tray", "2000", "Leak", "50%")
    expect(app.main).to_contain_text("NPU 5,500")  # 10 x 1.5 x 1000 x 50% - 2000
    app.section("Tables")
    app.type_in_cell(0, 0, 290, "1000,5")
    app.type_in_cell(0, 0, 410, "99,95")
    app.type_in_cell(1, 0, 610, "0,8")
    expect(app.main).to_contain_text("NPU 10 k")  # 12,000 - 1000.5 - 999.5
    app.refresh()
    app.go("decision")
    app.expect_npu("10 k")
    app.press("Undo")
    app.expect_npu("5,500")


def test_rows_pasted_from_a_spreadsheet_are_read_with_their_decimal_commas(app_on):
    app = app_on(
        "measures",
        scenarios=[{"id": "Leak", "frequency": 1.5}],
        damage=[{"scenario": "Leak", "component": "assets", "amount": 1000}],
        measures=[{"id": "tray", "name": "Tray", "capital_cost": 2000}],
        effects=[{"measure": "tray", "scenario": "Leak", "target": "damage", "reduction": 0.5}],
    )
    app.section("Tables")
    app.page.evaluate("navigator.clipboard.writeText('Tray\\t0,125\\nPump\\t1 234,5')")
    app.cell(0, 0, 100)
    app.page.keyboard.press("Control+v")
    expect(app.main).to_contain_text("1 of 2")
    expect(app.main).to_contain_text("NPU 7,500")


def test_an_invalid_entry_stays_beside_its_message(app):
    before = app.main.get_by_text("that is worth").inner_text()
    app.fill("Discount rate", "7")
    expect(app.sidebar).to_contain_text("Type 7% or 0.07")
    expect(app.field("Discount rate")).to_have_value("7")
    expect(app.main).to_contain_text(before)
    app.go("risks")
    app.section("Add or edit")
    app.add_scenario("Storm", "often", "500")
    expect(app.main).to_contain_text('"often" is not a number')
    app.go("decision")
    app.go("risks")
    expect(app.field("Amount")).to_have_value("500")


def test_a_form_reads_thousands_and_asks_about_what_is_doubtful(app_on):
    app = app_on("risks", settings={"years": 10, "discount_rate": 0, "currency": "GBP"})
    app.add_scenario("Fire", "1 in 1,000", "$150,000")
    expect(app.under("Frequency")).to_contain_text("= once in 1,000 years")
    expect(app.under("Amount")).to_contain_text("is in USD, and the study is in GBP")
    app.fill("Amount", "150.000")
    app.press("Save")
    expect(app.under("Amount")).to_contain_text("can be read two ways")
    app.press("150 000", app.under("Amount"))
    expect(app.field("Amount")).to_have_value("150 000")
    expect(app.under("Amount")).to_contain_text("= 150 000 GBP")
    app.field("Amount").fill("£250,000")
    app.press("Save")
    expect(app.main).to_contain_text("expected to cost 250 GBP a year")


def test_a_budget_is_read_as_the_page_writes_it_and_follows_undo(app_on):
    app = app_on("risks")
    app.fill("Budget", "150,000")
    expect(app.field("Budget")).to_have_value("150 000")
    app.fill("Budget", "90.000")
    app.press("90 000", app.under("Budget"))
    expect(app.field("Budget")).to_have_value("90 000")
    app.field("Budget").fill("7")
    # Leaving the field and the click then reach the server together, as on a busy machine.
    app.page.get_by_role("button", name="Undo").evaluate(
        "undo => { document.activeElement.blur(); undo.click() }"
    )
    expect(app.field("Budget")).to_have_value("90 000")


def test_a_doubtful_quote_for_my_site_is_asked_about_and_the_other_answers_stay(app):
    app.press("Describe my site")
    answers = {"Floor area, m²": "5,000", "Value of the building": "4 M", "People on site": "30"}
    answers |= {"Value of the contents": "6,000,000", "Lost in a day's stoppage": "20,000"}
    for label, text in answers.items():
        app.fill(label, text)
    app.fill("Quoted price", "140.000", 0)
    app.press("Show me the answer")
    app.press("140 000", app.under("Quoted price", 0))
    expect(app.under("Floor area, m²")).to_contain_text("= 5 000")
    app.press("Show me the answer")
    expect(app.sidebar.get_by_role("heading")).to_have_text("Warehouse")
    app.go("measures")
    app.section("Tables")
    expect(app.main.get_by_test_id("glide-cell-2-0").first).to_have_text("140 000")


def test_a_calculator_reads_and_asks_as_the_forms_do(app_on):
    app = app_on("risks")
    app.section("Work out the damage")
    app.choose("Calculator", "Fireball")
    app.fill("Mass of fuel, kg", "2.000")
    expect(app.main.get_by_text("can be read two ways")).to_have_count(1)
    app.fill("Mass of fuel, kg", "2,000")
    expect(app.under("Mass of fuel, kg")).to_contain_text("= 2 000")
    expect(app.main).not_to_contain_text("Correct the inputs")


def test_work_survives_a_restart(context, tmp_path):
    port = free_port()
    with serving(tmp_path, port=port) as address:
        app = App(context.new_page(), address)
        app.fill("Period, years", "23")
        app.page.close()
    with serving(tmp_path, port=port) as address:
        expect(App(context.new_page(), address).field("Period, years")).to_have_value("23")
