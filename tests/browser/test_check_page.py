"""The public page's script. The test itself answers every request, so no server is needed."""

import hashlib
import random
from urllib.parse import unquote, urlsplit

import pytest
from django.contrib.staticfiles import finders
from django.template.loader import render_to_string

from compliance.sealing.forms import HashForm

pytestmark = [pytest.mark.browser, pytest.mark.once]

# Around the ends of SHA-256's blocks and of its padding.
SIZES = (0, 55, 56, 63, 64, 65, 300_000)


@pytest.mark.parametrize(("scheme", "sizes"), [("http", SIZES), ("https", SIZES[-1:])])
def test_a_chosen_file_is_hashed_in_the_browser_and_never_sent(chromium, scheme, sizes):
    html, requests = render_to_string("seals/check.html", {"form": HashForm()}), []

    def answer(route, request):
        requests.append(request)
        path = unquote(urlsplit(request.url).path)
        if path.startswith("/static/"):
            route.fulfill(path=finders.find(path.removeprefix("/static/")))
        else:
            route.fulfill(body=html, content_type="text/html")

    page = chromium.new_page()
    page.route("**/*", answer)
    page.goto(f"{scheme}://laboratory.invalid/check/a/")
    assert page.evaluate("Boolean(crypto.subtle)") == (scheme == "https")
    for size in sizes:
        content = random.Random(size).randbytes(size)
        file = {"name": "copy.pdf", "mimeType": "application/pdf", "buffer": content}
        page.get_by_label("Choose the PDF").set_input_files(file)
        page.wait_for_url(f"**/check/a/?hash={hashlib.sha256(content).hexdigest()}#copy")
    assert {(each.method, each.post_data) for each in requests} == {("GET", None)}
