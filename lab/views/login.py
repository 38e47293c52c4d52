"""Logging in. With two-step login, nobody is logged in until the code has been taken too."""

import time

from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.forms import AuthenticationForm
from django.contrib.auth.views import LoginView
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods

from guardband.documents import Json
from lab import sessions
from lab.access import Ability
from lab.forms.accounts import CodeForm, LoginForm
from lab.models import Person
from lab.services import two_step
from lab.views.guard import Request, page
from lab.views.records import attempt

AWAITING_CODE = "awaiting_code"
KNOWN_USERNAME = "known_username"
CODE_SECONDS = 10 * 60


class Password(LoginView):
    template_name = "accounts/login.html"
    authentication_form = LoginForm

    def get_initial(self) -> Json:
        """Whoever has just chosen a password is spared typing their username."""
        return {"username": self.request.session.pop(KNOWN_USERNAME, "")}

    def form_valid(self, form: AuthenticationForm) -> HttpResponse:
        person = form.get_user()
        self.request.session.clear_expired()
        if not two_step.authenticator_of(person):
            return super().form_valid(form)
        self.request.session.cycle_key()
        self.request.session[AWAITING_CODE] = {
            "person": person.pk,
            "proof": person.get_session_auth_hash(),
            "until": time.time() + CODE_SECONDS,
            "next": self.get_success_url(),
        }
        return redirect("login-code")


@login_not_required
@require_http_methods(["GET", "HEAD", "POST"])
def code(request: HttpRequest) -> HttpResponse:
    awaited = request.session.get(AWAITING_CODE, {})
    person = _still_awaited(awaited) if awaited else None
    if not person:
        messages.info(request, _("Start again with your password."))
        return redirect("login")
    form = CodeForm(request.POST or None)
    attempt(form, lambda typed: two_step.confirm_code(person, typed["code"]))
    if not form.is_valid():
        return render(request, "accounts/code.html", {"form": form})
    del request.session[AWAITING_CODE]
    login(request, person, "django.contrib.auth.backends.ModelBackend")
    return redirect(awaited["next"])


def _still_awaited(awaited: Json) -> Person | None:
    """Whatever ends a person's sessions ends a login that is half done, too."""
    person = Person.objects.filter(pk=awaited["person"], is_active=True).first()
    is_same = person and person.get_session_auth_hash() == awaited["proof"]
    return person if is_same and time.time() < awaited["until"] else None


@page(Ability.SIGN_IN, "GET", "POST")
def session(request: Request) -> HttpResponse:
    """An open page posts here while it is used. A login in a second tab ends here."""
    if request.method == "POST":
        return JsonResponse({"seconds_left": sessions.seconds_left(request)})
    return render(request, "accounts/resumed.html")
