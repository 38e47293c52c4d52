from collections.abc import Iterable

from django import forms
from django.utils.translation import gettext_lazy as _

from compliance.content import QcWarning
from compliance.qc_warnings import LONGEST_REASON
from lab.forms.approval import ApproveForm


class ApproveReportForm(ApproveForm):
    """`seen_warnings` has the keys of the quality control warnings on the page."""

    seen_warnings = forms.CharField(widget=forms.HiddenInput, required=False)
    reason = forms.CharField(
        label=_("Reason for approving in spite of the warnings"),
        help_text=_("It is recorded with them, and is not printed."),
        required=False,
        max_length=LONGEST_REASON,
        widget=forms.Textarea({"rows": 3}),
    )


def keys_of(warnings: Iterable[QcWarning]) -> str:
    return " ".join(each.key for each in warnings)
