"""A new study from a file. It shows what was understood, and what was not, before it stores it."""

from dataclasses import replace
from pathlib import PurePath

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django_htmx.http import HttpResponseClientRedirect

from guardband.documents import Json, Run
from guardband.errors import DocumentError
from guardband.evaluation import prepare
from guardband.json_text import content_hash
from guardband.tables.importers import import_document, importer_for
from guardband.tables.questions import Question
from guardband.tables.reading import Reading
from lab.access import Ability
from lab.exports.documents import document_in, is_json
from lab.forms.importing import TableForm
from lab.forms.studies import NewStudyForm
from lab.models import Method
from lab.services import studies
from lab.study_kinds import KINDS
from lab.views.guard import Request, page
from lab.views.importing import understood

TEMPLATE = "studies/_uploaded.html"
STUDY = "study"
FORMATS = {
    "suncal": gettext_lazy("Read as a SUNCAL file"),
    "nist": gettext_lazy("Read as a file of the NIST Uncertainty Machine"),
    "budget": gettext_lazy("Read as a budget table"),
    STUDY: gettext_lazy("Read as a Guardband study"),
}


@page(Ability.ENTER, "GET", "POST")
def upload(request: Request) -> HttpResponse:
    method = _method(request)
    if request.method != "POST" or "start" in request.POST:
        return render(request, "studies/upload.html", {"method": method})
    form = TableForm.posted(request.POST, request.FILES.get("file"))
    if form.is_blank:
        return render(request, TEMPLATE)
    what, reading = STUDY if is_json(form.data) else importer_for(form.data), Reading(form.data)
    outcome: Json = {"format": FORMATS[what]}
    try:
        reading.options = form.options()
        found = document_in(form.data) if what == STUDY else import_document(what, reading)
        document = _titled(found, form.file_name)
        seen = content_hash(document)
        if request.POST.get("use") == seen:
            return _store(request, document, method)
        outcome |= {"seen": seen, **_outline(document)}
        if "use" in request.POST:
            outcome["refusal"] = _(
                "Nothing was stored, since the file has changed. Check it again."
            )
    except Question as question:
        outcome["question"] = question
    except DocumentError as error:
        # In a JSON file, the keys are the only way to name the place.
        outcome["refusal"] = str(error.problems[0]) if what == STUDY else error.problems[0].message
    context = understood(form, reading)
    if what != "budget":
        context["settings"] = [replace(it, label=_("Calculation")) for it in context["settings"]]
    return render(request, TEMPLATE, context | outcome)


def _method(request: Request) -> Method | None:
    """The one that was chosen on the page of new studies."""
    form = NewStudyForm(request.POST)
    form.is_valid()
    return form.cleaned_data.get("method")


def _titled(document: Json, file_name: str) -> Json:
    return {"title": PurePath(file_name).stem[:200], **document}


def _outline(document: Json) -> Json:
    kind, result = KINDS[document["kind"]], prepare(document).result(Run(simulate=False))
    return {
        "title": document["title"],
        "summary": kind.summary(result),
        "warnings": result["warnings"],
    }


def _store(request: Request, document: Json, method: Method | None) -> HttpResponse:
    study = studies.create(request.user, document, method)
    messages.success(request, _("Imported as a draft. Check it before you submit it."))
    return HttpResponseClientRedirect(study.get_absolute_url())
