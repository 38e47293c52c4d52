from django.contrib.auth.decorators import login_not_required
from django.db import DatabaseError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render

from guardband import __version__
from lab import inbox
from lab.access import Ability
from lab.models import Laboratory
from lab.views.guard import Request, page


@page(Ability.SIGN_IN)
def home(request: Request) -> HttpResponse:
    if not request.user.can(Ability.READ):
        return redirect("reports")
    return render(request, "lab/inbox.html", {"sections": inbox.sections_for(request.user)})


@login_not_required
def health(request: HttpRequest) -> HttpResponse:
    try:
        Laboratory.objects.exists()
    except DatabaseError:
        return JsonResponse({"status": "database unavailable"}, status=503)
    return JsonResponse({"status": "ok", "version": __version__})
