"""Typing or importing a certificate's composition."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from gas.models import CertifiedComposition
from gas.standards import services
from gas.standards.forms import LinesForm
from guardband.documents import Json
from guardband.errors import DocumentError
from lab.access import Ability
from lab.models import Calibration, Equipment
from lab.refusals import StaleError
from lab.services import audit
from lab.views.guard import Request, page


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
