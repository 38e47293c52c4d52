"""The result page of a comparison of paired results."""

import numpy as np
from django.utils.translation import gettext as _

from guardband.documents import Json, parse
from guardband.rounding import unit_label
from lab.charts.layers import Array, Colour, Dash, Layer, Limit, Line, Points, Scale, Segments
from lab.charts.plot import CROWD, Plot, plot
from lab.display import amounts
from lab.display.pieces import Headline, Row, Table, Verdict, cells
from sampling.engine.paired_bias.document import PairedBiasDocument
from sampling.engine.paired_bias.result import Line as FittedLine
from sampling.engine.paired_bias.result import PairedBiasResult

TALL, LOW = 300, 170


def display(document: Json, result: Json) -> Json:
    stated, found = parse(PairedBiasDocument, document), PairedBiasResult.model_validate(result)
    x = np.array([pair.reference for pair in stated.pairs], dtype=float)
    y = np.array([pair.value for pair in stated.pairs], dtype=float)
    outcome = {
        "result": found,
        "headline": _headline(found),
        "on_average": _on_average(found),
        "with_level": _with_level(found),
        "assumes_equal_scatter": found.line and not stated.has_uncertainties,
        "chart": _chart(stated, found, x, y),
        "differences": _differences(found, x, y),
        "figures": _figures(found),
    }
    return {"outcome": outcome}


def _is_proportional(result: PairedBiasResult) -> bool:
    return any(warning.code == "proportional_bias" for warning in result.warnings)


def _headline(result: PairedBiasResult) -> Headline:
    if result.line and _is_proportional(result):
        line = result.line
        slope = amounts.beside(line.slope, line.slope_standard_uncertainty)
        intercept = amounts.beside(abs(line.intercept), line.intercept_standard_uncertainty)
        meaning = _("Result = %(slope)s × reference %(sign)s %(intercept)s") % {
            "slope": slope,
            "sign": "−" if line.intercept < 0 else "+",
            "intercept": amounts.with_unit(intercept, result.unit),
        }
        return Headline(
            _("Proportional bias of %s") % amounts.relative(line.relative_bias), meaning
        )
    if result.significant:
        bias = amounts.amount(result.mean_difference, result.unit)
        return Headline(_("Bias of %s") % bias, _("The mean of result minus reference."))
    meaning = _("A bias that is small beside the scatter of these pairs could still be there.")
    return Headline(_("No significant bias"), meaning)


def _relative_bias(line: FittedLine) -> tuple[str, str]:
    """The slope less 1, and its standard uncertainty, as percentages."""
    uncertainty = line.slope_standard_uncertainty
    bias = amounts.beside(100 * line.relative_bias, 100 * uncertainty)
    return amounts.with_unit(bias, "%"), amounts.relative(uncertainty)


def _on_average(result: PairedBiasResult) -> Verdict:
    words = {"mean": amounts.amount(result.mean_difference, result.unit)}
    if result.p_value is None:
        detail = _("Every pair differs by %(mean)s.") % words
    else:
        detail = _("The mean difference is %(mean)s (paired t-test, %(p)s).") % (
            words | {"p": amounts.p_value(result.p_value)}
        )
    if not result.significant:
        return Verdict("info", _("On average, no significant difference."), detail)
    if result.mean_difference > 0:
        return Verdict("warning", _("On average, results are significantly high."), detail)
    return Verdict("warning", _("On average, results are significantly low."), detail)


def _with_level(result: PairedBiasResult) -> Verdict:
    if result.line is None:
        detail = _(
            "The results do not follow the references. Check that the pairs belong together."
        )
        return Verdict("warning", _("No line can be fitted."), detail)
    words = {
        "bias": amounts.relative(result.line.relative_bias),
        "uncertainty": amounts.relative(result.line.slope_standard_uncertainty),
    }
    if _is_proportional(result):
        detail = _(
            "The slope differs from 1 by %(bias)s, more than twice its standard uncertainty of "
            "%(uncertainty)s."
        )
        return Verdict("warning", _("The bias changes with the level."), detail % words)
    detail = _(
        "The slope differs from 1 by %(bias)s, within twice its standard uncertainty of "
        "%(uncertainty)s."
    )
    return Verdict("info", _("No significant change with the level."), detail % words)


def _chart(stated: PairedBiasDocument, result: PairedBiasResult, x: Array, y: Array) -> Plot | None:
    ends, unit = np.array([x.min(), x.max()]), unit_label(result.unit)
    lines: list[Layer] = [Line(_("Line of equality"), ends, ends, Colour.MUTED, Dash.DASHED)]
    if line := result.line:
        lines.append(Line(_("Fitted line"), ends, line.intercept + line.slope * ends))
    points: list[Layer] = [Points(_("Pair"), x, y)]
    if stated.has_uncertainties and x.size <= CROWD:
        points.insert(0, _error_bars(stated, x, y))
    return plot(
        _("Results against references, with the fitted line and the line of equality"),
        Scale(_("Reference"), unit),
        Scale(_("Result"), unit),
        [*lines, *points] if x.size <= CROWD else [*points, *lines],
        TALL,
    )


def _error_bars(stated: PairedBiasDocument, x: Array, y: Array) -> Segments:
    across = np.array([pair.reference_standard_uncertainty for pair in stated.pairs], dtype=float)
    up = np.array([pair.standard_uncertainty for pair in stated.pairs], dtype=float)
    return Segments(
        _("± standard uncertainty"),
        np.append(x - across, x),
        np.append(y, y - up),
        np.append(x + across, x),
        np.append(y, y + up),
    )


def _differences(result: PairedBiasResult, x: Array, y: Array) -> Plot | None:
    unit = unit_label(result.unit)
    layers: list[Layer] = [
        Points("", x, y - x),
        Limit(_("No bias"), 0.0),
        Limit(_("Mean"), result.mean_difference, Colour.DARK, Dash.DOTTED),
    ]
    if line := result.line:
        ends = np.array([x.min(), x.max()])
        layers.append(Line(_("Fitted line"), ends, line.intercept + line.relative_bias * ends))
    return plot(
        _("The difference of each pair against its reference"),
        Scale(_("Reference"), unit),
        Scale(_("Result minus reference"), unit),
        layers,
        LOW,
    )


def _figures(result: PairedBiasResult) -> Table:
    def row(name: str, value: float, uncertainty: float) -> Row:
        return Row(name, cells(amounts.beside(value, uncertainty), amounts.figure(uncertainty)))

    name = amounts.heading(_("Mean difference"), result.unit)
    rows = [row(name, result.mean_difference, result.standard_uncertainty)]
    notes = [
        _("%(count)s pairs, %(dof)s degrees of freedom.")
        % {"count": result.count, "dof": result.dof}
    ]
    if result.t is not None:
        notes.append(_("For the mean difference, t = %s.") % amounts.figure(result.t))
    if line := result.line:
        name = amounts.heading(_("Intercept"), result.unit)
        rows += [
            row(name, line.intercept, line.intercept_standard_uncertainty),
            row(_("Slope"), line.slope, line.slope_standard_uncertainty),
            Row(_("Relative bias (slope − 1)"), cells(*_relative_bias(line)), "marked"),
        ]
        notes.append(
            _(
                "If the references are certified values, enter the last row in a duplicates study "
                "as its analytical bias."
            )
        )
    return Table(_("Figure"), cells(_("Value"), _("Standard uncertainty")), rows, " ".join(notes))
