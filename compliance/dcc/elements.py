"""The few shapes that a DCC is made of."""

import re
from xml.etree.ElementTree import Element

NAMESPACES = {"xmlns:dcc": "https://ptb.de/dcc", "xmlns:si": "https://ptb.de/si"}
# XML 1.0 cannot hold these at all, even escaped. The isolates are only for laying out a page.
UNWRITABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff\u2068\u2069]")

Child = Element | None


def element(tag: str, *children: Child, **attributes: str) -> Element:
    made = Element(tag if ":" in tag else f"dcc:{tag}", attributes)
    made.extend(child for child in children if child is not None)
    return made


def some(tag: str, *children: Child) -> Child:
    """A list, which the schema does not allow to be empty."""
    made = element(tag, *children)
    return made if len(made) else None


def leaf(tag: str, value: object) -> Child:
    made = element(tag)
    made.text = UNWRITABLE.sub("", str(value or "")).strip()
    return made if made.text else None


def text(tag: str, *paragraphs: str) -> Child:
    return some(tag, *(leaf("content", each) for each in paragraphs))


def name(words: str) -> Element:
    """For where the schema demands one, even if all that was typed is unwritable."""
    written = text("name", words)
    return written if written is not None else element("name", element("content"))


def identified(issuer: str, value: str, meaning: str = "") -> Element:
    number = leaf("value", UNWRITABLE.sub("", value).strip() or "-")
    return element("identification", leaf("issuer", issuer), number, text("name", meaning))
