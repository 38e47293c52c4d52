"""Fifty people at once, on PostgreSQL and Redis, and a check that nothing they saved is lost.

Run from the project's root, with DATABASE_URL and REDIS_URL set:
.venv/bin/python benchmarks/load.py [--seconds 120] [--pause 1] [--servers 1]

It makes a database and a queue of its own on those servers, and removes them again. It exits with 1
after any error or lost write.
"""

import argparse
import os
import statistics
import sys
import tempfile
import threading
import time
from collections import defaultdict
from contextlib import ExitStack
from itertools import cycle

import redis
from django.db import connection
from load_users import Log, User

from config.startup import migrate, start_django
from lab.turns import TURN_LOCK
from tests import live

IN_LINE = """
    SELECT count(*) FROM pg_locks JOIN pg_database ON database = pg_database.oid
    WHERE locktype = 'advisory' AND objid = %s AND datname = current_database()
"""


def run(users: list[User], servers: list[str], seconds: float, pause: float) -> list[int]:
    """Gives samples of how many transactions have or await their turn."""
    until, in_line = time.monotonic() + seconds, []
    threads = [
        threading.Thread(target=user.work, args=(server, until, pause), daemon=True)
        for user, server in zip(users, cycle(servers))
    ]
    for thread in threads:
        thread.start()
    with connection.cursor() as cursor:
        while time.monotonic() < until:
            time.sleep(0.05)
            cursor.execute(IN_LINE, [TURN_LOCK])
            in_line.append(cursor.fetchone()[0])
    for thread in threads:
        thread.join()
    return in_line


def print_times(log: Log, seconds: float) -> None:
    by_work = defaultdict(list)
    for what, status, took in sorted(log.requests):
        by_work[what].append((status, took))
    by_work["All"] = [(status, took) for _what, status, took in log.requests]
    print("| Work | Requests | A second | Overtaken | Median, ms | 95 %, ms | Slowest, ms |")
    print("| --- | ---: | ---: | ---: | ---: | ---: | ---: |")
    for what, answers in by_work.items():
        times = sorted(1000 * took for _status, took in answers)
        marks = statistics.median(times), times[-(len(times) // 20) - 1], times[-1]
        overtaken = sum(status in (409, 412) for status, _took in answers)
        counts = f"{len(times)} | {len(times) / seconds:.1f} | {overtaken}"
        print(f"| {what} | {counts} | {' | '.join(f'{it:.0f}' for it in marks)} |")


def measure(options: argparse.Namespace) -> bool:
    start_django()
    migrate()
    from load_laboratory import Laboratory

    laboratory = Laboratory()
    log = laboratory.log
    with ExitStack() as stack:
        servers = [
            stack.enter_context(live.serving(os.environ)).url for _ in range(options.servers)
        ]
        start = time.monotonic()
        in_line = run(laboratory.users, servers, options.seconds, options.pause)
        print_times(log, time.monotonic() - start)
        drained = laboratory.wait_for_certificates()
    taken = 100 * statistics.mean(map(bool, in_line))
    print(f"\nA transaction had the turn for {taken:.0f} % of the time.")
    print(f"The last certificate was made {drained:.0f} s after the last request.\n")
    findings = [
        ("No request failed", len(log.requests), not log.errors),
        *laboratory.findings(),
        ("`audit` passes", "", live.command(os.environ, "audit").returncode == 0),
    ]
    print("| Check | Of | Holds |\n| --- | ---: | --- |")
    for claim, count, holds in findings:
        print(f"| {claim} | {count} | {'yes' if holds else 'NO'} |")
    print(*log.errors[:20], sep="\n", file=sys.stderr)
    return all(holds for _claim, _count, holds in findings)


def remove_queues(name: str) -> None:
    with redis.from_url(os.environ["REDIS_URL"]) as broker:
        for key in broker.scan_iter(f"*{name}*"):
            broker.delete(key)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=120)
    parser.add_argument("--pause", type=float, default=1, help="mean seconds before each request")
    parser.add_argument("--servers", type=int, default=1, help="each has a worker")
    options = parser.parse_args()
    if not (
        os.environ.get("DATABASE_URL", "").startswith("postgres") and "REDIS_URL" in os.environ
    ):
        parser.error("Set DATABASE_URL to a PostgreSQL server, and REDIS_URL.")
    with (
        tempfile.TemporaryDirectory() as folder,
        live.installation(folder, blank=True) as environment,
    ):
        os.environ.update(environment)
        try:
            sys.exit(0 if measure(options) else 1)
        finally:
            remove_queues(environment["GUARDBAND_QUEUE"])


if __name__ == "__main__":
    main()
