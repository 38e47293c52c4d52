"""A risk study, which asks for its document in fields of its own."""

from compliance.studies.risk_fields import NODES, with_ways
from guardband.documents import Json
from lab.model_editor.nodes import Node
from lab.model_kind import ModelKind


class RiskKind(ModelKind):
    def nodes(self, values: Json) -> tuple[Node, ...]:
        return NODES

    def as_asked(self, document: Json) -> Json:
        return with_ways(document)
