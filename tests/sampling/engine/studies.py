"""Documents to start from, and ways to look at what becomes of them."""

import numpy as np
import pytest

from guardband import DocumentError, evaluate
from tests import reference

LETTUCE = [
    target["samples"] for target in reference.document("sampling/a1_lettuce_robust")["targets"]
]
SINGLE_ANALYSES = [[sample[:1] for sample in row] for row in LETTUCE]


def duplicates(rows=LETTUCE, **keys):
    targets = [{"name": f"T{index}", "samples": row} for index, row in enumerate(rows)]
    return {"kind": "duplicates", "targets": targets, **keys}


def study(rows=LETTUCE, **keys):
    return evaluate(duplicates(rows, **keys))


def mapped(change, rows=LETTUCE):
    return [[[x if x is None else change(x) for x in sample] for sample in row] for row in rows]


def simulated(random, counts, deviations=(3, 2, 1), mean=100):
    """`counts` has, for each target, the number of analyses of each of its samples."""
    between, sampling, analysis = deviations
    return [
        [random.normal(random.normal(level, sampling), analysis, n).tolist() for n in row]
        for row, level in zip(counts, random.normal(mean, between, len(counts)), strict=True)
    ]


def ragged(seed, most=3):
    random = np.random.default_rng(seed)
    counts = [random.integers(1, most + 1, random.integers(1, most + 1)) for _ in range(10)]
    return simulated(random, [[2, 2], *counts])


def variances(estimate):
    names = ("analysis", "sampling", "between_target")
    return [estimate[name]["standard_uncertainty"] ** 2 for name in names]


def refused_at(document):
    with pytest.raises(DocumentError) as refusal:
        evaluate(document)
    assert not any("_" in error["message"] for error in refusal.value.errors)
    return [error["path"] for error in refusal.value.errors]
