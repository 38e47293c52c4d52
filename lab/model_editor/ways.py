"""Nodes for a document that takes one of several keys, where a person is better asked which."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from guardband.documents import Json
from lab.model_editor.groups import Group, applying
from lab.model_editor.nodes import Choice
from lab.transcription import Transcript


@dataclass(frozen=True)
class Way(Choice):
    """A choice that is no key of the document. It `sets` keys, and shows the fields that apply."""

    sets: Mapping[str, Json] = field(default_factory=dict)

    def read(self, sheet: Json, into: Transcript, owner: str = "") -> None:
        for key, value in self.sets.get(sheet[self.key], {}).items():
            into.copy(key, value, name=self.key)


@dataclass(frozen=True)
class Section(Group):
    """A part that is read even while it is blank, since its `Way` always says something."""

    def read(self, sheet: Json, into: Transcript, owner: str = "") -> None:
        inner = into.group(self.key)
        for child in applying(self.children, sheet[self.key]):
            child.read(sheet[self.key], inner, owner)
