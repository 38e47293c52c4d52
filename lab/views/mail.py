"""The messages that Guardband has sent, or could not send."""

from collections.abc import Callable

from django.contrib import messages
from django.db.models import Case, Q, When
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _

from lab.access import Ability
from lab.mail import sending
from lab.models import Job, Person
from lab.refusals import WrongStateError
from lab.services import mail
from lab.views.guard import Request, page
from lab.views.records import list_page


@page(Ability.ADMINISTER)
def index(request: Request) -> HttpResponse:
    unsent = Q(status__in=[Job.Status.FAILED, *Job.OPEN])
    rows = sending.messages().order_by(Case(When(unsent, then=0), default=1), "-id")
    search = ["person__name", "person__email", "payload"]
    is_busy = rows.filter(status__in=Job.OPEN).exists()
    return list_page(request, "mail/list.html", rows, search, is_busy=is_busy)


@page(Ability.ADMINISTER, "POST")
def try_again(request: Request, pk: int) -> HttpResponse:
    return _deal_with(request, pk, mail.try_again, _("The message is being sent again."))


@page(Ability.ADMINISTER, "POST")
def give_up(request: Request, pk: int) -> HttpResponse:
    return _deal_with(request, pk, mail.give_up, _("The message will not be sent."))


def _deal_with(
    request: Request, pk: int, step: Callable[[Person, Job], None], done: str
) -> HttpResponse:
    try:
        step(request.user, get_object_or_404(sending.messages(), pk=pk))
        messages.success(request, done)
    except WrongStateError as error:
        messages.error(request, str(error))
    return redirect("mail")
