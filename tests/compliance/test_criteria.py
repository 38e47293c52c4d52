import pytest
from django.urls import reverse

from compliance.editor.reading import read
from compliance.models import DecisionRule, Specification
from compliance.services import criteria
from lab.services import audit


def shown(form):
    """What a browser would send for a form that nobody has touched."""
    values = {field.html_name: field.value() for field in form}
    return {name: value for name, value in values.items() if value is not None}


def rule_form(browser, url):
    form = browser.get(url).context["form"]
    return shown(form) | shown(form.first) | shown(form.second) | shown(form.example)


def specification_form(browser, url):
    form = browser.get(url).context["form"]
    parts = [form, form.limits.management_form, *form.limits]
    return {name: value for part in parts for name, value in shown(part).items()}


def test_preset_becomes_its_rule_and_shows_its_sentence(analyst, pages):
    browser, url = pages(analyst), reverse("rule-new")
    typed = rule_form(browser, url) | {"name": "ISO", "preset": "iso_14253", "band": "width"}
    assert "0.83 times the expanded" in browser.post(reverse("rule-new-sentence"), typed).text
    assert "0.83 times the expanded" in browser.post(url, typed, follow=True).text
    assert DecisionRule.objects.get().rule == {
        "type": "guarded_acceptance",
        "guard_band": {"expanded_multiple": 0.83},
        "reference": "ILAC-G8:09/2019",
    }


@pytest.mark.parametrize(
    "band", [{"probability": 0.975}, {"method": "rss"}, {"expanded_multiple": 1}, {"width": 0.0}]
)
def test_form_keeps_the_options_that_it_lacks(analyst, pages, api, band):
    rule = {
        "type": "guarded_acceptance",
        "guard_band": band,
        "uncertainty_at": "result",
        "replicates": "each",
        "rounding": {"decimals": 0, "limits": True},
        "maximum_expanded_uncertainty": 0.5,
        "notes": "As in the contract.",
    }
    made = api(analyst).post("/api/v1/decision-rules/", {"name": "Theirs", "rule": rule}).json()
    browser, url = pages(analyst), reverse("rule-edit", args=[made["id"]])
    browser.post(url, rule_form(browser, url) | {"name": "Renamed"})
    assert DecisionRule.objects.get(name="Renamed").rule == rule


def test_altered_preset_no_longer_cites_the_guide(analyst, pages):
    browser, url = pages(analyst), reverse("rule-new")
    typed = rule_form(browser, url) | {"name": "A", "preset": "six_sigma", "band": "probability"}
    url = browser.post(url, typed).url + "edit/"
    assert "at least 50" in browser.post(url, typed | {"preset": "own", "size": "0.95"}).text
    browser.post(url, typed | {"preset": "own", "size": "95"})
    rule = DecisionRule.objects.get()
    assert rule.rule == {"type": "guarded_acceptance", "guard_band": {"probability": 0.95}}
    assert "probability of 95 %" in audit.history(rule)[0].after["wording"]


def test_faulty_rule_or_specification_is_refused_at_its_field(analyst, api):
    simple, lead = {"type": "simple_acceptance"}, {"measurand": "Lead"}
    for route, fields, path in [
        ("decision-rules", {"rule": {"type": "conditional"}}, "rule.guard_band"),
        ("decision-rules", {"rule": []}, "rule"),
        ("decision-rules", {"rule": simple, "agreed_on": "2025-01-01"}, "client"),
        ("specifications", {"limits": []}, "limits"),
        ("specifications", {"limits": [lead]}, "limits.0.upper"),
        ("specifications", {"limits": [lead | {"upper": True}]}, "limits.0.upper"),
        ("specifications", {"limits": [lead | {"upper": 1e300}]}, "limits.0.upper"),
        ("specifications", {"limits": [lead | {"lower": 2, "upper": 1}]}, "limits.0.lower"),
    ]:
        answer = api(analyst).post(f"/api/v1/{route}/", {"name": "Faulty", **fields})
        assert [error["path"] for error in answer.json()["errors"]] == [path]


def test_edited_limit_keeps_its_id_and_its_history(bench, pages):
    limit = bench.new_limit("Strict", upper=5, upper_inclusive=False, unit="µg/L")
    browser = pages(bench.analyst)
    url = reverse("specification-edit", args=[limit.specification_id])
    typed = specification_form(browser, url)
    page = browser.post(url, typed | {"limits-0-upper": "4,5"}, follow=True).text
    assert "Lead &lt; 5 µg/L" in page
    limit.refresh_from_db()
    assert str(limit) == "Lead < 4.5 µg/L"
    assert browser.post(url, typed | {"limits-0-upper": "3"}).status_code == 412


def test_draft_whose_limit_was_removed_gives_no_decision(bench):
    report, lines = bench.draft(), [{"measurand": "Nickel", "upper": 20, "unit": "µg/L"}]
    criteria.save_specification(bench.analyst, bench.limit.specification, {"limits": lines})
    assert [problem.path for problem in read(report.sheet).obstacles()] == ["items.0.rows.0.limit"]


def test_specifications_are_found_by_what_they_limit(bench, pages):
    browser = pages(bench.analyst)
    found = browser.get(reverse("specifications"), {"q": "lead"}).context["page"]
    assert list(found) == [Specification.objects.get()]
    assert "2025-11-02" in browser.get(reverse("rules")).text
