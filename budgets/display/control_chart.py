"""The result page of a control chart."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from budgets.engine.control_chart.result import ChartResult, Rule
from guardband import figures
from guardband.documents import Json
from guardband.rounding import unit_label
from lab.charts.layers import Colour, Dash, Layer, Limit, Line, Points, Scale, Shape
from lab.charts.plot import CROWD, Plot, plot
from lab.display import amounts
from lab.display.pieces import MOST_ROWS, Cell, Headline, Row, Table, Verdict, cells

HEIGHT = 270
# The gravest last, so that it lies on top: its shape, its colour, and whether it is hollow.
MARKS: dict[Rule, tuple[Shape, Colour, bool]] = {
    "trend": (Shape.DIAMOND, Colour.CAUTION, True),
    "shift": (Shape.SQUARE, Colour.CAUTION, True),
    "two_of_three": (Shape.DIAMOND, Colour.CAUTION, False),
    "action": (Shape.TRIANGLE, Colour.BAD, False),
}


def display(document: Json, result: Json) -> Json:
    found = ChartResult.model_validate(result)
    outcome = {
        "result": found,
        "headline": _headline(found),
        "chart": chart(found),
        "support": support(found),
        "limits": limits(found),
        "violations": violations(found),
    }
    return {"outcome": outcome}


def rule_name(rule: Rule) -> str:
    return {
        "action": _("Beyond an action limit"),
        "two_of_three": _("2 of 3 beyond a warning limit"),
        "shift": _("9 in a row on one side"),
        "trend": _("6 in a row rising or falling"),
    }[rule]


def _broken(result: ChartResult) -> dict[int, list[Rule]]:
    """The rules that each point breaks, by its index, the gravest first."""
    rules = defaultdict(list)
    for violation in result.violations:
        rules[violation.index].append(violation.code)
    return rules


def _headline(result: ChartResult) -> Headline:
    broken, total = _broken(result), len(result.values)
    if not broken:
        return Headline(_("In control"), _("All %s points keep to the rules.") % total)
    meaning = ngettext(
        "%(count)s point of %(total)s breaks a rule: number %(last)s.",
        "%(count)s points of %(total)s break a rule. The latest is number %(last)s.",
        len(broken),
    )
    words = {"count": len(broken), "total": total, "last": max(broken) + 1}
    return Headline(_("Out of control"), meaning % words)


def chart(result: ChartResult | Json, labels: Sequence[str] | None = None) -> Plot | None:
    """`labels`, such as dates, name the points in order. Each is marked by its gravest rule."""
    found = result if isinstance(result, ChartResult) else ChartResult.model_validate(result)
    values, broken = np.array(found.values), _broken(found)
    numbers = np.arange(1.0, values.size + 1)
    is_quiet = np.ones(values.size, dtype=bool)
    is_quiet[list(broken)] = False
    joined = slice(None if values.size <= CROWD else 0)
    is_range = found.chart == "ranges"
    layers: list[Layer] = [
        Line("", numbers[joined], values[joined], Colour.PALE),
        Points(_("Breaks no rule"), numbers[is_quiet], values[is_quiet]),
        *_lines(found),
    ]
    for rule, (shape, colour, is_hollow) in MARKS.items():
        at = [index for index, rules in broken.items() if rules[0] == rule]
        layers.append(
            Points(rule_name(rule), numbers[at], values[at], shape, colour, is_hollow, signals=True)
        )
    title = _("Difference within the pair") if is_range else _("Result")
    if labels:
        across = Scale(_("In the order measured"), names=labels, names_may_skip=True)
    else:
        across = Scale(_("Point, in the order measured"), whole=True, from_zero=True)
    return plot(
        _("Control chart: each point in order, against the warning and action limits"),
        across,
        Scale(title, unit_label(found.unit), from_zero=is_range),
        layers,
        HEIGHT,
    )


def _lines(result: ChartResult) -> Iterator[Limit]:
    def limit(name: str, level: float, colour: Colour, dash: Dash) -> Limit:
        text = figures.figure_beside(level, result.standard_deviation, 2)
        return Limit(f"{name} {text}", level, colour, dash)

    drawn = slice(1 if result.chart == "ranges" else 0, None)
    yield limit(_("Centre"), result.centre, Colour.MUTED, Dash.DOTTED)
    for level in result.warning_limits[drawn]:
        yield limit(_("Warning"), level, Colour.CAUTION, Dash.DASHED)
    for level in result.action_limits[drawn]:
        yield limit(_("Action"), level, Colour.BAD, Dash.SOLID)


def support(result: ChartResult) -> Verdict | None:
    """Whether the scatter bears out the stated uncertainty, if one is stated."""
    check = result.uncertainty_check
    if check is None:
        return None
    digits = amounts.digits_apart(check.ratio, check.critical_ratio, amounts.figure)
    detail = _(
        "These results scatter by %(observed)s, which is %(ratio)s times the stated standard "
        "uncertainty of %(stated)s. Chance explains up to %(critical)s times."
    ) % {
        "observed": amounts.amount(check.observed_sd, result.unit),
        "stated": amounts.amount(check.stated_uncertainty, result.unit),
        "ratio": amounts.figure(check.ratio, digits),
        "critical": amounts.figure(check.critical_ratio, digits),
    }
    if check.supported:
        return Verdict("success", _("The stated uncertainty is supported."), detail)
    return Verdict("error", _("The stated uncertainty is too small."), detail)


def limits(result: ChartResult) -> Table:
    def beside(level: float) -> str:
        return amounts.beside(level, result.standard_deviation) if level else "0"

    named = {
        _("Action limits"): amounts.span(*map(beside, result.action_limits)),
        _("Warning limits"): amounts.span(*map(beside, result.warning_limits)),
        _("Centre line"): beside(result.centre),
        _("Standard deviation of single results"): amounts.figure(result.standard_deviation),
    }
    rows = [Row(name, cells(amounts.with_unit(text, result.unit))) for name, text in named.items()]
    if result.baseline is None:
        return Table("", [], rows, _("The limits come from the figures that were given."))
    note = _("What was not given is estimated from the first %s points.") % result.baseline
    return Table("", [], rows, note)


def violations(result: ChartResult, labels: Sequence[str] | None = None) -> Table | None:
    """The latest points that break a rule."""
    broken = _broken(result)
    if not broken:
        return None
    is_range = result.chart == "ranges"
    rows = [
        Row(
            labels[index] if labels else str(index + 1),
            [
                Cell(_value(result.values[index], is_range)),
                Cell("; ".join(map(rule_name, broken[index])), is_words=True),
            ],
        )
        for index in sorted(broken)[-MOST_ROWS:]
    ]
    title = amounts.heading(_("Difference") if is_range else _("Result"), result.unit)
    note = _("A pattern is listed at each point that completes it.")
    if len(rows) < len(broken):
        counts = {"shown": len(rows), "total": len(broken)}
        note += " " + _("These are the latest %(shown)s of %(total)s.") % counts
    return Table(_("Point"), [Cell(title), Cell(_("Rule"), is_words=True)], rows, note)


def _value(number: float, is_range: bool) -> str:
    """A difference is shown without the noise of its subtraction."""
    return amounts.as_typed(float(f"{number:.8g}") if is_range else number)
