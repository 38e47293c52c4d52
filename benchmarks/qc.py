"""How long a control of 20,000 rows takes to open, beside a plain query of the same rows.

Run from the project's root: .venv/bin/python benchmarks/qc.py
"""

import os
import random
import statistics
import tempfile
import time
from collections.abc import Callable
from datetime import date, timedelta
from itertools import count

from django.test import Client

from config.startup import migrate, start_django

ROWS = 20_000
REPEATS = 7


def report(label: str, work: Callable[[], object]) -> None:
    times = []
    for _ in range(REPEATS + 1):
        start = time.perf_counter()
        work()
        times.append(1000 * (time.perf_counter() - start))
    print(f"{label:40} median {statistics.median(times[1:]):5.0f} ms")


def measure() -> None:
    from budgets.qc import services
    from budgets.qc.entries import Batch, Entry
    from budgets.qc.models import Control
    from lab.models import Laboratory, Method, Person
    from lab.services import installation, records

    person = Person(username="manager", name="Manager", role="qa_manager", administers=True)
    installation.set_up(Laboratory(name="Benchmark"), person, "")
    browser = Client(SERVER_NAME="localhost")
    browser.force_login(person, "django.contrib.auth.backends.ModelBackend")
    method = records.save(person, Method(), {"name": "Ammonium", "measurand": "Ammonium"})
    control = Control(method=method, name="NH4-N 200", unit="µg/L")
    draw, first, runs = random.Random(1), date(2010, 1, 1), count(ROWS)
    entries = [
        Entry(first + timedelta(n // 5), round(draw.gauss(200, 3), 1), f"R{n}") for n in range(ROWS)
    ]
    control = services.add_rows(person, [Batch(control, entries)], "benchmark")[0].control

    def get(url: str) -> None:
        assert browser.get(url).status_code == 200

    def add_one() -> None:
        entry = Entry(entries[-1].date, 200.0, f"R{next(runs)}")
        services.add_rows(person, [Batch(control, [entry])], "benchmark")

    report(
        "A plain query of the rows", lambda: list(control.rows.values_list("date", "run", "value"))
    )
    report("The control's page", lambda: get(control.get_absolute_url()))
    report("Adding one row", add_one)
    report("The inbox", lambda: get("/"))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.environ["GUARDBAND_DATA"] = folder
        os.environ.pop("DATABASE_URL", None)
        start_django()
        migrate()
        measure()
