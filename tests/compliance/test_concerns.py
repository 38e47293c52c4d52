import re

import pytest
from django.urls import reverse

from budgets.qc import health
from compliance.models import Report
from guardband.documents import Caution
from lab.services import audit
from tests.making import PASSWORD

DRIFT = Caution(code="out_of_control", message="The control is drifting.")
SCATTER = Caution(code="uncertainty_not_supported", message="The control scatters too much.")


@pytest.fixture
def concerns(monkeypatch):
    standing = [DRIFT]
    monkeypatch.setattr(health, "concerns", lambda method: standing)
    return standing


def approve(browser, report, page, reason):
    """Sends the form that is on the page."""
    hidden = dict(re.findall(r'name="(content_hash|seen_warnings)" value="([^"]*)"', page))
    form = {**hidden, "password": PASSWORD, "reason": reason}
    return browser.post(reverse("report-approve", args=[report.pk]), form, follow=True).text


def test_approving_in_spite_of_a_warning_takes_a_recorded_reason(bench, pages, concerns):
    report, browser = bench.submitted(), pages(bench.manager)
    page = browser.get(report.get_absolute_url()).text
    assert DRIFT.message in page
    page = approve(browser, report, page, " ")
    assert "Say why" in page
    approve(browser, report, page, "Measured before the drift.")
    entry = next(each for each in audit.history(report) if each.action == "approved")
    assert entry.reason == "Measured before the drift."
    assert entry.after["in_spite_of"] == [f"Lead by ICP-MS: {DRIFT.message}"]
    concerns[:] = [SCATTER]
    card = browser.get(report.get_absolute_url()).text.split('id="concerns"')[1]
    assert DRIFT.message in card.split("</section>")[0]
    assert SCATTER.message not in card


def test_warning_that_arose_after_the_page_was_opened_must_be_seen(bench, pages, concerns):
    report, browser = bench.submitted(), pages(bench.manager)
    page = browser.get(report.get_absolute_url()).text
    concerns.append(SCATTER)
    page = approve(browser, report, page, "Checked.")
    assert "was not shown when you opened" in page
    assert SCATTER.message in page
    assert Report.objects.get().status == Report.Status.SUBMITTED
    approve(browser, report, page, "Checked both.")
    assert len(Report.objects.get().approval["concerns"]) == 2


def test_api_approval_names_the_warnings_and_gives_a_reason(bench, api, concerns):
    caller, url = api(bench.manager), f"/api/v1/reports/{bench.submitted().pk}/"
    report = caller.get(url).json()
    signed = {"password": PASSWORD, "content_hash": report["content_hash"]}
    seen = {"seen_warnings": [each["key"] for each in report["concerns"]]}
    answers = [
        caller.post(f"{url}approve/", signed | given, format="json")
        for given in ({"reason": "Checked."}, seen, seen | {"reason": "Checked."})
    ]
    assert [answer.status_code for answer in answers] == [412, 400, 200]
    assert answers[-1].json()["approval_reason"] == "Checked."
