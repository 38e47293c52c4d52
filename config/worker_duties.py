"""What a worker's processes do: some take a lane's jobs, and one watches for lost ones."""

import gc
import logging
import os
import signal
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from importlib import import_module
from multiprocessing.sharedctypes import RawValue

from django.conf import settings
from django.db import connection

from config import worker_health
from config.celery import app
from config.supervisor import STOP_SECONDS, Duty, supervise
from guardband.selftest import versions
from lab import jobs, lost_jobs
from lab.lanes import Lane

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class Staffing:
    processes: int
    niceness: int = 0
    # How long a job may go on once the worker is told to stop.
    grace_seconds: float = 3


LOADED_ON_USE = ("celery.worker.consumer", "celery.worker.strategy", "compliance.sealing.issue")
STAFFING = {
    Lane.QUICK: Staffing(processes=2),
    Lane.MAIL: Staffing(processes=1),
    Lane.LONG: Staffing(processes=2, niceness=10, grace_seconds=0),
}


def work(parent: int | None) -> None:
    _load()
    duties: dict[str, Duty] = {"watch": _keep_watch}
    claims = []
    for lane, staffing in STAFFING.items():
        for number in range(staffing.processes):
            claims.append(RawValue(jobs.Claim))
            duties[f"{lane} {number + 1}"] = partial(_take_jobs, lane, claims[-1])
    supervise(duties, parent)
    worker_health.withdraw()
    # From here, since on a busy machine a process of low priority may get no time for it.
    signal.alarm(STOP_SECONDS)
    for claim in claims:
        jobs.hand_back(claim)
    signal.alarm(0)


def _load() -> None:
    """Loads once, before the fork, what the processes then share."""
    # The routes import every service, and with them the handlers of jobs.
    for module in (settings.ROOT_URLCONF, *LOADED_ON_USE):
        import_module(module)
    os.environ["CELERY_SKIP_CHECKS"] = "1"
    app.finalize()
    versions.at_start()
    gc.freeze()


def _take_jobs(lane: Lane, claim: jobs.Claim) -> Callable[[], None]:
    os.nice(STAFFING[lane].niceness)
    jobs.shift.last_claim = claim
    _on_thread(partial(_consume, lane))
    return partial(jobs.shift.end, STAFFING[lane].grace_seconds)


def _consume(lane: Lane) -> None:
    # Celery's solo pool takes no message while it works, so none waits behind a busy process.
    app.WorkController(
        queues=[jobs.queue_of(lane)],
        pool_cls="solo",
        concurrency=1,
        without_gossip=True,
        without_heartbeat=True,
        without_mingle=True,
    ).start()


def _keep_watch() -> Callable[[], None]:
    _on_thread(_watch)
    return lambda: None


def _watch() -> None:
    while True:
        try:
            lost_jobs.rescue()
            worker_health.confirm(settings.JOB_SILENCE)
        except Exception as error:
            logger.warning("Cannot look for lost jobs: %s", error)
        connection.close()
        time.sleep(jobs.pulse_seconds())


def _on_thread(task: Callable[[], None]) -> None:
    """The main thread stays free for signals. If the task ends, so does its process."""

    def run() -> None:
        try:
            task()
        except Exception:
            logger.exception("A worker's process failed")
        finally:
            os._exit(1)

    threading.Thread(target=run, daemon=True).start()
