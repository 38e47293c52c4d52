"""Times the budget engine from document to result, beside SUNCAL, MetroloPy and GTC.

Run it from the project's root: .venv/bin/python benchmarks/budget.py FOLDER

FOLDER is the peers' own virtual environment, made from PyPI if it does not exist. The programs take
turns, so that a change in the machine's load falls on all alike. It exits with 1 if they disagree.
"""

import argparse
import json
import resource
import statistics
import subprocess
import sys
import time
import venv
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from pathlib import Path

import end_gauge
import numpy as np
from timing import Timing, against, duration, machine, print_table, timed

from guardband import evaluate
from guardband.documents import Json, Run
from guardband.evaluation import prepare

HERE = Path(__file__).resolve().parent
PEERS = ["suncal==1.7.1", "metrolopy==1.1.1", "GTC==1.5.2", f"numpy=={np.__version__}"]
ROUNDS = 11
# Lets the threads that a numerical library leaves spinning go to sleep before the next turn.
PAUSE_SECONDS = 0.1
# In nm, about six standard deviations of the difference between two runs of 1e6 trials: for the
# mean, u, and the ends of the symmetric and of the shortest interval, which is the least stable.
SIMULATION_TOLERANCES = [0.3, 0.2, 0.8, 0.8, 3, 3]
FIRST_ORDER_TOLERANCES = [1e-6, 1e-6, 1e-6]

Turn = Callable[[], Timing]


def monte_carlo(trials: int, threads: int | None = None) -> list[float]:
    calculation = prepare(end_gauge.document(monte_carlo={"trials": trials}))
    found = calculation.result(Run(threads=threads))["measurands"][0]["monte_carlo"]
    ends = [*found["symmetric_interval"], *found["shortest_interval"]]
    return [found["mean"], found["standard_uncertainty"], *ends]


def first_order(document: Json) -> list[float]:
    result = evaluate(document)
    found = (result["points"] or [result])[-1]["measurands"][0]
    return [found["value"], found["standard_uncertainty"], found["expanded_uncertainty"]]


def draws_alone() -> list[float]:
    """Five normal and four uniform numbers for each of 1e6 trials, unscaled and thrown away."""
    random, block = np.random.Generator(np.random.SFC64(1)), np.empty(10**6 // 32)
    for each in end_gauge.INPUTS * 32:
        (random.standard_normal if each.distribution == "normal" else random.random)(out=block)
    return []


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


def peers_python(folder: Path) -> Path:
    if folder.resolve().is_relative_to(HERE.parent):
        sys.exit("Choose a folder outside the checkout: SUNCAL and MetroloPy are under the GPL.")
    python = folder / "bin" / "python"
    if not python.exists():
        venv.create(folder, with_pip=True)
    subprocess.run([python, "-m", "pip", "install", "-qq", *PEERS], check=True)
    return python


def answer(peers: subprocess.Popen[str]) -> Json:
    assert peers.stdout
    return json.loads(peers.stdout.readline() or sys.exit("The peers' process has stopped."))


def ask(peers: subprocess.Popen[str], name: str, repeats: int) -> Timing:
    print(name, repeats, file=peers.stdin, flush=True)
    return Timing(*answer(peers))


def turns(peers: subprocess.Popen[str]) -> dict[str, Turn]:
    def own(repeats: int, work: Callable[..., list[float]], *arguments: object) -> Turn:
        return partial(timed, partial(work, *arguments), repeats)

    return {
        "1e6": own(1, monte_carlo, 10**6),
        "SUNCAL 1e6": partial(ask, peers, "suncal_monte_carlo", 1),
        "one thread": own(1, monte_carlo, 10**6, 1),
        "MetroloPy 1e6": partial(ask, peers, "metrolopy_monte_carlo", 1),
        "draws": own(1, draws_alone),
        "1e7": own(1, monte_carlo, 10**7),
        "first order": own(25, first_order, end_gauge.document()),
        "SUNCAL first order": partial(ask, peers, "suncal_first_order", 5),
        "GTC first order": partial(ask, peers, "gtc_first_order", 25),
        "200 inputs": own(1, first_order, many_inputs(200)),
        "1,000 points": own(1, first_order, end_gauge.at_points(1000)),
    }


def interleaved(turns: Mapping[str, Turn]) -> dict[str, Timing]:
    """Medians over the rounds, after one that warms each program up."""
    taken: dict[str, list[Timing]] = {name: [] for name in turns}
    for _ in range(1 + ROUNDS):
        for name, turn in turns.items():
            time.sleep(PAUSE_SECONDS)
            taken[name].append(turn())
    return {
        name: Timing(statistics.median(it.seconds for it in timings[1:]), timings[-1].figures)
        for name, timings in taken.items()
    }


def peak_megabytes() -> float:
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / 1e6 if sys.platform == "darwin" else peak * 1024 / 1e6


def speed_rows(found: Mapping[str, Timing], megabytes: float) -> Iterator[list[str]]:
    def row(label: str, name: str, compared: str = "", target: str = "") -> list[str]:
        return [label, duration(found[name].seconds), compared, target]

    def ratio(name: str, other: str) -> float:
        return found[name].seconds / found[other].seconds

    def peer(label: str, name: str, own: str, least: float | None = None) -> list[str]:
        target = against(f"at least {least}", ratio(name, own) >= least) if least else ""
        return row(label, name, f"{ratio(name, own):.2f} × Guardband's", target)

    yield row("**Monte Carlo, 10⁶ trials**", "1e6")
    yield peer("SUNCAL", "SUNCAL 1e6", "1e6", 4.5)
    yield peer("MetroloPy", "MetroloPy 1e6", "1e6", 2.5)
    yield row(
        "Guardband on one thread", "one thread", f"{ratio('one thread', 'draws'):.2f} × the draws"
    )
    yield row("NumPy's draws alone, on one thread", "draws")
    growth = ratio("1e7", "1e6")
    label = "**Monte Carlo, 10⁷ trials**"
    yield row(label, "1e7", f"{growth:.1f} × 10⁶ trials", against("at most 11", growth <= 11))
    yield ["Peak memory above idle", f"{megabytes:.0f} MB", "", against("250 MB", megabytes <= 250)]
    yield row("**First order**", "first order")
    yield peer("SUNCAL", "SUNCAL first order", "first order", 20)
    yield peer("GTC, which parses no equation", "GTC first order", "first order")
    for label, name in (("A product of 200 inputs", "200 inputs"), ("1,000 points",) * 2):
        yield row(f"**{label}**, first order", name, "", against("1 s", found[name].seconds <= 1))


def disagreements(found: Mapping[str, Timing]) -> Iterator[str]:
    comparisons = [
        ("1e6", ["SUNCAL 1e6", "MetroloPy 1e6", "1e7"], SIMULATION_TOLERANCES),
        ("1e6", ["one thread"], [0] * len(SIMULATION_TOLERANCES)),
        ("first order", ["SUNCAL first order", "GTC first order"], FIRST_ORDER_TOLERANCES),
    ]
    for own, others, tolerances in comparisons:
        ours = found[own].figures
        for other in others:
            if not (np.abs(np.subtract(ours, found[other].figures)) <= tolerances).all():
                yield f"{other} gives {found[other].figures}, but {own} gives {ours}."


def main() -> None:
    parser = argparse.ArgumentParser(description="Times the budget engine beside its peers.")
    parser.add_argument("folder", type=Path, help="the peers' virtual environment")
    conditions = machine()
    command = [peers_python(parser.parse_args().folder), HERE / "peers.py"]
    cold = timed(partial(first_order, end_gauge.document()), 1)
    idle = peak_megabytes()
    monte_carlo(10**7)
    megabytes = peak_megabytes() - idle
    with subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
    ) as peers:
        versions = ", ".join(f"{name} {number}" for name, number in answer(peers).items())
        found = interleaved(turns(peers))
    print(f"{conditions}, {versions}. Medians of {ROUNDS} rounds.")
    loading = [
        "The first budget in a process, which loads the engine",
        duration(cold.seconds),
        "",
        "",
    ]
    print_table(["Work", "Takes", "Ratio", "Target"], [*speed_rows(found, megabytes), loading])
    if faults := list(disagreements(found)):
        sys.exit("\n".join(["", "The results disagree.", *faults]))
    print("\nAll results agree.")


if __name__ == "__main__":
    main()
