"""Words for the keys that the results of several kinds have."""

from django.utils.functional import Promise
from django.utils.translation import gettext_lazy as _

WORDS: dict[str, str | Promise] = {
    "anova": _("ANOVA"),
    "code": "",
    "count": _("Number of results"),
    "coverage_factor": _("Coverage factor k"),
    "dof": _("Degrees of freedom"),
    "effective_dof": _("Effective degrees of freedom"),
    "f": _("F statistic"),
    "fitted": _("Fitted value"),
    "message": _("Warning"),
    "p_value": _("p-value"),
    "results": _("Reported results"),
    "samples": _("Sample results"),
    "t": _("t statistic"),
    "t_critical": _("Critical t"),
    "unit": "",
    "variance_share": _("Share of the variance"),
}
# A key with one of these words in it is a fraction, whatever the kind.
FRACTIONS = frozenset({"share", "probability", "confidence", "risk"})
# A pair of numbers under a key that ends in one of these runs from the first to the second.
SPANS = ("interval", "range")
