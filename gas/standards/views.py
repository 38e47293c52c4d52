"""Typing or importing a certificate's composition."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django_htmx.http import HttpResponseClientRedirect

from gas.models import CertifiedComposition
from gas.standards import services
from gas.standards.forms import LinesForm
from gas.standards.lines import Mixture
from gas.tables.certificates import Certified, read_certificate
from guardband.documents import Json, parse
from guardband.errors import DocumentError
from guardband.json_text import content_hash
from guardband.tables.questions import Question
from guardband.tables.reading import Reading
from lab.access import Ability
from lab.forms.importing import TableForm
from lab.models import Calibration, Equipment
from lab.refusals import StaleError
from lab.services import audit
from lab.views.guard import Request, page
from lab.views.importing import understood

UNDERSTOOD = "gas/standards/_understood.html"


def _present(pk: int) -> CertifiedComposition:
    of_materials = Calibration.objects.filter(equipment__kind=Equipment.Kind.MATERIAL)
    return services.composition_of(get_object_or_404(of_materials, pk=pk))


@page(Ability.ENTER, "GET", "POST")
def edit(request: Request, pk: int) -> HttpResponse:
    present, is_posted = _present(pk), request.method == "POST"
    certificate, seen = present.calibration, request.POST.get("seen_version", "")
    posted = request.POST if is_posted else None
    form = LinesForm(posted, present.components, certificate.coverage_factor)
    version = int(seen) if seen.isascii() and seen.isdecimal() and len(seen) < 10 else -1
    context: Json = {"form": form, "record": present, "history": audit.history(present)}
    status = 400 if is_posted and "more" not in request.POST else 200
    if status == 400 and form.is_valid():
        try:
            services.save_composition(request.user, certificate, form.lines, version)
        except StaleError:
            # What was typed stays, beside the other change; saving again is then a choice.
            status, context["overtaken"] = 412, context["history"][:3]
        except DocumentError as error:
            form.show(error)
        else:
            messages.success(request, _("Saved. Check it below against the certificate."))
            return redirect(certificate)
    context["seen_version"] = version if is_posted and status != 412 else present.version
    return render(request, "gas/standards/composition.html", context, status=status)


@page(Ability.ENTER, "POST")
def table(request: Request, pk: int) -> HttpResponse:
    """Shows what was understood before it stores it."""
    present = _present(pk)
    form = TableForm.posted(request.POST, request.FILES.get("file"))
    if form.is_blank:
        return render(request, UNDERSTOOD)
    reading, outcome = Reading(form.data), Json(present=present)
    try:
        reading.options = form.options()
        lines = [_line(each, reading) for each in read_certificate(reading)]
        outcome["mixture"] = _mixture(lines)
        outcome["seen"] = content_hash({"lines": lines, "version": present.version})
        if request.POST.get("use") == outcome["seen"]:
            services.save_composition(request.user, present.calibration, lines, present.version)
            messages.success(request, _("The composition was recorded."))
            return HttpResponseClientRedirect(present.get_absolute_url())
        if "use" in request.POST:
            outcome["refusal"] = _(
                "Nothing was stored, since the table or the recorded composition has changed. "
                "Check it again."
            )
    except Question as question:
        outcome["question"] = question
    except DocumentError as error:
        outcome["refusal"] = error.problems[0].message
    return render(request, UNDERSTOOD, understood(form, reading) | outcome)


def _mixture(lines: list[Json]) -> Mixture:
    try:
        return parse(Mixture, {"components": lines})
    except DocumentError as error:
        problem = error.problems[0]
        named = [lines[int(step)]["name"] for step in problem.path.split(".") if step.isdecimal()]
        raise DocumentError.at(message=": ".join([*named, problem.message])) from None


def _line(certified: Certified, reading: Reading) -> Json:
    if certified.standard_uncertainty is None:
        if certified.mole_fraction is not None:
            note = _("%s has no uncertainty, so it is recorded as the balance, without figures.")
            reading.notes.append(note % certified.name)
        return {"name": certified.name}
    stated = certified.stated
    return {
        "name": certified.name,
        "fraction": float(stated.value),
        "unit": stated.unit,
        "uncertainty": float(stated.uncertainty),
        "uncertainty_unit": stated.uncertainty_unit,
        "coverage_factor": stated.coverage_factor,
    }
