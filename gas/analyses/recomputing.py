"""A stored analysis's whole result, worked out afresh and held against its stored figures."""

from dataclasses import dataclass
from math import isclose

from gas.models import Analysis
from gas.quantities import GasQuantity, quantities_of
from guardband import DocumentError, evaluate
from guardband.documents import Json

# Room for another processor's arithmetic, and far below any digit that is printed.
VALUE_TOLERANCE = 1e-9
UNCERTAINTY_TOLERANCE = 1e-6


@dataclass(frozen=True)
class Recomputed:
    """`result` has the warnings given at entry. It is None if the analysis is now refused."""

    document: Json | None
    result: Json | None
    agrees: bool
    refusal: str = ""


def recompute(analysis: Analysis) -> Recomputed:
    try:
        result = evaluate(analysis.document)
    except DocumentError as error:
        return Recomputed(None, None, False, error.problems[0].message)
    stored, now = analysis.quantities, quantities_of(result)
    agrees = len(stored) == len(now) and all(map(_same, stored, now))
    return Recomputed(analysis.document, result | {"warnings": analysis.warnings}, agrees)


def _same(stored: GasQuantity, now: GasQuantity) -> bool:
    return (
        (stored.key, stored.unit) == (now.key, now.unit)
        and isclose(stored.value, now.value, rel_tol=VALUE_TOLERANCE)
        and isclose(
            stored.expanded_uncertainty,
            now.expanded_uncertainty,
            rel_tol=UNCERTAINTY_TOLERANCE,
            abs_tol=VALUE_TOLERANCE * abs(stored.value),
        )
    )
