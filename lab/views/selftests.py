"""Validation of the installation: running the reference cases, and the runs that are kept."""

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django_htmx.http import HttpResponseClientRefresh

from lab.access import Ability
from lab.models import Job, SelfTest
from lab.pdf import pdf_response
from lab.services import selftests
from lab.views.guard import Request, page
from lab.views.records import list_page


@page(Ability.READ)
def index(request: Request) -> HttpResponse:
    # The job first: if it ends meanwhile, the page goes on polling and so shows its run.
    job, standing = selftests.latest_job(), selftests.standing()
    if request.headers.get("HX-Trigger") == "standing" and not (job and job.is_open):
        return HttpResponseClientRefresh()
    is_overtaken = job and standing.last and standing.last.ran_at > job.updated_at
    context = {
        "standing": standing,
        "job": job if job and job.is_open else None,
        "broken": job if job and job.status == Job.Status.FAILED and not is_overtaken else None,
    }
    runs = selftests.runs()
    return list_page(request, "selftests/list.html", runs, selftests.SEARCHED, **context)


@page(Ability.ADMINISTER, "POST")
def start(request: Request) -> HttpResponse:
    selftests.start(request.user)
    return redirect("selftests")


@page(Ability.READ)
def pdf(request: Request, pk: int) -> HttpResponse:
    run = get_object_or_404(SelfTest, pk=pk)
    return pdf_response(bytes(run.pdf), run.file_name)
