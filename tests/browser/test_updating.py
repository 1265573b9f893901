"""A changed spreadsheet updates the open study, and keeps what was edited in the app."""

from playwright.sync_api import expect

HEADER = "Risk,Likelihood (1-5),Loss,Control,Cost,Reduction\n"
OLD = HEADER + "Fire,2,1000000,Wall,20000,50%\nTheft,2,5000,,,\nFlood,2,9000,,,"
NEW = HEADER + "Burglary,2,5000,,,\nFlood,2,9000,,,\nFire,2,2000000,Wall,30000,50%"


def test_an_update_is_shown_asked_made_and_undone(app_on):
    app = app_on("decision")
    app.upload({"risks.csv": OLD})
    for label, text in {
        "Likelihood 2": "0.01",
        "Period, years": "10",
        "Discount rate": "0",
    }.items():
        app.fill(label, text)
    app.press("Open the study")
    app.expect_npu("30 k")  # 10 x 0.01 x 1,000,000 x 50% - 20,000
    app.go("measures")
    app.section("Add or edit")
    app.choose("Add or edit", "Wall")
    app.fill("Name", "Firewall")
    app.fill("Capital cost", "25000")
    app.press("Save")
    app.page.context.clear_cookies()  # So that only the study can remember the answers.
    app.refresh()

    app.press("Open my spreadsheet")
    dialog = app.page.get_by_role("dialog")
    file = {"name": "next.csv", "mimeType": "text/csv", "buffer": NEW.encode()}
    dialog.locator("input[type=file]").set_input_files(file)
    expect(dialog).to_contain_text("Measures: Firewall, Capital cost.")
    expect(dialog).to_contain_text("Row deleted")
    expect(dialog.get_by_role("button", name="Update", exact=True)).to_be_disabled()
    app.choose('renamed "Theft"?', "Burglary")
    expect(dialog).not_to_contain_text("Row deleted")
    dialog.get_by_text("Keep mine:").click()
    expect(dialog).to_contain_text("The recommended set stays the same.")
    app.settle()
    app.press("Update")
    app.expect_npu("75 k")  # 10 x 0.01 x 2,000,000 x 50% - 25,000
    expect(app.main).to_contain_text("Firewall")
    app.press("Undo")
    app.expect_npu("25 k")
