"""axe-core on every page, with folded parts and dialogs open. Outsiders' pages are on a phone.

The pages are written into one window in turn, without their scripts. That keeps axe loaded and
compiled, which takes most of the cost away.
"""

import re
from pathlib import Path
from urllib.parse import unquote, urlsplit

import pytest
from axe_playwright_python.base import AXE_SCRIPT
from django.contrib.staticfiles import finders

from compliance.demo.laboratory import build
from tests.browser import tour
from tests.browser.conftest import launched
from tests.compliance.sealing.tampering import UNSEALED
from tests.test_permissions import records

pytestmark = [pytest.mark.browser, pytest.mark.once]

PHONE, SMALL_LAPTOP = 360, 1024
SCRIPT = re.compile(r"<script\b.*?</script>", re.S)
INSPECT = Path(__file__).with_name("inspect.js").read_text(encoding="utf-8")


def serve_static(route, request):
    path = unquote(urlsplit(request.url).path)
    if path.startswith("/static/"):
        route.fulfill(path=finders.find(path.removeprefix("/static/")))
    else:
        route.fulfill(body="", content_type="text/html")


def faults_of(page, html, width):
    page.set_viewport_size({"width": width, "height": 800})
    page.set_content(SCRIPT.sub("", html))
    return page.evaluate(INSPECT)


def test_no_page_has_a_fault_or_overflows(db, monkeypatch):
    monkeypatch.setattr("weasyprint.HTML.write_pdf", lambda self, **options: UNSEALED)
    build()
    taken = tour.take(records())
    assert taken.missed_routes() == []

    spoiling = '<input style="min-width: 200vw"><p style="color: var(--line)">Faint</p></main>'
    with launched() as chromium:
        page = chromium.new_page()
        page.route("**/*", serve_static)
        page.goto("http://127.0.0.1/")
        page.evaluate(AXE_SCRIPT)
        faults = [
            f"{stop}: {fault}"
            for stop, html in taken.pages
            for fault in faults_of(
                page, html, PHONE if stop.role in tour.OUTSIDERS else SMALL_LAPTOP
            )
        ]
        spoilt = faults_of(page, taken.pages[0][1].replace("</main>", spoiling), SMALL_LAPTOP)
    assert not faults, "\n".join(faults)
    assert [it.split()[0] for it in spoilt] == ["color-contrast", "label", "overflows"]
