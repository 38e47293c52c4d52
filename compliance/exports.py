"""The units of a risk study's result, for its downloads."""

from django.utils.translation import gettext_lazy as _

from guardband.documents import Json
from lab.exports.layouts import LAYOUTS, Layout, Units


def _risk(result: Json) -> Units:
    keys = (
        "process_mean process_standard_deviation standard_uncertainty expanded_uncertainty "
        "guard_band lower upper"
    )
    return [(result["unit"], keys)]


LAYOUTS["risk"] = Layout(
    _risk,
    words={
        "consumer_risk": _("Consumer's risk"),
        "producer_risk": _("Producer's risk"),
        "conditional_consumer_risk": _("Consumer's risk among the accepted"),
    },
)
