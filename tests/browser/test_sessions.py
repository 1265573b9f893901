"""Other browsers, other tabs and a failing disk lose no work, and nothing leaves the machine."""

import json
import re
import sys
from urllib.parse import parse_qs, urlsplit

from playwright.sync_api import expect

from forestall.ui.components.navigation import PAGES
from tests.browser.driver import WINDOW, App, free_port, serving

YEARS = "Period, years"
# The server listens on loopback, and the app is told that it listens on every address.
AS_ON_A_NETWORK = """
from forestall.cli import main
from forestall.ui.session import address
address.listening_address = lambda: "0.0.0.0"
main()
"""


def autosave_of(app, home, kind="studies"):
    (key,) = parse_qs(urlsplit(app.page.url).query)["study"]
    return home / kind / f"{key}.json"


def listed_under_open(app):
    app.menu("Open")
    menu = app.page.get_by_test_id("stPopoverBody")
    expect(menu).to_contain_text("Examples")
    return menu.get_by_role("button").filter(has_text=" · ")


def test_on_loopback_open_lists_the_studies_whatever_the_cookie_or_the_name(app, context, address):
    app.sidebar.get_by_text("More settings").click()
    app.fill("Study name", "North yard")
    app.page.close()
    for place in (address, address.replace("127.0.0.1", "localhost")):
        context.clear_cookies()
        app = App(context.new_page(), place)
        expect(listed_under_open(app)).to_have_text([re.compile("North yard")])
    app.page.get_by_role("button", name="North yard").click()
    expect(app.sidebar.get_by_role("heading")).to_have_text("North yard")


def test_on_a_network_address_one_visitor_never_sees_anothers_study(context, browser, tmp_path):
    with (
        serving(tmp_path, command=(sys.executable, "-c", AS_ON_A_NETWORK)) as address,
        browser.new_context(viewport=WINDOW) as elsewhere,
    ):
        app = App(context.new_page(), address)
        app.sidebar.get_by_text("More settings").click()
        app.fill("Study name", "Private plan")
        app.press("New")
        expect(listed_under_open(app)).to_have_text([re.compile("Private plan")])
        other = App(elsewhere.new_page(), address)
        expect(listed_under_open(other)).to_have_count(0)
        expect(other.page.locator("body")).not_to_contain_text("Private plan")


def test_edits_in_two_tabs_go_into_one_study(app, context):
    second = App(context.new_page(), app.page.url)
    app.fill(YEARS, "21")
    second.go("measures")
    expect(second.main).to_contain_text("changed in another tab")
    expect(second.field(YEARS)).to_have_value("21")

    app.fill(YEARS, "22")
    second.fill("Discount rate", "3%")
    expect(second.field(YEARS)).to_have_value("22")
    app.refresh()
    expect(app.main).to_contain_text("22 years. Discount rate: 3%")
    expect(listed_under_open(app)).to_have_count(0)
    second.press("Undo")
    expect(second.main).to_contain_text("22 years. Discount rate: 6%")


def test_a_table_that_is_edited_in_two_tabs_keeps_every_edit(app_on, context, home):
    first = app_on(
        "measures",
        scenarios=[{"id": "Leak", "frequency": 1}],
        measures=[{"id": name, "capital_cost": 1} for name in ("Tray", "Pump", "Wall")],
    )
    second = App(context.new_page(), first.page.url)
    for tab in (first, second):
        tab.section("Tables")
    for row, tab in enumerate((first, second, second)):
        tab.page.bring_to_front()
        run = tab.page.locator(".st-key-reconnection-redraw")
        before = run.text_content()
        tab.type_in_cell(0, row, 290, str(10 + row))
        expect(run).not_to_have_text(before)  # An editor sends its edit a moment later.
        tab.settle()
    (saved,) = (home / "studies").iterdir()
    measures = json.loads(saved.read_bytes())["study"]["measures"]
    assert [row["capital_cost"] for row in measures] == [10, 11, 12]


def test_a_deleted_study_can_be_restored(app):
    app.fill(YEARS, "21")
    app.press("New")
    saved = listed_under_open(app)
    app.press("Delete")
    expect(saved).to_have_count(0)
    app.refresh()
    app.menu("Open")
    app.press("Restore")
    saved.click()
    expect(app.field(YEARS)).to_have_value("21")


def test_undo_and_redo_leave_in_each_field_the_figure_in_force(app_on):
    app = app_on("decision", settings={"years": 10, "discount_rate": 0, "budget": 500})
    app.fill(YEARS, "21")
    app.field("Budget").fill("900")
    app.press("Undo")  # One click both leaves the field and undoes it.
    expect(app.page.get_by_test_id("stToast")).to_contain_text("900 → 500")
    expect(app.field("Budget")).to_have_value("500")
    expect(app.field(YEARS)).to_have_value("21")
    app.press("Redo")
    expect(app.field("Budget")).to_have_value("900")


def test_the_first_edit_after_a_restart_is_kept(context, tmp_path):
    port = free_port()
    with serving(tmp_path, port=port) as address:
        app = App(context.new_page(), f"{address}/risks")
        app.fill(YEARS, "23")
        app.section("Work out the damage")
        app.choose("Calculator", "Vapour cloud explosion")
        app.fill("Mass of fuel, kg", "1234")
    expect(app.field(YEARS)).to_be_disabled()
    with serving(tmp_path, port=port):
        app.fill("Discount rate", "3%")
        expect(app.field("Mass of fuel, kg")).to_have_value("1234")
        app.go("decision")
        expect(app.main).to_contain_text("23 years. Discount rate: 3%")


def test_a_connection_that_drops_for_a_moment_leaves_a_dialog_open(app):
    app.page.evaluate(
        """() => {
            const send = WebSocket.prototype.send;
            WebSocket.prototype.send = function (data) { send.call(window.socket = this, data) };
        }"""
    )
    app.press("Rate presets and schedule")
    probe = app.page.locator(".st-key-reconnection-probe")
    before = probe.text_content()
    app.page.evaluate("socket.close()")
    expect(probe).not_to_have_text(before)
    expect(app.page.get_by_test_id("stApp")).not_to_have_attribute("inert", "")
    app.settle()
    expect(app.page.get_by_role("dialog", name="Discount rates")).to_be_visible()


def test_a_damaged_autosave_gives_a_message_and_loses_nothing_else(app, home):
    app.fill(YEARS, "21")
    other_study = app.page.url
    app.menu("Open")
    app.press("Floating nuclear plant")
    app.fill(YEARS, "13")
    app.fill(YEARS, "14")
    autosave_of(app, home).write_text('{"study": {"sett')
    app.refresh()
    expect(app.main).to_contain_text("This is the study before its last change")
    expect(app.main).to_contain_text("Period: 13 years")

    autosave_of(app, home).write_bytes(b"\xff\x00")
    app.refresh()
    expect(app.main).to_contain_text("damaged and cannot be opened")
    expect(App(app.page, other_study).main).to_contain_text("Period: 21 years")


def test_a_disk_that_takes_nothing_gives_a_message_and_keeps_the_work(app, home, tmp_path):
    # A file in the folder's place stops any user from writing; permissions do not stop root.
    folder = home / "studies"
    aside = folder.rename(home / "aside")
    folder.touch()
    try:
        app.fill(YEARS, "21")
        expect(app.main).to_contain_text("Autosave failed")
        expect(app.main).to_contain_text("Period: 21 years")
        app.menu("Download")
        assert '"years": 21' in app.download("JSON file", tmp_path).read_text(encoding="utf-8")
        app.page.keyboard.press("Escape")
    finally:
        folder.unlink()
        aside.rename(folder)
    app.go("measures")
    expect(app.main).not_to_contain_text("Autosave failed")
    app.refresh()
    expect(app.main).to_contain_text("Period: 21 years")


def test_the_app_makes_no_request_beyond_its_own_address(browser, address):
    fresh = browser.new_context(viewport=WINDOW)  # A cache would hide requests.
    asked, page = [], fresh.new_page()
    fresh.on("request", lambda request: asked.append(request.url))
    page.on("websocket", lambda socket: asked.append(socket.url))
    app = App(page, address)
    app.sidebar.get_by_text("More settings").click()
    app.fill("Study name", "![a](/probe.png) <img src=/probe.png>")
    for name in PAGES:
        app.go(name)
    fresh.close()
    remote = [url for url in asked if not url.startswith(("data:", "blob:"))]
    assert {urlsplit(url).netloc for url in remote} == {urlsplit(address).netloc}
    assert not [url for url in remote if "probe.png" in url]
