"""A report while it is in its authors' hands.

Results are worked out before a transaction starts, since that stops every other writer.
"""

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import Q
from django.utils.translation import gettext as _

from compliance.content import Item, Line
from compliance.editor.catalogue import Catalogue
from compliance.editor.editing import ReportEditor
from compliance.editor.filling import Given, fill
from compliance.editor.particulars import new_client
from compliance.editor.reading import Reading, read
from compliance.editor.sheet import NEW_CLIENT, MeasurementSheet, ReportSheet, RowSheet
from compliance.models import Report, ResultRow, Submission
from guardband.documents import Json
from guardband.errors import DocumentError
from guardband.json_text import content_hash
from lab import sheets
from lab.access import Ability
from lab.models import Client, Person, Picture
from lab.refusals import StaleError, WrongStateError
from lab.services import audit, drafts, records

Status = Report.Status


def create(actor: Person, given: Given) -> Report:
    """A draft may be incomplete, but nothing given for it may be wrong."""
    actor.require(Ability.ENTER)
    report = Report(type=given.get("type", Report.Type.TEST))
    report.sheet = ReportSheet(type=report.type).model_dump()
    return _store_new(actor, report, _fill(report, given))


def start(actor: Person, sheet: ReportSheet) -> Report:
    """A draft to be typed into; see `compliance.starting`."""
    actor.require(Ability.ENTER)
    report, catalogue = Report(type=sheet.type), Catalogue()
    _take(report, sheet, catalogue)
    return _store_new(actor, report, read(report.sheet, catalogue))


@transaction.atomic
def _store_new(actor: Person, report: Report, reading: Reading) -> Report:
    drafts.save(actor, report)
    audit.record(actor, "created", report, after=_in_words(reading))
    return report


def change(actor: Person, report: Report, given: Given, version: int | None) -> Report:
    actor.require(Ability.ENTER)
    report = Report.objects.get(pk=report.pk)
    _require_status(report, *Report.EDITABLE)
    _require_version(report, version)
    if given.get("type", report.type) != report.type:
        raise DocumentError.at("type", message=_("A report keeps the type that it was made with."))
    before = _in_words(read(report.sheet))
    after = _in_words(_fill(report, given))
    with transaction.atomic():
        records.locked(report, report.version)
        drafts.save(actor, report)
        audit.record(actor, "changed", report, before=before, after=after)
    return report


def edit(actor: Person, report: Report, typed: sheets.Change) -> tuple[Report, sheets.Outcome]:
    def apply(report: Report) -> tuple[sheets.Outcome, bool]:
        _require_status(report, *Report.EDITABLE)
        # Through the model, so that a sheet from before a field was added has that field.
        stored, catalogue = ReportSheet.model_validate(report.sheet), Catalogue()
        outcome = sheets.apply(stored.model_dump(), typed, ReportEditor(catalogue))
        if is_changed := outcome.sheet != stored.model_dump():
            _take(report, ReportSheet.model_validate(outcome.sheet), catalogue)
        return outcome, is_changed

    actor.require(Ability.ENTER)
    return drafts.take_typing(report, apply, lambda it: drafts.save_typed(actor, it))


@transaction.atomic
def add_client(actor: Person, report: Report) -> Report:
    """Puts the client who was typed into the report on record, and makes it theirs."""
    actor.require(Ability.ENTER)
    report = locked_in(report, *Report.EDITABLE)
    sheet = ReportSheet.model_validate(report.sheet)
    if sheet.client != NEW_CLIENT:
        return report
    client = records.save(actor, Client(), new_client(sheet, Catalogue()))
    sheet.client, sheet.new_client_name, sheet.new_client_address = str(client.pk), "", ""
    catalogue = Catalogue()
    settled = ReportEditor(catalogue).settle(sheet.model_dump())
    _take(report, ReportSheet.model_validate(settled), catalogue)
    drafts.save_typed(actor, report)
    return report


def picture_of(report: Report) -> Picture | None:
    name = ReportSheet.model_validate(report.sheet).sampling_picture
    return Picture.objects.filter(pk=name).first()


@transaction.atomic
def show_sampling(actor: Person, report: Report, picture: Picture | None) -> Report:
    """Gives the report a sketch or photograph of where the samples were taken."""
    actor.require(Ability.ENTER)
    report = locked_in(report, *Report.EDITABLE)
    sheet = ReportSheet.model_validate(report.sheet)
    sheet.sampling_picture = picture.sha256 if picture else ""
    report.sheet = sheet.model_dump()
    drafts.save_typed(actor, report)
    return report


def submit(actor: Person, report: Report, version: int | None, note: str = "") -> Report:
    """Freezes the draft as the submitter saw it."""
    actor.require(Ability.ENTER)
    _require_status(report, *Report.EDITABLE)
    _require_version(report, version)
    snapshot = read(report.sheet).content(actor).model_dump(mode="json")
    submission = Submission(
        report_id=report.pk,
        snapshot=snapshot,
        content_hash=content_hash(snapshot),
        author=actor,
        note=note,
    )
    rows = _rows_of(submission)
    with transaction.atomic():
        report = locked_in(report, *Report.EDITABLE, version=report.version)
        if report.amends:
            require_amendable(report.amends)
        submission.save()
        ResultRow.objects.bulk_create(rows)
        report.submission = submission
        report.first_tested = snapshot["tested_from"]
        report.last_tested = snapshot["tested_to"] or snapshot["tested_from"]
        report.decided_by, report.decided_at, report.comment = None, None, ""
        report.contributors.add(actor)
        move(actor, report, Status.SUBMITTED, "submitted", note)
    return report


def _rows_of(submission: Submission) -> list[ResultRow]:
    lines = ((item, line) for item in submission.content.items for line in item.lines)
    return [
        ResultRow(
            submission=submission,
            position=position,
            **source,
            specification_id=line.judged.specification.id if line.judged else None,
            rule_id=line.judged.rule.id if line.judged else None,
            decision=line.judged.decision if line.judged else "",
        )
        for position, (item, line) in enumerate(lines)
        for source in _sources(item, line)
    ]


def _sources(item: Item, line: Line) -> list[Json]:
    if line.gas and (gas := item.gas):
        return [{"method_id": gas.method, "revision_id": gas.revision, "analysis_id": gas.id}]
    names = ("method", "revision", "sampling_revision")
    return [{f"{name}_id": getattr(pin, name) for name in names} for pin in line.pins] or [{}]


def require_amendable(original: Report) -> None:
    """A report is replaced once. A replacement that was given up before its issue is none."""
    if not original.has_certificate:
        raise WrongStateError.at(message=_("Only a report that was issued can be amended."))
    replaced = Q(status=Status.APPROVED) | Q(certificate__isnull=False)
    if other := original.amendments.filter(replaced).defer("sheet").first():
        message = _("Report %(old)s is already replaced by %(new)s. Amend that one.")
        raise WrongStateError.at(message=message % {"old": original, "new": other})


def is_author(person: Person, report: Report) -> bool:
    return person.can(Ability.ENTER) and report.contributors.contains(person)


@transaction.atomic
def take_back(actor: Person, report: Report) -> Report:
    """Makes a submitted or a discarded report a draft again."""
    report = _own(actor, report, Status.SUBMITTED, Status.DISCARDED)
    report.submission = None
    return move(actor, report, Status.DRAFT, "took back")


@transaction.atomic
def discard(actor: Person, report: Report) -> Report:
    return move(actor, _own(actor, report, *Report.EDITABLE), Status.DISCARDED, "discarded")


def locked_in(report: Report, *statuses: Report.Status, version: int | None = None) -> Report:
    """The report as it is now, if the step in hand fits its status."""
    report = records.locked(report, version)
    _require_status(report, *statuses)
    return report


def move(
    actor: Person | None,
    report: Report,
    status: Report.Status,
    action: str,
    reason: str = "",
    details: Json | None = None,
) -> Report:
    """Saves a locked report with its new status, and notes the step in the audit trail."""
    before, after = {"status": str(report.status)}, {"status": status.value, **(details or {})}
    if report.submission_id:
        hashes = Submission.objects.values_list("content_hash", flat=True)
        after["content_hash"] = hashes.get(pk=report.submission_id)
    report.status = status
    report.version += 1
    report.save()
    audit.record(actor, action, report, before=before, after=after, reason=reason)
    return report


def _require_status(report: Report, *statuses: Report.Status) -> None:
    if report.status not in statuses:
        message = _("That cannot be done to this report now. Its status is: %s.")
        raise WrongStateError.at(message=message % report.get_status_display())


def _require_version(report: Report, version: int | None) -> None:
    if version not in (None, report.version):
        raise StaleError.at(message=_("Someone changed the draft. Check it, then try again."))


def _own(actor: Person, report: Report, *statuses: Report.Status) -> Report:
    if not is_author(actor, report):
        raise PermissionDenied(_("Only someone who worked on this report can do that."))
    return locked_in(report, *statuses)


def _fill(report: Report, given: Given) -> Reading:
    catalogue = Catalogue()
    known = read(report.sheet, catalogue).findings.errors
    _take(report, fill(ReportSheet.model_validate(report.sheet), given, catalogue), catalogue)
    reading = read(report.sheet, catalogue)
    found = reading.findings.errors.items()
    if fresh := {name: text for name, text in found if name in given or name not in known}:
        raise DocumentError(reading.problems(fresh))
    return reading


def _take(report: Report, sheet: ReportSheet, catalogue: Catalogue) -> None:
    report.sheet = sheet.model_dump()
    report.client = catalogue.clients.get(sheet.client)
    report.subject = "\n".join(filter(None, (item.label for item in sheet.items)))


def _in_words(reading: Reading) -> Json:
    """What was typed, for the audit trail."""
    sheet, catalogue = reading.sheet, reading.catalogue
    words = sheet.model_dump(exclude={"items", "removed", "batch", "standards"}, by_alias=False)
    words = {name: text for name, text in words.items() if text}
    if sheet.standards:
        words["standards"] = [str(catalogue.equipment.get(it.equipment)) for it in sheet.standards]
    words["client"] = str(catalogue.clients.get(sheet.client, ""))
    for number, item in enumerate(sheet.items, 1):
        described = [item.label, item.condition, item.adjustment]
        words[f"item_{number}"] = ", ".join(filter(None, described))
        if item.gas:
            words[f"item_{number},_gas_analysis"] = str(catalogue.analysis(item.gas.analysis) or "")
        for position, row in enumerate(item.rows, 1):
            words[f"item_{number},_result_{position}"] = _row_in_words(row, catalogue)
    return words


def _row_in_words(row: RowSheet, catalogue: Catalogue) -> Json:
    def measured(sheet: MeasurementSheet) -> Json:
        return {
            "method": str(catalogue.methods.get(sheet.method, "")),
            "typed": [
                f"{each.symbol} = {sheet.entries[key]} {each.unit}".strip()
                for key, each in sheet.inputs().items()
            ],
        }

    rare = {"outside", "state", "point", "uses_client_data", "quantity"}
    return {
        **measured(row),
        "limit": str(catalogue.limits.get(row.limit, "")),
        "rule": str(catalogue.rules.get(row.rule, "")),
        **row.model_dump(include=rare, exclude_defaults=True),
        **({"resolution": row.resolution} if row.resolution else {}),
        **({"second": measured(row.second[0])} if row.second else {}),
    }
