"""What all forms share."""

from typing import Any, TypeVar

from django import forms
from django.db import models
from django.forms.renderers import TemplatesSetting

from guardband.errors import DocumentError
from guardband.numbers import number_text, read_number
from lab.models import Record

R = TypeVar("R", bound=Record)


class Renderer(TemplatesSetting):
    form_template_name = "forms/form.html"
    field_template_name = "forms/field.html"


class NumberField(forms.CharField):
    """A number, read by the same rules as everywhere else in the product."""

    def prepare_value(self, value: object) -> object:
        return number_text(value) if isinstance(value, float) else value

    def to_python(self, value: object) -> Any:
        text = super().to_python(value)
        try:
            return read_number(text) if text else None
        except DocumentError as error:
            raise forms.ValidationError(str(error)) from None


def form_field(field: models.Field[Any, Any], **options: Any) -> forms.Field | None:
    if isinstance(field, models.FloatField):
        options["form_class"] = NumberField
    if isinstance(field, models.TextField):
        options.setdefault("widget", forms.Textarea({"rows": 3}))
    if isinstance(field, models.DateField):
        options.setdefault("widget", forms.DateInput({"type": "date"}, "%Y-%m-%d"))
    return field.formfield(**options)


class RecordForm(forms.ModelForm[R]):
    """Reads what was typed; a service validates and saves it. Subclass `Meta` too."""

    seen_version = forms.IntegerField(widget=forms.HiddenInput, required=False)

    class Meta:
        formfield_callback = form_field

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.initial["seen_version"] = self.instance.version

    def _post_clean(self) -> None:
        """Leaves the instance alone: the service checks it under a lock."""

    @property
    def changes(self) -> dict[str, Any]:
        return {name: value for name, value in self.cleaned_data.items() if name != "seen_version"}


def password_field(label: Any, *, new: bool = False, **options: Any) -> forms.CharField:
    widget = forms.PasswordInput({"autocomplete": "new-password" if new else "current-password"})
    return forms.CharField(label=label, strip=False, widget=widget, **options)


def show_refusal(form: forms.BaseForm, error: DocumentError) -> None:
    """Puts each problem at its field, or else at the top of the form."""
    for problem in error.problems:
        name = problem.path.partition(".")[0]
        is_shown = name in form.fields and not form[name].is_hidden
        form.add_error(name if is_shown else None, problem.message)
