from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from compliance.models import Limit, Specification
from compliance.models.specifications import CONDITIONS
from compliance.services.criteria import MOST_LIMITS
from lab.forms.base import NumberField, RecordForm
from lab.models import Method

PREFIX = "limits"


def _comparison(label: Any, inclusive: Any, exclusive: Any) -> forms.TypedChoiceField:
    return forms.TypedChoiceField(
        label=label,
        choices=[("True", inclusive), ("False", exclusive)],
        coerce="True".__eq__,
        initial="True",
    )


class LimitForm(forms.Form):
    id = forms.IntegerField(widget=forms.HiddenInput, required=False)
    measurand = forms.CharField(
        label=_("What is limited"), max_length=200, widget=forms.TextInput({"list": "measurands"})
    )
    lower_inclusive = _comparison(_("Kind of lower limit"), _("≥ at least"), _("> more than"))
    lower = NumberField(label=_("Lower limit"), required=False)
    upper_inclusive = _comparison(_("Kind of upper limit"), _("≤ at most"), _("< less than"))
    upper = NumberField(label=_("Upper limit"), required=False)
    unit = forms.CharField(label=_("Unit"), max_length=100, required=False)

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        for field in self.fields.values():
            if field.label:
                field.widget.attrs["aria-label"] = field.label

    def clean(self) -> None:
        if not self.errors:
            Limit(**self.line).clean()

    @property
    def line(self) -> dict[str, Any]:
        return {name: self.cleaned_data[name] for name in LimitForm.base_fields}


LimitForms = forms.formset_factory(
    LimitForm, extra=0, min_num=1, max_num=MOST_LIMITS, can_delete=True
)


class SpecificationForm(RecordForm[Specification]):
    class Meta(RecordForm.Meta):
        model = Specification
        fields = ["name", "reference", "client", *CONDITIONS]

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["client"].empty_label = _("Any client")  # type: ignore[attr-defined]
        stored = self.instance.limits.values(*LimitForm.base_fields) if self.instance.pk else []
        if self.is_bound:
            self.limits = LimitForms(self.data, prefix=PREFIX)
        else:
            self.limits = LimitForms(initial=[dict(line) for line in stored], prefix=PREFIX)

    @property
    def measurands(self) -> list[str]:
        """Suggestions, since reports pick a limit by this name."""
        return sorted(set(Method.objects.values_list("measurand", flat=True)))

    @property
    def states_conditions(self) -> bool:
        return any(self[name].value() not in (None, "") for name in CONDITIONS)

    def is_valid(self) -> bool:
        return all([super().is_valid(), self.limits.is_valid()])

    @property
    def changes(self) -> dict[str, Any]:
        kept = [it for it in self.limits if it.cleaned_data and not it.cleaned_data.get("DELETE")]
        return super().changes | {"limits": [each.line for each in kept]}
