"""A document as a JSON file that people can read too, and such a file as a document again."""

import json
import re

from django.utils.translation import gettext as _

from guardband import limits
from guardband.documents import Json
from guardband.errors import DocumentError
from guardband.json_text import read_json
from lab.study_kinds import KINDS

# A line break stands in JSON text only between values, so this never matches inside a string.
BETWEEN_NUMBERS = re.compile(r"(?<=\d,)\n *(?=-?\d)")
# After any byte-order mark. The zero bytes are those of UTF-16.
STARTS_AN_OBJECT = re.compile(rb'[\xef\xbb\xbf\xfe\xff\0\s]*\{[\0\s]*["}]')


def json_of(document: Json) -> bytes:
    """Indented, unless that would make it too large to import again."""
    text = json.dumps(document, indent=2, ensure_ascii=False, allow_nan=False)
    content = (BETWEEN_NUMBERS.sub(" ", text) + "\n").encode()
    if len(content) > limits.REQUEST_BYTES // 2:
        return json.dumps(document, separators=(",", ":"), ensure_ascii=False).encode()
    return content


def is_json(data: bytes) -> bool:
    return bool(STARTS_AN_OBJECT.match(data))


def document_in(data: bytes) -> Json:
    """Of a file that `is_json`."""
    document: Json = read_json(data)
    if document.get("kind") not in list(KINDS):
        raise DocumentError.at(message=_("This is no study that Guardband can open."))
    return document
