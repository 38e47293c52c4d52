from django import forms
from django.utils.translation import gettext_lazy as _


class TokenForm(forms.Form):
    name = forms.CharField(
        label=_("What will use the new token?"),
        max_length=60,
        required=False,
        help_text=_("Such as LIMS. Give each system its own, so that you can revoke one alone."),
        widget=forms.TextInput({"autocomplete": "off"}),
    )
