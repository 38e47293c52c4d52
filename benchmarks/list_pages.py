"""The pages that `lists.py` times, with searches for what is there, and for what is not."""

from collections.abc import Iterator
from datetime import timedelta

from django.utils import timezone

from budgets.qc.models import Control
from compliance.models import Report, ResultRow
from gas.models import Analysis
from lab.models import AuditEntry, Client, Equipment, Method, Person

API = "/api/v1"
SHORT_LISTS = (
    "clients methods studies equipment specifications decision-rules qc people people/mail"
)
API_LISTS = """
    calibrations certified-compositions clients controls decision-rules equipment gas-analyses jobs
    methods people qc-rows revisions specifications studies
"""


def asking(path: str, *queries: str) -> list[str]:
    return [f"{path}?{query}".rstrip("?") for query in queries]


def middle_page(count: int, size: int = 25) -> str:
    """The furthest from either end."""
    return f"page={count // size // 2 + 1}"


def groups() -> Iterator[tuple[str, str, list[str]]]:
    """Each group's name, the username that asks, and the addresses."""
    for username in ("analyst", "qa_manager", "admin", "auditor"):
        yield "Inbox, for each role", username, ["/"]
    yield from reports()
    yield from trail()
    yield from records()
    yield "Other lists", "admin", [f"/{it}/" for it in [*SHORT_LISTS.split(), "gas-analyses"]]
    yield (
        "Other lists",
        "admin",
        ["/clients/?q=water", "/studies/?q=lead", "/seal/", "/people/mail/?q=ready"],
    )
    yield "API: other lists", "admin", [f"{API}/{it}/" for it in API_LISTS.split()]
    yield from changes()


def changes() -> Iterator[tuple[str, str, list[str]]]:
    """A first poll, one halfway through, and the usual one, which finds little."""
    days = [timezone.localdate() - timedelta(days) for days in (5_000, 1_800, 1)]
    polls = [f"changed_since={day}T00:00:00Z&after=1" for day in days]
    for name in ("reports", "audit", "jobs", "qc-rows", "equipment"):
        yield f"API: changes of {name}", "analyst", asking(f"{API}/{name}/", *polls)
    issued = asking(f"{API}/reports/", *(f"{it}&status=issued" for it in polls))
    yield "API: changes of reports", "analyst", issued
    yield "API: changes of reports", "client_water", asking(f"{API}/reports/", *polls)


def reports() -> Iterator[tuple[str, str, list[str]]]:
    issued = Report.objects.filter(status="issued").order_by("id")
    one, deep = issued[issued.count() // 3], middle_page(Report.objects.count())
    row, largest = ResultRow.objects.earliest("id"), Person.objects.get(username="client_water")
    small, unused = Client.objects.latest("id"), Method.objects.get(measurand="Nitrate")
    filters = [
        *("status=issued", "status=submitted", f"client={largest.client_id}", f"client={small.pk}"),
        *(f"method={row.method_id}", f"method={unused.pk}", f"rule={row.rule_id}"),
        *(f"specification={row.specification_id}", f"status=issued&revision={row.revision_id}"),
    ]
    words = [one.number, one.subject[-6:], "water", "dairy+voltmeter", "nowhere", "W-"]
    searches = [*(f"q={it}" for it in words), "q=water&page=40", "q=cadmium&status=withdrawn"]
    yield (
        "Reports: first, middle and last page",
        "analyst",
        asking("/reports/", "", deep, "page=9999"),
    )
    yield "Reports: filters", "analyst", asking("/reports/", *filters, f"status=issued&{deep}")
    yield "Reports: searches", "analyst", asking("/reports/", *searches)
    own = middle_page(Report.objects.visible_to(largest).count())
    downloads = asking("/reports/", "", own, "q=water", f"q={one.number}")
    yield "A client's downloads", largest.username, downloads
    queries = ["", middle_page(Report.objects.count(), 50), *filters[::2], f"number={one.number}"]
    searches = [f"search={it}" for it in words[:3]]
    yield "API: reports", "analyst", asking(f"{API}/reports/", *queries, *searches)
    yield "API: reports", largest.username, [f"{API}/reports/"]


def trail() -> Iterator[tuple[str, str, list[str]]]:
    count, analyst = AuditEntry.objects.count(), Person.objects.get(username="analyst")
    entry = AuditEntry.objects.filter(action="issued", pk__lte=count * 2 // 3)[0]
    day = timezone.localdate(entry.at)
    filters = [
        *(f"person={analyst.pk}", "action=approved", "record_type=report", f"until={day}"),
        *(
            f"since={day - timedelta(30)}&until={day}",
            f"record_type=report&record_id={entry.record_id}",
        ),
        f"person={analyst.pk}&action=submitted&since={day}",
    ]
    words = [entry.record_name, entry.after["sha256"], entry.digest, "nowhere", "voltmeter"]
    words += ["submitted", "colneson", "Ashby+Dairy", "Administrator", "Pb"]
    deep = middle_page(count)
    yield "Trail: first, middle and last page", "auditor", asking("/audit/", "", deep, "page=99999")
    yield "Trail: filters", "auditor", asking("/audit/", *filters)
    searches = [*(f"q={it}" for it in words), f"q=lead&action=created&until={day}"]
    yield "Trail: searches", "auditor", asking("/audit/", *searches)
    queries = ["", middle_page(count, 50), *filters[::2], f"search={words[0]}", "search=voltmeter"]
    yield "API: trail", "auditor", asking(f"{API}/audit/", *queries)
    hardest = ["/audit/?q=Zq", f"{API}/audit/?search=submitted"]
    yield "Trail: two rare letters; counting a common word", "auditor", hardest


def records() -> Iterator[tuple[str, str, list[str]]]:
    reports = {it: Report.objects.filter(status=it).latest("id") for it in ("issued", "submitted")}
    lead = Method.objects.get(measurand="Lead")
    shown = [*reports.values(), lead, lead.revision, lead.revision.study]
    shown += [model.objects.earliest("id") for model in (Client, Control, Equipment, Analysis)]
    yield "A record, with its history", "qa_manager", [it.get_absolute_url() for it in shown]
    draft = Report.objects.filter(status="draft", subject__startswith="Drinking").latest("id")
    yield "The report editor", "analyst", [draft.get_absolute_url()]
    year = timezone.localdate() - timedelta(365)
    path = f"/revisions/{lead.revision_id}/dependents/"
    yield "What depends on a revision", "auditor", asking(path, "", f"start={year}")
