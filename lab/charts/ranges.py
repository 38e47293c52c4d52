"""The range chart of duplicate pairs, for a sampling study and for a QC control alike."""

from collections.abc import Sequence

from django.utils.translation import gettext as _

from guardband.documents import Json
from guardband.figures import figure
from guardband.rounding import unit_label
from lab.charts.layers import Colour, Dash, Layer, Limit, Line, Points, Scale, Shape
from lab.charts.plot import CROWD, Plot, plot


def status_name(status: str) -> str:
    return {"in_control": _("In control"), "warning": _("Warning"), "action": _("Action")}[status]


def scale_of(is_relative: bool, unit: str | None) -> tuple[int, str]:
    """What to multiply a difference by, and the unit that it is then in."""
    return (100, "%") if is_relative else (1, unit_label(unit))


def range_chart(result: Json, names: Sequence[str]) -> Plot | None:
    """From the result of a `sampling_control` document, with a name for each pair."""
    times, unit = scale_of(result["relative"], result["unit"])
    heights = [pair["difference"] * times for pair in result["pairs"]]

    def points(status: str, shape: Shape, colour: Colour) -> Points:
        numbers = [n for n, pair in enumerate(result["pairs"], 1) if pair["status"] == status]
        chosen = [heights[n - 1] for n in numbers]
        is_signal = status != "in_control"
        return Points(status_name(status), numbers, chosen, shape, colour, signals=is_signal)

    def limit(label: str, key: str, colour: Colour, dash: Dash) -> Limit:
        return Limit(f"{label} {figure(result[key] * times)}", result[key] * times, colour, dash)

    joined = heights if len(heights) <= CROWD else []
    layers: list[Layer] = [
        Line("", range(1, len(joined) + 1), joined, Colour.PALE),
        points("in_control", Shape.CIRCLE, Colour.ACCENT),
        points("warning", Shape.DIAMOND, Colour.CAUTION),
        points("action", Shape.TRIANGLE, Colour.BAD),
        limit(_("Centre"), "centre_line", Colour.MUTED, Dash.DOTTED),
        limit(_("Warning"), "warning_limit", Colour.CAUTION, Dash.DASHED),
        limit(_("Action"), "action_limit", Colour.BAD, Dash.SOLID),
    ]
    title = _("Difference over the pair's mean") if result["relative"] else _("Difference")
    return plot(
        _("Range chart: the difference within each pair, against the limits"),
        Scale(_("Pair"), names=names or [""]),
        Scale(title, unit, from_zero=True),
        layers,
    )
