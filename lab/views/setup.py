from typing import Any

from django.conf import settings
from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from lab.access import Role
from lab.forms.accounts import SetupForm
from lab.models import Laboratory, Person
from lab.services import installation, studies
from lab.views.records import attempt


@login_not_required
def setup(request: HttpRequest, token: str) -> HttpResponse:
    if not installation.may_set_up(token):
        raise Http404
    form = SetupForm(request.POST or None)
    origin = settings.PUBLIC_ORIGIN or request.build_absolute_uri("/").rstrip("/")
    if person := attempt(form, lambda typed: _set_up(typed, origin)):
        login(request, person, "django.contrib.auth.backends.ModelBackend")
        return redirect("home")
    return render(request, "accounts/setup.html", {"form": form})


@transaction.atomic
def _set_up(typed: dict[str, Any], origin: str) -> Person:
    laboratory = Laboratory(
        name=typed["laboratory"],
        address=typed["address"],
        country=typed["country"].upper(),
        web_address=origin,
    )
    person = Person(
        name=typed["name"],
        username=typed["username"],
        role=typed["role"],
        administers=typed["role"] != Role.ADMIN,
    )
    installation.set_up(laboratory, person, typed["password"])
    if typed["examples"]:
        studies.load_examples(person)
    return person
