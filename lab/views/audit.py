from django.http import HttpResponse

from lab.access import Ability
from lab.models import AuditEntry
from lab.views.guard import Request, page
from lab.views.records import list_page


@page(Ability.READ)
def index(request: Request) -> HttpResponse:
    rows = AuditEntry.objects.select_related("person")
    search = ["person__name", "action", "record_type", "record_name", "reason"]
    return list_page(request, "audit/list.html", rows, search)
