"""How a guard band is asked for, in a rule's form and in a risk study alike."""

from django.utils.translation import gettext
from django.utils.translation import gettext_noop as _

from guardband.errors import DocumentError
from lab.transcription import read_percent

BANDS = {
    "expanded_multiple": _("A multiple of U"),
    "standard_multiple": _("A multiple of u"),
    "width": _("A fixed amount"),
    "probability": _("Probability at a limit, %"),
    "total_probability": _("Probability, both limits, %"),
    "rss": _("Root-sum-square"),
    "dobbert": _("Dobbert's method"),
}
# These take no size.
METHODS = ("rss", "dobbert")


def read_guard_probability(text: str) -> float:
    probability = read_percent(text)
    if not 0.5 <= probability < 1:
        raise DocumentError.at(message=gettext("This must be at least 50 and less than 100."))
    return probability
