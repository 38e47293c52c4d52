"""Evaluating documents, at once or as jobs."""

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils.translation import gettext as _

from guardband.documents import Json, Run
from guardband.evaluation import prepare
from lab import jobs
from lab.access import Ability
from lab.lanes import Lane
from lab.models import Job, Person
from lab.refusals import WrongStateError

EVALUATE = "evaluate"
FOLLOW = "follow_draft"


def evaluate(actor: Person, document: object) -> Json | Job:
    """The result, or the job that will have it if the work is heavy."""
    actor.require(Ability.READ)
    calculation = prepare(document)
    if calculation.document.is_heavy():
        return jobs.start(actor, EVALUATE, {"document": document}, lane=Lane.LONG)
    return calculation.result()


@jobs.handles(FOLLOW)
@jobs.handles(EVALUATE)
def _evaluate(job: Job, run: Run) -> Json:
    return prepare(job.payload["document"]).result(run)


def may_cancel(actor: Person, job: Job) -> bool:
    allowed = job.person_id == actor.pk or actor.can(Ability.ENTER)
    return allowed and jobs.TASKS[job.task].cancellable


@transaction.atomic
def cancel(actor: Person, job: Job) -> Job:
    if not may_cancel(actor, job):
        raise PermissionDenied(_("You cannot cancel this job."))
    still_open = Job.objects.filter(pk=job.pk, status__in=Job.OPEN)
    if not jobs.move(still_open, Job.Status.CANCELLED):
        raise WrongStateError.at(message=_("This job has already ended."))
    return Job.objects.get(pk=job.pk)
