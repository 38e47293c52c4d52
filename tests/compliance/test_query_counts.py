"""A list asks the database as often for many rows as for few."""

from datetime import date

from django.db import connection
from django.test.utils import CaptureQueriesContext

from budgets.qc import services as qc
from budgets.qc.entries import Batch, Entry
from budgets.qc.models import Control
from compliance.services import after_issue, issuing, reports
from config.urls import api as api_routes
from lab.models import Client, Job, Method
from lab.services import records, revisions, studies
from lab.services.approval import Signature
from tests import making
from tests.compliance.bench import budget

PAGES = [
    *("/", "/reports/", "/reports/?q=water", "/audit/", "/audit/?q=lead", "/clients/", "/qc/"),
    *("/methods/", "/studies/", "/equipment/", "/specifications/", "/decision-rules/", "/people/"),
    "/people/mail/",
]
API_LISTS = [
    f"/api/v1/{str(route.pattern).strip('^$')}"
    for group in api_routes
    for route in getattr(group, "url_patterns", [])
    if (route.name or "").endswith("-list")
]


def add_reports(bench, name):
    analyst, manager = bench.analyst, bench.manager
    amendment = after_issue.amend(analyst, bench.issued(), "A remark was missing")
    bench.issue(reports.change(analyst, amendment, {"remarks": name}, None))
    after_issue.withdraw(Signature(manager, ""), bench.issued(), "The wrong sample")
    stuck = issuing.last_job(bench.approve(bench.submitted()))
    Job.objects.filter(pk=stuck.pk).update(status=Job.Status.FAILED)
    client = records.save(analyst, Client(), {"name": name})
    issuing.send_back(manager, bench.submitted(), "Check it")
    bench.submitted()
    reports.create(analyst, {"client": client})
    bench.new_limit(name, client, upper=1, unit="µg/L")
    bench.new_rule(name, client=client, agreed_on=date(2025, 1, 1))


def add_studies(bench, name):
    analyst, manager = bench.analyst, bench.manager
    method = bench.new_method(name, budget())
    twin = {"name": f"{name} twin", "measurand": "Lead", "per_sample_inputs": ["x"]}
    records.save(analyst, Method(), twin | {"revision": bench.method.revision})
    control = qc.save_control(analyst, Control(), {"method": method, "name": name, "unit": "µg/L"})
    rows = [Entry(date(2025, 1, day), 5 * day) for day in range(1, 8)]
    qc.add_rows(analyst, [Batch(control, rows)], "a test")
    meter = making.balance(analyst, identifier=name, unit="µg/L")
    making.calibration(analyst, meter)
    study = studies.link(
        analyst, method.revision.study, "x", f"equipment:{meter.pk}:calibration", None
    )
    making.approved(manager, revisions.submit(analyst, study, None))
    making.calibration(
        analyst, meter, "C-2", calibrated_on=date(2025, 5, 1), due_on=date(2025, 6, 1)
    )
    drafts = [studies.create(analyst, budget(), method) for _ in range(3)]
    revisions.submit(analyst, drafts[0], None)
    revisions.send_back(manager, revisions.submit(analyst, drafts[1], None), "Check it")


def test_no_list_or_inbox_asks_more_for_more_rows(
    bench, recipient, administrator, pages, api, blank_certificates, outbox
):
    recipient.email = "recipient@example.org"
    recipient.save()
    shown = [bench.draft().get_absolute_url(), bench.method.revision.get_absolute_url()]
    own = ["/reports/", "/api/v1/reports/"]
    asked = {
        administrator: PAGES + API_LISTS,
        bench.manager: ["/"],
        bench.analyst: ["/", *shown],
        recipient: own,
    }
    programs = {who: api(who) for who in asked}
    for program in programs.values():
        # A token's first use is noted, which is a query of its own.
        program.get("/api/v1/people/me/")

    def queries_after_adding(name):
        add_reports(bench, name)
        add_studies(bench, name)
        counts = {}
        for who, urls in asked.items():
            browser = pages(who)
            for url in urls:
                with CaptureQueriesContext(connection) as queries:
                    assert (programs[who] if "/api/" in url else browser).get(
                        url
                    ).status_code == 200
                counts[who.role, url] = len(queries)
        return counts

    assert "/api/v1/reports/" in API_LISTS
    assert queries_after_adding("First") == queries_after_adding("Second")
    # Otherwise a section could be empty, and so prove nothing.
    inboxes = (pages(who).get("/").context["sections"] for who in (bench.analyst, bench.manager))
    assert [sum(len(it.entries) > 1 for it in sections) for sections in inboxes] == [7, 7]
