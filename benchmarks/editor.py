"""How long the budget editor takes to answer a keystroke, beside a page that does next to nothing.

Run from the project's root: .venv/bin/python benchmarks/editor.py
"""

import os
import statistics
import tempfile
import time
from collections.abc import Callable

from django.test import Client

from config.startup import migrate, start_django
from guardband import reference_cases

REQUESTS = 100
CASES = ["analytical/a1_cadmium_standard", "analytical/a7_lead_isotope_dilution"]


def report(label: str, request: Callable[[], object]) -> None:
    times = []
    for _ in range(REQUESTS + 5):
        start = time.perf_counter()
        request()
        times.append(1000 * (time.perf_counter() - start))
    median, slow = statistics.median(times[5:]), statistics.quantiles(times[5:], n=20)[-1]
    print(f"{label:64} median {median:5.0f} ms, 95 % within {slow:5.0f} ms")


def typist(browser: Client, study: int, row: dict[str, str]) -> Callable[[], None]:
    """Each call types another value into the row."""
    field, texts = f"inputs.{row['key']}.value", [row["value"]]

    def keystroke() -> None:
        texts.append(str(float(texts[0]) * (1 + len(texts) / 1e4)))
        change = {"edits": [{"field": field, "was": texts[-2], "now": texts[-1]}]}
        response = browser.post(f"/studies/{study}/sync/", change, "application/json")
        assert response.status_code == 200

    return keystroke


def measure() -> None:
    from lab.models import Laboratory, Person
    from lab.services import installation, studies

    person = Person(username="analyst", name="Analyst", role="analyst", administers=True)
    installation.set_up(Laboratory(name="Benchmark"), person, "")
    browser = Client(SERVER_NAME="localhost")
    browser.force_login(person, "django.contrib.auth.backends.ModelBackend")
    report("/health/", lambda: browser.get("/health/"))
    for name in CASES:
        study = studies.create(person, reference_cases.load(name)["document"])
        rows = studies.sheet_of(study)["inputs"]
        report(f"{study.title}, {len(rows)} inputs", typist(browser, study.pk, rows[0]))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.environ["GUARDBAND_DATA"] = folder
        os.environ.pop("DATABASE_URL", None)
        start_django()
        migrate()
        measure()
