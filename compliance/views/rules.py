from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _

from compliance.forms.rule_example import ExampleForm
from compliance.forms.rules import RuleForm
from compliance.models import DecisionRule
from compliance.rules.proposal import propose
from compliance.services import criteria
from guardband.errors import DocumentError
from lab.access import Ability
from lab.models import Revision, Study
from lab.services import audit, draft_results
from lab.views.downloads import page_or_chart
from lab.views.guard import Request, page
from lab.views.records import form_page, list_page

LONGEST_ID = 18


@page(Ability.READ)
def index(request: Request) -> HttpResponse:
    rows = DecisionRule.objects.select_related("client")
    search = ["name", "reference", "wording", "client__name"]
    return list_page(request, "rules/list.html", rows, search)


@page(Ability.READ)
def detail(request: Request, pk: int) -> HttpResponse:
    rule = get_object_or_404(DecisionRule, pk=pk)
    example = ExampleForm.of(rule, request.GET)
    context = {"rule": rule, "example": example, "trial": example.trial(rule)}
    context["history"] = audit.history(rule)
    return page_or_chart(request, "rules/detail.html", context, str(rule))


@page(Ability.ENTER, "GET", "POST")
def edit(request: Request, pk: int | None = None) -> HttpResponse:
    """A new rule starts from the risk `study`, or its `revision`, that the address names."""
    if pk is None and request.method == "GET" and {"study", "revision"} & set(request.GET):
        return _from_risk_study(request)
    return form_page(request, RuleForm, _rule(pk), "rules/form.html", criteria.save_rule)


@page(Ability.ENTER, "POST")
def sentence(request: Request, pk: int | None = None) -> HttpResponse:
    """The certificate's words and the zones for the form as it stands. Nothing is saved."""
    form = RuleForm(request.POST, instance=_rule(pk))
    return render(request, "rules/_preview.html", {"form": form})


def _from_risk_study(request: Request) -> HttpResponse:
    source = _source(request)
    try:
        if isinstance(source, Revision):
            proposal = propose(source.document, source.result, str(source))
        else:
            citation = _("%(title)s, draft of %(date)s") % {
                "title": source,
                "date": timezone.localdate().isoformat(),
            }
            proposal = propose(source.document, draft_results.draft_result(source), citation)
    except DocumentError as error:
        messages.error(request, error.problems[0].message)
        return redirect(source)
    form = RuleForm(instance=proposal.rule, example=proposal.example)
    return render(request, "rules/form.html", {"form": form, "source": source})


def _source(request: Request) -> Study | Revision:
    asked = request.GET.get("revision", request.GET.get("study", ""))
    if not (asked.isdecimal() and len(asked) <= LONGEST_ID):
        raise Http404
    if "revision" in request.GET:
        return get_object_or_404(Revision, pk=asked, study__kind="risk")
    return get_object_or_404(Study, pk=asked, kind="risk")


def _rule(pk: int | None) -> DecisionRule:
    return DecisionRule() if pk is None else get_object_or_404(DecisionRule, pk=pk)
