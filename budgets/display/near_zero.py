"""The result page of a value that is close to a natural limit."""

import math

from django.utils.translation import gettext as _

from budgets.display.samples import degrees_of_freedom
from budgets.engine.near_zero.result import NearZeroResult
from guardband import figures
from guardband.coverage import student_factor
from guardband.documents import Json
from guardband.rounding import unit_label
from lab.charts.layers import Colour, Dash, Layer, Limit, Points, Scale, Segments, Shape
from lab.charts.plot import Plot, plot
from lab.display import amounts
from lab.display.pieces import Headline, Row, Table, cells

# Half the width of the strokes that end an interval; the two intervals stand 1 apart.
CAP = 0.04


def display(document: Json, result: Json) -> Json:
    found = NearZeroResult.model_validate(result)
    outcome = {
        "result": found,
        "headline": _headline(found),
        "chart": _chart(found),
        "figures": _figures(found),
    }
    return {"outcome": outcome}


def _headline(result: NearZeroResult) -> Headline:
    if result.less_than:
        meaning = _("The value is under the reporting limit. The figures below stay on record.")
    else:
        meaning = _("The value, and its %s interval.") % figures.exact_percent(result.probability)
    return Headline(result.reported, meaning)


def _interval(label: str, x: float, low: float, high: float, colour: Colour) -> Segments:
    starts, ends = [x, x - CAP, x - CAP], [x, x + CAP, x + CAP]
    return Segments(label, starts, [low, low, high], ends, [high, low, high], colour)


def _chart(result: NearZeroResult) -> Plot | None:
    factor = student_factor(result.probability, result.dof or math.inf)
    observed, reach = result.observed_value, factor * result.standard_uncertainty
    name = _("Lowest possible") if result.bound_side == "lower" else _("Highest possible")
    label = _("%s interval") % figures.exact_percent(result.probability)
    layers: list[Layer] = [
        Limit(name, result.bound, Colour.BAD, Dash.SOLID),
        _interval(label, 1, observed - reach, observed + reach, Colour.DARK),
        _interval("", 2, result.interval[0], result.interval[1], Colour.DARK),
        Points(_("Value"), [1, 2], [observed, result.value], Shape.CIRCLE),
    ]
    if result.reporting_limit is not None:
        layers.insert(0, Limit(_("Reporting limit"), result.reporting_limit))
    return plot(
        _("The value and its interval, as observed and within the possible range"),
        Scale("", names=[_("As observed"), _("Limit applied")]),
        Scale(_("Value"), unit_label(result.unit)),
        layers,
    )


def _figures(result: NearZeroResult) -> Table:
    def beside(number: float) -> str:
        return amounts.with_unit(amounts.beside(number, result.standard_uncertainty), result.unit)

    interval = _("Bayesian interval") if result.method == "bayesian" else _("Classical interval")
    named = {
        _("Observed value"): amounts.with_unit(
            amounts.as_typed(result.observed_value), result.unit
        ),
        _("Value within the possible range"): beside(result.value),
        _("Standard uncertainty"): amounts.amount(result.standard_uncertainty, result.unit),
        _("Degrees of freedom"): degrees_of_freedom(result.dof),
        interval: amounts.span(*map(beside, result.interval)),
    }
    note = _("In any further calculation, such as a mean or a sum, use the observed value.")
    return Table("", [], [Row(name, cells(text)) for name, text in named.items()], note)
