from django.http import HttpResponse
from django.shortcuts import redirect

from budgets.classic.table import Table, fields_of
from lab.access import Ability
from lab.forms.studies import NewStudyForm
from lab.services import studies
from lab.sheets import Action, Change
from lab.views.guard import Request, page
from lab.views.records import attempt, flash_errors


@page(Ability.ENTER, "POST")
def start_classic(request: Request) -> HttpResponse:
    form, blank = NewStudyForm(request.POST), {"kind": "budget", **fields_of(Table())}
    study = attempt(form, lambda typed: studies.create(request.user, blank, typed["method"]))
    if study:
        # This stores its sheet, whose want of a source keeps it from being submitted.
        studies.edit(request.user, study, Change(action=Action(name="add_row")))
    flash_errors(request, form)
    return redirect(study or "study-new")
