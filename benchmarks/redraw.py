"""From an edit in Chromium to the new figure on the page."""

import shutil
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from statistics import median

from playwright.sync_api import sync_playwright

from benchmarks.measuring import Measurement
from benchmarks.studies import synthetic
from forestall import Study, save
from forestall.ui.components.navigation import PAGES
from tests.browser.driver import FLAGS, WINDOW, App, serving

_ANSWERS = {
    "Rates": "NPU by discount rate",
    "Periods and schedules": "This set pays in",
    "Sensitivity": "NPU depends most on",
    "Simulation": "In nine of ten",
}
_REDRAWN = """years => document.querySelector('[data-testid=stMain]').innerText.includes(years)
    && document.querySelector('[data-testid=stApp]').dataset.testScriptState === 'notRunning'"""


@contextmanager
def _opened(folder: Path, *study: str) -> Iterator[App]:
    with serving(folder, *study) as address, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=FLAGS)
        yield App(browser.new_context(viewport=WINDOW).new_page(), address)


def _first_answers(folder: Path) -> Iterator[Measurement]:
    save(Study.from_dict(synthetic(2000, 500)), folder / "large.json")
    for section, answer in _ANSWERS.items():
        with _opened(folder, str(folder / "large.json")) as app:
            app.main.get_by_text("that is worth").wait_for()
            link = app.page.get_by_test_id("stTopNavLink").filter(has_text="What-if", visible=True)
            started = time.perf_counter()
            link.last.click()
            if section != "Rates":
                tab = app.main.get_by_test_id("stButtonGroup").get_by_text(section, exact=True)
                tab.wait_for()
                started = time.perf_counter()
                tab.click()
            app.main.get_by_text(answer).first.wait_for(timeout=120_000)
            took = time.perf_counter() - started
        yield Measurement(f"First answer of {section}, 2,000 × 500", f"{took:.1f} s", "2 s")


def measure(folder: Path) -> Iterator[Measurement]:
    yield from _first_answers(folder)
    with _opened(folder) as app:
        for page in ("decision", "risks", "measures"):
            app.go(page)
            times = []
            for years in range(16, 23):
                app.field("Period, years").fill(str(years))
                started = time.perf_counter()
                app.page.keyboard.press("Enter")
                app.page.wait_for_function(_REDRAWN, arg=f"Period: {years} years")
                times.append(time.perf_counter() - started)
                app.settle()
            yield Measurement(
                f"An edit redraws {PAGES[page]}", f"{median(times):.2f} s", "about 0.5 s"
            )
