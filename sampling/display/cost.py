"""The result page of a balance between the costs of sampling and analysis."""

import math

import numpy as np
from django.utils.translation import gettext as _
from scipy import special

from guardband.documents import Json, parse
from guardband.rounding import unit_label
from lab.charts.layers import Colour, Dash, Layer, Line, Points, Scale, Shape
from lab.charts.plot import Plot, plot
from lab.display import amounts
from lab.display.pieces import Headline, Row, Table, Verdict, cells
from sampling.engine.sampling_cost.document import CostDocument
from sampling.engine.sampling_cost.result import CostResult, Effort, Plan

CURVE_POINTS = 120
# How far the curve runs past today's uncertainty and the best one, as a factor.
REACH = 1.6
# A change of effort smaller than this is not worth a new protocol.
NEGLIGIBLE = 0.02


def display(document: Json, result: Json) -> Json:
    stated, found = parse(CostDocument, document), CostResult.model_validate(result)
    outcome = {
        "result": found,
        "headline": _headline(stated, found),
        "changes": _changes(stated, found),
        "chart": _chart(stated, found),
        "plans": _plans(found),
    }
    return {"outcome": outcome}


def _headline(stated: CostDocument, result: CostResult) -> Headline:
    goal = {
        "same_uncertainty": _("The cheapest way to today's standard uncertainty."),
        "target_uncertainty": _("The cheapest way to the standard uncertainty wanted."),
        "max_cost": _("The smallest standard uncertainty for the money."),
        "decision": _("The standard uncertainty with the lowest expected loss."),
    }[result.goal]
    text = _("%(uncertainty)s at a cost of %(cost)s") % {
        "uncertainty": amounts.amount(result.optimum.standard_uncertainty, result.unit),
        "cost": amounts.short(result.optimum.cost),
    }
    if any(
        step and "cost" not in step.model_fields_set for step in (stated.sampling, stated.analysis)
    ):
        goal += " " + _("A cost that was left blank counts as 1.")
    return Headline(text, goal, "u")


def _changes(stated: CostDocument, result: CostResult) -> list[Verdict]:
    today, best = result.current, result.optimum
    size = _("That takes %s times today's sample mass or number of increments.")
    how = size % amounts.short(result.size_factor)
    if result.required_size is not None and stated.sampling.size:
        how = _(
            "That takes a sample size (mass or increments) of %(best)s in place of %(now)s."
        ) % {
            "best": amounts.short(result.required_size),
            "now": amounts.as_typed(stated.sampling.size),
        }
    headlines = (
        _("Spend more on sampling."),
        _("Spend less on sampling."),
        _("Keep the sampling."),
    )
    changes = [_change(today.sampling, best.sampling, result.unit, headlines, how)]
    if today.analysis and best.analysis:
        headlines = (
            _("Spend more on analysis."),
            _("Spend less on analysis."),
            _("Keep the analysis."),
        )
        changes.append(_change(today.analysis, best.analysis, result.unit, headlines))
    return changes


def _change(
    today: Effort, best: Effort, unit: str | None, headlines: tuple[str, str, str], how: str = ""
) -> Verdict:
    more, less, same = headlines
    if math.isclose(best.cost, today.cost, rel_tol=NEGLIGIBLE):
        return Verdict("success", same, _("It is already at or close to its best."))
    detail = _(
        "Its cost goes from %(cost)s to %(best_cost)s, and its standard uncertainty from "
        "%(size)s to %(best_size)s."
    ) % {
        "cost": amounts.short(today.cost),
        "best_cost": amounts.short(best.cost),
        "size": amounts.figure(today.standard_uncertainty),
        "best_size": amounts.amount(best.standard_uncertainty, unit),
    }
    return Verdict("info", more if best.cost > today.cost else less, f"{detail} {how}".strip())


def _chart(stated: CostDocument, result: CostResult) -> Plot | None:
    today, best = result.current, result.optimum
    low, high = sorted([today.standard_uncertainty, best.standard_uncertainty])
    sizes = np.geomspace(low / REACH, high * REACH, CURVE_POINTS)
    costs = best.cost * (best.standard_uncertainty / sizes) ** 2
    layers: list[Layer] = [Line(_("Lowest cost for each uncertainty"), sizes, costs)]
    if decision := stated.decision:
        losses = costs + decision.consequence_cost * special.ndtr(-decision.distance / sizes)
        layers = [
            Line(_("Lowest cost of measuring"), sizes, costs, Colour.MUTED, Dash.DASHED),
            Line(_("Expected loss"), sizes, losses),
        ]

    def point(label: str, plan: Plan, shape: Shape, *, hollow: bool) -> Points:
        height = plan.cost if plan.expected_loss is None else plan.expected_loss
        return Points(label, [plan.standard_uncertainty], [height], shape, hollow=hollow)

    layers += [
        point(_("Today"), today, Shape.SQUARE, hollow=True),
        point(_("Best"), best, Shape.DIAMOND, hollow=False),
    ]
    is_wide = high > 10 * low
    return plot(
        _("Cost against uncertainty, with today's plan and the best one"),
        Scale(_("Standard uncertainty"), unit_label(result.unit), logarithmic=is_wide),
        Scale(_("Cost of one measurement"), from_zero=True, logarithmic=is_wide),
        layers,
    )


def _plans(result: CostResult) -> Table:
    today, best = result.current, result.optimum
    steps = [
        (_("Sampling"), today.sampling, best.sampling),
        (_("Analysis"), today.analysis, best.analysis),
    ]
    rows = [Row(name, cells(*_efforts(now, then))) for name, now, then in steps if now and then]
    if today.analysis:
        rows.append(Row(_("Measurement"), cells(*_efforts(today, best)), "marked"))
    if today.expected_loss is not None and best.expected_loss is not None:
        losses = amounts.short(today.expected_loss), amounts.short(best.expected_loss)
        rows.append(Row(_("Expected loss"), cells("", "", *losses), "marked"))
    columns = cells(
        amounts.heading(_("Uncertainty today"), result.unit),
        amounts.heading(_("Best uncertainty"), result.unit),
        _("Cost today"),
        _("Best cost"),
    )
    note = _(
        "Standard uncertainties, and costs for one measurement. Halving an uncertainty is taken to "
        "cost four times as much; check a new protocol with duplicates."
    )
    if today.expected_loss is not None:
        note += " " + _("The expected loss adds the average cost of wrong decisions.")
    return Table(_("Step"), columns, rows, note)


def _efforts(today: Effort, best: Effort) -> list[str]:
    sizes = [amounts.figure(each.standard_uncertainty) for each in (today, best)]
    return [*sizes, amounts.short(today.cost), amounts.short(best.cost)]
