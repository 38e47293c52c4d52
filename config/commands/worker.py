"""`guardband worker`: runs background jobs."""

import signal
import sys
from argparse import Namespace

from config import supervisor, worker_health

UNHEALTHY = "No worker on this host has reached both the database and the queue lately."


def run(options: Namespace) -> int:
    if options.check:
        return _check()
    # A container's first process ignores any signal that it has no handler for.
    for stop in supervisor.STOP_SIGNALS:
        signal.signal(stop, lambda number, frame: sys.exit(0))
    from config.startup import migrate, start_django

    start_django()
    if not options.parent:
        migrate()
    from config import worker_duties

    worker_duties.work(options.parent)
    return 0


def _check() -> int:
    if worker_health.is_confirmed():
        return 0
    print(UNHEALTHY, file=sys.stderr)
    return 1
