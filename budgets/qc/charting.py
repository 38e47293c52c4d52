"""A control's included rows, as the engines judge them."""

from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

from django.utils.translation import gettext as _

from budgets.qc.models import Control, Standing
from guardband import evaluate
from guardband.documents import Json
from guardband.errors import DocumentError

# A violation counts as present while it is among this many latest rows, or on the latest date.
LATEST = 3
# The stated uncertainty is checked against this many latest rows.
RECENT = 20
# One pair in twenty is above the warning limit by chance.
ONLY_WORTH_WATCHING = "pair_warning"


class Point(NamedTuple):
    id: int
    date: date
    run: str
    value: float
    second: float | None


class Signal(NamedTuple):
    position: int
    rule: str


@dataclass(frozen=True)
class Chart:
    """Without a `result`, there are too few points or the engine's `refusal` says why."""

    points: list[Point]
    result: Json | None = None
    signals: list[Signal] = field(default_factory=list)
    refusal: str = ""

    @property
    def present_signals(self) -> list[Signal]:
        first = len(self.points) - LATEST
        return [
            signal
            for signal in self.signals
            if signal.rule != ONLY_WORTH_WATCHING
            and (signal.position >= first or self.points[signal.position].date == self.last_date)
        ]

    @property
    def last_date(self) -> date | None:
        return self.points[-1].date if self.points else None


def chart_of(control: Control) -> Chart:
    rows = control.rows.filter(is_excluded=False).values_list(*Point._fields)
    points = list(map(Point._make, rows))
    if len(points) < (1 if control.is_duplicates else 2):
        return Chart(points)
    try:
        return (_of_duplicates if control.is_duplicates else _of_a_material)(control, points)
    except DocumentError as error:
        return Chart(points, refusal=_placed(error, points))


def keep_standing(control: Control) -> None:
    """Call this with the control locked, after any change to it or its rows."""
    chart = chart_of(control)
    recent = chart.points[-RECENT:]
    signals = [(it.rule, chart.points[it.position]) for it in chart.present_signals[-RECENT:]]
    control.standing = Standing(
        count=len(chart.points),
        last_date=chart.last_date,
        refusal=chart.refusal,
        signals=[[rule, point.date.isoformat(), point.run] for rule, point in signals],
        recent=[[it.value, it.second] if control.is_duplicates else it.value for it in recent],
        centre=chart.result.get("centre") if chart.result else None,
    )
    control.standing.save()


def rule_in_words(rule: str) -> str:
    return {
        "action": _("a result beyond an action limit"),
        "two_of_three": _("two of three results beyond the same warning limit"),
        "shift": _("nine results in a row on one side of the centre line"),
        "trend": _("six results in a row that all rise or all fall"),
        "pair_action": _("a pair that differs by more than the action limit"),
        "pair_warning": _("a pair that differs by more than the warning limit"),
    }[rule]


def _of_a_material(control: Control, points: list[Point]) -> Chart:
    given = {
        "unit": control.unit or None,
        "centre": control.centre,
        "standard_deviation": control.standard_deviation,
        "baseline": control.baseline and min(control.baseline, len(points)),
    }
    result = evaluate(
        {"kind": "control_chart", "readings": [point.value for point in points]}
        | {key: value for key, value in given.items() if value is not None}
    )
    return Chart(points, result, [Signal(it["index"], it["code"]) for it in result["violations"]])


def _of_duplicates(control: Control, points: list[Point]) -> Chart:
    def stated(size: float | None) -> Json:
        if control.in_per_cent:
            return {"relative_standard_uncertainty": (size or 0) / 100}
        return {"standard_uncertainty": size}

    result = evaluate(
        {
            "kind": "sampling_control",
            "unit": control.unit or None,
            "sampling": stated(control.sampling_uncertainty),
            "analysis": stated(control.analysis_uncertainty),
            "pairs": [{"name": str(it.id), "values": [it.value, it.second]} for it in points],
        }
    )
    signals = [
        Signal(position, f"pair_{pair['status']}")
        for position, pair in enumerate(result["pairs"])
        if pair["status"] != "in_control"
    ]
    return Chart(points, result, signals)


def _placed(error: DocumentError, points: list[Point]) -> str:
    problem = error.problems[0]
    steps = problem.path.split(".")
    if len(steps) > 1 and steps[1].isdecimal():
        return f"{points[int(steps[1])].date.isoformat()}: {problem.message}"
    return problem.message
