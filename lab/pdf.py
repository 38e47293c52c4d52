"""Templates as PDF files."""

import io
import mimetypes
import threading
from base64 import b64decode
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from typing import Any
from unicodedata import bidirectional
from urllib.parse import unquote
from xml.etree.ElementTree import Element

from django.conf import settings
from django.contrib.staticfiles import finders
from django.http import HttpResponse
from django.template.loader import render_to_string
from django.utils.http import content_disposition_header
from django.utils.text import slugify

from guardband.documents import Json

BASE_URL = "https://guardband.invalid"
PICTURES = ("data:image/png;base64,", "data:image/jpeg;base64,")
# Pango's font maps are not safe to use from two threads at once.
_one_at_a_time = threading.Lock()


@dataclass(frozen=True)
class DataFile:
    """The data behind a document's tables. The end of its name gives its media type."""

    name: str
    description: str
    content: bytes


def render_pdf(template: str, context: Json, archived_with: DataFile | None = None) -> bytes:
    """With a file to attach, the PDF is PDF/A-3b."""
    # Imported here, so that all else works on a machine without Pango.
    from weasyprint import HTML
    from weasyprint.text.fonts import FontConfiguration

    page = render_to_string(template, context)
    options = _archival(archived_with) if archived_with else {}
    with _one_at_a_time:
        html = HTML(string=page, base_url=BASE_URL, url_fetcher=_own_assets())
        _set_apart_right_to_left(html.etree_element)
        return bytes(html.write_pdf(font_config=FontConfiguration(), **options))


def pdf_response(content: bytes, name: str, *, download: bool = False) -> HttpResponse:
    filename = f"{slugify(name, allow_unicode=True) or 'document'}.pdf"
    headers = {"Content-Disposition": str(content_disposition_header(download, filename))}
    return HttpResponse(content, content_type="application/pdf", headers=headers)


def _set_apart_right_to_left(root: Element) -> None:
    """Marks such text for paper.css, which gives it a font of its own in the PDF.

    There, "(" is drawn with the glyph of ")". A font maps each glyph back to the first character
    that it stood for, so every later bracket in that font would be copied and read out reversed.
    """
    for element in root.iter():
        text = "".join(filter(None, [element.text, *(child.tail for child in element)]))
        if any(bidirectional(letter) in ("R", "AL") for letter in set(text)):
            element.set("data-mirrors", "")


def _archival(data: DataFile) -> dict[str, Any]:
    from weasyprint import CSS, Attachment

    now = datetime.now(UTC)
    attachment = Attachment(
        file_obj=io.BytesIO(data.content),
        name=data.name,
        description=data.description,
        created=now,
        modified=now,
        relationship="Data",
    )
    # PDF/A forbids asking the viewer to smooth a picture, which WeasyPrint does by default.
    unsmoothed = CSS(string="* { image-rendering: crisp-edges }")
    return {"pdf_variant": "pdf/a-3b", "attachments": [attachment], "stylesheets": [unsmoothed]}


def _own_assets() -> Any:
    """A fetcher for the product's static files and a page's own pictures, and nothing else."""
    from weasyprint.urls import URLFetcher, URLFetcherResponse

    class Fetcher(URLFetcher):  # type: ignore[misc]
        def fetch(self, url: str, headers: object = None) -> Any:
            if url.startswith(PICTURES):
                kind, _mark, encoded = url.removeprefix("data:").partition(";base64,")
                return URLFetcherResponse(url, b64decode(encoded), {"Content-Type": kind})
            prefix = f"{BASE_URL}{settings.STATIC_URL}"
            path = url.startswith(prefix) and finders.find(unquote(url.removeprefix(prefix)))
            if not path:
                raise ValueError(f"{url} is not one of the product's files")
            kind = mimetypes.guess_type(path)[0] or "application/octet-stream"
            return URLFetcherResponse(url, Path(path).read_bytes(), {"Content-Type": kind})

    return Fetcher()
