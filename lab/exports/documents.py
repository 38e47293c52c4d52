"""A document as a JSON file that people can read too."""

import json
import re

from guardband import limits
from guardband.documents import Json

# A line break stands in JSON text only between values, so this never matches inside a string.
BETWEEN_NUMBERS = re.compile(r"(?<=\d,)\n *(?=-?\d)")


def json_of(document: Json) -> bytes:
    """Indented, unless that would make it too large to import again."""
    text = json.dumps(document, indent=2, ensure_ascii=False, allow_nan=False)
    content = (BETWEEN_NUMBERS.sub(" ", text) + "\n").encode()
    if len(content) > limits.REQUEST_BYTES // 2:
        return json.dumps(document, separators=(",", ":"), ensure_ascii=False).encode()
    return content
