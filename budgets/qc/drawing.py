"""A control's chart and its violations, for its page."""

from collections import defaultdict
from dataclasses import dataclass

from budgets.display import control_chart
from budgets.qc.charting import Chart, rule_in_words
from budgets.qc.models import Control, row_name
from lab.charts.plot import Plot
from lab.charts.ranges import range_chart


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
        return range_chart(chart.result, labels)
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
