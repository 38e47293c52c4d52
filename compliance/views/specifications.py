from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, render

from compliance.forms.specifications import PREFIX, LimitForms, SpecificationForm
from compliance.models import Specification
from compliance.services import criteria
from lab.access import Ability
from lab.services import audit
from lab.views.guard import Request, page
from lab.views.records import form_page, list_page


@page(Ability.READ)
def index(request: Request) -> HttpResponse:
    rows = Specification.objects.select_related("client")
    search = ["name", "reference", "wording", "client__name"]
    return list_page(request, "specifications/list.html", rows, search)


@page(Ability.READ)
def detail(request: Request, pk: int) -> HttpResponse:
    specification = get_object_or_404(Specification, pk=pk)
    context = {"specification": specification, "history": audit.history(specification)}
    return render(request, "specifications/detail.html", context)


@page(Ability.ENTER, "GET", "POST")
def edit(request: Request, pk: int | None = None) -> HttpResponse:
    record = Specification() if pk is None else get_object_or_404(Specification, pk=pk)
    template = "specifications/form.html"
    return form_page(request, SpecificationForm, record, template, criteria.save_specification)


@page(Ability.ENTER)
def line(request: Request) -> HttpResponse:
    """One more line for the form, with the form's new count of lines."""
    count = request.GET.get(f"{PREFIX}-TOTAL_FORMS", "0")
    if not count.isdecimal() or len(count) > 3:
        raise Http404
    blank = LimitForms(prefix=PREFIX).empty_form
    blank.prefix = f"{PREFIX}-{int(count)}"
    blank.fields["measurand"].widget.attrs["autofocus"] = True
    return render(request, "specifications/_added.html", {"line": blank, "count": int(count) + 1})
