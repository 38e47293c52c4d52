from django import forms
from django.utils.translation import gettext_lazy as _

from compliance.models import DecisionRule, Report, Specification
from compliance.models.reports import ReportQuerySet
from lab.forms.laboratory import PictureField
from lab.models import Client, Method, Revision

PINNED = ("method", "revision", "specification", "rule")


class NewReportForm(forms.Form):
    type = forms.ChoiceField(choices=Report.Type.choices, required=False)
    method = forms.ModelChoiceField(Method.objects.all(), required=False)
    like = forms.ModelChoiceField(Report.objects.all(), required=False)


class SamplingPictureForm(forms.Form):
    picture = PictureField(label=_("A PNG or JPEG"))


class ReportFilter(forms.Form):
    """The list's filters. All but the status come from links on other records' pages."""

    status = forms.ChoiceField(
        choices=[("", _("Any status")), *Report.Status.choices],
        required=False,
        widget=forms.Select({"aria-label": _("Status")}),
    )
    client = forms.ModelChoiceField(Client.objects.all(), required=False)
    method = forms.ModelChoiceField(Method.objects.all(), required=False)
    revision = forms.ModelChoiceField(Revision.objects.all(), required=False)
    specification = forms.ModelChoiceField(Specification.objects.all(), required=False)
    rule = forms.ModelChoiceField(DecisionRule.objects.all(), required=False)

    @property
    def records(self) -> dict[str, object]:
        self.is_valid()
        return {name: it for name in ("client", *PINNED) if (it := self.cleaned_data.get(name))}

    def narrow(self, reports: ReportQuerySet) -> ReportQuerySet:
        if not self.is_valid():
            return reports.none()
        for name, record in self.records.items():
            is_pinned = name in PINNED
            reports = (reports.using_record if is_pinned else reports.filter)(**{name: record})
        if status := self.cleaned_data["status"]:
            return reports.filter(status=status)
        return reports.exclude(status=Report.Status.DISCARDED)
