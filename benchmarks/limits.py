"""How long it takes to refuse what is over a limit, by each way in, under a cap on memory.

Run from the project's root, on Linux: .venv/bin/python -m benchmarks.limits
"""

import tempfile
import time
from collections.abc import Iterable
from pathlib import Path

from tests.security import over_limits

REPEATS = 3


def seconds_for(attempt: over_limits.Attempt) -> float:
    start = time.perf_counter()
    if attempt.words not in attempt.send():
        raise SystemExit(f"{attempt.way}: {attempt.what} was not refused by its limit.")
    return time.perf_counter() - start


def report(attempts: Iterable[over_limits.Attempt]) -> None:
    for attempt in attempts:
        best = min(seconds_for(attempt) for _ in range(REPEATS))
        print(f"{attempt.way:10}{attempt.what:44}{best:6.2f} s", flush=True)


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        report(over_limits.on_the_command_line(Path(name)))
        with over_limits.capped_site(Path(name) / "data") as site:
            report(over_limits.through_the_api(site))
            report(over_limits.on_pages(site))


if __name__ == "__main__":
    main()
