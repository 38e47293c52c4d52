from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from lab.access import Ability
from lab.forms.accounts import PersonForm
from lab.mail import passwords, sending
from lab.models import Laboratory, Person
from lab.refusals import WrongStateError
from lab.services import audit, people, two_step
from lab.views.guard import Request, page
from lab.views.records import form_page, list_page


@page(Ability.READ)
def index(request: Request) -> HttpResponse:
    rows = Person.objects.select_related("client")
    return list_page(request, "people/list.html", rows, ["name", "username", "client__name"])


@page(Ability.READ)
def detail(request: Request, pk: int) -> HttpResponse:
    return _person_page(request, get_object_or_404(Person, pk=pk))


@page(Ability.ADMINISTER, "GET", "POST")
def edit(request: Request, pk: int | None = None) -> HttpResponse:
    person = Person() if pk is None else get_object_or_404(Person, pk=pk)
    return form_page(request, PersonForm, person, "people/form.html", people.save)


@page(Ability.ADMINISTER, "POST")
def password_link(request: Request, pk: int) -> HttpResponse:
    person = get_object_or_404(Person, pk=pk)
    link = Laboratory.get().link(people.password_path(request.user, person))
    return _person_page(request, person, link)


@page(Ability.ADMINISTER, "POST")
def password_mail(request: Request, pk: int) -> HttpResponse:
    person = get_object_or_404(Person, pk=pk)
    try:
        people.mail_password_link(request.user, person)
        messages.success(request, _("A link is being sent to %s.") % person.email)
    except WrongStateError as error:
        messages.error(request, str(error))
    return redirect(person)


def _person_page(request: Request, person: Person, link: str = "") -> HttpResponse:
    context = {
        "person": person,
        "link": link,
        "has_two_step": bool(two_step.authenticator_of(person)),
        "can_be_mailed": sending.can_reach(person),
        "invitation": sending.messages_of(passwords.INVITATION, person).first(),
        "history": audit.history(person),
    }
    return render(request, "people/detail.html", context)
