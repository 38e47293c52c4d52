from django.db.models import Prefetch
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.http import content_disposition_header

from lab import sources
from lab.access import Ability
from lab.forms.equipment import CalibrationForm, EquipmentForm
from lab.models import AuditEntry, Calibration, CertificateFile, Equipment, Study
from lab.offers import FIGURE
from lab.services import audit, equipment
from lab.views.guard import Request, page
from lab.views.records import form_page, list_page


@page(Ability.READ)
def index(request: Request) -> HttpResponse:
    rows = Equipment.objects.prefetch_related("calibrations")
    return list_page(request, "equipment/list.html", rows, ["identifier", "name"])


@page(Ability.READ)
def detail(request: Request, pk: int) -> HttpResponse:
    found = get_object_or_404(Equipment, pk=pk)
    files = Prefetch("files", CertificateFile.objects.defer("content"))
    context = {
        "equipment": found,
        "calibrations": found.calibrations.prefetch_related(files),
        "history": audit.history(found)
        | AuditEntry.objects.filter(
            record_type=audit.type_of(Calibration),
            record_id__in=list(found.calibrations.values_list("pk", flat=True)),
        ),
    }
    return render(request, "equipment/detail.html", context)


@page(Ability.ENTER, "GET", "POST")
def edit(request: Request, pk: int | None = None) -> HttpResponse:
    record = Equipment() if pk is None else get_object_or_404(Equipment, pk=pk)
    return form_page(request, EquipmentForm, record, "equipment/form.html")


@page(Ability.ENTER, "GET", "POST")
def calibrate(request: Request, pk: int) -> HttpResponse:
    return _calibration_page(request, Calibration(equipment=get_object_or_404(Equipment, pk=pk)))


@page(Ability.ENTER, "GET", "POST")
def correct(request: Request, pk: int) -> HttpResponse:
    return _calibration_page(request, get_object_or_404(Calibration, pk=pk))


def _calibration_page(request: Request, record: Calibration) -> HttpResponse:
    template = "equipment/calibration.html"
    return form_page(request, CalibrationForm, record, template, equipment.save_calibration)


@page(Ability.READ)
def certificate_file(request: Request, pk: int) -> HttpResponse:
    return download(get_object_or_404(CertificateFile, pk=pk))


def download(file: CertificateFile) -> HttpResponse:
    """Never shown in the browser, whatever it claims to be."""
    headers = {"Content-Disposition": str(content_disposition_header(True, file.name))}
    return HttpResponse(bytes(file.content), "application/octet-stream", headers=headers)


@page(Ability.ENTER)
def offers(request: Request, pk: int) -> HttpResponse:
    """What the study could take, for the picker in its editor."""
    study = get_object_or_404(Study, pk=pk)
    holds = request.GET.get("holds") or FIGURE
    found, is_cut = sources.search(request.GET.get("q", "").strip(), study, holds)
    context = {"offers": found, "is_cut": is_cut, "wants_figure": holds == FIGURE}
    return render(request, "links/_offers.html", context)
