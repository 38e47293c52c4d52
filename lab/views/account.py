"""A person's own password and API tokens."""

import time
from typing import Any

from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.forms import SetPasswordForm
from django.contrib.auth.views import INTERNAL_RESET_SESSION_TOKEN, PasswordResetConfirmView
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods
from knox.models import AuthToken

from lab.access import Ability
from lab.forms.accounts import ChangePasswordForm, ForgottenForm
from lab.forms.tokens import TokenForm
from lab.mail import passwords, sending
from lab.models import Person
from lab.services import people, two_step
from lab.views.guard import Request, page
from lab.views.login import KNOWN_USERNAME
from lab.views.records import attempt

# Longer than posting a message takes, so that the wait does not tell whether one was posted.
ANSWER_SECONDS = 0.3


@page(Ability.SIGN_IN, "GET", "POST")
def account(request: Request) -> HttpResponse:
    form = ChangePasswordForm(request, request.POST or None)
    if form.is_valid():
        people.change_password(request.user, form.cleaned_data["new_password1"])
        update_session_auth_hash(request, request.user)
        messages.success(request, _("Your password is changed."))
        return redirect("account")
    return _account_page(request, form)


@page(Ability.SIGN_IN, "POST")
def new_token(request: Request) -> HttpResponse:
    naming = TokenForm(request.POST)
    token = attempt(naming, lambda typed: people.create_token(request.user, typed["name"]))
    shown = {"new_token": token} if token else {"token_form": naming}
    return _account_page(request, ChangePasswordForm(request), 200 if token else 400, **shown)


@page(Ability.SIGN_IN, "POST")
def revoke_token(request: Request, key: str) -> HttpResponse:
    people.revoke_token(request.user, key)
    messages.success(request, _("The token is revoked."))
    return redirect("account")


def _account_page(
    request: Request, form: ChangePasswordForm, status: int = 200, **shown: object
) -> HttpResponse:
    tokens = AuthToken.objects.filter(user=request.user).select_related("label").order_by("created")
    context = {
        "form": _briefly(form),
        "tokens": tokens,
        "token_form": TokenForm(),
        "authenticator": two_step.authenticator_of(request.user),
    }
    return render(request, "accounts/account.html", context | shown, status=status)


def _briefly(form: "SetPasswordForm[Any]") -> "SetPasswordForm[Any]":
    form.fields["new_password1"].help_text = _("At least 8 characters, and not a common one.")
    form.fields["new_password2"].help_text = ""
    return form


@login_not_required
@require_http_methods(["GET", "HEAD", "POST"])
def forgotten(request: HttpRequest) -> HttpResponse:
    form = ForgottenForm(request.POST or None)
    if not (sending.is_on() and form.is_valid()):
        return render(request, "accounts/forgotten.html", {"form": form})
    due = time.monotonic() + ANSWER_SECONDS
    people.ask_for_reset(form.cleaned_data["account"])
    time.sleep(max(0, due - time.monotonic()))
    message = _(
        "If that account has an e-mail address, a link is on its way, unless one was sent lately. "
        "If none comes, look in your spam folder, or ask the laboratory."
    )
    messages.success(request, message)
    return redirect("login")


class ChoosePassword(PasswordResetConfirmView):
    template_name = "accounts/choose_password.html"
    token_generator = passwords.links
    user: Person

    def get_form(self, form_class: Any = None) -> "SetPasswordForm[Any]":
        return _briefly(super().get_form(form_class))

    def form_valid(self, form: "SetPasswordForm[Any]") -> HttpResponse:
        people.change_password(self.user, form.cleaned_data["new_password1"])
        del self.request.session[INTERNAL_RESET_SESSION_TOKEN]
        self.request.session[KNOWN_USERNAME] = self.user.username
        messages.success(
            self.request, _("Your password is set. Log in as %s.") % self.user.username
        )
        return redirect("login")
