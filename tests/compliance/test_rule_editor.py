"""A rule's settings beyond its guard band, and the picture of its zones."""

import pytest
from django.urls import reverse
from hypothesis import given, settings
from hypothesis import strategies as st

import guardband
from compliance.engine.conformity.wording import OUTCOMES, RULE_NAMES
from compliance.forms.rule_example import ExampleForm
from compliance.models import DecisionRule
from compliance.rules.wording import describe
from lab.access import Role
from tests.compliance.test_criteria import rule_form

SIMPLE = {"type": "simple_acceptance"}
UNDECIDED = {"type": "inconclusive", "guard_band": {"expanded_multiple": 1}}
RSS = {"type": "guarded_acceptance", "guard_band": {"method": "rss"}}
RULES = "/api/v1/decision-rules/"


@pytest.fixture
def post(analyst, pages):
    browser = pages(analyst)
    blank = rule_form(browser, reverse("rule-new")) | {"name": "Ours"}
    return lambda route, typed: browser.post(reverse(route), blank | typed)


def tried(record, **figures):
    figures = {"upper": 10, "uncertainty": 1, "factor": 2} | figures
    form = ExampleForm.of(record, {}, figures)
    return form.trial(record) or form.problems


def zones(stage):
    return [zone.label for zone in stage.picture.zones]


def test_a_preset_names_itself_but_a_rule_of_ones_own_does_not(post, customer):
    post("rule-new", {"name": "", "preset": "three_sigma"})
    post("rule-new", {"name": "", "preset": "three_sigma", "client": customer.pk})
    assert set(DecisionRule.objects.values_list("name", flat=True)) == {
        "3 sigma (guard band 1.5 U)",
        "3 sigma (guard band 1.5 U), Example Water Company",
    }
    assert "needs a name" in post("rule-new", {"name": "", "preset": "own", "size": "1"}).text


def test_live_sentence_is_the_saved_wording_with_every_setting(post):
    typed = {
        "preset": "conditional",
        "uncertainty_at": "result",
        "distribution": "lognormal",
        "low_results": "censored",
        "stages": "other",
        "second-preset": "own",
        "second-band": "width",
        "second-size": "0,5",
        "unit": "mg/kg",
    }
    live = post("rule-new-sentence", typed).context["form"].sentence
    post("rule-new", typed)
    rule = DecisionRule.objects.get()
    assert rule.second_rule == {"type": "guarded_acceptance", "guard_band": {"width": 0.5}}
    assert rule.rule["uncertainty_at"] == "result"
    assert rule.wording == live
    for words in ("be lognormal", "as less than", "a second measurement decides", "of 0.5 mg/kg"):
        assert words in live
    source = describe(rule, rule.parsed(), rule.parsed_second(), rule.unit).source
    assert source == "For the first measurement: Source of the rule: ILAC-G8:09/2019."


@pytest.mark.parametrize("second", [None, UNDECIDED, RSS | {"replicates": "each"}])
def test_saving_the_form_untouched_changes_nothing(analyst, pages, api, second):
    fields = {"name": "A", "rule": UNDECIDED, "second_rule": second, "low_results": "censored"}
    made = api(analyst).post(RULES, fields).json()
    browser, url = pages(analyst), reverse("rule-edit", args=[made["id"]])
    assert browser.post(url, rule_form(browser, url)).status_code == 302
    assert api(analyst).get(f"{RULES}{made['id']}/").json() == made


def test_hidden_fields_do_not_block_a_save_and_are_kept_after_a_refusal(post):
    typed = {"preset": "six_sigma", "size": "wide", "second-size": "wider"}
    assert 'value="wider"' in post("rule-new", typed | {"agreed_on": "soon"}).text
    assert post("rule-new", typed | {"example-upper": "high"}).status_code == 302


@pytest.mark.parametrize(
    ("fields", "path"),
    [
        ({"rule": SIMPLE, "second_rule": SIMPLE}, "second_rule"),
        ({"rule": UNDECIDED, "second_rule": {}}, "second_rule.type"),
        ({"rule": RSS, "distribution": "monte_carlo"}, "rule.guard_band"),
        (
            {"rule": UNDECIDED, "second_rule": RSS, "distribution": "lognormal"},
            "second_rule.guard_band",
        ),
        (
            {"rule": SIMPLE | {"minimum_test_uncertainty_ratio": 4}, "distribution": "lognormal"},
            "rule.minimum_test_uncertainty_ratio",
        ),
        ({"rule": SIMPLE, "distribution": "uniform"}, "distribution"),
    ],
)
def test_rule_that_can_never_work_is_refused(analyst, api, fields, path):
    answer = api(analyst).post(RULES, {"name": "Faulty", **fields})
    assert [error["path"] for error in answer.json()["errors"]] == [path]


def test_partial_change_is_checked_against_what_is_stored(analyst, api):
    capped = SIMPLE | {"maximum_expanded_uncertainty": 1}
    made = api(analyst).post(RULES, {"name": "A", "rule": capped, "second_rule": RSS}).json()
    for change in ({"rule": SIMPLE}, {"distribution": "lognormal"}):
        assert api(analyst).patch(f"{RULES}{made['id']}/", change).status_code == 400


def test_form_puts_each_refusal_at_its_field(post):
    form = post("rule-new", {"preset": "six_sigma", "stages": "same"}).context["form"]
    assert "never be used" in form.errors["stages"][0]
    typed = {"preset": "own", "band": "rss", "distribution": "lognormal"}
    assert list(post("rule-new", typed).context["form"].first.errors) == ["band"]
    assert "Guard band set by: This guard band works only" in post("rule-new-sentence", typed).text
    assert not DecisionRule.objects.exists()


def test_picture_names_the_zones_and_limits_of_both_stages():
    record = DecisionRule(rule=UNDECIDED, second_rule=SIMPLE)
    first, second = tried(record, value=9.5, second_value=10.1).stages
    assert zones(first) == ["Fail", "Inconclusive", "Inconclusive", "Pass"]
    labels = [mark.label for mark in first.picture.marks]
    assert labels == ["Rejection limit 11", "Upper limit 10", "Acceptance limit 9"]
    assert [band.label for band in first.picture.bands] == ["Guard band 1"] * 2
    assert first.result.probability_of_conformity == pytest.approx(0.841345)
    assert "at most 2.3 %" in first.risk
    assert (zones(second), second.result.decision) == (["Fail", "Pass"], "fail")
    assert tried(record, value=5, second_value=10.1).stages[1].picture.result is None


def test_picture_shows_caps_censoring_and_the_lognormal():
    capped = DecisionRule(rule=SIMPLE | {"maximum_expanded_uncertainty": 0.5})
    assert set(zones(tried(capped).stages[0])) == {"No decision"}
    censored = DecisionRule(rule=SIMPLE, low_results="censored")
    [stage] = tried(censored, value=3, quantification_limit=12).stages
    assert (zones(stage), stage.result.result_text) == (["Fail", *["No decision"] * 2], "< 12")
    [stage] = tried(
        DecisionRule(rule=UNDECIDED, distribution="lognormal"), uncertainty="50 %"
    ).stages
    # 10 e^0.5
    assert stage.picture.marks[0].label == "Rejection limit 16.487"


def test_example_that_does_not_suit_the_rule_says_why():
    assert "needs two limits" in tried(DecisionRule(rule=RSS))[0]
    assert tried(DecisionRule(rule=SIMPLE), uncertainty="1,234")[0].startswith("Uncertainty U: ")


def test_detail_page_draws_an_example_on_the_scale_of_the_rule(analyst, person, pages, api):
    rule = {"type": "guarded_acceptance", "guard_band": {"width": 0.003}}
    url = reverse("rule", args=[api(analyst).post(RULES, {"name": "A", "rule": rule}).json()["id"]])
    browser = pages(person(Role.AUDITOR))
    assert "Acceptance limit 0.057" in browser.get(url).text
    own = {"example-upper": "1", "example-uncertainty": "0.01", "example-factor": "2"}
    assert "Acceptance limit 0.997" in browser.get(url, own).text


@settings(max_examples=60)
@given(
    st.sampled_from(list(RULE_NAMES)),
    st.floats(0, 4),
    st.floats(0.001, 20),
    st.floats(-30, 30),
    st.sampled_from([None, {"decimals": 0}, {"decimals": 0, "limits": True}]),
)
def test_result_is_drawn_in_the_zone_of_its_decision(kind, multiple, expanded, value, rounding):
    band = None if kind == "simple_acceptance" else {"expanded_multiple": multiple}
    rule = {"type": kind, "guard_band": band, "rounding": rounding}
    [stage] = tried(DecisionRule(rule=rule), lower=-10, uncertainty=expanded, value=value).stages
    document = {"kind": "conformity", "specification": {"lower": -10, "upper": 10}, "rule": rule}
    result = guardband.evaluate(
        document | {"value": value, "expanded_uncertainty": expanded, "coverage_factor": 2}
    )
    y = stage.picture.result.y
    around = [it.label for it in stage.picture.zones if abs(y - it.middle) <= it.height / 2 + 1e-6]
    if "on_limit" not in [warning["code"] for warning in result["warnings"]]:
        assert OUTCOMES[result["decision"]].capitalize() in around
