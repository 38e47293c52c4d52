"""What speaks against a report at this moment: its methods' QC, and their studies' sources."""

from collections.abc import Collection, Iterator
from contextlib import suppress
from datetime import date

from django.utils.translation import gettext as _

from budgets.qc import health
from compliance.content import Approval, Concern
from compliance.dates import read_date
from compliance.editor.catalogue import Catalogue
from compliance.editor.sheet import ReportSheet
from compliance.models import Report
from guardband.documents import Caution
from guardband.errors import DocumentError
from lab import lineage
from lab.models import Method, Revision
from lab.refusals import StaleError

LONGEST_REASON = 10_000


def of_report(report: Report) -> list[Concern]:
    """Live until the report is approved; after that, those that it was approved in spite of."""
    if report.approval:
        return Approval.model_validate(report.approval).concerns
    sheet = ReportSheet.model_validate(report.sheet)
    rows, tested = sheet.placed_measurements(), list(_days_of_testing(sheet))
    revisions: dict[int, set[int]] = {}
    for pin in (row.pin for _place, row in rows if row.pin):
        pinned = filter(None, (pin.revision, pin.sampling_revision))
        revisions.setdefault(pin.method, set()).update(pinned)
    chosen = (Catalogue().analysis(item.gas.analysis) for item in sheet.items if item.gas)
    for analysis in filter(None, chosen):
        revisions.setdefault(analysis.method_id, set()).add(analysis.revision_id)
    return [
        Concern(method=method.pk, method_name=method.name, code=each.code, message=each.message)
        for method in Method.objects.filter(pk__in=revisions)
        for each in _of_method(method, revisions[method.pk], tested)
    ]


def _days_of_testing(sheet: ReportSheet) -> Iterator[date]:
    """A draft's dates may be blank or mistyped."""
    for text in filter(None, (sheet.tested_from.strip(), sheet.tested_to.strip())):
        with suppress(DocumentError):
            yield read_date(text)


def _of_method(method: Method, revisions: set[int], tested: list[date]) -> Iterator[Caution]:
    yield from health.concerns(method)
    for revision in Revision.objects.filter(pk__in=revisions):
        yield from lineage.concerns(revision, tested)


def check_answered(warnings: Collection[Concern], seen: Collection[str], reason: str) -> None:
    """`seen` has the keys of the warnings that the approver was shown."""
    if any(each.key not in seen for each in warnings):
        message = _(
            "There is a warning that was not shown when you opened this report. Read it before "
            "you approve."
        )
        raise StaleError.at("seen_warnings", message=message)
    if warnings and not reason.strip():
        message = _("Say why the results can be issued in spite of the warnings.")
        raise DocumentError.at("reason", message=message)
