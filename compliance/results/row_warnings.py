"""What the analyst and the approver should look at twice in one row of a report."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from compliance.content import Judged, Pin
from compliance.editor.catalogue import Catalogue
from compliance.engine.figures import typed, with_unit
from compliance.models import Limit
from compliance.results.measurement import without_noise
from compliance.results.observing import Observation
from compliance.results.sampling_cautions import sampled_by_client
from guardband.documents import Caution
from guardband.errors import DocumentError
from guardband.units import convert


def of_method(pin: Pin, sampled_by: str, catalogue: Catalogue) -> Iterator[Caution]:
    if pin != catalogue.pin_of(str(pin.method)):
        message = _("The method has changed since it was picked. This result still uses %s.")
        yield Caution(code="method_changed", message=message % pin.revision_names)
    if pin.includes_sampling and sampled_by == "client":
        yield sampled_by_client()
    linked = catalogue.linked_values(pin.revision)
    for symbol in (each.symbol for each in pin.inputs if each.symbol in linked):
        message = _(
            "%(symbol)s is typed here, but its uncertainty is that of %(source)s and may not "
            "hold at this value. Change the method's per-sample inputs."
        )
        names = {"symbol": symbol, "source": linked[symbol]}
        yield Caution(code="linked_value_typed", message=message % names)
    if not pin.inputs:
        message = _(
            "Nothing is typed for each sample with this method, so this is the study's own "
            "value. Check that it is this item's, or mark the method's per-sample inputs."
        )
        yield Caution(code="no_sample_inputs", message=message)


def of_criteria(names: list[str], limit: Limit, judged: Judged) -> Iterator[Caution]:
    """`names` are those by which a limit may go: the measurand's, and then any point's."""
    if not any(limit.is_for(name) for name in names):
        message = _("The limit is for “%(limit)s”, but the method measures “%(method)s”.")
        words = {"limit": judged.limited, "method": names[0]}
        yield Caution(code="other_measurand", message=message % words)
    if not (judged.agreed_on or judged.rule.reference):
        message = _(
            "The decision rule has no date of agreement with the client, and no reference "
            "that prescribes it. Add one to the rule."
        )
        yield Caution(code="rule_not_agreed", message=message)


def second_unused() -> Caution:
    message = _("The first measurement decided, so the second is not used and is not printed.")
    return Caution(code="second_stage_unused", message=message)


def of_range(pin: Pin, observed: Observation, catalogue: Catalogue) -> Iterator[Caution]:
    """A calibration method's range is that of its reference values."""
    method = catalogue.methods[str(pin.method)]
    level = observed.point.reference if observed.point else observed.measurement.measured
    lower, upper = method.range_lower, method.range_upper
    if lower is None and upper is None:
        return
    try:
        value = convert(level.value, level.unit or None, method.unit or None)
    except DocumentError:
        message = _("The method's range is in a unit unlike this result's, so it was not checked.")
        yield Caution(code="range_unchecked", message=message)
        return
    value = without_noise(value)
    if lower is not None and value < lower:
        message, end = _("The result is below the method's range, which starts at %s."), lower
    elif upper is not None and value > upper:
        message, end = _("The result is above the method's range, which ends at %s."), upper
    else:
        return
    advice = _("Check what was typed. The uncertainty may not hold here; the report will say so.")
    where = message % with_unit(typed(end), method.unit)
    yield Caution(code="outside_range", message=f"{where} {advice}")
