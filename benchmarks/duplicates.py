"""Times all five duplicates methods, from document to result, beside plain NumPy.

Run it from the project's root: .venv/bin/python benchmarks/duplicates.py
"""

import os
import platform
import time
from collections.abc import Callable
from functools import partial

import numpy as np

from guardband import evaluate
from guardband.documents import Json

OUTLYING_SHARE = 0.02


def study(targets: int) -> Json:
    """A balanced 2 x 2 design, with some samples far from their targets."""
    random = np.random.default_rng(1)
    samples = random.normal(1000, 100, (targets, 1, 1)) + random.normal(0, 40, (targets, 2, 1))
    samples += 400 * (random.random(samples.shape) < OUTLYING_SHARE)
    rows = (samples + random.normal(0, 15, (targets, 2, 2))).tolist()
    return {
        "kind": "duplicates",
        "method": "robust",
        "targets": [{"name": str(index), "samples": row} for index, row in enumerate(rows)],
    }


def plain_numpy(document: Json) -> tuple[float, float, float]:
    """Classical ANOVA as one would write it by hand: one design, one method and no checks."""
    results = np.array([target["samples"] for target in document["targets"]])
    samples = results.mean(axis=2)
    v1, v2 = results.var(axis=2, ddof=1).mean(), samples.var(axis=1, ddof=1).mean()
    return v1, v2 - v1 / 2, samples.mean(axis=1).var(ddof=1) - v2 / 2


def check(document: Json) -> None:
    estimates = evaluate(document)["estimates"]
    names = ("analysis", "sampling", "between_target")
    found = [estimates[0][name]["standard_uncertainty"] ** 2 for name in names]
    assert len(estimates) == 5
    assert np.allclose(found, plain_numpy(document), rtol=1e-10)


def show(label: str, work: Callable[[], object], repeats: int) -> float:
    """Returns the processor time, which other work on the machine disturbs the least.

    Means, because the best of a few short runs is one that happened to miss a garbage collection.
    """
    start, start_used = time.perf_counter(), time.process_time()
    for _ in range(repeats):
        work()
    used = 1000 * (time.process_time() - start_used) / repeats
    elapsed = 1000 * (time.perf_counter() - start) / repeats
    print(f"{label:<44}{used:>10.1f}{elapsed:>10.1f}")
    return used


def main() -> None:
    print(f"{platform.machine()}, {os.cpu_count()} processors, load {os.getloadavg()[0]:.1f}")
    print(f"{'milliseconds, mean':<44}{'processor':>10}{'elapsed':>10}")
    used = {}
    for targets, runs in ((1000, 50), (10_000, 15), (100_000, 3)):
        document = study(targets)
        check(document)
        used[targets] = show(
            f"{targets:,} targets, five methods", partial(evaluate, document), runs
        )
        show("  plain NumPy, classical only", partial(plain_numpy, document), runs)
    for targets in (1000, 10_000):
        ratio = used[10 * targets] / used[targets]
        print(f"From {targets:,} targets, ten times the data takes {ratio:.1f} times as long")


if __name__ == "__main__":
    main()
