"""The substance that a component counts as, found from its name where that is sure."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from gas.engine.substances import SUBSTANCES
from gas.tables import names
from guardband.documents import Json
from lab.model_editor.grids import Grid
from lab.model_editor.groups import Cards
from lab.model_editor.nodes import NAME, Node, Text
from lab.transcription import Transcript

KEY = "substance"


@dataclass(frozen=True)
class Substance(Text):
    @property
    def reader(self) -> Callable[[str], object]:
        return lambda text: tabulated(text) or text.strip()

    def read(self, sheet: Json, into: Transcript, owner: str = "") -> None:
        name = sheet[NAME].strip()
        implied = "" if name in SUBSTANCES else tabulated(name)
        super().read({KEY: sheet[KEY].strip() or implied}, into, owner)


def tabulated(name: str) -> str:
    """Its name in ISO 6976. A stand-in, such as n-hexane for C6+, is the user's to choose."""
    found = names.substance_of(name)
    return found.name if found and not found.stands_in else ""


def recognising(node: Node) -> Node:
    """The node, in whose rows CH4 counts as methane without more ado."""
    if isinstance(node, Grid | Cards):
        return replace(node, children=tuple(map(recognising, node.children)))  # type: ignore[arg-type]
    return Substance(node.key, node.shown, node.required, node.default) if node.key == KEY else node
