"""A fitted calibration curve, as its own page and an analysis's both show it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from django.utils.translation import gettext as _

from gas.display import curve_charts
from gas.display.curve_charts import ACCEPTED_DEVIATION, Contents, Mark
from gas.engine.calibration.result import GasCalibrationResult
from guardband import figures
from guardband.rounding import unit_label
from lab.charts.heat_map import coefficient_text
from lab.charts.plot import Plot
from lab.display import amounts
from lab.display.pieces import Cell, Table, Verdict, aligned, cells, rows_of

POWERS = ("", "\u00a0y", "\u00a0y²", "\u00a0y³")
TERMS = ("b₀", "b₁", "b₂", "b₃")
CORRELATION_DECIMALS = 6
PLACES_ALONG_THE_CURVE = 9


@dataclass(frozen=True)
class Fit:
    """A curve that was given already fitted has neither `residuals` nor `gases`."""

    shape: str
    function: str
    symbols: str
    verdict: Verdict
    chart: Plot | None
    residuals: Plot | None
    gases: Table | None
    coefficients: Table


def fit_of(
    result: GasCalibrationResult, contents: Contents, samples: Sequence[Mark], height: int
) -> Fit:
    written = _coefficient_texts(result, contents)
    return Fit(
        shape=shape_of(result.order),
        function=_function(written),
        symbols=_symbols(result, contents),
        verdict=_verdict(result),
        chart=curve_charts.curve_chart(result, contents, samples, height),
        residuals=curve_charts.residual_chart(result, contents) if result.points else None,
        gases=_gases(result, contents) if result.points else None,
        coefficients=_coefficients(result, contents, written),
    )


def shape_of(order: int) -> str:
    return (_("Straight line"), _("Quadratic"), _("Cubic"))[order - 1]


def gamma_text(gamma: float) -> str:
    return amounts.figure(gamma, amounts.digits_apart(gamma, ACCEPTED_DEVIATION, amounts.figure))


def _coefficient_texts(result: GasCalibrationResult, contents: Contents) -> list[str]:
    """With the digits that reproduce the curve well within its least uncertainty.

    The coefficients' errors largely cancel, so rounding each by its own would move the curve.
    """
    curve = result.curve
    along = np.linspace(curve.lowest_response, curve.highest_response, PLACES_ALONG_THE_CURVE)
    least = float(np.linalg.norm(curve.effects(along), axis=-1).min())
    furthest = float(abs(along).max())
    return [
        amounts.beside(contents.factor * each.value, contents.factor * least / furthest**power)
        for power, each in enumerate(result.coefficients)
    ]


def _function(coefficients: Sequence[str]) -> str:
    terms = [text + power for text, power in zip(coefficients, POWERS, strict=False)]
    return " +\u00a0".join(terms).replace("+\u00a0−", "−\u00a0")


def _symbols(result: GasCalibrationResult, contents: Contents) -> str:
    curve = result.curve
    low, high = amounts.figure(curve.lowest_response, 4), amounts.figure(curve.highest_response, 4)
    words = {
        "unit": unit_label(contents.unit),
        "count": curve.point_count,
        "range": amounts.span(low, high),
    }
    if contents.unit:
        symbols = _("x is the content in %(unit)s, and y the response.")
    else:
        symbols = _("x is the content, and y the response.")
    basis = _("Fitted to %(count)s reference gases, with responses from %(range)s.")
    return f"{symbols} {basis}" % words


def _verdict(result: GasCalibrationResult) -> Verdict:
    if result.goodness_of_fit is None:
        detail = _("Look for a pattern in the residuals. The weighted fit has a test.")
        return Verdict("info", _("The unweighted straight line has no test of fit."), detail)
    gamma = f"Γ\u00a0=\u00a0{gamma_text(result.goodness_of_fit)}"
    if result.acceptable:
        headline = _("The fit is acceptable: %s, and ISO 6143 allows up to 2.") % gamma
        detail = _("No content or response is more than 2 standard uncertainties off the curve.")
        return Verdict("success", headline, detail)
    headline = _("The fit is not acceptable: %s, and ISO 6143 allows up to 2.") % gamma
    detail = _("A content or response is that many standard uncertainties off the curve.")
    return Verdict("warning", headline, detail)


def _gases(result: GasCalibrationResult, contents: Contents) -> Table:
    points, factor = result.points, contents.factor
    columns = {
        amounts.heading(_("Content"), contents.unit): [
            _measured(factor * it.value, factor * it.standard_uncertainty, 2) for it in points
        ],
        _("Response"): [_measured(it.response, it.response_uncertainty, 3) for it in points],
        **_deviations(result, contents),
    }
    names = (it.name or str(number) for number, it in enumerate(points, 1))
    note = _("In brackets: the standard uncertainty.")
    if result.method != "straight_line":
        note += " " + _("Deviations are in standard uncertainties, and Γ is the largest in size.")
    return Table(_("Reference gas"), cells(*columns), rows_of(names, *columns.values()), note)


def _measured(value: float, u: float, digits: int) -> Cell:
    return Cell(f"{figures.figure_beside(value, u, digits)} ({figures.figure(u, digits)})")


def _deviations(result: GasCalibrationResult, contents: Contents) -> dict[str, list[Cell]]:
    points = result.points
    if result.method != "straight_line":
        return {
            _("Deviation of the content"): [_deviation(it.value_deviation) for it in points],
            _("Deviation of the response"): [_deviation(it.response_deviation) for it in points],
        }
    return {
        amounts.heading(_("Line minus content"), contents.unit): aligned(
            amounts.figure(contents.factor * it.residual, 2) for it in points
        ),
        _("In standard uncertainties"): [_deviation(it.weighted_residual) for it in points],
    }


def _deviation(deviation: float | None) -> Cell:
    if deviation is None:
        return Cell()
    aside = _("beyond 2") if abs(deviation) > ACCEPTED_DEVIATION else ""
    return Cell(figures.figure_beside(deviation, 1.0), aside)


def _coefficients(
    result: GasCalibrationResult, contents: Contents, written: Sequence[str]
) -> Table:
    spreads = [each.standard_uncertainty for each in result.coefficients]

    def correlation(row: int, column: int) -> Cell:
        if row <= column or not (spreads[row] and spreads[column]):
            return Cell("")
        coefficient = result.covariance[row][column] / spreads[row] / spreads[column]
        return Cell(coefficient_text(coefficient, CORRELATION_DECIMALS))

    terms = range(result.order + 1)
    rows = rows_of(
        TERMS[: len(terms)],
        cells(*written),
        cells(*(amounts.figure(contents.factor * u) for u in spreads)),
        *([correlation(row, column) for row in terms] for column in terms[:-1]),
    )
    correlations = (_("Correlation with %s") % TERMS[column] for column in terms[:-1])
    return Table(_("Term"), cells(_("Value"), _("Standard uncertainty"), *correlations), rows)
