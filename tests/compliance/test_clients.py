from django.urls import reverse

from compliance.services import after_issue
from lab.access import Role
from lab.models import Client
from lab.services.approval import Signature

PAGES = ["report", "report-preview", "report-certificate"]
ROUTES = [f"api:report-{name}" for name in ("detail", "preview", "certificate", "content")]


def statuses(browser, token, report):
    found = {name: browser.get(reverse(name, args=[report.pk])) for name in PAGES}
    found |= {name: token.get(reverse(name, args=[report.pk])) for name in ROUTES}
    return {name: answer.status_code for name, answer in found.items()}


def test_client_downloads_their_issued_report_and_sees_nothing_behind_it(
    bench, recipient, pages, api
):
    report, browser, token = bench.issued(), pages(recipient), api(recipient)
    download = reverse("report-certificate", args=[report.pk])
    assert download in browser.get("/", follow=True).text
    assert browser.get(download).content == bytes(report.certificate.pdf)
    open_to_them = [name for name, code in statuses(browser, token, report).items() if code != 404]
    assert open_to_them == ["report", "report-certificate", ROUTES[0], ROUTES[2]]
    assert "items" not in token.get(reverse(ROUTES[0], args=[report.pk])).json()
    assert "What was typed" not in browser.get(report.get_absolute_url()).text


def test_client_reads_the_figures_only_while_the_report_is_current(
    bench, recipient, qa_manager, pages, blank_certificates
):
    report = bench.issued()
    figure, address = report.submission.content.lines[0].text, report.get_absolute_url()
    assert figure in pages(recipient).get(address).text
    after_issue.withdraw(Signature(qa_manager, report.submission.content_hash), report, "Mixed up")
    page = pages(recipient).get(address).text
    assert "Do not use it" in page
    assert figure not in page


def test_client_finds_nothing_that_is_not_issued(bench, recipient, pages, api):
    browser, token = pages(recipient), api(recipient)
    for report in (bench.draft(), bench.submitted(), bench.approve(bench.submitted())):
        assert set(statuses(browser, token, report).values()) == {404}
    assert token.get("/api/v1/reports/").json()["results"] == []
    assert "W-1" not in browser.get(reverse("reports")).text


def test_client_finds_nothing_of_another_clients(bench, person, pages, api):
    stranger = person(Role.CLIENT, client=Client.objects.create(name="Other"))
    report, browser, token = bench.issued(), pages(stranger), api(stranger)
    assert set(statuses(browser, token, report).values()) == {404}
    assert token.get("/api/v1/reports/", {"client": bench.client.pk}).json()["results"] == []
    assert report.number not in browser.get(reverse("reports")).text
