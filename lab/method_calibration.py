"""What a method must be to give the points of a calibration certificate."""

from typing import TYPE_CHECKING

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

if TYPE_CHECKING:
    from lab.models import Method, Revision

SAMPLING = ("sampling_revision", "already_includes_sampling")


def check(method: "Method", revision: "Revision", symbols: list[str]) -> None:
    roles = {name: getattr(method, name) for name in ("reference_input", "indication_input")}
    for name, symbol in roles.items():
        if revision.document["kind"] != "budget":
            raise ValidationError({name: _("A calibration's uncertainty must come from a budget.")})
        if symbol not in symbols:
            message = _("A calibration needs both. Choose one of: %s.") % ", ".join(symbols)
            raise ValidationError({name: message})
    if method.reference_input == method.indication_input:
        raise ValidationError({"indication_input": _("This cannot be the reference value too.")})
    if method.indication_input not in method.per_sample_inputs:
        message = _("The indication, %s, must be typed on each certificate.")
        raise ValidationError({"per_sample_inputs": message % method.indication_input})
    if not _rises_with_indication(method, revision):
        message = _(
            "A certificate prints the error: the indication less the reference value. This "
            "study's result does not rise with %s, so it would have the wrong sign. Check which "
            "input is which; if the model gives a correction, turn it round."
        )
        raise ValidationError({"indication_input": message % method.indication_input})
    for name in ("quantification_limit", "cannot_be_negative", *SAMPLING):
        if getattr(method, name):
            raise ValidationError({name: _("This does not apply to a calibration.")})


def _rises_with_indication(method: "Method", revision: "Revision") -> bool:
    """At some point: a relative error falls with the indication where the reference is negative."""
    results = revision.result["points"] or [revision.result]
    return any(
        (entry["sensitivity"] or 0) > 0
        for result in results
        for measurand in result["measurands"]
        if measurand["symbol"] == method.symbol
        for entry in measurand["inputs"]
        if entry["symbol"] == method.indication_input
    )
