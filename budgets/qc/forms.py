from typing import Any, cast

from django import forms
from django.utils.translation import gettext_lazy as _

from budgets.qc import validating
from budgets.qc.models import OF_A_MATERIAL, OF_DUPLICATES, Control
from budgets.qc.table import MOST_REPLICATES
from guardband.rounding import unit_label
from lab.forms.base import NumberField, RecordForm
from lab.models import Study

LONGEST_REASON = 2_000
SCALES = [
    ("relative", _("Relative: a percentage of the result")),
    ("absolute", _("Absolute: the same at every level")),
]


def _date_field(label: Any) -> forms.DateField:
    widget = forms.DateInput({"type": "date"}, "%Y-%m-%d")
    return _IsoDateField(label=label, widget=widget)


class _IsoDateField(forms.DateField):
    """Django would read 03/04/2026 in the order of the page's language."""

    input_formats = ["%Y-%m-%d"]


class ControlForm(RecordForm[Control]):
    """Offers the fields of the control's own sort: a material, or sampling duplicates."""

    class Meta(RecordForm.Meta):
        model = Control
        fields = [
            *("method", "name", "unit", "baseline", *OF_A_MATERIAL),
            *(*OF_DUPLICATES, "in_per_cent", "in_use"),
        ]

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        unused = [*OF_DUPLICATES, "in_per_cent"]
        if self.instance.is_duplicates:
            unused = [*OF_A_MATERIAL, "baseline"]
            for name in OF_DUPLICATES:
                self.fields[name].required = True
        for name in unused if self.instance.pk else [*unused, "in_use"]:
            del self.fields[name]


class _ValuesForm(forms.Form):
    value = NumberField(label=_("Result"))
    second = NumberField(label=_("Second result"))

    def __init__(self, control: Control, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        for name in ("value", "second") if control.unit else ():
            self.fields[name].label = f"{self.fields[name].label} ({unit_label(control.unit)})"
        if not control.is_duplicates:
            del self.fields["second"]


class EntryForm(_ValuesForm):
    date = _date_field(_("Date"))
    run = forms.CharField(label=_("Run"), max_length=200, required=False)
    replicate = forms.IntegerField(
        label=_("Replicate number"),
        min_value=1,
        max_value=MOST_REPLICATES,
        required=False,
        help_text=_("Only for a further result of the same date and run: 2, 3 and so on."),
    )
    field_order = ["date", "run", "value", "second", "replicate"]


class ReasonForm(forms.Form):
    reason = forms.CharField(label=_("Reason"), max_length=LONGEST_REASON)
    seen_version = forms.IntegerField(widget=forms.HiddenInput, required=False)


class CorrectionForm(ReasonForm, _ValuesForm):
    field_order = ["value", "second", "reason"]


class ValidationForm(forms.Form):
    first = _date_field(_("From"))
    last = _date_field(_("To"))
    study = forms.ModelChoiceField(
        Study.objects.none(), label=_("Study"), required=False, empty_label=_("A new study")
    )
    scale = forms.ChoiceField(
        label=_("In a new study, the uncertainty is"),
        choices=SCALES,
        help_text=_("Relative suits results that are well above the quantification limit."),
    )

    def __init__(self, control: Control, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        field = cast("forms.ModelChoiceField[Study]", self.fields["study"])
        field.queryset = control.method.studies.filter(kind=validating.KIND).only(
            "title", "kind", "method"
        )
