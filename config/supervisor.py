"""Keeping forked processes running, and ending them together."""

import logging
import multiprocessing
import os
import signal
import time
from collections.abc import Callable, Mapping
from multiprocessing.process import BaseProcess

logger = logging.getLogger(__name__)

STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM)
POLL_SECONDS = 0.1
RESTART_SECONDS = 1
STOP_SECONDS = 4

# Starts a process's work on threads, and gives what to call when the process is to end.
Duty = Callable[[], Callable[[], None]]

_signals: list[int] = []


def supervise(duties: Mapping[str, Duty], parent: int | None) -> None:
    """Until a signal, or the end of `parent`. The caller must have no thread or connection."""
    for stop in STOP_SIGNALS:
        signal.signal(stop, lambda number, frame: _signals.append(number))
    children = {name: _fork(duty) for name, duty in duties.items()}
    try:
        while _goes_on(parent, RESTART_SECONDS):
            for name, child in children.items():
                if not child.is_alive():
                    logger.warning("Restarting process %s (status %s)", name, child.exitcode)
                    children[name] = _fork(duties[name])
    finally:
        _end(list(children.values()))


def _goes_on(parent: int | None, seconds: float) -> bool:
    """Waits that long, unless told to stop. A parent that is killed outright tells nobody."""
    deadline = time.monotonic() + seconds
    while not _signals and parent in (None, os.getppid()):
        if time.monotonic() >= deadline:
            return True
        time.sleep(POLL_SECONDS)
    return False


def _fork(duty: Duty) -> BaseProcess:
    child = multiprocessing.get_context("fork").Process(target=_live, args=[duty, os.getpid()])
    child.start()
    return child


def _live(duty: Duty, parent: int) -> None:
    finish = duty()
    _goes_on(parent, float("inf"))
    # The alarm ends a process whose last step hangs, even if its parent has gone.
    signal.alarm(STOP_SECONDS)
    finish()
    # Without waiting for the threads of a calculation.
    os._exit(0)


def _end(children: list[BaseProcess]) -> None:
    for child in children:
        child.terminate()
    deadline = time.monotonic() + STOP_SECONDS
    for child in children:
        child.join(max(0, deadline - time.monotonic()))
        child.kill()
        child.join()
