"""The list page and the form page that plain records share."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from django import forms
from django.contrib import messages
from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from guardband.errors import DocumentError
from lab import searching
from lab.forms.base import RecordForm, show_refusal
from lab.models import Record
from lab.paging import page_of
from lab.refusals import StaleError
from lab.services import audit, records
from lab.views.guard import Request

R = TypeVar("R", bound=Record)
T = TypeVar("T")

PAGE_SIZE = 25


def list_page(
    request: Request, template: str, rows: QuerySet[Any], search: Sequence[str], **context: object
) -> HttpResponse:
    """Each word searched for must be in one of the `search` fields."""
    query = request.GET.get("q", "").strip()
    rows = searching.with_words(rows, search, searching.words_of(query))
    page = page_of(rows, PAGE_SIZE, request.GET.get("page"), is_search=bool(query))
    return render(request, template, {"page": page, "query": query, **context})


def form_page(
    request: Request,
    form_class: type[RecordForm[R]],
    record: R,
    template: str,
    save: Callable[..., R] = records.save,
) -> HttpResponse:
    """Shows a record's form, filled from the address if it asks, or saves what was posted."""
    if request.method != "POST":
        form = form_class(instance=record, initial=request.GET.dict())
        return render(request, template, {"form": form, "record": record})
    form = form_class(request.POST.copy(), request.FILES, instance=record)
    status, overtaken = 400, None
    if form.is_valid():
        try:
            saved = save(request.user, record, form.changes, form.cleaned_data["seen_version"])
        except StaleError:
            # What was typed stays, beside the other change; saving again is then a choice.
            form.data["seen_version"] = str(record.version)  # type: ignore[index]
            status, overtaken = 412, audit.history(record)[:3]
        except DocumentError as error:
            show_refusal(form, error)
        else:
            messages.success(request, _("Saved."))
            return redirect(saved)
    context = {"form": form, "record": record, "overtaken": overtaken}
    return render(request, template, context, status=status)


def attempt(form: forms.BaseForm, work: Callable[[dict[str, Any]], T]) -> T | None:
    """Does the work with a valid form's data. A refusal becomes the form's errors."""
    if form.is_valid():
        try:
            return work(form.cleaned_data)
        except DocumentError as error:
            show_refusal(form, error)
    return None


def flash_errors(request: Request, form: forms.BaseForm) -> None:
    for errors in form.errors.values():
        for error in errors:
            messages.error(request, str(error))
