"""Finding and signalling what descends from a process that a test started."""

import os
import signal
from contextlib import contextmanager, suppress
from pathlib import Path

from tests.live import wait_for


def _status(pid):
    """The state and the parent, or nothing once the process is gone."""
    with suppress(OSError):
        state, parent = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[:2]
        return state, int(parent)
    return None, None


def is_alive(pid):
    return _status(pid)[0] not in (None, "Z", "X")


def children(pid):
    pids = (int(name.name) for name in Path("/proc").glob("[0-9]*"))
    return [each for each in pids if _status(each)[1] == pid]


def family(pid):
    """The process and its descendants, parents first."""
    return [pid, *(each for child in children(pid) for each in family(child))]


def send(pids, number):
    for pid in pids:
        with suppress(ProcessLookupError):
            os.kill(pid, number)


def kill(pids):
    send(pids, signal.SIGKILL)
    wait_for(lambda: not any(map(is_alive, pids)))


@contextmanager
def frozen(pids):
    send(pids, signal.SIGSTOP)
    try:
        wait_for(lambda: all(_status(pid)[0] == "T" for pid in pids))
        yield
    finally:
        send(pids, signal.SIGCONT)
