"""The engine of `"kind": "variogram"`. The method is set out in docs/sampling-method.md."""

import math
import sys
from collections.abc import Iterator

import numpy as np

from guardband.documents import Caution, Run
from guardband.errors import DocumentError
from guardband.wording import amount, per_cent
from sampling.engine.variogram.document import VariogramDocument
from sampling.engine.variogram.lags import Floats, squared_differences
from sampling.engine.variogram.result import Lag, VariogramResult

DOCUMENT = VariogramDocument
RESULT = VariogramResult

FEW_POINTS = 30
ROUNDING = 4 * sys.float_info.epsilon


def evaluate(document: VariogramDocument, run: Run) -> VariogramResult:
    values = np.array(document.values)
    count = len(values)
    masses = np.array(document.masses) if document.masses else np.ones(count)
    mean, heterogeneity = _mean_and_heterogeneity(values, masses / masses.mean())
    deviation = float(heterogeneity.std(ddof=1))
    u = deviation / math.sqrt(count)
    sums = squared_differences(heterogeneity).tolist()
    run.progress(0.5)
    lags = [Lag(lag=j, variance=total / (2 * (count - j))) for j, total in enumerate(sums, 1)]
    run.progress(1)
    return VariogramResult(
        warnings=list(_cautions(count)),
        statement=(
            f"The {count:,} results have a mean of {amount(mean, document.unit)} and a relative "
            f"standard deviation of {per_cent(deviation)}. Under random sampling, the relative "
            f"standard uncertainty of that mean is {per_cent(u)}."
        ),
        unit=document.unit,
        count=count,
        mean=mean,
        relative_standard_deviation=deviation,
        relative_standard_uncertainty=u,
        lags=lags,
    )


def _mean_and_heterogeneity(values: Floats, weights: Floats) -> tuple[float, Floats]:
    mean = math.fsum(weights * values) / math.fsum(weights)
    if abs(mean) <= ROUNDING * np.mean(weights * np.abs(values)):
        raise DocumentError.at(
            "values", message="The mean of these results is 0, so they have no relative variogram."
        )
    # A second pass takes out the mean's own rounding, which a small scatter would feel.
    deviations = values - mean
    deviations -= np.average(deviations, weights=weights)
    return mean, deviations / mean * weights


def _cautions(count: int) -> Iterator[Caution]:
    if count < FEW_POINTS:
        yield Caution(
            code="few_points",
            message=f"With only {count} results the variogram is noisy. Take at least 30.",
        )
