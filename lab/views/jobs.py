from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django_htmx.http import HttpResponseClientRedirect

from lab.access import Ability
from lab.models import Job
from lab.views.guard import Request, page


@page(Ability.READ)
def detail(request: Request, pk: int) -> HttpResponse:
    """Shows progress, then moves on to the page that the job's result names."""
    job = get_object_or_404(Job, pk=pk)
    if job.status == Job.Status.DONE and (url := job.result.get("url")):
        return HttpResponseClientRedirect(url) if "HX-Request" in request.headers else redirect(url)
    return render(request, "jobs/detail.html", {"job": job})
