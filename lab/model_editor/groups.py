"""The nodes that hold other nodes: a part, and a list of parts drawn as cards."""

from dataclasses import dataclass
from typing import Any, ClassVar

from guardband.documents import Json
from lab.model_editor.nodes import NAME, Choice, Node, Words
from lab.sheets import new_key
from lab.transcription import Transcript


@dataclass(frozen=True)
class Group(Node):
    """A part of the document. It is left out while all its fields are blank."""

    children: tuple[Node, ...] = ()
    form: ClassVar[str] = "group"

    def write(self, value: Any) -> Json:
        return {self.key: written(self.children, value or {})}

    def read(self, sheet: Json, into: Transcript, owner: str = "") -> None:
        if self.is_blank(sheet) and self.required:
            first = into.field_name(f"{self.key}.{self.children[0].key}")
            into.findings.missing[first] = ": ".join(filter(None, [owner, self.label]))
        elif not self.is_blank(sheet):
            inner = into.group(self.key)
            for child in applying(self.children, sheet[self.key]):
                child.read(sheet[self.key], inner, self.label)

    def words(self, value: Any, root: Json) -> Words:
        if value is None and self.default is not None:
            value = self.default.model_dump()
        for child in applying(self.children, value) if value is not None else ():
            for label, text in child.words(value.get(child.key), root):
                names_its_group = str(label).startswith(str(self.label))
                yield str(label) if names_its_group else f"{self.label}: {label}", text

    def is_blank(self, sheet: Json) -> bool:
        own = sheet[self.key]
        return all(child.is_blank(own) for child in applying(self.children, own))

    def settle(self, sheet: Json) -> None:
        for child in self.children:
            child.settle(sheet[self.key])


@dataclass(frozen=True)
class Cards(Node):
    """A list of parts that are too unlike, or too deep, for the rows of a grid."""

    children: tuple[Node, ...] = ()
    form: ClassVar[str] = "cards"

    def card(self, values: Json) -> Json:
        return {"key": new_key(), **written(self.children, values)}

    def write(self, value: Any) -> Json:
        return {self.key: [self.card(entry) for entry in value or ()]}

    def settle(self, sheet: Json) -> None:
        if self.required and not sheet[self.key]:
            sheet[self.key].append(self.card({}))
        for card in sheet[self.key]:
            for child in self.children:
                child.settle(card)

    def read(self, sheet: Json, into: Transcript, owner: str = "") -> None:
        for number, card in enumerate(sheet[self.key], 1):
            name = card.get(NAME, "").strip() or f"{self.label} {number}"
            inner = into.item(self.key, card["key"])
            for child in applying(self.children, card):
                child.read(card | {NAME: name}, inner, name)

    def words(self, value: Any, root: Json) -> Words:
        for number, entry in enumerate(value or (), 1):
            for child in (it for it in applying(self.children, entry) if it.key != NAME):
                for label, text in child.words(entry.get(child.key), root):
                    yield f"{entry.get(NAME, number)}: {label}", text

    def is_blank(self, sheet: Json) -> bool:
        return not sheet[self.key]

    def is_untouched(self, card: Json) -> bool:
        return all(child.is_blank(card) for child in self.children)


def applying(nodes: tuple[Node, ...], values: Json) -> list[Node]:
    """Those that apply under their siblings' choices. The others keep what was typed, unread."""
    chosen = {it.key: values.get(it.key) or it.default for it in nodes if isinstance(it, Choice)}
    return [it for it in nodes if not it.shown.when or chosen[it.shown.when[0]] in it.shown.when[1]]


def written(nodes: tuple[Node, ...], values: Json) -> Json:
    return {key: text for node in nodes for key, text in node.write(values.get(node.key)).items()}


def locate(nodes: tuple[Node, ...], sheet: Json, name: str) -> tuple[Node, Json, str] | None:
    """The innermost node on a field's name, the part of the sheet that holds it, and the rest."""
    key, _dot, rest = name.partition(".")
    node = next((it for it in nodes if it.key == key), None)
    if isinstance(node, Group) and rest:
        return locate(node.children, sheet[key], rest)
    if isinstance(node, Cards) and rest:
        row, _dot, rest = rest.partition(".")
        card = next((it for it in sheet[key] if it["key"] == row), None)
        return locate(node.children, card, rest) if card else None
    return (node, sheet, rest) if node else None
