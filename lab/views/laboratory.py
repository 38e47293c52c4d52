from django.http import HttpResponse

from lab.access import Ability
from lab.forms.laboratory import LaboratoryForm
from lab.models import Laboratory
from lab.views.guard import Request, page
from lab.views.records import form_page


@page(Ability.ADMINISTER, "GET", "POST")
def settings(request: Request) -> HttpResponse:
    return form_page(request, LaboratoryForm, Laboratory.get(), "lab/laboratory.html")
