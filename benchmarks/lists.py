"""How long lists, searches and the inbox take with 100,000 reports and 1,000,000 audit entries.

Run from the project's root: .venv/bin/python benchmarks/lists.py FOLDER [--database URL]

It fills the installation in FOLDER if that is empty, and otherwise uses it as it is. The same pages
are then timed on the example laboratory alone. Django's test client asks for them, with no network.
"""

import argparse
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from dataclasses import asdict, dataclass

from django.db import close_old_connections, connection
from django.test import Client
from django.test.utils import CaptureQueriesContext

from config.startup import migrate, start_django
from tests import live

TARGET_MS = 200
ROUNDS, MOST_MS_A_PAGE = 10, 3_000


@dataclass(frozen=True)
class Timing:
    group: str
    url: str
    queries: int
    times: list[float]


def measure(reports: int, only: str) -> Iterator[Timing]:
    start_django()
    migrate()
    from filling import Filler
    from list_pages import groups

    from compliance.demo.laboratory import build
    from lab.models import Laboratory
    from lab.services import installation

    if installation.is_empty():
        build()
        if reports:
            print(f"Adding {reports:,} reports, which takes some minutes.", file=sys.stderr)
            Filler(reports).run()
    if not Laboratory.get().is_example:
        sys.exit("This installation is a real laboratory's. Name an empty one.")
    browsers: dict[str, Client] = {}
    for group, username, urls in groups():
        if only.lower() in group.lower():
            browser = browsers.get(username) or browsers.setdefault(username, logged_in(username))
            yield from (timed(group, browser, url) for url in urls)


def logged_in(username: str) -> Client:
    from lab.models import Person
    from lab.services import people

    person = Person.objects.get(username=username)
    token = people.create_token(person)
    browser = Client(SERVER_NAME="localhost", HTTP_AUTHORIZATION=f"Token {token}")
    browser.force_login(person, "django.contrib.auth.backends.ModelBackend")
    return browser


def timed(group: str, browser: Client, url: str) -> Timing:
    with CaptureQueriesContext(connection) as queries:
        status = browser.get(url).status_code
    assert status == 200, f"{url} answers {status}"
    timing = Timing(group, url, len(queries), [])
    while len(timing.times) < ROUNDS and sum(timing.times) < MOST_MS_A_PAGE:
        start = time.perf_counter()
        browser.get(url)
        # As the server does after each request, and Django's test client does not.
        close_old_connections()
        timing.times.append(1000 * (time.perf_counter() - start))
    return timing


def in_own_process(environment: dict[str, str], reports: int, only: str) -> list[Timing]:
    command = [sys.executable, __file__, "-", f"--reports={reports}", f"--only={only}"]
    said = subprocess.run(command, env=environment, stdout=subprocess.PIPE, check=True).stdout
    return [Timing(**each) for each in json.loads(said)]


def slow(timings: list[Timing]) -> float:
    """The time that 95 % keep within. A slow page is asked for less often, but weighs the same."""
    times = sorted(each.times[at % len(each.times)] for each in timings for at in range(ROUNDS))
    return times[-(len(times) // 20) - 1]


def queries_of(timings: list[Timing]) -> str:
    counts = [each.queries for each in timings]
    return str(max(counts)) if min(counts) == max(counts) else f"{min(counts)}–{max(counts)}"


def print_table(large: list[Timing], small: list[Timing]) -> None:
    print("| Pages | How many | Median, ms | 95 %, ms | Example's 95 %, ms | Queries | Example's |")
    print("| --- | ---: | ---: | ---: | ---: | ---: | ---: |")
    for group in [*dict.fromkeys(each.group for each in large), "All"]:
        own, plain = ([it for it in side if group in (it.group, "All")] for side in (large, small))
        median = statistics.median(statistics.median(each.times) for each in own)
        cells = [group, len(own), *(f"{it:.0f}" for it in (median, slow(own), slow(plain)))]
        print("|", " | ".join(map(str, [*cells, queries_of(own), queries_of(plain)])), "|")
    missed = [each for each in large if statistics.median(each.times) > TARGET_MS]
    print(f"\nPages whose median is over {TARGET_MS} ms: {len(missed)}\n")
    for each in missed:
        print(f"- `{each.url}`: {statistics.median(each.times):.0f} ms")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", help="the large installation's data folder")
    parser.add_argument("--database", default="", help="a PostgreSQL database for it alone")
    parser.add_argument("--reports", type=int, default=100_000)
    parser.add_argument("--only", default="", help="the groups of pages that have this word")
    options = parser.parse_args()
    if options.folder == "-":
        print(json.dumps([asdict(each) for each in measure(options.reports, options.only)]))
        return
    os.environ.update(GUARDBAND_DATA=options.folder, DATABASE_URL=options.database)
    large = in_own_process(dict(os.environ), options.reports, options.only)
    with (
        tempfile.TemporaryDirectory() as folder,
        live.installation(folder, blank=True) as environment,
    ):
        print_table(large, in_own_process(environment, 0, options.only))


if __name__ == "__main__":
    main()
