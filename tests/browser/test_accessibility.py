"""axe-core on every page, with folded parts and dialogs open. Outsiders' pages are on a phone.

The pages are written into one window in turn, without their scripts. That keeps axe loaded and
compiled, which takes most of the cost away.
"""

import re
from pathlib import Path
from urllib.parse import unquote

import pytest
from axe_playwright_python.base import AXE_SCRIPT
from django.contrib.staticfiles import finders
from django.http import HttpResponse

from compliance.demo.laboratory import build
from tests.browser import tour
from tests.browser.conftest import launched
from tests.compliance.sealing.tampering import UNSEALED
from tests.test_permissions import records

pytestmark = [pytest.mark.browser, pytest.mark.once]

ORIGIN = "http://laboratory.invalid"
PHONE, SMALL_LAPTOP = 360, 1024
SCRIPT = re.compile(r"<script\b.*?</script>", re.S)
INSPECT = Path(__file__).with_name("inspect.js").read_text(encoding="utf-8")


def window_on(chromium, responses):
    """The test answers every request: with a static file, or one of Django's `responses`."""

    def answer(route, request):
        address = unquote(request.url.removeprefix(ORIGIN))
        if address.startswith("/static/"):
            route.fulfill(path=finders.find(address.removeprefix("/static/")))
        else:
            route.fulfill(
                body=responses[address].content, content_type=responses[address]["Content-Type"]
            )

    page = chromium.new_page()
    page.route("**/*", answer)
    page.goto(ORIGIN + next(iter(responses)))
    page.evaluate(AXE_SCRIPT)
    return page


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
        page = window_on(chromium, {"/": HttpResponse()})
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


def test_the_api_page_has_no_serious_fault(db, client):
    """Its script draws it, so it cannot join the tour."""
    responses = {it: client.get(it) for it in ("/api/v1/docs/", "/api/v1/docs/?script=")}
    responses["/api/v1/schema/"] = client.get("/api/v1/schema/?format=json")
    with launched() as chromium:
        page = window_on(chromium, responses)
        page.get_by_role("link", name="clients", exact=True).click(timeout=90_000)
        page.get_by_role("button", name="POST /api/v1/clients/").first.click()
        page.get_by_role("combobox", name="Example").first.wait_for()
        faults = page.evaluate(INSPECT)
    serious = [it for it in faults if not re.match(r"\S+ \((minor|moderate)\)", it)]
    assert not serious, "\n".join(serious)
