"""Rescuing the jobs whose worker or message has gone."""

from celery import current_app
from django.conf import settings
from django.utils import timezone
from django.utils.translation import gettext as _

from guardband.errors import DocumentError
from lab import jobs
from lab.lanes import Lane
from lab.models import Job

MOST_ATTEMPTS = 3


def rescue() -> None:
    """Raises if the database or the broker does not answer."""
    _take_back_silent()
    # One message is enough for a whole lane, so a long queue is never made longer.
    for lane in _lanes_without_message():
        if jobs.waiting_in(lane).exists():
            jobs.call_worker(lane)


def _take_back_silent() -> None:
    since = timezone.now() - settings.JOB_SILENCE
    silent = Job.objects.filter(status=Job.Status.RUNNING, updated_at__lt=since)
    if silent.exists():
        message = _(
            "The work was interrupted each of the %d times that it was tried, and was given up. "
            "Tell your administrator: the server may be short of memory."
        )
        error = DocumentError.at(message=message % MOST_ATTEMPTS)
        jobs.fail(silent.filter(attempts__gte=MOST_ATTEMPTS), error)
        jobs.put_back(silent)


def _lanes_without_message() -> list[Lane]:
    with current_app.connection_for_write() as broker:
        declare = broker.default_channel.queue_declare
        return [lane for lane in Lane if not declare(jobs.queue_of(lane)).message_count]
