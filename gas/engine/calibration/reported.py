"""A fit, and any samples read off it, as a result."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from gas.engine.calibration.cautions import SHAPES, curve_cautions, extrapolation
from gas.engine.calibration.curve import Curve
from gas.engine.calibration.document import Sample
from gas.engine.calibration.fitting import ACCEPTABLE, Fit, response_of
from gas.engine.calibration.result import (
    Candidate,
    Coefficient,
    FittedPoint,
    GasCalibrationResult,
    SampleResult,
)
from gas.engine.matrices import Floats, uncertainties_of
from gas.engine.reporting import Expansion
from guardband.figures import figure
from guardband.wording import named


def result_of(
    fit: Fit, samples: Sequence[Sample], unit: str | None, expansion: Expansion
) -> GasCalibrationResult:
    curve = fit.curve
    values, covariance = curve.in_powers_of_response()
    read, sample_covariance = _read_off(curve, samples, unit, expansion)
    warnings = list(curve_cautions(curve))
    if outside := [sample.name for sample in read if sample.extrapolated]:
        warnings.append(extrapolation(curve, named(outside)))
    return GasCalibrationResult(
        warnings=warnings,
        statement=_statement(curve, read),
        coverage_factor=expansion.factor,
        coverage_probability=expansion.probability,
        unit=unit,
        method=curve.method,
        order=curve.order,
        dof=curve.point_count - curve.order - 1,
        coefficients=[
            Coefficient(name=f"b{power}", value=value, standard_uncertainty=u)
            for power, (value, u) in enumerate(
                zip(values, uncertainties_of(covariance), strict=True)
            )
        ],
        covariance=covariance.tolist(),
        curve=curve,
        points=list(_points(fit)),
        samples=read,
        sample_covariance=sample_covariance.tolist(),
        residual_sum=fit.weighted.residual_sum if fit.weighted else None,
        goodness_of_fit=curve.goodness_of_fit,
        acceptable=None if curve.goodness_of_fit is None else curve.goodness_of_fit <= ACCEPTABLE,
        candidates=[
            Candidate(
                order=each.curve.order,
                residual_sum=each.residual_sum,
                goodness_of_fit=each.goodness_of_fit,
            )
            for each in fit.candidates
        ],
        slope=fit.line.slope if fit.line else None,
        slope_uncertainty=fit.line.slope_uncertainty if fit.line else None,
    )


def _points(fit: Fit) -> Iterator[FittedPoint]:
    if not fit.points:
        return
    y, uy = np.array([response_of(point) for point in fit.points]).T
    fitted, carried = fit.curve.value(y), fit.curve.slope(y) * uy
    for row, point in enumerate(fit.points):
        residual = fitted[row] - point.value
        spread = math.hypot(point.standard_uncertainty, carried[row])
        entry = FittedPoint(
            name=point.name,
            value=point.value,
            standard_uncertainty=point.standard_uncertainty,
            response=y[row],
            response_uncertainty=uy[row],
            fitted_value=fitted[row],
            residual=residual,
            weighted_residual=residual / spread if spread else None,
        )
        if fit.weighted is not None:
            entry.adjusted_response = float(fit.weighted.adjusted_responses[row])
            entry.value_deviation = float(fit.weighted.value_deviations[row])
            entry.response_deviation = float(fit.weighted.response_deviations[row])
        yield entry


def _read_off(
    curve: Curve, samples: Sequence[Sample], unit: str | None, expansion: Expansion
) -> tuple[list[SampleResult], Floats]:
    """With their covariance: they share the curve, and each has its own response."""
    if not samples:
        return [], np.zeros((0, 0))
    y, uy = np.array([response_of(sample) for sample in samples]).T
    effects = curve.effects(y)
    covariance = effects @ effects.T + np.diag((curve.slope(y) * uy) ** 2)
    x, u = curve.value(y), uncertainties_of(covariance)
    read = [
        SampleResult(
            name=sample.name,
            value=x[row],
            standard_uncertainty=u[row],
            expanded_uncertainty=expansion.factor * u[row],
            statement=expansion.statement(sample.name, x[row], u[row], unit),
            response=y[row],
            response_uncertainty=uy[row],
            extrapolated=not curve.covers(y[row]),
        )
        for row, sample in enumerate(samples)
    ]
    return read, covariance


def _statement(curve: Curve, samples: Sequence[SampleResult]) -> str:
    fitted = f"{SHAPES[curve.order]} through {curve.point_count} reference gases"
    if curve.goodness_of_fit is None:
        sentence = f"An unweighted {fitted}."
    else:
        verdict = "acceptable" if curve.goodness_of_fit <= ACCEPTABLE else "not acceptable"
        goodness = figure(round(curve.goodness_of_fit, 6))
        sentence = f"A {fitted}, with a goodness of fit of {goodness}, which is {verdict}."
    return f"{sentence} {samples[0].statement}." if len(samples) == 1 else sentence
