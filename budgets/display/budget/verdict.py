"""What Monte Carlo says of the first-order result, in plain words (JCGM 101, clause 8)."""

import math
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from django.utils.translation import gettext as _

from budgets.display.budget.evaluated import Evaluated
from budgets.display.budget.report import reported_interval
from budgets.engine.budget.result import MeasurandResult, MonteCarloResult
from budgets.engine.budget.summaries import gap_between
from guardband import figures

# A share of U that rounding it for the report may lose anyway (EA-4/02, 6.3).
SLIGHT = 0.05
NOTABLY_SHORTER = 0.95


@dataclass(frozen=True)
class Verdict:
    """`tone` is the class of the notice that shows it."""

    tone: Literal["success", "info", "warning"]
    headline: str
    detail: str


def verdict_of(evaluated: Evaluated) -> Verdict | None:
    result, simulated = evaluated.result, evaluated.result.monte_carlo
    if simulated is None:
        return None
    gap = gap_between(result.value, result.expanded_uncertainty, simulated.symmetric_interval)
    verdict = _judged(evaluated, simulated, gap)
    if abs(gap - simulated.tolerance) >= 2 * _scatter_of_ends(simulated):
        return verdict
    doubt = _("The check is a close call: another seed may change it.")
    return replace(verdict, detail=f"{verdict.detail} {doubt}")


def errs_slightly_wide(result: MeasurandResult) -> bool:
    """Whether y ± U, before rounding, contains the simulated interval and is close to it."""
    if result.monte_carlo is None:
        return False
    value, expanded = result.value, result.expanded_uncertainty
    low, high = interval = result.monte_carlo.symmetric_interval
    contains = value - expanded <= low and high <= value + expanded
    return contains and gap_between(value, expanded, interval) <= SLIGHT * expanded


def _scatter_of_ends(simulated: MonteCarloResult) -> float:
    """The larger standard error of the interval's ends: √(q(1 − q)/M) over the density there."""
    histogram = simulated.histogram
    if histogram is None:
        return 0.0
    edges = np.linspace(histogram.low, histogram.high, len(histogram.densities) + 1)
    bins = np.digitize(simulated.symmetric_interval, edges[1:-1])
    density = float(np.take(histogram.densities, bins).min())
    tail = (1 - simulated.coverage_probability) / 2
    return math.sqrt(tail * (1 - tail) / simulated.trials) / density if density else 0.0


def _judged(evaluated: Evaluated, simulated: MonteCarloResult, gap: float) -> Verdict:
    result, expanded = evaluated.result, evaluated.result.expanded_uncertainty
    parts = {
        "gap": evaluated.amount(gap, 2 if gap > 1.1 * simulated.tolerance else 4),
        "tolerance": evaluated.amount(simulated.tolerance, 1),
        "p": figures.probability(simulated.coverage_probability),
        "interval": reported_interval(simulated.symmetric_interval, result.unit),
    }
    if simulated.validates_first_order:
        detail = _("The intervals' ends agree within %(tolerance)s.")
        headline = _("Monte Carlo confirms the first-order result.")
        return Verdict("success", headline, detail % parts)
    if gap <= SLIGHT * expanded:
        return _slight(result, simulated, parts | {"share": figures.share(gap / expanded)})
    return _refuted(evaluated, simulated, parts)


def _slight(result: MeasurandResult, simulated: MonteCarloResult, parts: dict[str, str]) -> Verdict:
    finding = _("The ends differ by %(gap)s (%(share)s of U), over the tolerance of %(tolerance)s.")
    if _statement_holds(result, simulated):
        headline = _("Report the stated result: it covers the Monte Carlo interval.")
        return Verdict("info", headline, finding % parts)
    advice = _("If that matters, report %(interval)s, for %(p)s coverage.")
    headline = _("Monte Carlo differs in the last digit only.")
    return Verdict("info", headline, f"{finding} {advice}" % parts)


def _refuted(evaluated: Evaluated, simulated: MonteCarloResult, parts: dict[str, str]) -> Verdict:
    result = evaluated.result
    finding = _("The ends differ by %(gap)s, over the tolerance of %(tolerance)s.")
    words = [finding % parts]
    (low, high), shortest = simulated.symmetric_interval, simulated.shortest_interval
    if result.cmc and (high - low) / 2 < result.cmc:
        if evaluated.cmc_governs and _statement_holds(result, simulated):
            headline = _("Report the stated result: the CMC covers the Monte Carlo interval.")
            return Verdict("info", headline, words[0])
        floor = _("Widen it to at least the accredited capability (CMC), ±%s.")
        words.insert(0, floor % evaluated.amount(result.cmc))
    if shortest[1] - shortest[0] < NOTABLY_SHORTER * (high - low):
        other = _("The shortest interval is %s.")
        words.append(other % reported_interval(shortest, result.unit))
    headline = _("Report the Monte Carlo interval instead: %(interval)s, for %(p)s coverage.")
    return Verdict("warning", headline % parts, " ".join(words))


def _statement_holds(result: MeasurandResult, simulated: MonteCarloResult) -> bool:
    """Whether the interval as it is reported, after rounding, contains the simulated one."""
    value, uncertainty = float(result.rounded.value), float(result.rounded.uncertainty)
    low, high = simulated.symmetric_interval
    return value - uncertainty <= low and high <= value + uncertainty
