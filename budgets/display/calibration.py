"""The result page of a calibration line."""

import numpy as np
from django.utils.translation import gettext as _

from budgets.display import samples
from budgets.engine.calibration.result import CalibrationResult, Coefficient, Prediction
from guardband import figures
from guardband.coverage import student_factor
from guardband.documents import Json
from guardband.rounding import unit_label
from lab.charts.layers import Array, Band, Colour, Layer, Limit, Line, Points, Scale, Shape
from lab.charts.plot import Plot, plot
from lab.display import amounts
from lab.display.pieces import Headline, Row, Table, Verdict, cells

CONFIDENCE = 0.95
CORNERS = 41
TALL, LOW = 300, 170


def display(document: Json, result: Json) -> Json:
    found = CalibrationResult.model_validate(result)
    outcome = {
        "result": found,
        "headline": _headline(found),
        "chart": _chart(found),
        "residuals": _residuals(found),
        "straightness": _straightness(found),
        "samples": _samples(found),
        "figures": _figures(found),
    }
    return {"outcome": outcome}


def _predictions(result: CalibrationResult) -> list[Prediction]:
    return [*filter(None, [result.standard_addition]), *result.samples]


def _beside(coefficient: Coefficient) -> str:
    return amounts.beside(coefficient.value, coefficient.standard_uncertainty)


def _headline(result: CalibrationResult) -> Headline:
    if result.standard_addition or len(result.samples) == 1:
        sample = _predictions(result)[0]
        if result.standard_addition:
            meaning = _("The sample's content, with its expanded uncertainty (%(k)s).")
        else:
            meaning = _("Sample “%(name)s”, with its expanded uncertainty (%(k)s).")
        words = {"name": sample.name, "k": samples.with_factor(sample.coverage_factor)}
        return Headline(samples.to_report(sample, result.unit), meaning % words)
    slope = result.slope
    size = amounts.beside(abs(slope.value), slope.standard_uncertainty)
    line = f"{_beside(result.intercept)} {'−' if slope.value < 0 else '+'} {size}\u00a0x"
    meaning = _("y is the response, and x the level.")
    if not result.samples:
        meaning += " " + _("Enter a sample's responses to read its level off the line.")
    return Headline(line, meaning, "y")


def band(result: CalibrationResult, x: Array) -> tuple[Array, Array]:
    """The line's height at each x, and the half-width of its confidence interval there."""
    leverage = 1 / result.weight_sum + (x - result.mean_x) ** 2 / result.sxx
    reach = student_factor(CONFIDENCE, result.dof) * result.residual_sd * np.sqrt(leverage)
    return result.intercept.value + result.slope.value * x, reach


def _chart(result: CalibrationResult) -> Plot | None:
    x, y = [it.x for it in result.observations], [it.y for it in result.observations]
    levels = [sample.value for sample in result.samples]
    crossing = [-result.standard_addition.value] if result.standard_addition else []
    covered = [*x, *levels, *crossing]
    along = np.linspace(min(covered), max(covered), CORNERS)
    fitted, reach = band(result, along)
    responses = [sample.response for sample in result.samples]
    layers: list[Layer] = [
        Band(_("95 % confidence band of the line"), along, fitted - reach, fitted + reach),
        *([Limit(_("No response"), 0.0)] if crossing else []),
        Line(_("Fitted line"), along, fitted, width=1.0),
        Points(_("Standard"), x, y, hollow=True),
        Points(_("Sample"), levels, responses, Shape.DIAMOND, Colour.CAUTION, signals=True),
        Points(
            _("Minus the sample's content"),
            crossing,
            [0.0] * len(crossing),
            Shape.SQUARE,
            Colour.CAUTION,
            signals=True,
        ),
    ]
    return plot(
        _("Response against level, with the fitted line and its confidence band"),
        _levels(result),
        Scale(_("Response"), unit_label(result.y_unit)),
        layers,
        TALL,
    )


def _levels(result: CalibrationResult) -> Scale:
    title = _("Amount added") if result.standard_addition else _("Level")
    return Scale(title, unit_label(result.x_unit))


def _residuals(result: CalibrationResult) -> Plot | None:
    x = [it.x for it in result.observations]
    heights = [it.residual * it.weight**0.5 for it in result.observations]
    if result.weighting == "none":
        scale = Scale(_("Response minus line"), unit_label(result.y_unit))
    else:
        scale = Scale(_("Response minus line, times the root of its weight"))
    layers: list[Layer] = [Limit(_("Line"), 0.0), Points("", x, heights, hollow=True)]
    return plot(_("The residuals against level"), _levels(result), scale, layers, LOW)


def _straightness(result: CalibrationResult) -> Verdict:
    test = result.lack_of_fit
    if test is None:
        detail = _("That takes 3 or more levels, and replicates that differ.")
        return Verdict("info", _("The fit could not be tested."), detail)
    detail = _("Lack-of-fit test: F\u00a0=\u00a0%(f)s, %(p)s.") % {
        "f": amounts.figure(test.f),
        "p": amounts.p_value(test.p_value),
    }
    if any(warning.code == "lack_of_fit" for warning in result.warnings):
        return Verdict("warning", _("A significant departure from a straight line."), detail)
    return Verdict("success", _("No significant departure from a straight line."), detail)


def _samples(result: CalibrationResult) -> Table | None:
    def remark(sample: Prediction) -> str:
        is_outside = sample.extrapolated and sample is not result.standard_addition
        return _("outside the calibrated range") if is_outside else ""

    return samples.table_of(
        _predictions(result),
        result.unit,
        remark,
        {
            _("Of which from the line"): lambda it: amounts.figure(it.fit_uncertainty),
            _("Degrees of freedom"): lambda it: samples.degrees_of_freedom(it.effective_dof),
        },
    )


def _correlation(r: float) -> str:
    """Never 1 unless it is."""
    digits = next((n for n in range(4, 10) if abs(round(r, n)) < 1), 4)
    return figures.figure(r, digits)


def _figures(result: CalibrationResult) -> Table:
    def row(name: str, coefficient: Coefficient) -> Row:
        uncertainty = amounts.figure(coefficient.standard_uncertainty)
        return Row(name, cells(_beside(coefficient), uncertainty))

    if result.weighting == "none":
        scatter = amounts.heading(_("Residual standard deviation"), result.y_unit)
    else:
        scatter = _("Residual standard deviation, at a weight of 1")
    rows = [
        row(amounts.heading(_("Intercept"), result.y_unit), result.intercept),
        row(_("Slope"), result.slope),
        Row(_("Covariance of the two"), cells(amounts.figure(result.covariance), "")),
        Row(scatter, cells(amounts.figure(result.residual_sd), "")),
        Row(_("Correlation coefficient"), cells(_correlation(result.correlation_coefficient), "")),
    ]
    counts = {"count": len(result.observations), "dof": result.dof}
    note = _("Responses: %(count)s. Degrees of freedom: %(dof)s.") % counts
    return Table(_("Figure"), cells(_("Value"), _("Standard uncertainty")), rows, note)
