"""The engine of `"kind": "paired_bias"`. The method is set out in docs/sampling-method.md."""

import math
import sys
from collections.abc import Iterator

import numpy as np
from scipy import special

from guardband.documents import Caution, Run
from guardband.figures import figure_beside
from guardband.wording import amount, per_cent
from sampling.engine.paired_bias.document import PairedBiasDocument
from sampling.engine.paired_bias.line import Floats, fit_line
from sampling.engine.paired_bias.result import Line, PairedBiasResult

DOCUMENT = PairedBiasDocument
RESULT = PairedBiasResult

SIGNIFICANCE = 0.05
FEW_PAIRS = 20
# Points exactly on a line leave both its bias and its uncertainty at the level of rounding.
SLOPE_ROUNDING = 1e-12


def evaluate(document: PairedBiasDocument, run: Run) -> PairedBiasResult:
    pairs = document.pairs
    x = np.array([pair.reference for pair in pairs])
    y = np.array([pair.value for pair in pairs])
    uncertainties = None
    if document.has_uncertainties:
        uncertainties = (
            np.array([pair.reference_standard_uncertainty for pair in pairs], dtype=np.float64),
            np.array([pair.standard_uncertainty for pair in pairs], dtype=np.float64),
        )
    line = fit_line(x, y, uncertainties, run)

    mean, u = _mean_difference(x, y)
    t = mean / u if u else None
    p_value = None if t is None else 2 * float(special.stdtr(len(pairs) - 1, -abs(t)))
    result = PairedBiasResult(
        warnings=list(_cautions(document, line)),
        statement="",
        unit=document.unit,
        count=len(pairs),
        mean_difference=mean,
        standard_uncertainty=u,
        dof=len(pairs) - 1,
        t=t,
        p_value=p_value,
        significant=mean != 0 if p_value is None else p_value < SIGNIFICANCE,
        line=line,
    )
    result.statement = _statement(result)
    run.progress(1)
    return result


def _mean_difference(x: Floats, y: Floats) -> tuple[float, float]:
    """With its standard uncertainty."""
    differences = y - x
    mean = math.fsum(differences) / len(differences)
    # 1.1 - 1 and 2.1 - 2 differ in binary, which must not pass for scatter.
    rounding = sys.float_info.epsilon * np.maximum(np.abs(x), np.abs(y))
    if np.max(differences - rounding) <= np.min(differences + rounding):
        return (mean if np.any(np.abs(differences) > rounding) else 0.0), 0.0
    return mean, float(differences.std(ddof=1)) / math.sqrt(len(differences))


def _is_proportional(line: Line) -> bool:
    return abs(line.relative_bias) > 2 * line.slope_standard_uncertainty + SLOPE_ROUNDING


def _cautions(document: PairedBiasDocument, line: Line | None) -> Iterator[Caution]:
    if line is None:
        yield Caution(
            code="no_line",
            message="The results do not follow the references, so no line can be fitted. Check "
            "that the rows are paired correctly, and cover a wider range of levels.",
        )
    elif _is_proportional(line):
        yield Caution(
            code="proportional_bias",
            message="The bias changes with the level. Quote the line, and not the mean difference.",
        )
    if len(document.pairs) <= FEW_PAIRS and not document.has_uncertainties:
        yield Caution(
            code="few_pairs",
            message=f"With only {len(document.pairs)} pairs the line is poorly known. Use more "
            "than 20, or give the uncertainty of each value.",
        )


def _statement(result: PairedBiasResult) -> str:
    unit, line = result.unit, result.line
    mean = (
        f"Over {result.count:,} pairs, the mean of result minus reference is "
        f"{amount(result.mean_difference, unit)} (standard uncertainty "
        f"{amount(result.standard_uncertainty, unit)}), which is "
        f"{'' if result.significant else 'not '}significant at the 5 % level."
    )
    if line is None or not _is_proportional(line):
        return mean
    slope = figure_beside(line.slope, line.slope_standard_uncertainty)
    return (
        f"The results have a proportional bias of {per_cent(line.relative_bias)} (standard "
        f"uncertainty {per_cent(line.slope_standard_uncertainty)}): the line of result against "
        f"reference has a slope of {slope} and an intercept of {amount(line.intercept, unit)}. "
        f"{mean}"
    )
