from collections.abc import Iterable

from django import forms
from django.utils.translation import gettext_lazy as _

from compliance.concerns import LONGEST_REASON
from compliance.content import Concern
from compliance.editor.noting import LONGEST_TEXT
from lab.forms.approval import ApproveForm
from lab.forms.base import password_field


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


class AmendForm(forms.Form):
    reason = forms.CharField(
        label=_("Reason for the amendment"),
        help_text=_("It is printed on the new report."),
        max_length=LONGEST_TEXT,
        widget=forms.Textarea({"rows": 2}),
    )


class WithdrawForm(forms.Form):
    reason = forms.CharField(
        label=_("Reason for withdrawing it"),
        help_text=_("The client sees it."),
        max_length=LONGEST_TEXT,
        widget=forms.Textarea({"rows": 2}),
    )
    password = password_field(_("Your password"))


def keys_of(warnings: Iterable[Concern]) -> str:
    return " ".join(each.key for each in warnings)
