"""The engine of `"kind": "calibration"`. See docs/analytical-method.md."""

import numpy as np

from budgets.engine.calibration import cautions
from budgets.engine.calibration.document import CalibrationDocument
from budgets.engine.calibration.line import Line, Observations, fit_line, lack_of_fit
from budgets.engine.calibration.prediction import Predictor, weight_of
from budgets.engine.calibration.result import (
    CalibrationResult,
    Coefficient,
    Observation,
    Prediction,
)
from guardband.documents import Run
from guardband.errors import within
from guardband.figures import figure_beside
from guardband.wording import amount

DOCUMENT = CalibrationDocument
RESULT = CalibrationResult

MOST_SAMPLES_STATED = 3


def evaluate(document: CalibrationDocument, run: Run) -> CalibrationResult:
    data = _observations(document)
    line = fit_line(data)
    test = lack_of_fit(data, line)
    predictor = Predictor(document, line)
    samples = []
    for row, sample in enumerate(document.samples):
        run.progress(row / len(document.samples))
        with within("samples", row):
            samples.append(predictor.sample(sample))
    addition = predictor.standard_addition() if document.standard_addition else None
    found = [addition, *samples] if addition else samples
    run.progress(1)
    return CalibrationResult(
        warnings=[
            *cautions.of_line(document, line, test),
            *cautions.of_predictions(document, found),
        ],
        statement=_statement(document, line, found),
        unit=document.x_unit,
        x_unit=document.x_unit,
        y_unit=document.y_unit,
        weighting=document.weighting,
        intercept=Coefficient(value=line.intercept, standard_uncertainty=line.uncertainty_at(0)),
        slope=Coefficient(value=line.slope, standard_uncertainty=line.slope_uncertainty),
        covariance=line.covariance,
        residual_sd=line.residual_sd,
        dof=line.dof,
        correlation_coefficient=line.correlation,
        mean_x=line.mean_x,
        sxx=line.sxx,
        weight_sum=line.weight_sum,
        residuals=line.residuals.tolist(),
        observations=_fitted(data, line),
        samples=samples,
        standard_addition=addition,
        lack_of_fit=test,
    )


def _observations(document: CalibrationDocument) -> Observations:
    rows = [
        (point.x, y, weight_of(document.weighting, point.x, point.weight))
        for point in document.points
        for y in point.y
    ]
    return Observations(*np.array(rows, dtype=float).T)


def _fitted(data: Observations, line: Line) -> list[Observation]:
    rows = np.column_stack((data.x, data.y, data.weights, line.residuals)).tolist()
    return [
        Observation(x=x, y=y, weight=weight, fitted=y - residual, residual=residual)
        for x, y, weight, residual in rows
    ]


def _statement(document: CalibrationDocument, line: Line, found: list[Prediction]) -> str:
    intercept = figure_beside(line.intercept, line.uncertainty_at(0), 2)
    slope = figure_beside(abs(line.slope), line.slope_uncertainty, 2)
    # With weights, S is the scatter of a response of weight 1, and not in the response's unit.
    scatter = (
        f"with a residual standard deviation of {amount(line.residual_sd, document.y_unit)}"
        if document.weighting == "none"
        else "by weighted least squares"
    )
    sentences = [
        f"The line y = {intercept} {'−' if line.slope < 0 else '+'} {slope} x is fitted to "
        f"{document.observation_count:,} responses at {document.level_count:,} levels, {scatter}."
    ]
    if 0 < len(found) <= MOST_SAMPLES_STATED:
        sentences.append(f"It gives {'; '.join(each.statement for each in found)}.")
    return " ".join(sentences)
