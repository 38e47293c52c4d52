"""One row: its history, and correcting, excluding or including it."""

from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from budgets.qc import services
from budgets.qc.forms import CorrectionForm, ReasonForm
from budgets.qc.models import ControlRow
from lab.access import Ability
from lab.services import audit
from lab.views.guard import Request, page
from lab.views.records import attempt

EXCLUSION_IDS = "exclusion_%s"


@page(Ability.READ)
def detail(request: Request, pk: int) -> HttpResponse:
    return _shown(request, get_object_or_404(ControlRow, pk=pk))


@page(Ability.ENTER, "POST")
def correct(request: Request, pk: int) -> HttpResponse:
    row = get_object_or_404(ControlRow, pk=pk)

    def work(typed: dict[str, Any]) -> ControlRow:
        values = typed["value"], typed.get("second")
        return services.correct(request.user, row, values, typed["reason"], typed["seen_version"])

    form = CorrectionForm(row.control, request.POST.copy())
    if not attempt(form, work):
        return _refused(request, row, "correction", form)
    messages.success(request, _("The row was corrected."))
    return redirect(row.control)


@page(Ability.ENTER, "POST")
def set_excluded(request: Request, pk: int, is_excluded: bool) -> HttpResponse:
    row = get_object_or_404(ControlRow, pk=pk)

    def work(typed: dict[str, Any]) -> ControlRow:
        reason, version = typed["reason"], typed["seen_version"]
        return services.set_excluded(request.user, row, is_excluded, reason, version)

    form = ReasonForm(request.POST.copy(), auto_id=EXCLUSION_IDS)
    if not attempt(form, work):
        return _refused(request, row, "exclusion", form)
    done = _("The row was excluded.") if is_excluded else _("The row is included again.")
    messages.success(request, done)
    return redirect(row.control)


def _refused(request: Request, row: ControlRow, name: str, form: ReasonForm) -> HttpResponse:
    # The page now shows any change by someone else, so that sending it again is a choice.
    form.data["seen_version"] = str(row.version)  # type: ignore[index]
    return _shown(request, row, 400, **{name: form})


def _shown(request: Request, row: ControlRow, status: int = 200, **forms: object) -> HttpResponse:
    initial = {"value": row.value, "second": row.second, "seen_version": row.version}
    context = {
        "row": row,
        "control": row.control,
        "correction": CorrectionForm(row.control, initial=initial),
        "exclusion": ReasonForm(initial=initial, auto_id=EXCLUSION_IDS),
        "history": audit.history(row),
    }
    return render(request, "qc/row.html", context | forms, status=status)
