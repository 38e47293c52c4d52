from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from guardband.errors import DocumentError
from lab.forms.base import RecordForm
from lab.models import Laboratory, Picture
from lab.services import pictures


class PictureField(forms.FileField):
    def __init__(self, **options: Any) -> None:
        super().__init__(widget=forms.FileInput({"accept": "image/png,image/jpeg"}), **options)

    def clean(self, data: Any, initial: Any = None) -> Picture | None:
        upload = super().clean(data, initial)
        try:
            return pictures.keep(upload.read()) if upload else None
        except DocumentError as error:
            raise forms.ValidationError(str(error)) from None


class LaboratoryForm(RecordForm[Laboratory]):
    new_logo = PictureField(
        label=_("Logo"),
        required=False,
        help_text=_("A PNG or JPEG, with your accreditation mark if you may use one."),
    )
    remove_logo = forms.BooleanField(label=_("Remove the logo"), required=False)

    class Meta(RecordForm.Meta):
        model = Laboratory
        fields = [
            *("name", "address", "accreditation", "country", "web_address", "decimal_mark"),
            *("report_numbers", "certificate_numbers", "self_approval", "two_step"),
        ]

    @property
    def changes(self) -> dict[str, Any]:
        changes = super().changes
        logo, removes = changes.pop("new_logo"), changes.pop("remove_logo")
        return changes | ({"logo": logo} if logo or removes else {})
