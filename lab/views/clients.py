from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render

from lab.access import Ability
from lab.forms.clients import ClientForm
from lab.models import Client
from lab.services import audit
from lab.views.guard import Request, page
from lab.views.records import form_page, list_page


@page(Ability.READ)
def index(request: Request) -> HttpResponse:
    return list_page(request, "clients/list.html", Client.objects.all(), ["name", "address"])


@page(Ability.READ)
def detail(request: Request, pk: int) -> HttpResponse:
    client = get_object_or_404(Client, pk=pk)
    context = {"client": client, "history": audit.history(client)}
    return render(request, "clients/detail.html", context)


@page(Ability.KEEP_CLIENTS, "GET", "POST")
def edit(request: Request, pk: int | None = None) -> HttpResponse:
    client = Client() if pk is None else get_object_or_404(Client, pk=pk)
    return form_page(request, ClientForm, client, "clients/form.html")
