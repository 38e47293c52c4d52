"""Files to download, and their names."""

import io
import zipfile
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import count

from django.http import HttpResponse
from django.utils.http import content_disposition_header
from django.utils.text import slugify

# In characters, of up to four bytes: file systems take 255 bytes.
LONGEST_STEM = 50


@dataclass(frozen=True)
class File:
    name: str
    media_type: str
    content: bytes

    def response(self) -> HttpResponse:
        disposition = str(content_disposition_header(True, self.name))
        return HttpResponse(
            self.content, self.media_type, headers={"Content-Disposition": disposition}
        )


def stem_of(title: str, otherwise: str) -> str:
    """Letters, digits and hyphens alone, so it is safe in a header, a path and an address."""
    stem = slugify(title, allow_unicode=True)
    if len(stem) > LONGEST_STEM:
        stem = stem[: LONGEST_STEM + 1].rpartition("-")[0] or stem[:LONGEST_STEM]
    return stem or otherwise


class Stems:
    """Names for the files of one set. A repeated one is numbered."""

    def __init__(self, otherwise: str) -> None:
        self.otherwise = otherwise
        self.taken: set[str] = set()

    def next(self, title: str) -> str:
        stem = stem_of(title, self.otherwise)
        numbered = (f"{stem}-{number}" if number > 1 else stem for number in count(1))
        free = next(name for name in numbered if name not in self.taken)
        self.taken.add(free)
        return free


def zipped(name: str, files: Iterable[File]) -> File:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for file in files:
            archive.writestr(file.name, file.content)
    return File(name, "application/zip", content.getvalue())
