"""The result page of a range chart for routine duplicate samples."""

from collections import Counter

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from guardband.documents import Json
from lab.charts.ranges import range_chart, scale_of, status_name
from lab.display import amounts
from lab.display.pieces import Cell, Headline, Row, Table, cells, most_urgent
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
        "chart": range_chart(result, [pair.name for pair in found.pairs]),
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


def _size(result: ControlResult, size: float, digits: int) -> str:
    times, unit = scale_of(result.relative, result.unit)
    return amounts.amount(size * times, unit, digits)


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
    status = Cell(SIGNS[pair.status] + status_name(pair.status), is_words=True)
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
