"""The attached gas analyses, and whether the rows that cite them have their figures."""

from collections.abc import Iterator, Sequence

from compliance.sealing.attachment import Calculation, Row
from compliance.sealing.figures import is_close, is_same_unit
from compliance.sealing.linking import Estimate
from gas.quantities import GasQuantity, conditions_of, quantities_of

PROPAGATIONS = {"full": "full propagation", "iso_6974": "the equations of ISO 6974-2"}
# Rounding leaves such a trace where the uncertainty is truly zero.
NOISE = 1e-12


def summary_of(analysis: Calculation) -> str:
    result = analysis.result
    parts = [f"{len(result['components'])} components", PROPAGATIONS[result["propagation"]]]
    if stated := conditions_of(analysis.document):
        parts.append(
            f"properties for combustion at {stated.combustion_temperature:g} °C and metering at "
            f"{stated.metering_temperature:g} °C and {stated.pressure:g} kPa"
        )
    return "; ".join(parts)


def broken_links(row: Row, estimate: Estimate, analyses: Sequence[Calculation]) -> Iterator[str]:
    if not row.gas:
        return
    if not 1 <= row.gas.analysis <= len(analyses):
        yield f"gas analysis {row.gas.analysis} is not attached"
        return
    quantities = quantities_of(analyses[row.gas.analysis - 1].result)
    quantity = next((each for each in quantities if each.key == row.gas.quantity), None)
    if not quantity:
        yield "the gas analysis has no such quantity"
    elif quantity.kind == "component" and row.measurand != quantity.name:
        yield f"its figures are those of {quantity.name}"
    elif not _is_taken_from(estimate, quantity, row.unit):
        found = f"{quantity.value} with an expanded uncertainty of {quantity.expanded_uncertainty}"
        yield f"the gas analysis gives {found} {quantity.unit}".strip()


def _is_taken_from(estimate: Estimate, quantity: GasQuantity, unit: str) -> bool:
    expanded = quantity.expanded_uncertainty
    return (
        estimate.has_value(quantity.value)
        and (is_close(estimate.expanded, expanded) or abs(estimate.expanded - expanded) < NOISE)
        and is_close(estimate.coverage_factor, quantity.coverage_factor)
        and is_same_unit(unit.replace("³", "3"), quantity.unit)
    )
