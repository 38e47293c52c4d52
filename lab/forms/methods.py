from typing import Any, cast

from django import forms
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.urls import reverse_lazy
from django.utils.translation import gettext_lazy as _

from lab.forms.base import RecordForm
from lab.models import Method, Revision
from lab.study_kinds import KINDS


class MethodForm(RecordForm[Method]):
    symbol = forms.ChoiceField(label=_("Result to report"))
    per_sample_inputs = forms.MultipleChoiceField(
        label=_("Typed for each sample"),
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text=_("The analyst types these on each report. The others keep the study's values."),
    )

    class Meta(RecordForm.Meta):
        model = Method
        fields = [
            *("name", "code", "measurand", "matrix", "range_lower", "range_upper", "unit"),
            *("description", "revision", "symbol", "per_sample_inputs", "includes_sampling"),
        ]
        widgets = {
            "revision": forms.Select(
                {"hx-get": reverse_lazy("method-inputs"), "hx-target": "#method-inputs"}
            )
        }

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        field = cast("forms.ModelChoiceField[Revision]", self.fields["revision"])
        field.queryset = offered = self._offered()
        field.empty_label = _("No approved study yet")
        chosen = str(self["revision"].value() or "")
        revision = offered.filter(pk=chosen).first() if chosen.isdecimal() else None
        if revision:
            self._offer_quantities(revision)
        else:
            del self.fields["symbol"], self.fields["per_sample_inputs"]

    @property
    def changes(self) -> dict[str, Any]:
        return {"symbol": "", "per_sample_inputs": [], **super().changes}

    def _offered(self) -> QuerySet[Revision]:
        """Each study's newest approved revision, and the one in use."""
        approved = Revision.objects.filter(status=Revision.Status.APPROVED)
        newer = approved.filter(study=OuterRef("study"), number__gt=OuterRef("number"))
        kinds = [name for name, kind in KINDS.items() if kind.gives_uncertainty]
        approved = approved.filter(study__kind__in=kinds)
        return approved.filter(~Exists(newer) | Q(pk=self.instance.revision_id))

    def _offer_quantities(self, revision: Revision) -> None:
        handler = revision.study.handler
        offers = {
            "symbol": handler.measurands(revision.document),
            "per_sample_inputs": handler.inputs(revision.document),
        }
        for name, quantities in offers.items():
            field = cast(forms.ChoiceField, self.fields[name])
            field.choices = [(each.symbol, str(each)) for each in quantities]
