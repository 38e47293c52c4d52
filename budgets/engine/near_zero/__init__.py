"""The engine of `"kind": "near_zero"`. See docs/analytical-method.md."""

import math
from collections.abc import Iterator

from budgets.engine.near_zero.document import NearZeroDocument
from budgets.engine.near_zero.intervals import Interval, bayesian, classical, half_width
from budgets.engine.near_zero.result import NearZeroResult
from budgets.engine.near_zero.statement import Wording
from guardband.documents import Caution, Run

DOCUMENT = NearZeroDocument
RESULT = NearZeroResult

METHODS = {"classical": classical, "bayesian": bayesian}


def evaluate(document: NearZeroDocument, run: Run) -> NearZeroResult:
    bound, u, dof = document.bound, document.standard_uncertainty, document.dof or math.inf
    inwards = 1 if document.upper_limit is None else -1
    x = inwards * (document.value - bound)
    is_inconsistent = x + half_width(u, document.probability, dof) < 0
    shifted = METHODS[document.method](x, u, document.probability, dof)
    interval = Interval(*sorted(bound + inwards * end for end in shifted))
    value = document.value if x > 0 else bound
    wording = Wording(document, value, interval)
    run.progress(1)
    return NearZeroResult(
        warnings=list(_cautions(document, x < 0, is_inconsistent)),
        statement=wording.statement,
        unit=document.unit,
        method=document.method,
        observed_value=document.value,
        value=value,
        standard_uncertainty=u,
        dof=document.dof,
        probability=document.probability,
        interval=list(interval),
        truncated=not shifted.low,
        bound=bound,
        bound_side="lower" if inwards > 0 else "upper",
        reporting_limit=document.reporting_limit,
        less_than=document.is_less_than(value),
        reported=wording.reported,
    )


def _cautions(
    document: NearZeroDocument, is_outside: bool, is_inconsistent: bool
) -> Iterator[Caution]:
    if is_outside:
        advice = " The Bayesian interval suits this better." * (document.method == "classical")
        yield Caution(
            code="outside_range",
            message="The observed value is outside the possible range, so it is moved to the "
            f"limit. Use the observed value in any further calculation.{advice}",
        )
    if is_inconsistent:
        yield Caution(
            code="inconsistent",
            message="The observed value is further outside the possible range than its "
            "uncertainty explains. Check the blank correction, the calibration and the "
            "uncertainty before reporting.",
        )
