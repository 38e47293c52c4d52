"""What the reader of a calibration should know before trusting it."""

import math
from collections.abc import Iterator

from budgets.engine.calibration.document import CalibrationDocument
from budgets.engine.calibration.line import Line
from budgets.engine.calibration.result import LackOfFit, Prediction
from budgets.engine.scatter import CONFIDENCE
from guardband.coverage import low_dof_cautions, student_factor
from guardband.documents import Caution
from guardband.wording import named

FEWEST_LEVELS = 5
SIGNIFICANCE = 0.05
# Above this, Fieller's g, an interval for x is no longer close to symmetric.
LARGEST_G = 0.05


def of_line(document: CalibrationDocument, line: Line, test: LackOfFit | None) -> Iterator[Caution]:
    if document.level_count < FEWEST_LEVELS:
        yield Caution(
            code="few_levels",
            message=f"There are only {document.level_count} levels, too few to show that the "
            f"line is straight. Use at least {FEWEST_LEVELS}.",
        )
    if test and test.p_value < SIGNIFICANCE:
        yield Caution(
            code="lack_of_fit",
            message="The standards lie further from the line than their replicates explain. Look "
            "at the residuals for a curve or a badly made standard, and narrow the range if the "
            "response is curved.",
        )
    relative = line.slope_uncertainty / abs(line.slope)
    if student_factor(CONFIDENCE, line.dof) * relative > math.sqrt(LARGEST_G):
        yield Caution(
            code="weak_slope",
            message="The slope is poorly known, so the uncertainty of a level read off the line "
            "is only rough. Use more standards, over a wider range.",
        )
    if not line.residual_sd:
        yield Caution(
            code="no_scatter",
            message="The responses lie exactly on the line, so the fit adds no uncertainty. Enter "
            "them as measured, with all their digits.",
        )
    weights = [each.weight for each in document.points] + [each.weight for each in document.samples]
    if document.weighting != "given" and any(weights):
        yield Caution(
            code="weights_ignored",
            message="The weights entered are not used. Choose weights of your own as the "
            "weighting, or take them out.",
        )


def of_predictions(document: CalibrationDocument, found: list[Prediction]) -> Iterator[Caution]:
    if names := [each.name for each in found if each.extrapolated]:
        yield Caution(
            code="extrapolation",
            message=f"The level is outside the range of the standards for {named(names)}. Dilute "
            "or concentrate the sample, or add standards that bracket it.",
        )
    if found:
        weakest = min(found, key=lambda each: each.effective_dof or math.inf)
        dof = weakest.effective_dof or math.inf
        yield from low_dof_cautions(weakest.name, document.coverage, dof)
