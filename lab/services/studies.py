"""A study's working draft."""

from collections.abc import Mapping
from copy import deepcopy
from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _

from guardband.documents import Json, Run
from guardband.errors import DocumentError, Problem, within
from guardband.evaluation import prepare
from lab import jobs, sheets
from lab.access import Ability
from lab.models import Job, Method, Person, Revision, Study
from lab.services import audit, calculations, drafts, records
from lab.study_kinds import KINDS

# They name a study but change none of its figures.
LABELS = ("title", "description")
EXAMPLES_LOADED = 5


def create(actor: Person, document: Json, method: Method | None = None) -> Study:
    """Starts a study from a document that evaluates, or from just a `kind` and a `title`."""
    actor.require(Ability.ENTER)
    _check(document)
    study = Study(kind=document["kind"], method=method)
    _take(study, document)
    with transaction.atomic():
        drafts.save(actor, study)
        audit.record(actor, "created", study, after={"document": study.document})
    return study


def example_document(kind: str, name: str) -> Json:
    for example in KINDS[kind].examples if kind in KINDS else ():
        if example.name == name:
            return example.document
    raise DocumentError.at("example", message=_("There is no such example."))


@transaction.atomic
def load_examples(actor: Person) -> None:
    """The first examples of each kind, as drafts that are nobody's own work yet."""
    actor.require(Ability.ADMINISTER)
    for kind in KINDS.values():
        for example in kind.examples[:EXAMPLES_LOADED]:
            study = Study(kind=kind.name, edited_by=actor)
            _take(study, example.document)
            study.save()
            audit.record(actor, "loaded the example", study, reason=example.source)


def change(actor: Person, study: Study, changes: Mapping[str, Any], version: int | None) -> Study:
    """Replaces the `document`, `title` or `method`."""
    actor.require(Ability.ENTER)
    if "document" in changes:
        _check(changes["document"], study.kind)
    with transaction.atomic():
        return _change(actor, records.locked(study, version), changes)


def _change(actor: Person, study: Study, changes: Mapping[str, Any]) -> Study:
    if "method" in changes:
        study = records.save(actor, study, {"method": changes["method"]})
    if not {"document", "title"} & set(changes):
        return study
    before = {"document": study.document}
    if "document" in changes:
        study.sheet = None
    title = changes.get("title") or changes["document"].get("title") or study.title
    if study.sheet:
        study.sheet["title"] = title
    _take(study, {**changes.get("document", study.document), "title": title})
    drafts.save(actor, study)
    audit.record(actor, "changed", study, before=before, after={"document": study.document})
    return study


def restore(actor: Person, revision: Revision, version: int) -> Study:
    """Makes a revision the draft again. The draft that it replaces stays in the audit trail."""
    return change(actor, revision.study, {"document": revision.document}, version)


def sheet_of(study: Study) -> Json:
    stored: Json | None = study.sheet
    return stored or sheets.with_fixed_keys(study.handler.sheet_of(study.document), study.version)


@transaction.atomic
def edit(actor: Person, study: Study, typed: sheets.Change) -> tuple[Study, sheets.Outcome]:
    actor.require(Ability.ENTER)
    study = records.locked(study)
    before = sheet_of(study)
    outcome = sheets.apply(deepcopy(before), typed, study.handler)
    if outcome.sheet != before:
        study.sheet = outcome.sheet
        _take(study, study.handler.read(outcome.sheet)[0])
        drafts.save_typed(actor, study)
    return study, outcome


def finished_document(study: Study) -> Json:
    """The draft's document, unless something typed is blank or could not be read into it."""
    if study.sheet and (findings := study.handler.read(study.sheet)[1]):
        needed = [_("Still needed: %s.") % what for what in findings.missing.values()]
        raise DocumentError(Problem("", text) for text in [*findings.errors.values(), *needed])
    document: Json = study.document
    return document


@transaction.atomic
def calculate(actor: Person, study: Study) -> Job:
    """Evaluates the draft in full as a job, in place of any that is still at it."""
    actor.require(Ability.ENTER)
    study = records.locked(study)
    document = finished_document(study)
    prepare(document)
    earlier = Job.objects.filter(subject=subject(study), task=calculations.EVALUATE)
    earlier.filter(status__in=Job.OPEN).update(status=Job.Status.CANCELLED)
    return jobs.start(actor, calculations.EVALUATE, {"document": document}, subject(study))


def last_calculation(study: Study) -> Job | None:
    found = Job.objects.filter(subject=subject(study), task=calculations.EVALUATE)
    return found.defer("result").first()


def full_result(study: Study, job: Job | None) -> Json | None:
    """The job's result, if it is still the draft's."""
    is_ready = job and job.status == Job.Status.DONE and is_current(study, job)
    return job.result if job and is_ready else None


def is_current(study: Study, job: Job) -> bool:
    ignored = dict.fromkeys(LABELS)
    return bool(job.payload["document"] | ignored == study.document | ignored)


def draft_result(study: Study) -> Json:
    """The finished job's result, or else what can be had at once, with no simulation."""
    calculation = prepare(finished_document(study))
    return full_result(study, last_calculation(study)) or calculation.result(Run(simulate=False))


def subject(study: Study) -> str:
    return f"study:{study.pk}"


def _check(document: object, kind: str | None = None) -> None:
    allowed = [kind] if kind else list(KINDS)
    with within("document"):
        if not isinstance(document, dict) or document.get("kind") not in allowed:
            raise DocumentError.at("kind", message=_("This must be %s.") % " or ".join(allowed))
        is_blank = set(document) <= {"kind", "title"} and isinstance(document.get("title", ""), str)
        if not is_blank:
            # The editor cannot show a contradiction, such as two sizes, and must not pick a side.
            prepare(document).result(Run(simulate=False))


def _take(study: Study, document: Json) -> None:
    study.title = (document.get("title") or "").strip()[:200] or _("Untitled")
    study.document = {**document, "title": study.title}
