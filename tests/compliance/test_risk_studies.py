"""A risk study in the browser, and the rule that it becomes."""

import re

import pytest
from django.template.loader import render_to_string
from django.urls import reverse
from hypothesis import given, settings

import guardband
from compliance.models import DecisionRule
from lab.access import Role
from lab.services import revisions, studies
from lab.study_kinds import KINDS
from tests import making, reference
from tests.compliance.engine import test_risk as risks
from tests.compliance.test_criteria import rule_form

BEARINGS = "conformity/risk_jcgm106_ball_bearings"


def markup(document):
    return render_to_string(
        KINDS["risk"].template, KINDS["risk"].display(document, guardband.evaluate(document))
    )


def saved_rule(browser, query):
    url = f"{reverse('rule-new')}?{query}"
    assert browser.post(url, rule_form(browser, url) | {"name": "Made"}).status_code == 302
    return DecisionRule.objects.get()


def test_share_in_tolerance_and_ratio_are_enough_for_a_rule(analyst, editing, pages):
    study = studies.create(analyst, {"kind": "risk"})
    typist = editing(analyst, study)
    typed = {
        "process.in_tolerance_probability": "90",
        "test_uncertainty_ratio": "2",
        "rule.consumer_risk": "2",
    }
    assert list(typist.findings.missing) == list(typed)
    assert f"?study={study.pk}" in typist.type(typed).html
    # The reference case with these figures has a band of 2.684677 where U is 50.
    assert saved_rule(pages(analyst), f"study={study.pk}").rule == {
        "type": "guarded_acceptance",
        "guard_band": {"expanded_multiple": 0.0537},
    }


def test_revision_becomes_a_rule_that_cites_it_and_meets_its_target(analyst, person, pages):
    revision = revisions.submit(analyst, making.study(analyst, BEARINGS), None)
    assert f"?revision={revision.pk}" in pages(analyst).get(revision.get_absolute_url()).text
    assert "make-rule" not in pages(person(Role.AUDITOR)).get(revision.get_absolute_url()).text
    rule = saved_rule(pages(analyst), f"revision={revision.pk}")
    assert (rule.rule["guard_band"], rule.unit) == ({"width": 0.3282}, "um")
    assert "revision 1" in rule.notes
    assert "gamma-distributed, with mean 1 um" in rule.notes
    assert guardband.evaluate(revision.document | {"rule": rule.rule})["consumer_risk"] <= 0.001


@pytest.mark.parametrize(
    ("case", "rule"),
    [
        ("risk_target_already_met", {"type": "simple_acceptance", "reference": "ILAC-G8:09/2019"}),
        ("risk_producer_target", {"type": "guarded_rejection", "guard_band": {"width": 0.2099}}),
        ("risk_jcgm106_resistors", {"type": "guarded_acceptance", "guard_band": {"width": 0.02}}),
    ],
)
def test_draft_becomes_its_rule(analyst, pages, case, rule):
    study = making.study(analyst, f"conformity/{case}")
    assert saved_rule(pages(analyst), f"study={study.pk}").rule == rule


def test_study_with_no_band_to_give_leads_back_to_itself(analyst, pages):
    browser, url = pages(analyst), reverse("rule-new")
    empty = making.study(analyst, "conformity/risk_empty_zone")
    for study in (empty, studies.create(analyst, {"kind": "risk"})):
        assert browser.get(url, {"study": study.pk}).url == study.get_absolute_url()
    assert "make-rule" not in browser.get(empty.get_absolute_url()).text
    other = studies.create(analyst, {"kind": "budget"})
    for query in ({"study": other.pk}, {"study": "x"}, {"revision": "9" * 30}):
        assert browser.get(url, query).status_code == 404


def test_fields_follow_the_choices_and_refusals_stand_at_them(analyst, editing):
    typist = editing(analyst, making.study(analyst, BEARINGS))
    assert "above 0 and below 100" in typist.type({"rule.consumer_risk": "0"}).error_at(
        "rule.consumer_risk"
    )
    typist.type({"rule.aim": "guarded_acceptance", "rule.guard_band.sized_by": "rss"})
    assert "needs two limits" in typist.error_at("rule.guard_band.sized_by")
    assert "0.802\u00a0% false accepts" in typist.type({"rule.aim": "simple_acceptance"}).html


def test_page_leads_with_the_band_and_marks_it_with_the_target():
    page = markup(reference.document(BEARINGS))
    order = [
        "Guard band of 0.3282",
        ">Target<",
        "The band found",
        "Acceptance limit",
        "(this study)",
    ]
    assert sorted(order, key=page.index) == order


@pytest.mark.filterwarnings("error")
@settings(max_examples=25)
@given(risks.processes, risks.spreads, risks.rules, risks.limits)
def test_any_study_is_drawn_with_finite_numbers(process, u, rule, limits):
    page = markup(risks.study(process, u, rule, **limits))
    assert not re.search(r"(?<![a-z])(nan|inf)(?![a-z])", page)
