"""The result page of a range chart for routine duplicate samples."""

from collections import Counter

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from guardband.documents import Json
from guardband.rounding import unit_label
from lab.charts.layers import Colour, Dash, Layer, Limit, Line, Points, Scale, Shape
from lab.charts.plot import CROWD, Plot, plot
from lab.results import amounts
from lab.results.pieces import Cell, Headline, Row, Table, cells, most_urgent
from sampling.engine.sampling_control.result import ControlResult, JudgedPair, Status

URGENCY: dict[Status, int] = {"in_control": 0, "warning": 1, "action": 2}
SIGNS: dict[Status, str] = {"in_control": "", "warning": "◆\u00a0", "action": "▲\u00a0"}


def display(document: Json, result: Json) -> Json:
    found = ControlResult.model_validate(result)
    listed = _listed(found.pairs)
    digits = _digits(found, listed)
    outcome = {
        "result": found,
        "headline": _headline(found),
        "chart": _chart(found),
        "limits": _limits(found, digits),
        "pairs": _pairs(found, listed, digits) if listed else None,
    }
    return {"outcome": outcome}


def _listed(pairs: list[JudgedPair]) -> list[int]:
    """The worst pairs, and among those of one status the latest."""
    return most_urgent([URGENCY[pair.status] + n / len(pairs) for n, pair in enumerate(pairs)])


def _digits(result: ControlResult, listed: list[int]) -> int:
    """Enough that no listed difference reads as equal to a limit unless it is."""
    needed = (
        amounts.digits_apart(result.pairs[index].difference, limit, amounts.figure)
        for index in listed
        for limit in (result.warning_limit, result.action_limit)
    )
    return max(needed, default=amounts.DIGITS)


def _scale(result: ControlResult) -> tuple[int, str]:
    """What to multiply a difference by, and the unit that it is then in."""
    return (100, "%") if result.relative else (1, unit_label(result.unit))


def _size(result: ControlResult, size: float, digits: int) -> str:
    times, unit = _scale(result)
    return amounts.amount(size * times, unit, digits)


def _status_name(status: Status) -> str:
    return {"in_control": _("In control"), "warning": _("Warning"), "action": _("Action")}[status]


def _headline(result: ControlResult) -> Headline:
    if result.status is None:
        meaning = _("Enter the two results of each routine pair to check it against these limits.")
        return Headline(_("No pairs yet"), meaning)
    count = sum(pair.status == result.status for pair in result.pairs)
    words = {"count": count, "total": len(result.pairs)}
    if result.status == "in_control":
        return Headline(_("In control"), _("No pair differs by more than the warning limit."))
    if result.status == "warning":
        meaning = ngettext(
            "%(count)s pair of %(total)s is above the warning limit. By chance, 1 in 20 is.",
            "%(count)s pairs of %(total)s are above the warning limit. By chance, 1 in 20 is.",
            count,
        )
        return Headline(_("Warning"), meaning % words)
    meaning = ngettext(
        "%(count)s pair of %(total)s is above the action limit.",
        "%(count)s pairs of %(total)s are above the action limit.",
        count,
    )
    return Headline(_("Action needed"), meaning % words)


def _chart(result: ControlResult) -> Plot | None:
    times, unit = _scale(result)
    differences = [pair.difference * times for pair in result.pairs]

    def limit(name: str, size: float, colour: Colour, dash: Dash) -> Limit:
        return Limit(f"{name} {amounts.figure(size * times)}", size * times, colour, dash)

    def points(status: Status, shape: Shape, colour: Colour) -> Points:
        numbers = [n for n, pair in enumerate(result.pairs, 1) if pair.status == status]
        heights = [differences[n - 1] for n in numbers]
        is_signal = status != "in_control"
        return Points(_status_name(status), numbers, heights, shape, colour, signals=is_signal)

    joined = differences if len(differences) <= CROWD else []
    layers: list[Layer] = [
        Line("", range(1, len(joined) + 1), joined, Colour.PALE),
        points("in_control", Shape.CIRCLE, Colour.ACCENT),
        points("warning", Shape.DIAMOND, Colour.CAUTION),
        points("action", Shape.TRIANGLE, Colour.BAD),
        limit(_("Centre"), result.centre_line, Colour.MUTED, Dash.DOTTED),
        limit(_("Warning"), result.warning_limit, Colour.CAUTION, Dash.DASHED),
        limit(_("Action"), result.action_limit, Colour.BAD, Dash.SOLID),
    ]
    title = _("Difference over the pair's mean") if result.relative else _("Difference")
    return plot(
        _("Range chart: the difference within each pair, against the limits"),
        Scale(_("Pair"), names=[pair.name for pair in result.pairs] or [""]),
        Scale(title, unit, from_zero=True),
        layers,
    )


def _limits(result: ControlResult, digits: int) -> Table:
    named = {
        _("Action limit"): result.action_limit,
        _("Warning limit"): result.warning_limit,
        _("Centre line"): result.centre_line,
        _("Standard uncertainty that the limits rest on"): result.standard_uncertainty,
        _("Standard uncertainty that these pairs show"): result.observed_standard_uncertainty,
    }
    rows = [
        Row(name, cells(_size(result, size, digits)))
        for name, size in named.items()
        if size is not None
    ]
    return Table("", [], rows)


def _pairs(result: ControlResult, listed: list[int], digits: int) -> Table:
    columns = [
        *cells(
            _("No."),
            amounts.heading(_("Sample 1"), result.unit),
            amounts.heading(_("Sample 2"), result.unit),
            _("Difference"),
        ),
        Cell(_("Status"), is_words=True),
    ]
    rows = [_row(result, index, digits) for index in listed]
    return Table(_("Target"), columns, rows, _note(result, listed))


def _row(result: ControlResult, index: int, digits: int) -> Row:
    pair = result.pairs[index]
    texts = [
        str(index + 1),
        *map(amounts.as_typed, pair.values),
        _size(result, pair.difference, digits),
    ]
    status = Cell(SIGNS[pair.status] + _status_name(pair.status), is_words=True)
    return Row(pair.name, [*cells(*texts), status], "marked" if URGENCY[pair.status] else "")


def _note(result: ControlResult, listed: list[int]) -> str:
    if len(listed) == len(result.pairs):
        return ""
    shown = Counter(result.pairs[index].status for index in listed)
    total = Counter(pair.status for pair in result.pairs)
    return _(
        "The table lists %(shown)s of the %(total)s pairs, the latest of each status: "
        "%(actions)s of %(all_actions)s above the action limit, and %(warnings)s of "
        "%(all_warnings)s between the limits. The chart shows every pair."
    ) % {
        "shown": len(listed),
        "total": len(result.pairs),
        "actions": shown["action"],
        "all_actions": total["action"],
        "warnings": shown["warning"],
        "all_warnings": total["warning"],
    }
