import json
import os
import shutil

import pytest
from playwright.sync_api import sync_playwright

from forestall.ui.components.navigation import PAGES
from forestall.ui.session import store
from tests.browser.driver import FLAGS, WINDOW, App, serving


@pytest.fixture(scope="session")
def profile(tmp_path_factory):
    """One browser profile for all tests, so that Streamlit's scripts are compiled once."""
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if chromium is None:
        stop = pytest.fail if os.environ.get("FORESTALL_REQUIRE_BROWSER") else pytest.skip
        stop("The browser tests need `chromium` on PATH.")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch_persistent_context(
            tmp_path_factory.mktemp("profile"),
            executable_path=chromium,
            args=FLAGS,
            viewport=WINDOW,
            permissions=["clipboard-read", "clipboard-write"],
        )


@pytest.fixture
def browser(profile):
    return profile.browser


@pytest.fixture(scope="session")
def home(tmp_path_factory):
    return tmp_path_factory.mktemp("home")


@pytest.fixture(scope="session")
def address(profile, home):
    with serving(home) as served:
        yield served


@pytest.fixture
def context(profile, home):
    """The browser of a visitor who has never been here, and a data folder with nothing in it."""
    for folder in home.iterdir():
        shutil.rmtree(folder, ignore_errors=True)
    before = profile.pages
    yield profile
    for page in set(profile.pages) - set(before):
        page.close()
    profile.clear_cookies()


@pytest.fixture
def app(context, address):
    """The app as a first visit finds it."""
    return App(context.new_page(), address)


@pytest.fixture
def app_on(context, address, home):
    """Start straight on a page of a saved study: by default an empty one, of 10 years at 0%."""

    def starting(page, **tables):
        key, study = (
            store.new_id(),
            {"settings": {"years": 10, "discount_rate": 0}, "scenarios": []},
        )
        (home / "studies").mkdir(exist_ok=True)
        saved = json.dumps({"study": study | tables})
        (home / "studies" / f"{key}.json").write_text(saved, encoding="utf-8")
        path = "" if page == next(iter(PAGES)) else page
        return App(context.new_page(), f"{address}/{path}?study={key}")

    return starting
