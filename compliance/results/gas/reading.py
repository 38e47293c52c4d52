"""Reading an item's gas analysis, and each of its results."""

from collections.abc import Iterator, Mapping
from datetime import date
from functools import partial

from django.utils import timezone
from django.utils.translation import gettext as _

from compliance.content import GasAnalysis
from compliance.editor.catalogue import Catalogue, owner_of
from compliance.editor.noting import Part
from compliance.editor.sheet import ItemSheet, ReportSheet, RowSheet
from compliance.models import Limit
from compliance.results.gas import limits
from compliance.results.gas.editing import source_of
from compliance.results.gas.source import GasSource
from compliance.results.measurement import Measurement
from compliance.results.observing import Observation
from compliance.results.outside import as_stated
from compliance.results.sampled import stated_stage
from gas.display.conditions import conditions_text, unit_text
from gas.quantities import GasQuantity
from guardband.documents import Caution
from guardband.errors import DocumentError

# The one property that is the same at all reference conditions.
UNCONDITIONAL = "molar_mass"


def read_source(
    item: ItemSheet, part: Part, sheet: ReportSheet, catalogue: Catalogue
) -> GasSource | None:
    gas, part = item.gas, part.within("gas", "")
    assert gas
    if sheet.is_calibration:
        part.refuse("analysis", _("A gas analysis belongs on a test report."))
        return None
    lines = catalogue.limits_of(gas.specification)
    if gas.specification and not (lines and owner_of(lines[0]) in ("", sheet.client)):
        part.refuse("specification", _("This specification is another client's."))
    if not (analysis := catalogue.analysis(gas.analysis)):
        part.need("analysis", _("gas analysis"))
        return None
    if analysis.is_void:
        part.refuse("analysis", _("This analysis is void. Choose the one that replaces it."))
    with part.noting_refusals({"": "analysis"}):
        try:
            return source_of(gas, catalogue)
        except DocumentError as error:
            raise DocumentError.at(message=error.problems[0].message) from None
    return None


def check_day(source: GasSource, whole: Part, dates: Mapping[str, date | None]) -> None:
    first, day = dates.get("tested_from"), timezone.localdate(source.analysis.analysed_at)
    if first and not first <= day <= (dates.get("tested_to") or first):
        message = _("%(sample)s was analysed on %(day)s. The dates of testing must include that.")
        field = "tested_from" if day < first else "tested_to"
        whole.refuse(field, message % {"sample": source.analysis.sample, "day": day})


def frozen(source: GasSource, item: ItemSheet, catalogue: Catalogue) -> GasAnalysis:
    analysis = source.frozen()
    warnings = [*analysis.warnings, *_of_item(source, item, catalogue)]
    return analysis.model_copy(update={"warnings": warnings})


def _of_item(source: GasSource, item: ItemSheet, catalogue: Catalogue) -> Iterator[Caution]:
    assert item.gas
    sample = source.analysis.sample
    if item.identifier.strip() not in ("", sample):
        message = _("The analysis is of “%s”, and this item has another identifier.") % sample
        yield Caution(code="other_sample", message=message)
    if (revision := source.analysis.revision) != source.analysis.method.revision:
        message = _(
            "The method has changed since this analysis, which keeps %s. If that was wrong for "
            "this sample, void the analysis and enter it again."
        )
        yield Caution(code="method_changed", message=message % revision)
    used = {row.limit for row in item.rows}
    lines = catalogue.limits_of(item.gas.specification)
    if unused := [each.measurand for each in lines if str(each.pk) not in used]:
        message = _("No result is judged by these limits of the specification: %s.")
        yield Caution(code="limits_unused", message=message % "; ".join(unused))


def observe(row: RowSheet, part: Part, source: GasSource | None) -> Observation | None:
    if not source:
        return None
    if not (quantity := source.quantities.get(row.quantity)):
        part.refuse("", _("The analysis has no such result."))
        return None
    described, expanded = source.described(quantity), quantity.expanded_uncertainty
    measured = as_stated(
        quantity.value, unit_text(quantity.unit), expanded, quantity.coverage_factor
    )
    if not expanded:
        is_absent = described.basis == "not_detected"
        text = _("not detected") if is_absent else measured.text.partition(" ± ")[0]
        measured = measured.model_copy(update={"text": text})
    stage = stated_stage(measured) | {"expanded_uncertainty": expanded}
    measurement = Measurement(measured, stage, True, [], partial(limits.converted, quantity))
    method = source.analysis.method
    return Observation(measurement, method.name, method.code, gas=described)


def why_not_judged(source: GasSource, key: str, limit: Limit) -> str:
    quantity, stated = source.quantities[key], limit.specification.conditions
    if reason := source.why_not_judged(quantity):
        return reason
    if quantity.kind == "component" or quantity.name == UNCONDITIONAL:
        return ""
    if not stated:
        return _(
            "This property depends on the reference conditions, and the specification states "
            "none. Edit the specification and give them."
        )
    if stated != source.conditions:
        message = _("This limit is for other reference conditions (%s). Choose its specification.")
        return message % conditions_text(stated)
    return ""


def of_limit(quantity: GasQuantity, limit: Limit) -> Iterator[Caution]:
    if limits.is_bare_fraction(limit, quantity):
        message = _(
            "The limit is in %s, which is taken as a mole fraction. If that is right, give it in "
            "mol %% or µmol/mol in the specification."
        )
        yield Caution(code="fraction_assumed", message=message % limit.unit)
