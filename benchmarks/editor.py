"""Times a keystroke in the budget editor, from request to reply, through a real server on loopback.

Run it from the project's root: .venv/bin/python benchmarks/editor.py

It starts `guardband serve` on a new SQLite installation, and types first with the worker idle and
then while the worker runs Monte Carlo on every core.
"""

import json
import os
import secrets
import statistics
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from http.client import HTTPConnection
from urllib.parse import urlsplit

import end_gauge
from django.conf import settings
from django.test import Client
from timing import against, duration, machine, print_table

from config.startup import migrate, start_django
from guardband import reference_cases
from guardband.documents import Json
from tests import live

KEYSTROKES = 80
WARM_UP = 3
# Between keystrokes, in which a background job takes the cores back.
PAUSE_SECONDS = 0.02
TARGET_SECONDS = 0.1
START_SECONDS = 60


def budgets() -> list[tuple[str, Json]]:
    def case(name: str) -> Json:
        return reference_cases.load(f"analytical/{name}")["document"]

    return [
        ("Cadmium standard", case("a1_cadmium_standard")),
        ("End gauge", end_gauge.document()),
        ("End gauge at 1,000 points", end_gauge.at_points(1000)),
        ("Lead by isotope dilution", case("a7_lead_isotope_dilution")),
    ]


def long_simulation() -> Json:
    """Minutes of processor time, so that it outlasts the typing on any machine."""
    return {
        "kind": "budget",
        "model": ["y = " + " + ".join(f"sin({factor} * x)" for factor in range(1, 13))],
        "measurands": [{"symbol": "y"}],
        "inputs": [{"symbol": "x", "value": 1, "components": [{"name": "a", "half_width": 1}]}],
        "points": [{"name": str(number)} for number in range(100)],
        "monte_carlo": {"trials": 10**7},
    }


@dataclass
class Typist:
    """Types one value after another into the first input of a study."""

    label: str
    study: int
    field: str
    text: str

    def keystroke(self, server: HTTPConnection, headers: dict[str, str]) -> float:
        was, self.text = self.text, f"{float(self.text) * 1.0001:.12g}"
        change = json.dumps({"edits": [{"field": self.field, "was": was, "now": self.text}]})
        start = time.perf_counter()
        server.request("POST", f"/studies/{self.study}/sync/", change.encode(), headers)
        response = server.getresponse()
        reply = response.read()
        seconds = time.perf_counter() - start
        page = json.loads(reply)["html"] if response.status == 200 else ""
        if f'value="{self.text}"' not in page or 'id="results"' not in page:
            sys.exit(f"{self.label}: the reply ({response.status}) lacks the value or the result.")
        return seconds

    def times(self, server: HTTPConnection, headers: dict[str, str]) -> list[float]:
        taken = []
        for _ in range(WARM_UP + KEYSTROKES):
            time.sleep(PAUSE_SECONDS)
            taken.append(self.keystroke(server, headers))
        return taken[WARM_UP:]


def set_up() -> tuple[list[Typist], dict[str, str]]:
    """A typist for each budget, and the headers of a browser that is logged in."""
    from lab.models import Laboratory, Person
    from lab.services import installation, studies

    person = Person(username="analyst", name="Analyst", role="analyst", administers=True)
    installation.set_up(Laboratory(name="Benchmark"), person, "")
    typists = []
    for name, document in budgets():
        study = studies.create(person, document)
        rows = studies.sheet_of(study)["inputs"]
        label, field = f"{name}, {len(rows)} inputs", f"inputs.{rows[0]['key']}.value"
        typists.append(Typist(label, study.pk, field, rows[0]["value"]))
    browser, token = Client(), secrets.token_hex(16)
    browser.force_login(person, "django.contrib.auth.backends.ModelBackend")
    browser.cookies[settings.CSRF_COOKIE_NAME] = token
    cookies = "; ".join(f"{name}={cookie.value}" for name, cookie in browser.cookies.items())
    return typists, {"Content-Type": "application/json", "Cookie": cookies, "X-CSRFToken": token}


@contextmanager
def long_job() -> Iterator[None]:
    """Keeps the worker simulating throughout, or else stops the benchmark."""
    from lab.models import Job, Person
    from lab.services import calculations

    person = Person.objects.get()
    job = calculations.evaluate(person, long_simulation())
    assert isinstance(job, Job)
    running = Job.objects.filter(pk=job.pk, status=Job.Status.RUNNING, progress__gt=0)
    deadline = time.monotonic() + START_SECONDS
    while not running.exists():
        if time.monotonic() > deadline:
            sys.exit("The worker did not start the job.")
        time.sleep(0.05)
    yield
    if not running.exists():
        sys.exit(
            "The job ended before the typing did, so the times are not those of a busy worker."
        )
    calculations.cancel(person, job)


def slow(times: list[float]) -> float:
    """The time that 95 % of the keystrokes are within."""
    return statistics.quantiles(times, n=20, method="inclusive")[-1]


def measure() -> Iterator[list[str]]:
    typists, headers = set_up()
    with live.serving(os.environ) as served:
        server = HTTPConnection(urlsplit(served.url).netloc, timeout=START_SECONDS)
        # The server is ready once its worker is, whose start would otherwise be timed as load.
        with long_job():
            pass
        idle = [typist.times(server, headers) for typist in typists]
        for typist, quiet in zip(typists, idle, strict=True):
            with long_job():
                busy = typist.times(server, headers)
            figures = [statistics.median(quiet), slow(quiet), statistics.median(busy), slow(busy)]
            target = against(duration(TARGET_SECONDS), max(figures) <= TARGET_SECONDS)
            yield [typist.label, *map(duration, figures), target]


def main() -> None:
    conditions = machine()
    with tempfile.TemporaryDirectory() as folder:
        os.environ["GUARDBAND_DATA"] = folder
        for name in ("DATABASE_URL", "REDIS_URL"):
            os.environ.pop(name, None)
        start_django()
        migrate()
        rows = list(measure())
    print(f"{conditions}, SQLite. {KEYSTROKES} keystrokes for each figure.")
    heads = ["Budget", "Median", "95 %", "Median beside a job", "95 % beside a job", "Target"]
    print_table(heads, rows)


if __name__ == "__main__":
    main()
