"""Times the budget engine, from document to result, beside plain NumPy.

Run it from the project's root: .venv/bin/python benchmarks/budget.py
"""

import json
import os
import platform
import resource
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np

from guardband import evaluate
from guardband.documents import Json, Run
from guardband.evaluation import prepare

CASE = Path(__file__).parents[1] / "guardband/cases/budgets/gum_h1_end_gauge.json"
END_GAUGE: Json = json.loads(CASE.read_text(encoding="utf-8"))["document"]


def with_trials(trials: int) -> Json:
    return END_GAUGE | {"monte_carlo": {"trials": trials}}


def many_inputs(count: int) -> Json:
    component = {"name": "limits", "half_width": 0.01}
    return {
        "kind": "budget",
        "model": ["y = " + " * ".join(f"x{index}" for index in range(count))],
        "measurands": [{"symbol": "y"}],
        "inputs": [
            {"symbol": f"x{index}", "value": 1.01, "components": [component]}
            for index in range(count)
        ],
    }


def many_points(count: int) -> Json:
    rows = [{"name": str(at), "inputs": [{"symbol": "d", "value": at}]} for at in range(count)]
    return END_GAUGE | {"points": rows}


def plain_numpy(trials: int) -> tuple[float, ...]:
    """The end gauge as one would write it by hand, in nm: same distributions, fewer outputs."""
    random = np.random.default_rng(1)
    standard = 50_000_623 + 25 * random.standard_t(18, trials)
    difference = 215 + 13 / 5**0.5 * random.standard_t(24, trials)
    difference += 10 / 2.5706 * random.standard_t(5, trials) + 20 / 3 * random.standard_t(8, trials)
    alpha = random.uniform(9.5e-6, 13.5e-6, trials)
    theta = random.normal(-0.1, 0.2, trials) + 0.5 * np.sin(random.uniform(0, 2 * np.pi, trials))
    d_alpha, d_theta = random.uniform(-1e-6, 1e-6, trials), random.uniform(-0.05, 0.05, trials)
    length = standard + difference - standard * (d_alpha * theta + alpha * d_theta)
    return length.mean(), length.std(ddof=1), *np.quantile(length, [0.005, 0.995])


def show(label: str, work: Callable[[], object], repeats: int) -> None:
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(1000 * (time.perf_counter() - start))
    print(f"{label:<44}{min(times):>10.1f}{np.median(times):>10.1f}")


def peak_megabytes() -> float:
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / 1e6 if sys.platform == "darwin" else peak * 1024 / 1e6


def main() -> None:
    print(f"{platform.machine()}, {os.cpu_count()} processors, load {os.getloadavg()[0]:.1f}")
    print(f"{'milliseconds':<44}{'best':>10}{'median':>10}")
    show("First evaluation, which loads the units", partial(evaluate, END_GAUGE), 1)
    idle = peak_megabytes()
    show("GUM H.1, 1e7 trials", partial(evaluate, with_trials(10**7)), 3)
    used = peak_megabytes() - idle
    show("GUM H.1, 1e6 trials", partial(evaluate, with_trials(10**6)), 9)
    show("  on one thread", lambda: prepare(with_trials(10**6)).result(Run(threads=1)), 9)
    show("  plain NumPy", partial(plain_numpy, 10**6), 9)
    show("GUM H.1, first order", partial(evaluate, END_GAUGE), 200)
    show("A product of 200 inputs, first order", partial(evaluate, many_inputs(200)), 5)
    show("GUM H.1 at 1,000 points, first order", partial(evaluate, many_points(1000)), 3)
    print(f"Peak memory at 1e7 trials: {used:.0f} MB above idle")


if __name__ == "__main__":
    main()
