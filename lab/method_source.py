"""Whether a method's settings suit the study that it takes its uncertainty from.

What the study leaves no choice about, such as its only measurand, is filled in on the way.
"""

from typing import TYPE_CHECKING

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from guardband.errors import DocumentError
from guardband.units import convert
from lab import method_calibration, method_levels, method_sampling, method_top_down
from lab.models.links import linked_values
from lab.models.studies import Revision
from lab.study_kinds import Quantity

if TYPE_CHECKING:
    from lab.models.methods import Method


def check_source(method: "Method", revision: Revision) -> None:
    if revision.status != Revision.Status.APPROVED:
        raise ValidationError({"revision": _("This revision is not approved.")})
    if not revision.study.handler.gives_uncertainty:
        message = _("A study of this kind cannot give a method its uncertainty.")
        raise ValidationError({"revision": message})
    if method.gives_several_results:
        _check_nothing_of_one_result(method)
    else:
        _check_one_result(method, revision)


def _check_nothing_of_one_result(method: "Method") -> None:
    message = _("This method gives several results for each sample, so this does not apply.")
    names = (*method.OF_THE_STUDY, *method.OF_ONE_RESULT, "already_includes_sampling")
    blank = type(method)()
    if given := [name for name in names if getattr(method, name) != getattr(blank, name)]:
        raise ValidationError(dict.fromkeys(given, message))


def _check_one_result(method: "Method", revision: Revision) -> None:
    handler = revision.study.handler
    if (study := method_sampling.figures_of(revision)) and (
        reason := method_sampling.why_not_whole(study)
    ):
        raise ValidationError({"revision": reason})
    if (top_down := method_levels.figures_of(revision)) and (
        reason := method_top_down.why_not(top_down)
    ):
        raise ValidationError({"revision": reason})
    inputs = handler.inputs(revision.document)
    if own := [each.symbol for each in inputs if each.is_result]:
        method.symbol, method.per_sample_inputs = "", own
    measurands = {each.symbol: each for each in handler.measurands(revision.document)}
    if not method.symbol and len(measurands) == 1:
        method.symbol = next(iter(measurands))
    if method.symbol not in measurands:
        raise ValidationError({"symbol": _("Choose one of: %s.") % ", ".join(measurands)})
    _check_inputs(method, inputs)
    _check_links(method, revision)
    _check_unit(method, _ranged(method, revision, inputs) or measurands[method.symbol])
    added = method.sampling_revision
    if added and (reason := _why_not_add(method, added, measurands[method.symbol])):
        raise ValidationError({"sampling_revision": reason})


def _ranged(method: "Method", revision: Revision, inputs: list[Quantity]) -> Quantity | None:
    """A calibration's range is that of its reference values, and not of its errors."""
    if not (method.reference_input or method.indication_input):
        return None
    method_calibration.check(method, revision, [each.symbol for each in inputs])
    return next(each for each in inputs if each.symbol == method.reference_input)


def _why_not_add(method: "Method", added: Revision, measurand: Quantity) -> str:
    if method.sampling == "measured":
        return _(
            "This method's uncertainty comes from a duplicates study, which already includes "
            "sampling. Adding more would count it twice."
        )
    if method.already_includes_sampling:
        return _(
            "The budget is marked as already including sampling. Adding more would count it twice."
        )
    if added.status != Revision.Status.APPROVED:
        return _("This revision is not approved.")
    if not (study := method_sampling.figures_of(added)):
        return _("Only a duplicates study has a sampling part to add.")
    return method_sampling.why_not_part(study) or method_sampling.why_no_ratio(measurand.unit)


def _check_inputs(method: "Method", inputs: list[Quantity]) -> None:
    typeable = [each.symbol for each in inputs]
    if unknown := [symbol for symbol in method.per_sample_inputs if symbol not in typeable]:
        message = _("The study has no input %s that can be typed.") % ", ".join(unknown)
        raise ValidationError({"per_sample_inputs": message})
    for each in inputs:
        if not each.has_value and each.symbol not in method.per_sample_inputs:
            message = _("The study gives %s no value, so it must be typed.") % each.symbol
            raise ValidationError({"per_sample_inputs": message})


def _check_links(method: "Method", revision: Revision) -> None:
    message = _(
        "%(symbol)s takes its value from %(source)s, and its uncertainty holds only for that "
        "value, so it cannot be typed for each sample."
    )
    if refused := [
        message % {"symbol": symbol, "source": source}
        for symbol, source in linked_values(revision.pk).items()
        if symbol in method.per_sample_inputs
    ]:
        raise ValidationError({"per_sample_inputs": refused})


def _check_unit(method: "Method", measurand: Quantity) -> None:
    method.unit = method.unit or measurand.unit
    try:
        convert(method.quantification_limit or 1.0, method.unit or None, measurand.unit or None)
    except DocumentError as error:
        message = _("The study's result is in “%(unit)s”. %(cause)s")
        raise ValidationError(
            {"unit": message % {"unit": measurand.unit or "1", "cause": error}}
        ) from None
    if method.quantification_limit and not method_levels.scale_between(method.unit, measurand.unit):
        message = _("This cannot safely be converted. Give the range the study's own unit.")
        raise ValidationError({"quantification_limit": message})
