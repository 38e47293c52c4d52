"""The result page of an uncertainty that depends on the level."""

import numpy as np
from django.utils.translation import gettext as _

from budgets.display import samples
from budgets.engine.level_dependence.result import LevelResult
from guardband import figures
from guardband.documents import Json
from guardband.rounding import unit_label
from lab.charts.layers import Array, Colour, Layer, Line, Points, Scale, Shape
from lab.charts.plot import Plot, plot
from lab.display import amounts
from lab.display.pieces import MOST_ROWS, Headline, Row, Table, Verdict, cells, first_rows_note

CORNERS = 81
# Without any level to go by, the chart runs to where the proportional part is this many times the
# constant one.
USUAL_REACH = 5


def display(document: Json, result: Json) -> Json:
    found = LevelResult.model_validate(result)
    outcome = {
        "result": found,
        "headline": _headline(found),
        "chart": _chart(found),
        "one_figure": _one_figure(found),
        "samples": _samples(found),
        "points": _points(found) if found.points else None,
    }
    return {"outcome": outcome}


def _headline(result: LevelResult) -> Headline:
    constant, slope = amounts.figure(result.constant), amounts.figure(result.proportional)
    if not result.constant:
        formula = f"{slope}\u00a0x"
    elif not result.proportional:
        formula = constant
    elif result.form == "linear":
        formula = f"{constant} + {slope}\u00a0x"
    else:
        base = f"({constant})" if "×" in constant else constant
        formula = f"√({base}² + ({slope}\u00a0x)²)"
    meaning = _("The standard uncertainty of a result x. Multiply by %s to expand it.")
    meaning %= samples.with_factor(result.coverage_factor)
    if result.unit:
        meaning += " " + _("Both are in %s.") % unit_label(result.unit)
    return Headline(formula, meaning, "u")


def curve(result: LevelResult, levels: Array) -> Array:
    part = result.proportional * np.abs(levels)
    heights: Array = (np.add if result.form == "linear" else np.hypot)(result.constant, part)
    return heights


def _chart(result: LevelResult) -> Plot | None:
    studied, values = [it.level for it in result.points], [it.value for it in result.results]
    covered = [*studied, *values]
    if not studied:
        crossing = result.constant / result.proportional if result.proportional else 0.0
        covered += [0.0, USUAL_REACH * crossing or float(not any(values))]
    along = np.linspace(min(covered), max(covered), CORNERS)
    uncertainties = [it.standard_uncertainty for it in result.results]
    layers: list[Layer] = [
        Line(_("The formula"), along, curve(result, along)),
        Points(_("Level studied"), studied, [it.standard_uncertainty for it in result.points]),
        Points(_("Sample"), values, uncertainties, Shape.DIAMOND, Colour.CAUTION, True, True),
    ]
    unit = unit_label(result.unit)
    return plot(
        _("Standard uncertainty against level"),
        Scale(_("Level"), unit, from_zero=True),
        Scale(_("Standard uncertainty"), unit, from_zero=True),
        layers,
    )


def _one_figure(result: LevelResult) -> Verdict | None:
    if result.fixed_uncertainty is None:
        return None
    words = {"mean": amounts.amount(result.fixed_uncertainty, result.unit)}
    if result.fixed_is_adequate:
        detail = _("Every level's standard uncertainty is within 15 %% of their mean, %(mean)s.")
        return Verdict("info", _("One figure would do for this range."), detail % words)
    detail = _("Not every level's standard uncertainty is within 15 %% of their mean, %(mean)s.")
    return Verdict("info", _("One figure would not do for this range."), detail % words)


def _samples(result: LevelResult) -> Table | None:
    regions = {"constant": _("Constant"), "mixed": _("Both"), "proportional": _("Proportional")}
    return samples.table_of(
        result.results,
        result.unit,
        lambda it: _("outside the levels studied") if it.extrapolated else "",
        {_("Part that counts"): lambda it: regions[it.region]},
    )


def _points(result: LevelResult) -> Table:
    columns = cells(
        amounts.heading(_("Standard uncertainty found"), result.unit),
        amounts.heading(_("By the formula"), result.unit),
        _("The formula differs by"),
    )
    rows = [
        Row(
            amounts.as_typed(point.level),
            cells(
                amounts.figure(point.standard_uncertainty),
                amounts.figure(point.fitted),
                figures.percent(point.fitted / point.standard_uncertainty - 1),
            ),
        )
        for point in result.points[:MOST_ROWS]
    ]
    corner = amounts.heading(_("Level"), result.unit)
    return Table(corner, columns, rows, first_rows_note(len(result.points)))
