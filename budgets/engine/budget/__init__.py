"""The engine of `"kind": "budget"`. The method is set out in docs/budget-method.md."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from budgets.engine.budget.calculator import Calculator
from budgets.engine.budget.document import BudgetDocument
from budgets.engine.budget.points import Row, rows_of
from budgets.engine.budget.result import BudgetResult, PointResult
from guardband.documents import Caution, Run

DOCUMENT = BudgetDocument
RESULT = BudgetResult


def evaluate(document: BudgetDocument, run: Run) -> BudgetResult:
    return evaluate_with_draws(document, run)[0]


def evaluate_with_draws(
    document: BudgetDocument, run: Run
) -> tuple[BudgetResult, dict[str, NDArray[np.float64]]]:
    """The result, and by symbol each measurand's valid Monte Carlo draws in its own unit.

    Each measurand's draws are in an order of their own, so they cannot be paired by position.
    There are none without Monte Carlo, or for a document with points.
    """
    # NaN and infinity are looked for where they matter, and refused or reported there.
    with np.errstate(all="ignore"):
        calculator = Calculator(document)
        if document.points:
            return _over_points(calculator, run), {}
        outcome = calculator.evaluate(document.inputs, document.measurands, run)
    return outcome.result, outcome.draws


def _over_points(calculator: Calculator, run: Run) -> BudgetResult:
    document = calculator.document
    rows = list(rows_of(document))
    changes = (entry for row in rows for entry in (*row.point.inputs, *row.point.measurands))
    if not any("unit" in entry.model_fields_set for entry in changes):
        # A clash of units is then the document's fault, and not the first point's.
        calculator.check_units(document.inputs, document.measurands)
    points = [_point(calculator, row, run) for row in rows]
    return BudgetResult(
        warnings=[caution for point in points for caution in point.warnings],
        measurands=[],
        input_correlation=None,
        measurand_correlation=None,
        monte_carlo_correlation=None,
        points=points,
    )


def _point(calculator: Calculator, row: Row, run: Run) -> PointResult:
    count = len(calculator.document.points)
    share = replace(run, progress=lambda fraction: run.progress((row.number + fraction) / count))
    with row.locating_refusals():
        result = calculator.evaluate(row.inputs, row.measurands, share).result
    share.progress(1)
    result.warnings = [Caution(code=c.code, message=row.about(c.message)) for c in result.warnings]
    return PointResult(name=row.point.name, **dict(result))
