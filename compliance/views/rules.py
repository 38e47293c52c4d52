from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render

from compliance.forms.rules import RULE_FIELDS, RuleForm
from compliance.models import DecisionRule
from compliance.services import criteria
from lab.access import Ability
from lab.services import audit
from lab.views.guard import Request, page
from lab.views.records import form_page, list_page


@page(Ability.READ)
def index(request: Request) -> HttpResponse:
    rows = DecisionRule.objects.select_related("client")
    search = ["name", "reference", "wording", "client__name"]
    return list_page(request, "rules/list.html", rows, search)


@page(Ability.READ)
def detail(request: Request, pk: int) -> HttpResponse:
    rule = get_object_or_404(DecisionRule, pk=pk)
    return render(request, "rules/detail.html", {"rule": rule, "history": audit.history(rule)})


@page(Ability.ENTER, "GET", "POST")
def edit(request: Request, pk: int | None = None) -> HttpResponse:
    return form_page(request, RuleForm, _rule(pk), "rules/form.html", criteria.save_rule)


@page(Ability.ENTER, "POST")
def sentence(request: Request, pk: int | None = None) -> HttpResponse:
    """What the certificate would say for the form as it stands. Nothing is saved."""
    form = RuleForm(request.POST, instance=_rule(pk))
    problems = [
        f"{form[name].label}: {message}"
        for name in RULE_FIELDS
        for message in form.errors.get(name, [])
        if name != "preset"
    ]
    return render(request, "rules/_sentence.html", {"form": form, "problems": problems})


def _rule(pk: int | None) -> DecisionRule:
    return DecisionRule() if pk is None else get_object_or_404(DecisionRule, pk=pk)
