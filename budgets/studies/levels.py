"""A budget's uncertainty at another level than its own, for checking against QC data."""

import json
import math
from functools import lru_cache

from budgets.studies.samples import for_sample
from guardband import evaluate
from guardband.documents import Json
from guardband.errors import DocumentError

MOST_STEPS = 20
MOST_REMEMBERED = 512


def standard_uncertainty_at(document: Json, symbol: str, varied: str, level: float) -> float | None:
    """Remembered, since a QA manager's inbox asks it again for every control."""
    return _found_at(json.dumps(document), symbol, varied, level)


@lru_cache(MOST_REMEMBERED)
def _found_at(text: str, symbol: str, varied: str, level: float) -> float | None:
    """Finds by Newton's method the value of the input `varied` that gives this level."""
    document = json.loads(text)
    entry = next(each for each in document["inputs"] if each["symbol"] == varied)
    value = entry.get("value")
    for _step in range(MOST_STEPS if value is not None else 0):
        try:
            results = evaluate(for_sample(document, {varied: value}))["measurands"]
        except DocumentError:
            return None
        found = next(each for each in results if each["symbol"] == symbol)
        standard = max(
            found["standard_uncertainty"], (found["cmc"] or 0) / found["coverage_factor"]
        )
        if math.isclose(found["value"], level, rel_tol=1e-9, abs_tol=1e-6 * standard):
            return float(standard) or None
        slope = next(each["sensitivity"] for each in found["inputs"] if each["symbol"] == varied)
        if not slope:
            return None
        value += (level - found["value"]) / slope
    return None
