from collections.abc import Iterable

from django import forms
from django.utils.translation import gettext_lazy as _

from compliance.concerns import LONGEST_REASON
from compliance.content import Concern
from lab.forms.approval import ApproveForm


class ApproveReportForm(ApproveForm):
    """`seen_warnings` has the keys of the warnings on the page."""

    seen_warnings = forms.CharField(widget=forms.HiddenInput, required=False)
    reason = forms.CharField(
        label=_("Reason for approving in spite of the warnings"),
        help_text=_("It is recorded with them, and is not printed."),
        required=False,
        max_length=LONGEST_REASON,
        widget=forms.Textarea({"rows": 3}),
    )


def keys_of(warnings: Iterable[Concern]) -> str:
    return " ".join(each.key for each in warnings)
