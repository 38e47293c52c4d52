"""The `risk` kind, as the laboratory's pages see it."""

from django.utils.translation import gettext_lazy as _

from compliance.risk_studies import page
from compliance.risk_studies.fields import NODES, with_ways
from guardband.documents import Json
from lab.model_editor.nodes import Node
from lab.model_kind import ModelKind
from lab.study_kinds import Example

PUBLISHED = _("from JCGM 106")
MADE_UP = _("with made-up figures")


class RiskKind(ModelKind):
    def nodes(self, values: Json) -> tuple[Node, ...]:
        return NODES

    def as_asked(self, document: Json) -> Json:
        return with_ways(document)


KIND = RiskKind(
    name="risk",
    label=_("Risk of wrong decisions"),
    task=_("I know how many items are in tolerance, and want a rule's risk or its guard band."),
    examples=[
        Example(PUBLISHED, "conformity/risk_jcgm106_ball_bearings"),
        Example(PUBLISHED, "conformity/risk_jcgm106_resistors"),
        Example(MADE_UP, "conformity/risk_ratios_alone"),
        Example(MADE_UP, "conformity/risk_ratios_target"),
        Example(MADE_UP, "conformity/risk_producer_target"),
    ],
    template="risk/result.html",
    display=page.display,
)
