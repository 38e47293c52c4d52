"""Whether a measurand is a point on a temperature scale, or a difference."""

import math
from collections.abc import Iterator, Sequence

from budgets.engine.budget.derivatives import Expansion
from budgets.engine.budget.document import Measurand
from budgets.engine.budget.inputs import Quantity
from guardband.documents import Caution
from guardband.errors import DocumentError
from guardband.units import ResolvedUnit

CANCELLATION = 1e-9
ELECTRICAL_ENDINGS = ("A", "V", "Ah", "ohm", "Ω", "Hz")


def reporting_unit(
    entry: Measurand, unit: ResolvedUnit, slopes: Sequence[float]
) -> tuple[ResolvedUnit, list[Caution]]:
    """`slopes` are the SI sensitivities to inputs in °C or °F. A difference loses its offset."""
    total, size = sum(slopes), sum(map(abs, slopes))
    cancel = abs(total) <= CANCELLATION * size
    if not unit.is_scale_point:
        return unit, [] if cancel else [_absolute(entry.symbol)]
    if not size:
        return unit, [_taken_as_point(entry)]
    if abs(total - 1) <= 0.5:
        return unit, []
    if cancel:
        return unit.difference, []
    raise DocumentError.at(
        "unit",
        message=f"{entry.symbol} is neither a temperature nor the gap between two, so it cannot be "
        f"reported in {entry.unit}. Give corrections and other differences in K or delta_degC.",
    )


def scale_point_slopes(
    point: Expansion, measurand: int, quantities: Sequence[Quantity], slopes: Sequence[float]
) -> list[float]:
    found = [slope for q, slope in zip(quantities, slopes, strict=True) if q.unit.is_scale_point]
    if all(map(math.isfinite, found)):
        return found
    # Without derivatives abs(t1 - t2) would pass for a point, and be reported as -273 °C.
    # Warming every temperature by a kelvin shows what it is.
    warmer = [q.si_value + q.unit.is_scale_point for q in quantities]
    before = point.slots[point.model.targets[measurand].slot]
    rise = float(point.model.measurands_at(warmer)[measurand] - before)
    if not math.isfinite(rise):
        return [slope for slope in found if math.isfinite(slope)]
    return [rise] if abs(rise) > CANCELLATION else [1.0, -1.0]


def _absolute(symbol: str) -> Caution:
    return Caution(
        code="absolute_temperature",
        message=f"{symbol} was calculated with temperatures in kelvin, so 20 °C counted as 293.15. "
        "If a temperature is a difference, give it in K. If the equation is written for degrees, "
        "switch unit checking off.",
    )


def _taken_as_point(entry: Measurand) -> Caution:
    return Caution(
        code="temperature_from_kelvin",
        message=f"{entry.symbol} does not depend on any input in °C or °F, and was taken as a "
        "temperature: 273.15 K gives 0 °C. If it is a rise or a difference, report it in K.",
    )


def degree_cautions(quantities: Sequence[Quantity]) -> Iterator[Caution]:
    """C and F are SI symbols, but beside no other electrical unit they are probably degrees."""
    if any((quantity.entry.unit or "").endswith(ELECTRICAL_ENDINGS) for quantity in quantities):
        return
    for quantity in quantities:
        if (text := quantity.entry.unit) in ("C", "F"):
            meaning = "coulomb" if text == "C" else "farad"
            yield Caution(
                code="ambiguous_unit",
                message=f"The unit {text} of {quantity.symbol} was read as the {meaning}. "
                f"If it is a temperature, write °{text}.",
            )
