"""The worker that `serve` keeps running beside the web server."""

import os
import signal
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress

# Longer than the worker allows itself to end its processes and hand back their jobs.
GRACE_SECONDS = 10


@contextmanager
def child_worker() -> Iterator[None]:
    stopping = threading.Event()
    keeper = threading.Thread(target=_keep_running, args=[stopping])
    keeper.start()
    try:
        yield
    finally:
        stopping.set()
        keeper.join()


def _keep_running(stopping: threading.Event) -> None:
    command = [sys.executable, "-P", "-m", "config", "worker", f"--parent={os.getpid()}"]
    while not stopping.is_set():
        # A group of its own, so that its processes can be ended together. Not a session: Linux
        # may share the processor evenly between sessions, whatever their priorities.
        worker = subprocess.Popen(
            command, stdin=subprocess.DEVNULL, stdout=sys.stderr, process_group=0
        )
        while not stopping.wait(1) and worker.poll() is None:
            pass
        _end(worker)


def _end(worker: subprocess.Popen[bytes]) -> None:
    worker.terminate()
    with suppress(subprocess.TimeoutExpired):
        worker.wait(GRACE_SECONDS)
    with suppress(ProcessLookupError):
        os.killpg(worker.pid, signal.SIGKILL)
    worker.wait()
