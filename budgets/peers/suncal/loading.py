"""Reads YAML into plain texts, lists and mappings. It builds no object that a tag asks for.

The tree is made from the parser's events, so its depth and size are checked as it grows, with each
alias counted at the size of what it repeats.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import yaml

from budgets.peers.draft import refusal
from guardband import limits
from guardband.errors import DocumentError
from guardband.json_text import UNSTORABLE

MOST_VALUES = 2 * limits.TABLE_ROWS
QUANTITY = "!quantity"
NULLS = ("", "~", "null", "Null", "NULL")
PARSER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)


class QuantityText(str):
    """A number with its unit, like `0.5 millimeter`."""

    __slots__ = ()


Node = str | list[Any] | dict[str, Any] | None


def load(text: str) -> Node:
    try:
        return _Builder(yaml.parse(text, Loader=PARSER)).document()
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        place = f"Line {mark.line + 1}" if mark else "This"
        cause = getattr(error, "problem", None) or "it holds a character that is not text"
        raise refusal(f"{place} is not YAML, as SUNCAL saves it: {cause}.") from None


@dataclass
class _Builder:
    events: Iterator[yaml.Event]
    # What each anchor names, with its size.
    anchors: dict[str, tuple[Node, int]] = field(default_factory=dict)
    size: int = 0

    def document(self) -> Node:
        nodes = (it for it in self.events if isinstance(it, yaml.NodeEvent))
        found = (node for event in nodes if (node := self.node(event, 1)) is not None)
        first = next(found, None)
        if next(found, None) is not None:
            raise refusal("This holds several YAML documents. SUNCAL saves one.")
        return first

    def node(self, event: yaml.NodeEvent, depth: int) -> Node:
        if depth > limits.JSON_DEPTH:
            raise _fault(event, f"This is nested deeper than the limit of {limits.JSON_DEPTH}.")
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self.anchors:
                raise _fault(event, "This repeats something that is not complete before it.")
            node, size = self.anchors[event.anchor]
            self.grow(event, size)
            return node
        before, tag = self.size, getattr(event, "tag", None)
        if tag and not (tag == QUANTITY and isinstance(event, yaml.ScalarEvent)):
            shown = tag.replace("tag:yaml.org,2002:", "!!")[:80]
            raise _fault(event, f"The tag {shown} is not read. Only {QUANTITY} is.")
        node = (
            self.scalar(event) if isinstance(event, yaml.ScalarEvent) else self.group(event, depth)
        )
        self.grow(event, 1)
        if event.anchor:
            self.anchors[event.anchor] = node, self.size - before
        return node

    def scalar(self, event: yaml.ScalarEvent) -> str | None:
        text = UNSTORABLE.sub("", event.value)
        self.grow(event, len(text) // 50)
        if event.tag:
            return QuantityText(text)
        return None if not event.style and text in NULLS else text

    def group(self, start: yaml.NodeEvent, depth: int) -> Node:
        items = []
        while isinstance(event := next(self.events), yaml.NodeEvent):
            items.append(self.node(event, depth + 1))
        if isinstance(start, yaml.SequenceStartEvent):
            return items
        mapping: dict[str, Node] = {}
        for key, node in zip(items[::2], items[1::2], strict=True):
            if not isinstance(key, str) or key == "<<":
                raise _fault(start, "A key here is not a plain name.")
            if key in mapping:
                raise _fault(start, f"The entry that starts here has “{key[:40]}” twice.")
            mapping[key] = node
        return mapping

    def grow(self, event: yaml.Event, size: int) -> None:
        self.size += size
        if self.size > MOST_VALUES:
            raise _fault(event, f"The file holds more values than the limit of {MOST_VALUES:,}.")


def _fault(event: yaml.Event, message: str) -> DocumentError:
    return refusal(f"Line {event.start_mark.line + 1 if event.start_mark else 1}: {message}")
