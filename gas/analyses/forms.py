from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from gas.analyses.calculating import checked_sample, checked_time, gas_methods
from gas.models.analyses import LONGEST_SAMPLE
from guardband.errors import DocumentError

LONGEST_REASON = 2_000


class AnalysisForm(forms.Form):
    """What is typed beside the tables."""

    method = forms.ModelChoiceField(
        gas_methods().select_related("revision__study").defer("revision__result"),
        label=_("Method"),
        empty_label=_("Choose…"),
        error_messages={"required": _("Choose the method.")},
    )
    sample = forms.CharField(
        label=_("Sample"),
        max_length=LONGEST_SAMPLE,
        required=False,
        help_text=_("Its identifier. Left blank, it is taken from the table."),
    )
    analysed_at = forms.DateTimeField(
        label=_("Analysed at"),
        input_formats=["%Y-%m-%dT%H:%M"],
        widget=forms.DateTimeInput({"type": "datetime-local"}, "%Y-%m-%dT%H:%M"),
        error_messages={"required": _("Give the date and the time of the analysis.")},
    )

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["analysed_at"].help_text = (
            _("When the chromatograph ran it, in the time zone %s.")
            % timezone.get_current_timezone_name()
        )
        if (moment := self.initial.get("analysed_at")) and moment.second:
            self.fields["analysed_at"].widget = forms.DateTimeInput(
                {"type": "datetime-local", "step": 1}, "%Y-%m-%dT%H:%M:%S"
            )

    def clean_sample(self) -> str:
        typed = self.cleaned_data["sample"]
        with _as_invalid():
            return checked_sample(typed) if typed else ""

    def clean_analysed_at(self) -> datetime:
        with _as_invalid():
            return checked_time(self.cleaned_data["analysed_at"])


@contextmanager
def _as_invalid() -> Iterator[None]:
    try:
        yield
    except DocumentError as error:
        raise forms.ValidationError(error.problems[0].message) from None


class VoidingForm(forms.Form):
    reason = forms.CharField(
        label=_("Why it is wrong"),
        max_length=LONGEST_REASON,
        widget=forms.Textarea({"rows": 2}),
        error_messages={"required": _("Give the reason. It goes on record.")},
    )
