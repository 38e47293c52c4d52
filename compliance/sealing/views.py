"""The staff's pages on the seal's keys."""

from django.contrib import messages
from django.db.models import Count
from django.forms import Form
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _

from compliance.models import SealKey
from compliance.sealing import keys
from compliance.sealing.credentials import LARGEST_FILE
from compliance.sealing.forms import GenerateForm, UploadForm
from lab.access import Ability
from lab.services import audit
from lab.views.guard import Request, page
from lab.views.records import attempt


@page(Ability.READ)
def index(request: Request) -> HttpResponse:
    found = list(SealKey.objects.annotate(sealed=Count("certificates")).order_by("-id"))
    key = next((each for each in found if each.is_current), None)
    context = {
        "key": key,
        "retired": [each for each in found if not each.is_current],
        "fault": key and keys.fault_of(key),
        "notice": key and keys.notice_of(key),
        "history": key and audit.history(key),
    }
    return render(request, "seals/list.html", context)


@page(Ability.READ)
def public_certificate(request: Request, pk: int) -> HttpResponse:
    return pem_response(get_object_or_404(SealKey, pk=pk))


def pem_response(key: SealKey) -> HttpResponse:
    identity = key.identity
    name = content_disposition_header(True, f"seal-{identity.fingerprint[:8]}.pem")
    headers = {"Content-Disposition": str(name)}
    return HttpResponse(identity.pem, content_type="application/x-pem-file", headers=headers)


@page(Ability.ADMINISTER, "GET", "POST")
def upload(request: Request) -> HttpResponse:
    form = UploadForm(request.POST, request.FILES) if request.method == "POST" else UploadForm()
    key = attempt(
        form,
        lambda it: keys.upload(request.user, it["file"].read(LARGEST_FILE + 1), it["password"]),
    )
    return _answer(request, key, form, "seals/upload.html")


@page(Ability.ADMINISTER, "GET", "POST")
def generate(request: Request) -> HttpResponse:
    form = GenerateForm(request.POST if request.method == "POST" else None)
    key = attempt(form, lambda typed: keys.generate(request.user))
    return _answer(request, key, form, "seals/generate.html")


def _answer(request: Request, key: SealKey | None, form: Form, template: str) -> HttpResponse:
    if key:
        messages.success(request, _("The new key is in use. Give clients its certificate."))
        return redirect(key)
    context = {"form": form, "key": keys.current()}
    return render(request, template, context, status=400 if form.is_bound else 200)
