"""The dialog that reads a table of QC rows. It shows what would be stored before it stores it."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django_htmx.http import HttpResponseClientRedirect

from budgets.qc import entries, services, table
from budgets.qc.entries import Batch, Plan
from budgets.qc.models import Control
from guardband.documents import Json
from guardband.errors import DocumentError
from guardband.json_text import content_hash
from guardband.tables.questions import Question
from guardband.tables.reading import Reading
from lab.access import Ability
from lab.forms.importing import TableForm
from lab.services.records import as_refusal
from lab.views.guard import Request, page
from lab.views.importing import understood

TEMPLATE = "qc/_understood.html"


@page(Ability.ENTER, "GET", "POST")
def rows(request: Request, pk: int | None = None) -> HttpResponse:
    here = None if pk is None else get_object_or_404(Control, pk=pk)
    if request.method != "POST":
        return redirect(here or "controls")
    form = TableForm.posted(request.POST, request.FILES.get("file"))
    if form.is_blank:
        return render(request, TEMPLATE)
    reading, outcome = Reading(form.data), Json()
    try:
        reading.options = form.options()
        is_same_table = request.POST.get("source") == form.source and "forget" not in request.POST
        sorting = table.Sorting(table.read(reading), request.POST if is_same_table else {}, here)
        outcome["sorting"] = sorting
        if not sorting.unsettled:
            batches = sorting.batches()
            seen = _fingerprint(batches)
            if request.POST.get("use") == seen:
                return _stored(request, services.add_rows(request.user, batches, form.origin))
            outcome |= {"plans": list(map(_plan, batches)), "seen": batches and seen}
        if "use" in request.POST:
            outcome["refusal"] = _(
                "Nothing was stored, since the table has changed. Check it again."
            )
    except Question as question:
        outcome["question"] = question
    except DocumentError as error:
        outcome["refusal"] = error.problems[0].message
    return render(request, TEMPLATE, understood(form, reading) | outcome)


def _plan(batch: Batch) -> Plan:
    if not batch.control.pk:
        try:
            with as_refusal():
                batch.control.full_clean()
        except DocumentError as error:
            message = _("The control “%(name)s” cannot be made. %(cause)s")
            words = {"name": batch.control.name, "cause": error.problems[0].message}
            raise DocumentError.at(message=message % words) from None
    return entries.plan(batch)


def _fingerprint(batches: list[Batch]) -> str:
    controls = [
        [it.control.pk, it.control.method_id, it.control.name, it.control.unit] for it in batches
    ]
    return content_hash({"controls": controls, "entries": [repr(it.entries) for it in batches]})


def _stored(request: Request, plans: list[Plan]) -> HttpResponse:
    added, known = sum(len(plan.new) for plan in plans), sum(plan.known for plan in plans)
    done = ngettext("%d row was added.", "%d rows were added.", added) % added
    if known:
        done += " " + ngettext("%d was stored already.", "%d were stored already.", known) % known
    messages.success(request, done)
    page = plans[0].control.get_absolute_url() if len(plans) == 1 else reverse("controls")
    return HttpResponseClientRedirect(page)
