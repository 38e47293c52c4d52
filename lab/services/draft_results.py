"""A draft's result, where it takes a job to work it out."""

from contextlib import suppress

from django.db import transaction
from django.db.models import QuerySet

from guardband.documents import Json, Run
from guardband.errors import DocumentError, Problem
from guardband.evaluation import Calculation, prepare
from lab import jobs
from lab.access import Ability
from lab.lanes import Lane
from lab.models import Job, Person, Study
from lab.services import calculations, records
from lab.services.studies import finished_document
from lab.study_kinds import Calculated

# They name a study but change none of its figures.
LABELS = ("title", "description")


@transaction.atomic
def calculate(actor: Person, study: Study) -> Job:
    """Evaluates the draft in full as a job, in place of any that is still at it."""
    actor.require(Ability.ENTER)
    study = records.locked(study)
    document = finished_document(study)
    lane = _lane_for(prepare(document))
    jobs.move(_jobs_of(study).filter(status__in=Job.OPEN), Job.Status.CANCELLED)
    return jobs.start(actor, calculations.EVALUATE, {"document": document}, subject(study), lane)


@transaction.atomic
def follow(actor: Person, study: Study) -> Job:
    """The job for the draft as it is now. Each keystroke may ask, so earlier ones are not kept."""
    actor.require(Ability.READ)
    study = records.locked(study)
    job = last_calculation(study)
    if job and is_current(study, job):
        return job
    _jobs_of(study).filter(task=calculations.FOLLOW).delete()
    lane = Lane.QUICK
    # A refusal is for the job to give.
    with suppress(DocumentError):
        lane = _lane_for(prepare(study.document))
    payload = {"document": study.document}
    return jobs.start(actor, calculations.FOLLOW, payload, subject(study), lane)


def _lane_for(calculation: Calculation) -> Lane:
    return Lane.LONG if calculation.document.is_heavy() else Lane.QUICK


def last_calculation(study: Study) -> Job | None:
    return _jobs_of(study).first()


def calculated(study: Study, job: Job | None) -> Calculated:
    if not (job and is_current(study, job)):
        return Calculated()
    result = job.result if job.status == Job.Status.DONE else None
    return Calculated(result, [Problem(**error) for error in job.errors])


def is_current(study: Study, job: Job) -> bool:
    ignored = dict.fromkeys(LABELS)
    return bool(job.payload["document"] | ignored == study.document | ignored)


def finished_result(study: Study) -> Json | None:
    return calculated(study, last_calculation(study)).result


def draft_result(study: Study) -> Json:
    """The finished job's result, or else what can be had at once, with no simulation."""
    calculation = prepare(finished_document(study))
    return finished_result(study) or calculation.result(Run(simulate=False))


def subject(study: Study) -> str:
    return f"study:{study.pk}"


def _jobs_of(study: Study) -> QuerySet[Job]:
    tasks = (calculations.EVALUATE, calculations.FOLLOW)
    return Job.objects.filter(subject=subject(study), task__in=tasks)
