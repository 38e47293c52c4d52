"""The result page of a variogram."""

from collections.abc import Sequence

from django.utils.translation import gettext as _

from guardband.documents import Json
from guardband.rounding import unit_label
from lab.charts.layers import Colour, Layer, Limit, Line, Points, Scale
from lab.charts.plot import Plot, plot
from lab.display import amounts
from lab.display.pieces import MOST_ROWS, Headline, Row, Table, cells, first_rows_note
from sampling.engine.variogram.result import VariogramResult

# Beyond this the markers would run into each other, and the line alone is clearer.
MOST_MARKED = 80
LOW = 180


def display(document: Json, result: Json) -> Json:
    found = VariogramResult.model_validate(result)
    outcome = {
        "result": found,
        "headline": _headline(found),
        "variogram": _variogram(found),
        "series": _series(found, document["values"]),
        "lags": _lags(found),
    }
    return {"outcome": outcome}


def _headline(result: VariogramResult) -> Headline:
    meaning = _("Relative standard uncertainty of the series' mean, under random sampling.")
    return Headline(amounts.relative(result.relative_standard_uncertainty), meaning, "u")


def _trace(values: Sequence[float]) -> list[Layer]:
    numbers = range(1, len(values) + 1)
    if len(values) > MOST_MARKED:
        return [Line("", numbers, values, Colour.ACCENT, width=1)]
    return [Line("", numbers, values, Colour.SOFT), Points("", numbers, values)]


def _variogram(result: VariogramResult) -> Plot | None:
    overall = Limit(_("Whole series"), result.relative_standard_deviation**2)
    return plot(
        _("Variogram: the variance between results against how far apart they are"),
        Scale(_("Lag: how many steps apart two results are"), from_zero=True, whole=True),
        Scale(_("Relative variance"), from_zero=True),
        [*_trace([lag.variance for lag in result.lags]), overall],
    )


def _series(result: VariogramResult, values: Sequence[float]) -> Plot | None:
    return plot(
        _("The results in the order taken"),
        Scale(_("Number of the result"), from_zero=True, whole=True),
        Scale(_("Result"), unit_label(result.unit)),
        [*_trace(values), Limit(_("Mean"), result.mean, Colour.DARK)],
        LOW,
    )


def _lags(result: VariogramResult) -> Table:
    rows = [
        Row(str(lag.lag), cells(amounts.figure(lag.variance), amounts.relative(lag.variance**0.5)))
        for lag in result.lags[:MOST_ROWS]
    ]
    columns = cells(_("Relative variance"), _("Its square root"))
    return Table(_("Lag"), columns, rows, first_rows_note(len(result.lags)))
