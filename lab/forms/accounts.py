from typing import Any

from django import forms
from django.contrib.auth.forms import AuthenticationForm, PasswordChangeForm
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from guardband.errors import DocumentError
from lab.access import Role
from lab.forms.base import RecordForm, password_field
from lab.login_codes import Secret
from lab.mail import sending
from lab.models import Person
from lab.services import people
from lab.views.guard import Request

ROLES_EXPLAINED = _(
    "Analysts enter studies and reports. QA managers also approve them, but not their own. "
    "Administrators manage people and settings. Auditors read everything. "
    "Clients see only their own issued reports."
)
EITHER_CODE = _("The six digits in your authenticator app, or one of your recovery codes.")


class SetupForm(forms.Form):
    laboratory = forms.CharField(label=_("Laboratory's name"), max_length=200)
    address = forms.CharField(
        label=_("Address"),
        max_length=1000,
        required=False,
        widget=forms.Textarea({"rows": 2}),
        help_text=_("Every report needs it, so give it now if you can."),
    )
    country = forms.RegexField(
        "^[A-Za-z]{2}$",
        label=_("Country code"),
        required=False,
        strip=True,
        help_text=_("Two letters, such as DE. Calibration certificates need it."),
        error_messages={"invalid": _("Give two letters, such as DE.")},
    )
    name = forms.CharField(label=_("Your full name"), max_length=200)
    username = forms.CharField(label=_("Username"), max_length=150)
    password = password_field(_("Password"), new=True, help_text=_("At least 8 characters."))
    password_again = password_field(_("Password again"), new=True)
    role = forms.ChoiceField(
        label=_("Besides managing people and settings, you will"),
        choices=[
            (Role.QA_MANAGER, _("enter work and approve other people's (QA manager)")),
            (Role.ANALYST, _("enter studies and reports (analyst)")),
            (Role.ADMIN, _("do nothing else (administrator)")),
        ],
        initial=Role.QA_MANAGER,
        widget=forms.RadioSelect,
    )
    examples = forms.BooleanField(
        label=_("Load a few worked examples as draft studies"), required=False
    )

    def clean_password_again(self) -> str:
        again: str = self.cleaned_data["password_again"]
        if again != self.cleaned_data.get("password"):
            raise forms.ValidationError(_("The two passwords differ."))
        return again


class LoginForm(AuthenticationForm):
    error_messages = {
        **AuthenticationForm.error_messages,
        "invalid_login": _("The username or the password is not right. Capitals count in both."),
    }


class ForgottenForm(forms.Form):
    account = forms.CharField(
        label=_("Your username or e-mail address"),
        max_length=254,
        widget=forms.TextInput(
            {"autofocus": True, "autocapitalize": "none", "autocomplete": "username"}
        ),
        help_text=_("We will e-mail you a link with which to choose a new password."),
    )


class PersonForm(RecordForm[Person]):
    password = password_field(
        _("First password"),
        new=True,
        required=False,
        help_text=_("Leave it blank to get a link with which they choose their own."),
    )

    class Meta(RecordForm.Meta):
        model = Person
        fields = [
            *("name", "username", "role", "client", "function", "email"),
            *("administers", "gives_opinions", "is_active"),
        ]
        help_texts = {"role": ROLES_EXPLAINED, "client": _("Whose reports this person sees.")}
        widgets = {"function": forms.TextInput({"placeholder": _("Such as Technical manager")})}

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        if sending.is_on():
            self.fields["email"].help_text = _(
                "For password links and, for a client's people, notices of their reports."
            )
            self.fields["password"].help_text = _(
                "Leave it blank, and they are invited by e-mail to choose their own."
            )
        self.fields["is_active"].help_text = _(
            "Clearing this logs them out and revokes their API tokens for good."
        )
        del self.fields["password" if self.instance.pk else "is_active"]


def code_field(help_text: Any, **attributes: object) -> forms.CharField:
    attributes |= {"autocomplete": "one-time-code", "autocapitalize": "none", "spellcheck": "false"}
    widget = forms.TextInput(attributes)
    return forms.CharField(label=_("Code"), max_length=40, widget=widget, help_text=help_text)


class PasswordForm(forms.Form):
    password = password_field(_("Your password"))


class CodeForm(forms.Form):
    code = code_field(EITHER_CODE, autofocus=True)


class PasswordAndCodeForm(PasswordForm):
    code = code_field(EITHER_CODE)


class EnrolForm(PasswordForm):
    """Carries the secret on offer, so that a mistyped code does not mean scanning again."""

    code = code_field(_("The six digits that the app now shows."), inputmode="numeric")
    encrypted_secret = forms.CharField(widget=forms.HiddenInput)

    def __init__(self, data: QueryDict | None) -> None:
        offered = Secret.decrypt(data.get("encrypted_secret", "")) if data else None
        self.secret = offered or Secret.new()
        super().__init__(
            data if offered else None, initial={"encrypted_secret": self.secret.encrypt()}
        )


class ChangePasswordForm(PasswordChangeForm):
    def __init__(self, request: Request, data: QueryDict | None = None) -> None:
        super().__init__(request.user, data)
        self.request = request
        self.fields["old_password"].widget.attrs.pop("autofocus")

    def clean_old_password(self) -> str:
        """Django's own check does not count wrong passwords."""
        typed: str = self.cleaned_data["old_password"]
        try:
            people.confirm_password(self.request, self.request.user, typed)
        except DocumentError as error:
            raise forms.ValidationError(error.problems[0].message) from None
        return typed
