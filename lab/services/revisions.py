"""Submitting a study, and deciding on the revision."""

from django.db import transaction
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext as _

from guardband import __version__
from guardband.documents import Json, Run
from guardband.errors import DocumentError
from guardband.evaluation import prepare
from guardband.json_text import content_hash
from lab import jobs
from lab.access import Ability
from lab.lanes import Lane
from lab.models import Job, Method, Person, Revision, Study
from lab.refusals import StaleError, WrongStateError
from lab.services import approval, audit, draft_results, links, records, studies

SUBMIT = "submit_study"
Status = Revision.Status


def submit(actor: Person, study: Study, version: int | None, note: str = "") -> Revision | Job:
    """Freezes the draft as the submitter saw it. Heavy work is done, and frozen, by a job."""
    actor.require(Ability.ENTER)
    if version not in (None, study.version):
        raise StaleError.at(message=_("Someone changed the draft. Check it, then submit again."))
    document = studies.finished_document(study)
    calculation = prepare(document)
    result = draft_results.finished_result(study)
    if result is None and calculation.document.is_heavy():
        payload = {"study": study.pk, "document": document, "note": note, "sheet": study.sheet}
        return jobs.start(actor, SUBMIT, payload, draft_results.subject(study), Lane.LONG)
    return _freeze(actor, study, document, result or calculation.result(), note)


@jobs.handles(SUBMIT, cancellable=False)
def _submit_later(job: Job, run: Run) -> Json:
    study, document = Study.objects.get(pk=job.payload["study"]), job.payload["document"]
    study.sheet = job.payload["sheet"]
    revision = study.latest
    if not (revision and revision.created_at > job.created_at and revision.document == document):
        result = prepare(document).result(run)
        revision = _freeze(job.person, study, document, result, job.payload["note"])
    return {"revision": revision.pk, "url": revision.get_absolute_url()}


@transaction.atomic
def _freeze(actor: Person, study: Study, document: Json, result: Json, note: str) -> Revision:
    # From the sheet that the document was read from, which the draft may have left behind.
    taken = links.in_sheet(study)
    study = records.locked(study)
    latest = study.latest
    is_same = latest and latest.document == document and links.are_those_of(latest, taken)
    if latest and is_same and latest.status != Status.RETURNED:
        raise WrongStateError.at(message=_("Nothing has changed since %s.") % latest)
    if latest and latest.status == Status.SUBMITTED:
        _decide(actor, latest, Status.REPLACED, "")
    revision = Revision.objects.create(
        study=study,
        number=latest.number + 1 if latest else 1,
        document=document,
        result=result,
        summary=study.handler.summary(result),
        software_version=__version__,
        content_hash=content_hash({"document": document, "result": result}),
        author=actor,
        note=note,
    )
    links.record(study, revision, taken)
    study.contributors.add(actor)
    revision.contributors.set(study.contributors.all())
    after = {"result": revision.summary, "content_hash": revision.content_hash}
    audit.record(actor, "submitted", revision, after=after, reason=note)
    return revision


@transaction.atomic
def approve(
    signature: approval.Signature, revision: Revision, comment: str = "", adopt: bool = False
) -> Revision:
    """With `adopt`, the methods that use an earlier revision of the study move on to this one."""
    study, revision = _waiting(revision)
    revision.self_approved = signature.check(revision.content_hash, revision.contributors.all())
    _decide(signature.person, revision, Status.APPROVED, comment)
    if studies.is_as_frozen(study, revision):
        study.contributors.clear()
    for method in methods_behind(revision) if adopt else []:
        is_main = method.revision and method.revision.study_id == study.pk
        source = "revision" if is_main else "sampling_revision"
        try:
            records.save(signature.person, method, {source: revision})
        except DocumentError as error:
            message = _("%(method)s cannot use this revision as it is set up. %(cause)s")
            cause = error.problems[0].message
            raise DocumentError.at(
                "adopt", message=message % {"method": method, "cause": cause}
            ) from None
    return revision


@transaction.atomic
def send_back(actor: Person, revision: Revision, comment: str) -> Revision:
    actor.require(Ability.APPROVE)
    revision = _waiting(revision)[1]
    _decide(actor, revision, Status.RETURNED, approval.require_comment(comment))
    return revision


def methods_behind(revision: Revision) -> list[Method]:
    earlier = Revision.objects.filter(study=revision.study_id, number__lt=revision.number)
    return list(Method.objects.filter(Q(revision__in=earlier) | Q(sampling_revision__in=earlier)))


def _waiting(revision: Revision) -> tuple[Study, Revision]:
    """Both as they are now. The study's lock covers its revisions."""
    study = records.locked(revision.study)
    revision = Revision.objects.get(pk=revision.pk)
    if revision.status != Status.SUBMITTED:
        message = _("This revision no longer awaits a decision. Its status is: %s.")
        raise WrongStateError.at(message=message % revision.get_status_display())
    return study, revision


def _decide(actor: Person, revision: Revision, status: Revision.Status, comment: str) -> None:
    revision.status, revision.comment = status, comment
    revision.decided_by, revision.decided_at = actor, timezone.now()
    revision.save(update_fields=Revision.DECISION_FIELDS)
    audit.record(
        actor,
        "self-approved" if revision.self_approved else status.value,
        revision,
        before={"status": Status.SUBMITTED.value},
        after={"status": status.value, "content_hash": revision.content_hash},
        reason=comment,
    )
