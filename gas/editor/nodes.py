"""The composition's nodes: those of its document model, with a route asked for each component."""

from dataclasses import dataclass, replace
from functools import cache
from typing import ClassVar, TypeVar

from django.utils.translation import gettext_noop as _

from gas.editor.substances import recognising
from gas.engine.composition.component import INDIRECT_KEYS
from gas.engine.composition.document import GasCompositionDocument
from guardband.documents import Json
from guardband.hints import Shown
from lab.model_editor.groups import Cards, Group, applying
from lab.model_editor.layout import nodes_of
from lab.model_editor.nodes import NAME, Node
from lab.model_editor.ways import Section, Way
from lab.transcription import Transcript

N = TypeVar("N", bound=Node)

ROUTE, STANDARD, CALIBRATION = "route", "working_standard", "calibration"
ROUTES = {
    "type_2": _("Working standard (Type 2)"),
    "type_1": _("Curve (Type 1)"),
    "rescaled": _("Curve and working standard"),
    "indirect": _("Response factor"),
    "balance": _("Balance, by difference"),
}
MEASURED = ("type_2", "type_1", "rescaled", "indirect")
WITH_STANDARD = ("type_2", "rescaled")
WITH_CURVE = ("type_1", "rescaled")
ROUTES_OF_KEYS = {
    **dict.fromkeys(("responses", "response_standard_deviation", "bridge"), MEASURED),
    **dict.fromkeys(INDIRECT_KEYS, ("indirect",)),
    STANDARD: WITH_STANDARD,
    CALIBRATION: WITH_CURVE,
    "nonlinearity": ("type_2",),
}
NEEDED = ("responses", "reference", "response_factor", "points")
GIVES = "gives"
RESULTS = {
    "properties": _("The composition, calorific value, density and Wobbe index"),
    "composition": _("The composition alone"),
}


@dataclass(frozen=True)
class Components(Cards):
    """Its rows are drawn as several tables (`tables.py`), and the last is kept blank."""

    form: ClassVar[str] = "components"

    def filled(self, sheet: Json) -> list[Json]:
        return [row for row in sheet[self.key] if not self.is_untouched(row)]

    def settle(self, sheet: Json) -> None:
        rows = sheet[self.key]
        if not (rows and self.is_untouched(rows[-1])):
            rows.append(self.card({}))
        super().settle(sheet)

    def read(self, sheet: Json, into: Transcript, owner: str = "") -> None:
        for row in self.filled(sheet):
            inner = into.item(self.key, row["key"])
            for child in applying(self.children, row):
                child.read(row, inner, row[NAME].strip())
        into.fields[self.key] = self.key
        if self.key not in into.document:
            into.findings.missing[f"{self.key}.{sheet[self.key][0]['key']}.{NAME}"] = self.label

    def node_at(self, path: str) -> Node:
        """The node of a row's field, such as `working_standard.responses`."""
        found: Node = self
        for key in path.split("."):
            assert isinstance(found, Cards | Group)
            found = next(child for child in found.children if child.key == key)
        return found


def route_of(component: Json) -> str:
    if component.get("balance"):
        return "balance"
    has_standard = component.get(STANDARD) is not None
    if component.get(CALIBRATION) is not None:
        return "rescaled" if has_standard else "type_1"
    return "type_2" if has_standard else "indirect"


def as_asked(document: Json) -> Json:
    """A new study asks for the properties."""
    components = [each | {ROUTE: route_of(each)} for each in document.get("components", ())]
    is_alone = components and document.get("properties") is None
    return document | {"components": components, GIVES: "composition" if is_alone else "properties"}


@cache
def nodes() -> tuple[Node, ...]:
    own = {node.key: recognising(node) for node in nodes_of(GasCompositionDocument)}
    del own["components"]
    gives = Way(GIVES, Shown(_("Results"), choices=RESULTS), False, "properties")
    properties = _only_when(_as_section(own.pop("properties")), GIVES, ("properties",))
    return (components(), gives, properties, *own.values())


@cache
def components() -> Components:
    plain = recognising(
        next(it for it in nodes_of(GasCompositionDocument) if it.key == "components")
    )
    assert isinstance(plain, Cards)
    route = _Route(ROUTE, Shown(_("Calibrated by"), choices=ROUTES), False, "type_2")
    children = [_on_its_routes(child) for child in plain.children if child.key != "balance"]
    return Components(plain.key, plain.shown, True, None, (children[0], route, *children[1:]))


@dataclass(frozen=True)
class _Route(Way):
    def read(self, sheet: Json, into: Transcript, owner: str = "") -> None:
        if sheet[self.key] == "balance":
            into.copy("balance", "on", bool, name=self.key)


def _on_its_routes(node: Node) -> Node:
    if node.key in (STANDARD, CALIBRATION):
        node = _as_section(node)
    node = _as_needed(node)
    return _only_when(node, ROUTE, routes) if (routes := ROUTES_OF_KEYS.get(node.key)) else node


def _as_needed(node: Node) -> Node:
    return replace(node, required=True) if node.key in NEEDED else node


def _as_section(group: Node) -> Section:
    assert isinstance(group, Group)
    return Section(group.key, group.shown, True, None, tuple(map(_as_needed, group.children)))


def _only_when(node: N, key: str, values: tuple[str, ...]) -> N:
    return replace(node, shown=replace(node.shown, when=(key, values)))
