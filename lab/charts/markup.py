"""A chart's HTML as a tree."""

import re
from html.parser import HTMLParser
from xml.etree.ElementTree import Element, TreeBuilder

NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
# HTML's parser puts every name in small letters, and SVG tells them apart.
CAPITALS = {name.lower(): name for name in ("viewBox", "preserveAspectRatio")}
NEVER_CLOSED = ("br", "wbr")


class _Parser(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.tree = TreeBuilder()

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag not in NEVER_CLOSED:
            self.tree.start(tag, {CAPITALS.get(name, name): text or "" for name, text in attrs})

    def handle_endtag(self, tag: str) -> None:
        if tag not in NEVER_CLOSED:
            self.tree.end(tag)

    def handle_data(self, data: str) -> None:
        self.tree.data(data)


def tree_of(markup: str) -> Element:
    parser = _Parser()
    parser.feed(f"<div>{fit_for_xml(markup)}</div>")
    parser.close()
    return parser.tree.close()


def fit_for_xml(text: str) -> str:
    return NOT_IN_XML.sub(" ", text)


def words_of(element: Element) -> str:
    """Its text on one line, with a subscript after an underscore, as a symbol is typed."""
    return re.sub(r"[^\S\u00a0]+", " ", _text(element)).strip()


def _text(element: Element) -> str:
    inner = "".join(_text(child) + (child.tail or "") for child in element)
    return ("_" if element.tag == "sub" else "") + (element.text or "") + inner


def has_class(element: Element, *names: str) -> bool:
    return any(name in element.get("class", "").split() for name in names)
