"""A study's working draft."""

from collections.abc import Mapping
from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _

from guardband.documents import Json, Run
from guardband.errors import DocumentError, Problem, within
from guardband.evaluation import prepare
from lab import sheets
from lab.access import Ability
from lab.model_kind import ModelKind
from lab.models import Method, Person, Revision, Study
from lab.offers import LinkingKind
from lab.services import audit, drafts, links, records
from lab.study_kinds import KINDS

EXAMPLES_LOADED = 2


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
    """Replaces the `document`, `title` or `method`. A link lasts while its figures stand."""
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
    taken = changes.get("links", links.taken_by(study))
    if taken and not study.sheet and isinstance(kind := study.handler, LinkingKind):
        study.sheet = kind.reattach(kind.sheet_of(study.document), taken)
    drafts.save(actor, study)
    links.follow_sheet(study)
    audit.record(actor, "changed", study, before=before, after={"document": study.document})
    return study


def restore(actor: Person, revision: Revision, version: int | None) -> Study:
    """Makes a revision the draft again. The draft that it replaces stays in the audit trail."""
    changes = {"document": revision.document, "links": links.taken_by(revision.study, revision)}
    return change(actor, revision.study, changes, version)


def is_as_frozen(study: Study, revision: Revision | None) -> bool:
    """Whether the draft has the revision's document, and its links."""
    if not revision or revision.document != study.document:
        return False
    return links.are_those_of(revision, links.taken_by(study))


def sheet_of(study: Study) -> Json:
    stored: Json | None = study.sheet
    if stored:
        return stored
    title = "" if study.title == _("Untitled") else study.title
    sheet = study.handler.sheet_of(study.document | {"title": title})
    return sheets.with_fixed_keys(sheet, study.version)


def edit(actor: Person, study: Study, typed: sheets.Change) -> tuple[Study, sheets.Outcome]:
    def apply(study: Study) -> tuple[sheets.Outcome, bool]:
        before = sheet_of(study)
        outcome = sheets.apply(sheets.copy_of(before), typed, links.LinkingEditor(study))
        if is_changed := outcome.sheet != before:
            study.sheet = outcome.sheet
            _take(study, study.handler.read(outcome.sheet)[0])
        return outcome, is_changed

    def store(study: Study) -> None:
        drafts.save_typed(actor, study)
        links.follow_sheet(study)

    actor.require(Ability.ENTER)
    return drafts.take_typing(study, apply, store)


@transaction.atomic
def link(actor: Person, study: Study, symbol: str, source: str, version: int | None) -> Study:
    """Has an input take what a source offers now."""
    action = sheets.Action(name=links.LINK, target=symbol, argument=source)
    study, outcome = edit(actor, records.locked(study, version), sheets.Change(action=action))
    if outcome.refusal:
        raise DocumentError.at("source", message=outcome.refusal)
    return study


@transaction.atomic
def take_table(actor: Person, study: Study, fields: Json, origin: str) -> Study:
    """Puts an imported table in place of the draft's. The one it replaces stays in the trail."""
    actor.require(Ability.ENTER)
    study, kind = records.locked(study), study.handler
    if not isinstance(kind, ModelKind):
        raise DocumentError.at(message=_("This kind of study takes no table."))
    before = {"document": study.document}
    study.sheet = kind.with_table(sheet_of(study), fields)
    _take(study, kind.read(study.sheet)[0])
    drafts.save(actor, study)
    links.follow_sheet(study)
    after = {"document": study.document}
    audit.record(actor, "imported a table into", study, before=before, after=after, reason=origin)
    return study


def finished_document(study: Study) -> Json:
    """The draft's document, unless something typed is blank or could not be read into it."""
    if study.sheet and (findings := study.handler.read(study.sheet)[1]):
        needed = [_("Still needed: %s.") % what for what in findings.missing.values()]
        raise DocumentError(Problem("", text) for text in [*findings.errors.values(), *needed])
    document: Json = study.document
    return document


def _check(document: object, kind: str | None = None) -> None:
    allowed = [kind] if kind else list(KINDS)
    with within("document"):
        if not isinstance(document, dict) or document.get("kind") not in allowed:
            raise DocumentError.at("kind", message=_("This must be %s.") % " or ".join(allowed))
        is_blank = set(document) <= {"kind", "title"} and isinstance(document.get("title", ""), str)
        if not is_blank:
            # The editor cannot show a contradiction, such as two sizes, and must not pick a side.
            prepare(document).result(Run(simulate=False))
            KINDS[document["kind"]].sheet_of(document)


def _take(study: Study, document: Json) -> None:
    study.title = (document.get("title") or "").strip()[:200] or _("Untitled")
    study.document = {**document, "title": study.title}
