from django import forms
from django.utils.translation import gettext_lazy as _

from lab.forms.base import RecordForm
from lab.models import Method, Study


class NewStudyForm(forms.Form):
    """`start` is a kind, or a kind and the name of one of its examples: `budget/area/case`."""

    start = forms.CharField()
    method = forms.ModelChoiceField(
        Method.objects.all(), label=_("For the method"), required=False, empty_label=_("None yet")
    )


class StudyMethodForm(RecordForm[Study]):
    class Meta(RecordForm.Meta):
        model = Study
        fields = ["method"]


class SubmitForm(forms.Form):
    """Sends a draft on as it was at `version`."""

    version = forms.IntegerField()
    note = forms.CharField(required=False, max_length=10_000)
