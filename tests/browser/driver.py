"""Drive the app in Chromium as a user would."""

import os
import re
import socket
import subprocess
import sys
import time
import urllib.request
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import parse_qs, urlsplit

from playwright.sync_api import expect

from forestall.base import i18n
from forestall.ui.components.navigation import PAGES

FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
WINDOW = {"width": 1366, "height": 768}
expect.set_options(timeout=30_000)


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


@contextmanager
def serving(home, *arguments, port=None, command=(sys.executable, "-m", "forestall"), cwd=None):
    port = port or free_port()
    words = [*command, *arguments, "--port", str(port), "--no-browser"]
    environment = os.environ | {"FORESTALL_HOME": str(home)}
    server = subprocess.Popen(words, env=environment, cwd=cwd, stdout=subprocess.DEVNULL)
    address = f"http://127.0.0.1:{port}"
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    try:
        for _ in range(1200):
            try:
                direct.open(f"{address}/_stcore/health", timeout=1).close()
                break
            except OSError:
                time.sleep(0.05)
        yield address
    finally:
        server.terminate()
        server.wait(30)


class App:
    def __init__(self, page, address):
        self.page, self.address = page, address
        self.main = page.get_by_test_id("stMain")
        self.sidebar = page.get_by_test_id("stSidebar")
        page.add_init_script(path=Path(__file__).with_name("settled.js"))
        page.goto(address)
        self.ready()

    def ready(self):
        self.sidebar.get_by_role("heading").wait_for(timeout=60_000)
        self.settle()

    def settle(self):
        """Wait until every run that the page has asked for is over."""
        self.page.evaluate("settled()")

    def settle_tables(self):
        """Wait for the tables' text, which follows what is drawn after a fifth of a second."""
        self.page.evaluate("tablesSettled()")

    def refresh(self):
        self.page.reload()
        self.ready()

    def go(self, page):
        """Follow the link to a page, by its key in PAGES, in the language that is shown."""
        (language,) = parse_qs(urlsplit(self.page.url).query)["lang"]
        with i18n.using(language):
            title = i18n._(PAGES[page])
        link = self.page.get_by_test_id("stTopNavLink").filter(has_text=title).filter(visible=True)
        link.last.click()
        self.settle()

    def section(self, label):
        self.main.get_by_test_id("stButtonGroup").get_by_text(label, exact=True).click()
        self.settle()

    def press(self, label, within=None):
        name = re.compile(rf"(^|\s){re.escape(label)}$")
        (within or self.page).get_by_role("button", name=name).filter(visible=True).last.click()
        self.settle()

    def menu(self, label):
        self.page.get_by_test_id("stPopoverButton").filter(has_text=label).first.click()
        self.settle()

    def field(self, label, nth=-1):
        return self.page.get_by_role("textbox", name=label, exact=True).nth(nth)

    def fill(self, label, text, nth=-1):
        self.field(label, nth).fill(text)
        self.field(label, nth).press("Enter")
        self.settle()

    def choose(self, label, option, nth=-1):
        box = self.page.get_by_role("combobox", name=re.compile(rf"{re.escape(label)}$")).nth(nth)
        box.click()
        box.fill(option)
        self.page.get_by_role("option", name=option, exact=True).click()
        self.settle()

    def metric(self, label):
        metrics = self.main.get_by_test_id("stMetric")
        return metrics.filter(has=self.page.get_by_text(label, exact=True)).first.get_by_test_id(
            "stMetricValue"
        )

    def expect_npu(self, text):
        """On Decision."""
        expect(self.main).to_contain_text(f"that is worth {text} in today's money")

    def figures(self, label):
        """The unrounded cells, by row, of the table that has a column with this label."""
        header = self.page.locator("th").get_by_text(label, exact=True)
        rows = self.main.locator(".results").filter(has=header).first.locator("tbody tr")
        rows.first.wait_for()
        return rows.evaluate_all(
            "rows => rows.map(row => [...row.cells].map(c => c.dataset.value ?? c.textContent))"
        )

    def upload(self, files):
        """Give files, as text or bytes by name, to the upload dialog, and return the dialog."""
        self.press("Open my spreadsheet")
        dialog = self.page.get_by_role("dialog", name="Open my spreadsheet")
        payload = [
            {"name": name, "mimeType": "application/octet-stream", "buffer": data}
            for name, given in files.items()
            for data in [given.encode() if isinstance(given, str) else given]
        ]
        dialog.locator("input[type=file]").set_input_files(payload)
        dialog.get_by_role(
            "button", name=re.compile("Open the study|Replace the|^Update$")
        ).wait_for()
        self.settle()
        return dialog

    def cell(self, table, row, x):
        """Select a cell of an editor, by its row and its distance from the left edge."""
        grid = self.main.get_by_test_id("stDataFrame").nth(table)
        grid.scroll_into_view_if_needed()
        box = grid.bounding_box()
        self.page.mouse.move(box["x"] + x, box["y"] + 33 * (row + 1) + 16, steps=4)
        self.page.mouse.click(box["x"] + x, box["y"] + 33 * (row + 1) + 16, delay=50)
        grid.locator("td[aria-selected=true]").first.wait_for(state="attached")
        self.page.wait_for_timeout(250)

    def type_in_cell(self, table, row, x, text):
        self.cell(table, row, x)
        self.page.keyboard.press("Enter")
        self.page.locator("#portal .gdg-input").fill(text)
        self.page.keyboard.press("Enter")
        self.page.locator("#portal .gdg-input").wait_for(state="detached")

    def paste(self, table, row, x, rows):
        """Paste rows of cells into an editor, as a spreadsheet copies them."""
        text = "\n".join("\t".join(cells) for cells in rows)
        self.page.evaluate("text => navigator.clipboard.writeText(text)", text)
        self.cell(table, row, x)
        self.page.keyboard.press("Control+v")

    def delete_row(self, table, row):
        grid = self.main.get_by_test_id("stDataFrame").nth(table)
        grid.click(position={"x": 16, "y": 33 * (row + 1) + 16}, delay=50)
        grid.locator("tr[aria-selected=true]").wait_for(state="attached")
        self.page.keyboard.press("Delete")

    def under(self, label, nth=-1):
        """A field with what is said beside it: how it was understood, a question or a fault."""
        box = "xpath=ancestor::*[@data-testid='stVerticalBlock'][1]"
        return self.field(label, nth).locator(box)

    def download(self, label, folder):
        with self.page.expect_download(timeout=90_000) as arriving:
            self.press(label)
        path = folder / arriving.value.suggested_filename
        arriving.value.save_as(path)
        return path

    def add_scenario(self, name, frequency, amount):
        for label, text in {"Name": name, "Frequency": frequency, "Amount": amount}.items():
            self.fill(label, text)
        self.press("Save")

    def add_measure(self, name, cost, scenario, reduction):
        self.fill("Name", name)
        self.fill("Capital cost", cost)
        self.choose("Scenario", scenario)
        self.fill("Reduction", reduction)
        self.press("Save")
