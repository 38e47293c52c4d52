import os
import shutil
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect, sync_playwright

from tests import live

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]

expect.set_options(timeout=30_000)


@contextmanager
def launched():
    """Chromium. While it runs, Django refuses this thread the database."""
    names = (os.environ.get("CHROMIUM", ""), "chromium", "chromium-browser", "google-chrome")
    path = next(filter(None, map(shutil.which, names)), None)
    if not path:
        reason = "Chromium was not found. Install it, or name it in CHROMIUM."
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=QUIET)


@pytest.fixture(scope="module")
def chromium():
    with launched() as browser:
        yield browser


@pytest.fixture(scope="module")
def server(chromium, tmp_path_factory):
    """An empty installation for each module."""
    with (
        live.installation(tmp_path_factory.mktemp("data")) as environment,
        live.serving(environment) as running,
    ):
        yield running


@pytest.fixture(scope="module")
def window(chromium, server):
    """Opens a browser with no cookies. A script error or a breach of the CSP fails the module."""
    faults = []

    def open_window(**options):
        options = {"viewport": {"width": 1440, "height": 1000}} | options
        page = chromium.new_context(base_url=server.url, **options).new_page()
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("console", lambda it: "Security Policy" in it.text and faults.append(it.text))
        return page

    yield open_window
    assert faults == []
