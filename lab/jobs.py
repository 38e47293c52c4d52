"""Sending, running and rescuing jobs."""

import logging
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import timedelta

from celery import shared_task
from django.db import DatabaseError, connection, transaction
from django.db.models import F, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from guardband.documents import Json, Run
from guardband.errors import DocumentError
from lab.models import Job, Person

logger = logging.getLogger(__name__)

PROGRESS_SECONDS = 0.25
PULSE_SECONDS = 5
LOST_AFTER = timedelta(seconds=30)
MOST_ATTEMPTS = 3

Handler = Callable[[Job, Run], Json]


@dataclass(frozen=True)
class Task:
    """A handler may be run twice for one job, and must then do no harm."""

    handler: Handler
    cancellable: bool


TASKS: dict[str, Task] = {}


class _AbandonedError(Exception):
    """The job was cancelled, or given to another worker."""


def handles(name: str, *, cancellable: bool = True) -> Callable[[Handler], Handler]:
    def register(handler: Handler) -> Handler:
        TASKS[name] = Task(handler, cancellable)
        return handler

    return register


def start(person: Person, task: str, payload: Json, subject: str = "") -> Job:
    job = Job.objects.create(person=person, task=task, payload=payload, subject=subject)
    transaction.on_commit(lambda: _send(job.pk))
    return job


def start_again(job: Job) -> bool:
    """Whether the job had failed, and so is now waiting."""
    failed = Job.objects.filter(pk=job.pk, status=Job.Status.FAILED)
    if not failed.update(
        status=Job.Status.WAITING, attempts=0, errors=[], updated_at=timezone.now()
    ):
        return False
    transaction.on_commit(lambda: _send(job.pk))
    return True


def run(job_id: int) -> None:
    """Does a job, unless someone else has claimed it."""
    with transaction.atomic():
        claimed = Job.objects.filter(pk=job_id, status=Job.Status.WAITING).update(
            status=Job.Status.RUNNING, attempts=F("attempts") + 1, updated_at=timezone.now()
        )
        if not claimed:
            return
        job = Job.objects.get(pk=job_id)
    mine = Job.objects.filter(pk=job_id, status=Job.Status.RUNNING, attempts=job.attempts)
    try:
        with _pulse(mine):
            result = TASKS[job.task].handler(job, Run(progress=_reporter(mine)))
        mine.update(status=Job.Status.DONE, progress=1, result=result, updated_at=timezone.now())
    except _AbandonedError:
        pass
    except DocumentError as error:
        _fail(mine, error)
    except Exception:
        logger.exception("Job %s failed", job_id)
        message = _("The job failed unexpectedly. The worker's log has the details.")
        _fail(mine, DocumentError.at(message=message))


deliver = shared_task(name="run_job")(run)


def rescue_lost() -> None:
    """Sends again the jobs whose message or worker has gone."""
    silent = Job.objects.filter(status__in=Job.OPEN, updated_at__lt=timezone.now() - LOST_AFTER)
    message = _("The job stopped its worker each time it was tried, and was given up.")
    _fail(silent.filter(attempts__gte=MOST_ATTEMPTS), DocumentError.at(message=message))
    for job_id in list(silent.values_list("pk", flat=True)):
        if silent.filter(pk=job_id).update(status=Job.Status.WAITING, updated_at=timezone.now()):
            _send(job_id)


def watch() -> None:
    while True:
        _on_this_thread(rescue_lost)
        time.sleep(PULSE_SECONDS)


def _send(job_id: int) -> None:
    try:
        deliver.delay(job_id)
    except Exception as error:
        logger.warning("Job %s waits for the broker: %s", job_id, error)


def _fail(jobs: QuerySet[Job], error: DocumentError) -> None:
    jobs.update(status=Job.Status.FAILED, errors=error.errors, updated_at=timezone.now())


def _reporter(mine: QuerySet[Job]) -> Callable[[float], None]:
    last = -PROGRESS_SECONDS

    def report(fraction: float) -> None:
        nonlocal last
        if time.monotonic() - last >= PROGRESS_SECONDS:
            last = time.monotonic()
            if not mine.update(progress=fraction):
                raise _AbandonedError

    return report


@contextmanager
def _pulse(mine: QuerySet[Job]) -> Iterator[None]:
    """Shows that the worker is alive, also through steps that report no progress."""
    finished = threading.Event()

    def beat() -> None:
        while not finished.wait(PULSE_SECONDS):
            _on_this_thread(lambda: mine.update(updated_at=timezone.now()))

    threading.Thread(target=beat, daemon=True).start()
    try:
        yield
    finally:
        finished.set()


def _on_this_thread(work: Callable[[], object]) -> None:
    """For helper threads: outlasts a database that is away, and leaves no connection open."""
    try:
        work()
    except DatabaseError as error:
        logger.warning("The database is not answering: %s", error)
    finally:
        connection.close()
