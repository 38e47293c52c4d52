import pytest
from django.core.exceptions import PermissionDenied
from django.urls import reverse

from compliance.editor.reading import read
from compliance.models import Report
from compliance.services import after_issue, issuing, reports
from guardband.errors import DocumentError
from lab import jobs
from lab.models import Client
from lab.refusals import WrongStateError
from lab.services import audit
from lab.services.approval import Signature
from tests.compliance.bench import Editor, budget, text_of
from tests.making import PASSWORD

without_pdfs = pytest.mark.usefixtures("blank_certificates")


def amendment(bench, original, *rows, **changes):
    draft = after_issue.amend(bench.analyst, original, "A digit was mistyped")
    return reports.change(bench.analyst, draft, bench.given(*rows, **changes), None)


def withdraw(bench, report):
    return after_issue.withdraw(Signature(bench.manager, ""), report, "The blank was wrong")


def fresh(report):
    return Report.objects.get(pk=report.pk)


def changes_of(draft):
    found = read(draft.sheet).fields["amendment"]
    return [(it.subject, it.before, it.after) for it in found.changes], found.changed_results


def test_amendment_cites_the_old_report_and_marks_what_changed(bench):
    original = bench.issued(bench.row(3), bench.row(9.4))
    pdf = bytes(original.certificate.pdf)
    draft = amendment(bench, original, bench.row(3), bench.row(4.9))
    assert fresh(original).status == "issued"
    new = bench.issue(draft)
    text = text_of(new.certificate.pdf)
    assert new.number != original.number
    assert f"This replaces No. {original.number} of" in text
    assert "Reason. A digit was mistyped" in text
    assert "Result 2, Lead: result 9.40 ± 0.96 µg/L 4.90 ± 0.72 µg/L" in text
    assert "Result 2, Lead: statement Conditional pass Pass" in text
    assert (text.count("amended"), "Result 1," in text) == (1, False)
    original = fresh(original)
    assert (original.status, original.replacement) == ("superseded", new)
    assert bytes(original.certificate.pdf) == pdf


@without_pdfs
def test_changes_follow_items_and_results_that_move_come_or_go(bench):
    def item(identifier, *values):
        rows = [bench.row(value, limit=None, rule=None) for value in values]
        return {"description": "Water", "identifier": identifier, "rows": rows}

    original = bench.issued(items=[item("A", 1), item("B", 2, 3), item("C", 4)])
    items = [item("B", 2), item("A", 1, 5), item("D", 4)]
    assert changes_of(amendment(bench, original, items=items, remarks="New")) == (
        [
            ("Remarks", "", "New"),
            ("Item B, Lead", "3.00 ± 0.65 µg/L", ""),
            ("Result 3, Lead", "", "5.00 ± 0.72 µg/L"),
            ("Item D: identifier", "C", "D"),
        ],
        [3],
    )


@without_pdfs
@pytest.mark.parametrize("in_browser", [True, False])
def test_removing_one_of_several_like_results_changes_no_other(bench, pages, in_browser):
    original = bench.issued(bench.row(12), bench.row(3), bench.row(4))
    if in_browser:
        draft = after_issue.amend(bench.analyst, original, "Not this client's")
        editor = Editor(pages(bench.analyst), draft)
        editor.press("remove", editor.place)
    else:
        draft = amendment(bench, original, bench.row(3), bench.row(4))
    assert changes_of(fresh(draft)) == ([("Item W-1, Lead", "12.0 ± 1.1 µg/L; Fail", "")], [])


@without_pdfs
def test_renamed_item_is_not_taken_for_one_that_was_removed(bench):
    def item(identifier, value):
        return {"description": "Water", "identifier": identifier, "rows": [bench.row(value)]}

    original = bench.issued(items=[item("W-1", 12), item("W-33", 3)])
    changes, marked = changes_of(amendment(bench, original, items=[item("W-3", 3)]))
    assert (changes[0], marked) == (("Item W-3: identifier", "W-33", "W-3"), [])
    assert all(subject.startswith("Item W-1") and not after for subject, _was, after in changes[1:])


@without_pdfs
def test_every_printed_change_counts_and_no_other(bench):
    stated = {"provider": "P", "measurand": "Lead", "method": "M", "value": "<1", "unit": "µg/L"}

    def row(uncertainty):
        outside = stated | {"uncertainty": uncertainty, "coverage_factor": "2"}
        return {"outside": outside, "limit": bench.limit.pk, "rule": bench.rule.pk}

    draft = amendment(bench, bench.issued(row("0.2")), row("0.4"), tested_to="2025-12-17")
    assert changes_of(draft) == (
        [
            ("Result 1, Lead: what passes", "≤ 9.8", "≤ 9.6"),
            ("Result 1, Lead: what fails", "> 10.2", "> 10.4"),
        ],
        [1],
    )


@without_pdfs
def test_public_page_sends_nobody_to_a_withdrawn_replacement(bench, client):
    original = bench.issued()
    new, url = bench.issue(amendment(bench, original, bench.row(2))), f"/check/{original.token}/"
    assert "Use that one instead" in client.get(url).text
    withdraw(bench, new)
    assert "Use that one instead" not in client.get(url).text


@without_pdfs
def test_amendment_keeps_the_revisions_of_the_original(bench):
    original = bench.issued()
    bench.move_method_to(budget() | {"coverage": {"factor": 3}})
    draft = after_issue.amend(bench.analyst, original, "The client's order was missing")
    draft = reports.change(bench.analyst, draft, {"client_reference": "PO 7"}, None)
    assert changes_of(draft) == ([("Client's reference", "", "PO 7")], [])


@without_pdfs
def test_amendment_needs_a_change_a_reason_and_the_same_client(bench):
    draft = after_issue.amend(bench.analyst, bench.issued(), "A slip")
    with pytest.raises(DocumentError, match="nothing differs from report"):
        reports.submit(bench.analyst, draft, None)
    other = Client.objects.create(name="Other", address="Elsewhere")
    with pytest.raises(DocumentError, match="goes to the same client"):
        reports.change(bench.analyst, draft, {"client": other}, None)
    with pytest.raises(DocumentError, match="Give the reason"):
        after_issue.amend(bench.analyst, bench.issued(), " ")


@without_pdfs
def test_report_is_replaced_only_once(bench):
    original = bench.issued()
    discarded = reports.discard(bench.analyst, amendment(bench, original, bench.row(1)))
    rival = reports.submit(bench.analyst, amendment(bench, original, bench.row(2)), None)
    with pytest.raises(WrongStateError, match="already under way"):
        after_issue.amend(bench.analyst, original, "Again")
    new = bench.issue(reports.take_back(bench.analyst, discarded))
    for step in (lambda: bench.approve(rival), lambda: amendment(bench, original)):
        with pytest.raises(WrongStateError, match=f"already replaced by {new.number}"):
            step()
    assert bench.issue(amendment(bench, new, bench.row(3))).amends == new


@without_pdfs
def test_only_an_issued_report_is_amended_or_withdrawn(bench):
    waiting = bench.submitted()
    for step in (amendment, withdraw):
        with pytest.raises(WrongStateError):
            step(bench, waiting)
    with pytest.raises(PermissionDenied):
        after_issue.withdraw(Signature(bench.analyst, ""), bench.issued(), "No")


@without_pdfs
def test_withdrawing_takes_the_password_and_a_reason(bench, pages):
    report, browser = bench.issued(), pages(bench.manager)
    url = reverse("report-withdraw", args=[report.pk])
    refused = browser.post(url, {"reason": "The blank was wrong", "password": "guess"})
    assert "not your password" in refused.text
    assert "The blank was wrong" in refused.text
    assert browser.post(url, {"reason": "", "password": PASSWORD}).status_code == 400
    assert fresh(report).status == "issued"
    browser.post(url, {"reason": "The blank was wrong", "password": PASSWORD})
    entry = audit.history(report).first()
    assert (fresh(report).status, entry.reason) == ("withdrawn", "The blank was wrong")


@without_pdfs
def test_withdrawn_report_can_be_replaced_and_stays_withdrawn(bench):
    original = withdraw(bench, bench.issued())
    new = bench.issue(amendment(bench, original, bench.row(2)))
    assert (fresh(original).status, fresh(original).replacement) == ("withdrawn", new)


@without_pdfs
def test_approval_withdrawn_before_its_pdf_is_never_issued(bench, pages, recipient):
    approved = bench.approve(bench.submitted())
    withdraw(bench, approved)
    jobs.run(issuing.last_job(approved).pk)
    assert (fresh(approved).status, fresh(approved).has_certificate) == ("withdrawn", False)
    assert pages(recipient).get(approved.get_absolute_url()).status_code == 404
    assert pages(bench.manager).get(approved.get_absolute_url()).status_code == 200
    copy = Report.objects.get(status="draft", contributors=bench.analyst)
    assert copy.sheet == approved.sheet
    assert bench.issue(copy).serial == 2


@without_pdfs
def test_client_sees_which_report_is_current(bench, pages, api, recipient):
    original, gone = bench.issued(), withdraw(bench, bench.issued())
    draft = amendment(bench, original, bench.row(2))
    assert "under way" not in pages(recipient).get(reverse("reports")).text
    new = bench.issue(draft)
    page = " ".join(pages(recipient).get(reverse("reports")).text.split())
    for report, badge in ((original, "Superseded"), (gone, "Withdrawn"), (new, "Current")):
        assert f'{report.number} <span class="badge {fresh(report).status}">{badge}<' in page
    assert "The blank was wrong" in page
    listed = api(recipient).get(reverse("api:report-list")).json()["results"]
    assert {it["id"]: (it["status"], it["amends"], it["replaced_by"]) for it in listed} == {
        original.pk: ("superseded", None, new.pk),
        gone.pk: ("withdrawn", None, None),
        new.pk: ("issued", original.pk, None),
    }
    assert all(api(recipient).get(it["certificate"]).status_code == 200 for it in listed)


@without_pdfs
def test_amending_and_withdrawing_through_the_api(bench, api):
    report = bench.issued()
    amend, withdrawal = (
        reverse(f"api:report-{it}", args=[report.pk]) for it in ("amend", "withdraw")
    )
    made = api(bench.analyst).post(amend, {"reason": "A slip"})
    assert (made.status_code, made.json()["amends"]) == (201, report.pk)
    assert made.json()["amendment_reason"] == "A slip"
    manager = api(bench.manager)
    assert manager.post(withdrawal, {"reason": "Wrong", "password": "guess"}).status_code == 400
    answer = manager.post(withdrawal, {"reason": "Wrong", "password": PASSWORD}).json()
    assert (answer["status"], answer["withdrawal_reason"]) == ("withdrawn", "Wrong")
