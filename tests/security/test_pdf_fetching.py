"""WeasyPrint fetches the product's own assets, and nothing else that a page may name."""

import io
from http.server import BaseHTTPRequestHandler, HTTPServer
from threading import Thread

import pytest
from PIL import Image
from pypdf import PdfReader
from weasyprint import HTML

from lab import pdf

SECRET = "Confidential"


@pytest.fixture
def listener():
    """A server of the test's own, which notes what it is asked for."""

    class Noting(BaseHTTPRequestHandler):
        def do_GET(self):
            self.server.asked.append(self.path)
            self.send_error(404)

    with HTTPServer(("127.0.0.1", 0), Noting) as server:
        server.asked, server.url = [], f"http://127.0.0.1:{server.server_port}"
        Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server
        server.shutdown()


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "it.css").write_text(f"body::after {{ content: '{SECRET}' }}")
    Image.new("RGB", (4, 4), "red").save(tmp_path / "it.png")
    return tmp_path


def page_that_names(place):
    return f"""
        <link rel="stylesheet" href="{place}/it.css">
        <link rel="attachment" href="{place}/it.css">
        <style>
          @import "{place}/it.css";
          @font-face {{ font-family: other; src: url("{place}/it.ttf") }}
          p {{ background: url("{place}/it.png"); font-family: other }}
        </style>
        <p>Text <a rel="attachment" href="{place}/it.css">link</a></p>
        <img src="{place}/it.png"> <object data="{place}/it.png"></object>
        <svg width="9" height="9"><image href="{place}/it.png" width="9" height="9"/></svg>
    """


def printed(page, monkeypatch):
    monkeypatch.setattr(pdf, "render_to_string", lambda template, context: page)
    return pdf.render_pdf("", {})


def taken_in(content):
    """Whether it has the style sheet's text, any picture, and any attached file."""
    reader = PdfReader(io.BytesIO(content))
    (page,) = reader.pages
    return SECRET in page.extract_text(), bool(len(page.images)), bool(reader.attachments)


def test_without_the_guard_the_same_page_does_fetch(folder, listener, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    page = page_that_names(folder.as_uri()) + page_that_names(listener.url)
    assert taken_in(HTML(string=page).write_pdf()) == (True, True, True)
    assert {"/it.css", "/it.png", "/it.ttf"} <= set(listener.asked)


def test_no_file_is_read_and_no_server_asked(folder, listener, monkeypatch):
    static = f"{pdf.BASE_URL}/static/"
    places = [
        *(listener.url, folder.as_uri(), folder, f"{static}{folder}"),
        *(f"{static}{up * 20}{str(folder)[1:]}" for up in ("../", "%2e%2e/", "..%2f")),
    ]
    for place in places:
        assert taken_in(printed(page_that_names(place), monkeypatch)) == (False, False, False)
    assert listener.asked == []


def test_the_products_own_files_are_fetched(folder, settings, monkeypatch):
    settings.STATICFILES_DIRS = [folder]
    assert taken_in(printed(page_that_names("/static"), monkeypatch)) == (True, True, True)
