"""Starting and running jobs.

A message only calls a worker to a lane, and the database says what waits there. So a message that
is lost or doubled changes neither which jobs run nor their order.
"""

import ctypes
import logging
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from celery import shared_task
from django.conf import settings
from django.db import InterfaceError, OperationalError, connection, transaction
from django.db.models import F, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from guardband.documents import Json, Run
from guardband.errors import DocumentError
from lab import turns
from lab.lanes import Lane
from lab.models import Job, Person

logger = logging.getLogger(__name__)

PROGRESS_SECONDS = 0.25
PULSES_IN_SILENCE = 6
OUTAGE = (OperationalError, InterfaceError)

Handler = Callable[[Job, Run], Json]


@dataclass(frozen=True)
class Task:
    """A handler may be run twice for one job, and must then do no harm."""

    handler: Handler
    cancellable: bool


TASKS: dict[str, Task] = {}


class Claim(ctypes.Structure):
    """One attempt at a job, in a form that processes can share."""

    _fields_ = [("job", ctypes.c_int64), ("attempt", ctypes.c_int64)]

    def standing(self) -> QuerySet[Job]:
        return Job.objects.filter(pk=self.job, status=Job.Status.RUNNING, attempts=self.attempt)


@dataclass
class Shift:
    """The state of a worker's process, which does one job at a time."""

    last_claim: Claim = field(default_factory=Claim)
    stopping: threading.Event = field(default_factory=threading.Event)
    busy: threading.Lock = field(default_factory=threading.Lock)

    def end(self, grace_seconds: float) -> None:
        self.stopping.set()
        self.busy.acquire(timeout=grace_seconds)


shift = Shift()


class _AbandonedError(Exception):
    """The job was cancelled, or given to another worker."""


def handles(name: str, *, cancellable: bool = True) -> Callable[[Handler], Handler]:
    def register(handler: Handler) -> Handler:
        TASKS[name] = Task(handler, cancellable)
        return handler

    return register


@transaction.atomic
def start(
    person: Person, task: str, payload: Json, subject: str = "", lane: Lane = Lane.QUICK
) -> Job:
    job = Job.objects.create(
        person=person,
        task=task,
        payload=payload,
        subject=subject,
        lane=lane,
        updated_at=turns.now(),
    )
    transaction.on_commit(lambda: call_worker(lane))
    return job


def start_again(job: Job) -> bool:
    """Whether the job had failed, and so is now waiting."""
    if not put_back(Job.objects.filter(pk=job.pk, status=Job.Status.FAILED), attempts=0, errors=[]):
        return False
    transaction.on_commit(lambda: call_worker(Lane(job.lane)))
    return True


@transaction.atomic
def move(jobs: QuerySet[Job], status: Job.Status, **fields: object) -> int:
    """Every change of status comes through here, so that a poll for changes cannot miss it."""
    return jobs.update(status=status, updated_at=turns.now(), **fields)


def put_back(jobs: QuerySet[Job], **fields: object) -> int:
    return move(jobs, Job.Status.WAITING, progress=0, **fields)


def fail(jobs: QuerySet[Job], error: DocumentError) -> None:
    move(jobs, Job.Status.FAILED, errors=error.errors)


def waiting_in(lane: str) -> QuerySet[Job]:
    return Job.objects.filter(status=Job.Status.WAITING, lane=lane).order_by("id")


def queue_of(lane: str) -> str:
    return f"{settings.CELERY_TASK_DEFAULT_QUEUE}.{lane}"


def route(name: str, args: tuple[str], *more: object, **options: object) -> dict[str, str]:
    """Celery's router, named in the settings."""
    return {"queue": queue_of(args[0])}


def call_worker(lane: Lane) -> None:
    try:
        deliver.delay(lane.value)
    except Exception as error:
        logger.warning("A job waits for the queue, which is not answering: %s", error)


def work_through(lane: str) -> None:
    """Does a lane's jobs, oldest first, until none waits."""
    with shift.busy, _outlasting_outage():
        while not shift.stopping.is_set() and (job := waiting_in(lane).only("pk").first()):
            run(job.pk)


deliver = shared_task(name="work_through")(work_through)


def run(job_id: int) -> None:
    """Does a job, unless someone else has claimed it."""
    with transaction.atomic():
        waiting = Job.objects.filter(pk=job_id, status=Job.Status.WAITING)
        if not move(waiting, Job.Status.RUNNING, attempts=F("attempts") + 1):
            return
        job = Job.objects.get(pk=job_id)
        shift.last_claim.job, shift.last_claim.attempt = job.pk, job.attempts
    mine = Claim(job.pk, job.attempts).standing()
    try:
        with _pulse(mine):
            result = TASKS[job.task].handler(job, Run(progress=_reporter(mine)))
        move(mine, Job.Status.DONE, progress=1, result=result)
    except _AbandonedError:
        pass
    except DocumentError as error:
        fail(mine, error)
    except OUTAGE:
        # No fault of the job's. It falls silent, and so is tried again.
        raise
    except Exception:
        logger.exception("Job %s failed", job_id)
        message = _("The job failed unexpectedly. The worker's log has the details.")
        fail(mine, DocumentError.at(message=message))


def hand_back(claim: Claim) -> None:
    """For a process that was stopped: a job left unfinished waits again, as if never tried."""
    with _outlasting_outage():
        if claim.job and claim.standing().exists():
            put_back(claim.standing(), attempts=F("attempts") - 1)


def pulse_seconds() -> float:
    return settings.JOB_SILENCE.total_seconds() / PULSES_IN_SILENCE


def _reporter(mine: QuerySet[Job]) -> Callable[[float], None]:
    last = -PROGRESS_SECONDS

    def report(fraction: float) -> None:
        nonlocal last
        if time.monotonic() - last >= PROGRESS_SECONDS:
            with _outlasting_outage(logging.DEBUG):
                if not mine.update(progress=fraction, updated_at=timezone.now()):
                    raise _AbandonedError
            last = time.monotonic()

    return report


@contextmanager
def _pulse(mine: QuerySet[Job]) -> Iterator[None]:
    """Shows that the worker is alive, also through steps that report no progress."""
    finished = threading.Event()

    def beat() -> None:
        while not finished.wait(pulse_seconds()):
            with _outlasting_outage():
                mine.update(updated_at=timezone.now())
            connection.close()

    threading.Thread(target=beat, daemon=True).start()
    try:
        yield
    finally:
        finished.set()


@contextmanager
def _outlasting_outage(level: int = logging.WARNING) -> Iterator[None]:
    try:
        yield
    except OUTAGE as error:
        logger.log(level, "The database is not answering: %s", error)
        connection.close()
