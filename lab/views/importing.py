"""The dialog that reads a table into a study. It shows what was understood before it stores it."""

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django_htmx.http import HttpResponseClientRedirect

from guardband.documents import Json
from guardband.errors import DocumentError
from guardband.json_text import content_hash
from guardband.tables.questions import Question
from guardband.tables.reading import Reading
from lab.access import Ability
from lab.forms.importing import TableForm
from lab.model_kind import ModelKind
from lab.models import Study
from lab.services import studies
from lab.views.guard import Request, page

TEMPLATE = "studies/_understood.html"


@page(Ability.ENTER, "POST")
def table(request: Request, pk: int) -> HttpResponse:
    study = get_object_or_404(Study, pk=pk)
    kind = study.handler
    if not (isinstance(kind, ModelKind) and kind.data_key):
        raise Http404
    form = TableForm.posted(request.POST, request.FILES.get("file"))
    if form.is_blank:
        return render(request, TEMPLATE)
    reading, outcome = Reading(form.data), Json()
    try:
        reading.options = form.options()
        sheet = studies.sheet_of(study)
        fields = kind.read_table(sheet, reading, request.POST.get("into", ""))
        effects = kind.table_effects(sheet, fields)
        seen = content_hash({"fields": fields, "effects": effects})
        outcome = {"seen": seen, "table": fields, "effects": effects}
        if request.POST.get("use") == seen:
            return _store(request, study, fields, form.origin, reading.row_count)
        if "use" in request.POST:
            outcome["refusal"] = _(
                "Nothing was stored, since the table has changed. Check it again."
            )
    except Question as question:
        outcome = {"question": question}
    except DocumentError as error:
        outcome = {"refusal": error.problems[0].message}
    outcome["present_unit"] = study.document.get("unit") or study.document.get("x_unit")
    return render(request, TEMPLATE, understood(form, reading) | outcome)


def _store(request: Request, study: Study, fields: Json, origin: str, rows: int) -> HttpResponse:
    studies.take_table(request.user, study, fields, origin)
    done = ngettext("%d row was imported.", "%d rows were imported.", rows)
    messages.success(request, done % rows)
    return HttpResponseClientRedirect(study.get_absolute_url())


def understood(form: TableForm, reading: Reading) -> Json:
    """The context of tables/_understood.html."""
    settings = form.settings(reading)
    shown = {select.name for select in settings}
    used = [place.column for place in reading.places if place.column]
    return {
        "form": form,
        "reading": reading,
        "settings": settings,
        "columns": form.columns(reading),
        "kept": {name: value for name, value in form.answers.items() if name not in shown},
        "used": used,
        "preview": {row: zip(used, texts, strict=False) for row, texts in reading.preview.items()},
    }
