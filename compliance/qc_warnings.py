"""What quality control says, at this moment, of the methods that a report uses."""

from collections.abc import Collection, Iterable

from django.utils.translation import gettext as _

from budgets.qc import health
from compliance.content import Approval, QcWarning
from compliance.models import Report
from compliance.sheet import ReportSheet
from guardband.errors import DocumentError
from lab.models import Method
from lab.refusals import StaleError

LONGEST_REASON = 10_000


def of_report(report: Report) -> list[QcWarning]:
    """Live until the report is approved; after that, those that it was approved in spite of."""
    if report.approval:
        return Approval.model_validate(report.approval).qc_warnings
    rows = ReportSheet.model_validate(report.sheet).placed_rows()
    return _of_methods({row.pin.method for _place, row in rows if row.pin})


def _of_methods(ids: Iterable[int]) -> list[QcWarning]:
    return [
        QcWarning(method=method.pk, method_name=method.name, code=each.code, message=each.message)
        for method in Method.objects.filter(pk__in=ids)
        for each in health.concerns(method)
    ]


def check_answered(warnings: Collection[QcWarning], seen: Collection[str], reason: str) -> None:
    """`seen` has the keys of the warnings that the approver was shown."""
    if any(each.key not in seen for each in warnings):
        message = _(
            "Quality control has a warning that was not shown when you opened this report. Read "
            "it before you approve."
        )
        raise StaleError.at("seen_warnings", message=message)
    if warnings and not reason.strip():
        message = _("Say why the results can be issued in spite of the quality control warnings.")
        raise DocumentError.at("reason", message=message)
