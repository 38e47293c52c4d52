"""Stopping a backup or a restore in good order, whichever signal asks for it."""

import signal
from collections.abc import Iterator
from contextlib import contextmanager

from lab.backup.archive import BackupError

STOPS = (signal.SIGHUP, signal.SIGINT, signal.SIGTERM)


@contextmanager
def refused() -> Iterator[None]:
    """A signal that is ignored, as under nohup, stays so."""
    before = {it: signal.getsignal(it) for it in STOPS}
    for stop in STOPS:
        if before[stop] != signal.SIG_IGN:
            signal.signal(stop, signal.default_int_handler)
    try:
        yield
    except KeyboardInterrupt:
        raise BackupError("It was interrupted.") from None
    finally:
        for stop, handler in before.items():
            signal.signal(stop, handler)


def too_late() -> None:
    """For the commit, within `refused`: an interruption would leave its outcome in doubt."""
    for stop in STOPS:
        signal.signal(stop, signal.SIG_IGN)
