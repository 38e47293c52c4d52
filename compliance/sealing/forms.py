import re

from django import forms
from django.utils.translation import gettext_lazy as _

from lab.forms.base import password_field

HASH = re.compile(r"(?<![0-9a-f])[0-9a-f]{64}(?![0-9a-f])")
# Some tools write a hash as pairs of digits, with a space or a colon between them.
PAIRED_HASH = re.compile(r"(?<![0-9a-z])[0-9a-f]{2}(?:[ :][0-9a-f]{2}){31}(?![0-9a-z])")


class UploadForm(forms.Form):
    file = forms.FileField(
        label=_("Key file"),
        widget=forms.FileInput({"accept": ".p12,.pfx"}),
        help_text=_("A PKCS#12 file (.p12 or .pfx) with the private key and its certificate."),
    )
    password = password_field(
        _("The file's password"),
        new=True,
        required=False,
        help_text=_("It is used once, to open the file, and is not kept."),
    )


class GenerateForm(forms.Form):
    confirmed = forms.BooleanField(
        label=_("Seal with a new self-signed key from now on"),
        error_messages={"required": _("Tick this to go on.")},
    )


class HashForm(forms.Form):
    hash = forms.CharField(
        label=_("The file's SHA-256 hash"),
        max_length=2000,
        widget=forms.TextInput({"autocomplete": "off", "spellcheck": "false", "dir": "ltr"}),
    )

    def clean_hash(self) -> str:
        """Takes it from a command's whole output, too."""
        text = self.cleaned_data["hash"].lower()
        found = {re.sub("[ :]", "", it) for it in HASH.findall(text) + PAIRED_HASH.findall(text)}
        if len(found) != 1:
            message = _("Paste one SHA-256 hash: 64 characters, each a digit or a letter to f.")
            raise forms.ValidationError(message)
        return str(found.pop())
