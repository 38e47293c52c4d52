"""A person's own two-step login, and an administrator's reset of another's."""

from typing import Any

import segno
from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from lab.access import Ability
from lab.forms.accounts import EnrolForm, PasswordAndCodeForm, PasswordForm
from lab.models import Authenticator, Laboratory, Person
from lab.services import people, two_step
from lab.views.guard import Request, page
from lab.views.records import attempt

# More would make a QR code too fine for a phone to read from a screen.
LONGEST_ISSUER = 40


@page(Ability.SIGN_IN, "GET", "POST")
def own(request: Request) -> HttpResponse:
    laboratory = Laboratory.get()
    if authenticator := two_step.authenticator_of(request.user):
        return _manage(request, laboratory, authenticator)
    return _enrol(request, laboratory)


def _enrol(request: Request, laboratory: Laboratory) -> HttpResponse:
    person, form = request.user, EnrolForm(request.POST or None)

    def enrol(typed: dict[str, Any]) -> list[str]:
        people.confirm_password(request, person, typed["password"])
        return two_step.enrol(person, form.secret, typed["code"])

    if codes := attempt(form, enrol):
        update_session_auth_hash(request, person)
        return render(request, "accounts/recovery_codes.html", {"codes": codes})
    address = form.secret.address(person.username, laboratory.name[:LONGEST_ISSUER])
    key = form.secret.text
    context = {
        "form": form,
        "address": address,
        "picture": segno.make_qr(address, error="m").svg_data_uri(scale=4, light="white"),
        "key": " ".join(key[at : at + 4] for at in range(0, len(key), 4)),
        "is_required": two_step.is_required(person, laboratory),
    }
    return render(request, "accounts/enrol.html", context)


def _manage(request: Request, laboratory: Laboratory, authenticator: Authenticator) -> HttpResponse:
    person, form = request.user, PasswordAndCodeForm(request.POST or None)

    def change(typed: dict[str, Any]) -> HttpResponse:
        people.confirm_password(request, person, typed["password"])
        two_step.confirm_code(person, typed["code"])
        if "switch_off" not in request.POST:
            codes = two_step.renew_recovery_codes(person)
            return render(request, "accounts/recovery_codes.html", {"codes": codes})
        two_step.switch_off(person)
        messages.success(request, _("The old app's codes and your recovery codes no longer work."))
        return redirect("two-step")

    # Reloading the page of recovery codes posts the enrolment again, which must spend nothing.
    if "encrypted_secret" in request.POST:
        return redirect("two-step")
    context = {
        "form": form,
        "authenticator": authenticator,
        "is_required": two_step.is_required(person, laboratory),
    }
    return attempt(form, change) or render(request, "accounts/two_step.html", context)


@page(Ability.ADMINISTER, "GET", "POST")
def reset(request: Request, pk: int) -> HttpResponse:
    person, form = get_object_or_404(Person, pk=pk), PasswordForm(request.POST or None)

    def confirmed(typed: dict[str, Any]) -> HttpResponse:
        people.confirm_password(request, request.user, typed["password"])
        two_step.reset(request.user, person)
        messages.success(request, _("Their two-step login is reset, and they are logged out."))
        return redirect(person)

    context = {"form": form, "record": person}
    return attempt(form, confirmed) or render(request, "people/reset_two_step.html", context)
