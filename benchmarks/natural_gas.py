"""Times one gas analysis beside a peer, and a chromatograph's day through the API.

Run it from the project's root. The peer is no dependency, and is left out unless it is installed:

    .venv/bin/python -m pip install --target /tmp/peer uncertainties
    PYTHONPATH=/tmp/peer .venv/bin/python benchmarks/natural_gas.py
"""

import json
import os
import platform
import random
import re
import signal
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from datetime import UTC, datetime, timedelta
from functools import partial
from http.client import HTTPConnection
from importlib import metadata, util
from pathlib import Path
from typing import Any

import numpy as np

from config.startup import migrate, start_django
from gas.engine.substances import SUBSTANCES
from guardband import evaluate
from guardband.documents import Json

ROOT = Path(__file__).resolve().parents[1]
CASE = ROOT / "guardband/cases/gas/composition_type_2_mean_full.json"
ANALYSIS: Json = json.loads(CASE.read_text(encoding="utf-8"))["document"]
A_DAY = 360
REPEATS = 100
ATOMIC_MASS_UNCERTAINTIES = {"C": 4e-4, "H": 3.5e-5, "N": 1e-4, "O": 1.5e-4, "He": 1e-6, "Ar": 5e-4}


def peer(document: Json) -> list[tuple[float, float]]:
    """The same chain with `uncertainties`, for this case only: one propagation and no checks."""
    from uncertainties import covariance_matrix

    fractions = peer_composition(document)
    covariance_matrix(fractions)
    names = [it.get("substance", it["name"]) for it in document["components"]]
    names += [it["name"] for it in document["other_components"]]
    return [(it.n, it.s) for it in (*fractions, *peer_properties(names, fractions))]


def peer_composition(document: Json) -> list[Any]:
    from uncertainties import correlated_values, ufloat

    factors = {}
    for each in document["components"]:
        if standard := each.get("working_standard"):
            runs = standard["responses"]
            response = ufloat(np.mean(runs), np.std(runs, ddof=1) / len(runs) ** 0.5)
            certified = ufloat(standard["mole_fraction"], standard["standard_uncertainty"])
            factors[each["name"]] = certified / response
    for each in document["components"]:
        if "reference" in each:
            relative = each["response_factor"] * ufloat(1, 0.10)
            factors[each["name"]] = relative * factors[each["reference"]]
    slopes = [factors[each["name"]] for each in document["components"]]
    others = [
        ufloat(it["mole_fraction"], it["standard_uncertainty"])
        for it in document["other_components"]
    ]
    measured = 1 - sum(others)
    responses = np.array([each["responses"] for each in document["components"]])
    by_run = responses * np.array([[slope.n] for slope in slopes])
    by_run *= measured.n / by_run.sum(axis=0)
    scatter = correlated_values([0] * len(slopes), np.cov(by_run) / responses.shape[1])
    raw = [slope * mean for slope, mean in zip(slopes, responses.mean(axis=1), strict=True)]
    scale = measured / sum(raw)
    return [*(scale * r + error for r, error in zip(raw, scatter, strict=True)), *others]


def peer_properties(names: list[str], fractions: list[Any]) -> list[Any]:
    """ISO 6976 at 15 °C, 15 °C and 101.325 kPa."""
    from uncertainties import ufloat

    shifts = {element: ufloat(0, u) for element, u in ATOMIC_MASS_UNCERTAINTIES.items()}
    mass = summation = gross = hydrogen = 0
    for name, x in zip(names, fractions, strict=True):
        it = SUBSTANCES[name]
        mass += x * (it.molar_mass + sum(it.atoms[key] * shifts[key] for key in shifts))
        summation += x * ufloat(it.summation_factor[15], it.summation_factor_uncertainty)
        if heat := it.gross_calorific_value[15]:
            gross += x * ufloat(heat, it.gross_calorific_value_uncertainty)
        hydrogen += x * it.atoms["H"]
    z = 1 - summation**2
    net = gross - ufloat(44.431, 0.004) / 2 * hydrogen
    volume = z * ufloat(8.3144621, 7.5e-6) * 288.15 / 101.325
    relative = mass / ufloat(28.96546, 0.00017) * ufloat(0.999595, 1.5e-5) / z
    heats = [heat / per for per in (1, mass, volume) for heat in (gross, net)]
    wobbe = [heat / volume / relative**0.5 for heat in (gross, net)]
    return [mass, z, *heats, mass / volume, relative, *wobbe]


def check_peer() -> None:
    result = evaluate(ANALYSIS)
    own = [(it["mole_fraction"], it["standard_uncertainty"]) for it in result["components"]]
    own += [(it["value"], it["standard_uncertainty"]) for it in result["properties"]]
    largest = np.abs(np.array(peer(ANALYSIS)) / own - 1).max()
    assert largest < 1e-6, largest
    print(f"The peer's {len(own)} values and uncertainties agree to {largest:.0e}, relatively")


def show(label: str, work: Callable[[], object]) -> None:
    times = []
    for _ in range(REPEATS + 1):
        start = time.perf_counter()
        work()
        times.append(1000 * (time.perf_counter() - start))
    print(f"{label:52} median {statistics.median(times[1:]):5.1f} ms")


def set_up() -> tuple[str, int]:
    """An analyst's token, and the id of a method made from the case."""
    from lab.models import Laboratory, Method, Person
    from lab.services import installation, people, records, revisions, studies
    from lab.services.approval import Signature

    manager = Person(username="manager", name="Manager", role="qa_manager", administers=True)
    installation.set_up(Laboratory(name="Benchmark"), manager, "")
    analyst = Person.objects.create(username="analyst", name="Analyst", role="analyst")
    submitted = revisions.submit(analyst, studies.create(analyst, ANALYSIS), None)
    revision = revisions.approve(Signature(manager, submitted.content_hash), submitted)
    fields = {"name": "Natural gas", "measurand": "Composition", "revision": revision}
    return people.create_token(analyst), records.save(analyst, Method(), fields).pk


@contextmanager
def serving() -> Iterator[int]:
    """The port of a real server on loopback."""
    command = [sys.executable, "-m", "config", "serve", "--port", "0"]
    with subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE, text=True) as server:
        try:
            addresses = (re.search(r"http://127\.0\.0\.1:(\d+)", line) for line in server.stdout)
            yield int(next(filter(None, addresses))[1])
        finally:
            server.send_signal(signal.SIGINT)
            server.wait(30)


def a_day(method: int) -> Iterator[str]:
    draw, start = random.Random(1), datetime(2025, 1, 1, tzinfo=UTC)
    for number in range(A_DAY):
        responses = {
            each["name"]: [round(draw.gauss(area, area / 1000), 1) for area in each["responses"]]
            for each in ANALYSIS["components"]
        }
        moment = (start + number * timedelta(days=1) / A_DAY).isoformat()
        yield json.dumps(
            {"method": method, "sample": "Stream 1", "analysed_at": moment, "responses": responses}
        )


def post_a_day() -> None:
    token, method = set_up()
    headers = {"Authorization": f"Token {token}", "Content-Type": "application/json"}
    with serving() as port, closing(HTTPConnection("127.0.0.1", port, timeout=60)) as connection:
        start = time.perf_counter()
        for sent in a_day(method):
            connection.request("POST", "/api/v1/gas-analyses/", sent, headers)
            answer = connection.getresponse()
            said = answer.read()
            assert answer.status == 201, said
        elapsed = time.perf_counter() - start
    print(f"{f'{A_DAY} analyses posted one by one and stored':52} in all {elapsed:5.1f} s")


def main() -> None:
    print(f"{platform.machine()}, {os.cpu_count()} processors, load {os.getloadavg()[0]:.1f}")
    show("11 components, 5 runs, with properties", partial(evaluate, ANALYSIS))
    if util.find_spec("uncertainties"):
        show(f"  uncertainties {metadata.version('uncertainties')}", partial(peer, ANALYSIS))
        check_peer()
    else:
        print("  The peer is not installed. The top of this file says how to add it.")
    with tempfile.TemporaryDirectory() as folder:
        os.environ["GUARDBAND_DATA"] = folder
        for name in ("DATABASE_URL", "REDIS_URL"):
            os.environ.pop(name, None)
        start_django()
        migrate()
        post_a_day()


if __name__ == "__main__":
    main()
