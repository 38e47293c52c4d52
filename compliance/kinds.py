"""The kinds of study on conformity, as the laboratory's pages see them."""

from django.utils.translation import gettext_lazy as _

from compliance.display.risk import page
from compliance.studies.risk import RiskKind
from lab.study_kinds import MADE_UP, examples_in

KINDS = [
    RiskKind(
        name="risk",
        label=_("Risk of wrong decisions"),
        task=_("I know how many items are in tolerance, and want a rule's risk or its guard band."),
        examples=[
            *examples_in(
                "conformity/risk_jcgm106_", _("from JCGM 106"), "ball_bearings", "resistors"
            ),
            *examples_in(
                "conformity/risk_", MADE_UP, "ratios_alone", "ratios_target", "producer_target"
            ),
        ],
        template="risk/result.html",
        display=page.display,
    ),
]
