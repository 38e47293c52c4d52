from django import forms
from django.utils.translation import gettext_lazy as _

from lab.forms.base import password_field


class ApproveForm(forms.Form):
    content_hash = forms.CharField(widget=forms.HiddenInput)
    password = password_field(_("Your password"))


class ApproveRevisionForm(ApproveForm):
    adopt = forms.BooleanField(required=False, initial=True)


class ReturnForm(forms.Form):
    comment = forms.CharField(
        label=_("What should be changed?"), max_length=10_000, widget=forms.Textarea({"rows": 2})
    )
