"""A control's chart and its violations, for its page."""

from collections import defaultdict
from dataclasses import dataclass

from django.utils.translation import gettext as _

from budgets.qc.charting import Chart, rule_in_words
from budgets.qc.models import Control, row_name
from budgets.results import control_chart
from guardband.documents import Json
from guardband.figures import figure
from guardband.rounding import unit_label
from lab.charts.layers import Colour, Dash, Layer, Limit, Line, Points, Scale, Shape
from lab.charts.plot import CROWD, Plot, plot


@dataclass(frozen=True)
class Violation:
    row: int
    name: str
    words: str


def plot_of(control: Control, chart: Chart) -> Plot | None:
    if chart.result is None:
        return None
    labels = [point.date.isoformat() for point in chart.points]
    if control.is_duplicates:
        return _range_plot(chart.result, labels)
    return control_chart.chart(chart.result, labels)


def violations(chart: Chart) -> dict[int, Violation]:
    """By the id of the row that completes them, latest first."""
    rules: dict[int, list[str]] = defaultdict(list)
    words = {rule: rule_in_words(rule) for rule in {signal.rule for signal in chart.signals}}
    for signal in chart.signals:
        rules[signal.position].append(words[signal.rule])
    found = ((chart.points[position], rules[position]) for position in reversed(rules))
    return {
        point.id: Violation(point.id, row_name(point.date.isoformat(), point.run), "; ".join(texts))
        for point, texts in found
    }


def _range_plot(result: Json, labels: list[str]) -> Plot | None:
    times, unit = (100, "%") if result["relative"] else (1, unit_label(result["unit"]))
    heights = [pair["difference"] * times for pair in result["pairs"]]

    def points(label: str, status: str, shape: Shape, colour: Colour) -> Points:
        numbers = [n for n, pair in enumerate(result["pairs"], 1) if pair["status"] == status]
        chosen = [heights[n - 1] for n in numbers]
        return Points(label, numbers, chosen, shape, colour, signals=status != "in_control")

    def limit(label: str, key: str, colour: Colour, dash: Dash) -> Limit:
        return Limit(f"{label} {figure(result[key] * times)}", result[key] * times, colour, dash)

    joined = heights if len(heights) <= CROWD else []
    layers: list[Layer] = [
        Line("", range(1, len(joined) + 1), joined, Colour.PALE),
        points(_("In control"), "in_control", Shape.CIRCLE, Colour.ACCENT),
        points(_("Warning"), "warning", Shape.DIAMOND, Colour.CAUTION),
        points(_("Action"), "action", Shape.TRIANGLE, Colour.BAD),
        limit(_("Centre"), "centre_line", Colour.MUTED, Dash.DOTTED),
        limit(_("Warning"), "warning_limit", Colour.CAUTION, Dash.DASHED),
        limit(_("Action"), "action_limit", Colour.BAD, Dash.SOLID),
    ]
    title = _("Difference over the pair's mean") if result["relative"] else _("Difference")
    return plot(
        _("Range chart: the difference within each pair, against the limits"),
        Scale(_("Pair"), names=labels),
        Scale(title, unit, from_zero=True),
        layers,
    )
