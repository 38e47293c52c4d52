import pytest
from django.core.exceptions import PermissionDenied

from guardband.errors import DocumentError
from guardband.json_text import content_hash
from lab import inbox
from lab.access import Role
from lab.models import AuditEntry, Job, Revision
from lab.refusals import StaleError, WrongStateError
from lab.services import records, revisions, studies
from lab.services.approval import Signature
from tests import making, reference


def with_mass(actor, study, mass, unit="mg"):
    document = reference.document(making.CADMIUM)
    document["inputs"][0] |= {"value": mass, "unit": unit}
    return studies.change(actor, study, {"document": document}, None)


def waiting(person):
    return {it.title: [entry.title for entry in it.entries] for it in inbox.sections_for(person)}


def test_submitting_freezes_document_result_and_hash(analyst):
    revision = making.revision(analyst)
    with_mass(analyst, revision.study, 50)
    stored = Revision.objects.get()
    assert stored.document["inputs"][0]["value"] == 100.28
    assert "(1002.7 ± 1.7) mg/L" in stored.summary
    assert stored.content_hash == content_hash(
        {"document": stored.document, "result": stored.result}
    )


def test_an_untouched_draft_is_refused_in_one_line_that_names_what_it_lacks(analyst, pages):
    study = studies.create(analyst, {"kind": "sampling_control"})
    answer = pages(analyst).post(
        f"/studies/{study.pk}/submit/", {"version": study.version}, follow=True
    )
    assert [str(it) for it in answer.context["messages"]] == [
        "Not submitted. Still needed: Uncertainty of sampling; Uncertainty of analysis."
    ]


def test_extreme_numbers_keep_their_hash_in_the_database(analyst):
    revisions.submit(analyst, with_mass(analyst, making.study(analyst), 1e22), None)
    stored = Revision.objects.get()
    assert stored.content_hash == content_hash(
        {"document": stored.document, "result": stored.result}
    )


def test_a_revision_refuses_to_change(analyst):
    revision = making.revision(analyst)
    with pytest.raises(TypeError):
        revision.save()


def test_author_cannot_approve_own_revision(qa_manager):
    with pytest.raises(PermissionDenied):
        making.approved(qa_manager, making.revision(qa_manager))


def test_someone_who_edited_the_draft_cannot_approve_it(analyst, qa_manager):
    study = with_mass(qa_manager, making.study(analyst), 99)
    with pytest.raises(PermissionDenied):
        making.approved(qa_manager, revisions.submit(analyst, study, None))


def test_work_that_was_approved_no_longer_bars_its_author(analyst, qa_manager, person):
    first = making.approved(person(Role.QA_MANAGER, "second"), making.revision(qa_manager))
    second = revisions.submit(analyst, with_mass(analyst, first.study, 99), None)
    assert making.approved(qa_manager, second).status == "approved"


def test_self_approval_is_marked_on_record_and_trail(qa_manager, laboratory):
    laboratory.self_approval = True
    laboratory.save()
    assert making.approved(qa_manager, making.revision(qa_manager)).self_approved
    assert AuditEntry.objects.first().action == "self-approved"


def test_approval_is_for_the_hash_that_was_seen(analyst, qa_manager):
    with pytest.raises(StaleError):
        revisions.approve(Signature(qa_manager, "0" * 64), making.revision(analyst))


def test_a_decision_is_final(analyst, qa_manager):
    revision = making.approved(qa_manager, making.revision(analyst))
    with pytest.raises(WrongStateError):
        revisions.send_back(qa_manager, revision, "On second thoughts")


def test_a_newer_submission_replaces_the_waiting_one(analyst, qa_manager):
    first = making.revision(analyst)
    second = revisions.submit(analyst, with_mass(analyst, first.study, 99), None)
    assert second.number == 2
    with pytest.raises(WrongStateError):
        making.approved(qa_manager, first)


def test_an_unchanged_draft_is_not_submitted_twice(analyst):
    with pytest.raises(WrongStateError):
        revisions.submit(analyst, making.revision(analyst).study, None)


def test_a_draft_changed_since_it_was_seen_is_not_submitted(analyst, qa_manager):
    study = making.study(analyst)
    with pytest.raises(StaleError):
        revisions.submit(analyst, with_mass(qa_manager, study, 99), study.version)


def test_returning_takes_a_comment_and_reaches_the_authors_inbox(analyst, qa_manager):
    revision = making.revision(analyst)
    assert waiting(qa_manager) == {"Studies to approve": [str(revision)]}
    with pytest.raises(DocumentError, match="comment"):
        revisions.send_back(qa_manager, revision, "  ")
    revisions.send_back(qa_manager, revision, "Add buoyancy")
    assert waiting(analyst) == {"Studies returned to you": [str(revision)]}
    assert waiting(qa_manager) == {}


@pytest.mark.parametrize(("adopt", "number"), [(False, 1), (True, 2)])
def test_a_method_moves_on_only_when_the_approver_says_so(analyst, qa_manager, adopt, number):
    method = making.method(analyst, qa_manager)
    second = revisions.submit(analyst, with_mass(analyst, method.revision.study, 99), None)
    making.approved(qa_manager, second, adopt=adopt)
    method.refresh_from_db()
    assert method.revision.number == number
    assert ("Methods with a newer approved study" in waiting(analyst)) is not adopt


@pytest.mark.parametrize(
    ("changes", "path"),
    [
        ({"per_sample_inputs": ["q"]}, "per_sample_inputs"),
        ({"symbol": "q"}, "symbol"),
        ({"unit": "K"}, "unit"),
        ({"range_lower": 2.0, "range_upper": 1.0}, "range_upper"),
    ],
)
def test_a_method_must_fit_its_study(analyst, qa_manager, changes, path):
    with pytest.raises(DocumentError, match=f"^{path}: "):
        records.save(analyst, making.method(analyst, qa_manager), changes)


def test_a_method_cannot_rest_on_an_unapproved_revision(analyst, qa_manager):
    with pytest.raises(DocumentError, match="not approved"):
        records.save(
            analyst, making.method(analyst, qa_manager), {"revision": making.revision(analyst)}
        )


def test_heavy_work_is_submitted_by_a_job_that_may_run_twice(analyst, work, monkeypatch):
    monkeypatch.setattr("budgets.engine.budget.document.BudgetDocument.is_heavy", lambda self: True)
    job = revisions.submit(analyst, making.study(analyst), None, "Slow")
    assert not Revision.objects.exists()
    for _ in range(2):
        Job.objects.update(status=Job.Status.WAITING)
        work()
    job.refresh_from_db()
    assert (job.status, job.result["revision"]) == ("done", Revision.objects.get(note="Slow").pk)


def test_comparison_shows_the_change_in_words(analyst, pages):
    study = with_mass(analyst, making.revision(analyst).study, 50.14)
    page = pages(analyst).get(f"/studies/{study.pk}/compare/").content.decode()
    assert "<del>100.28 mg</del>" in page
    assert "<ins>50.14 mg</ins>" in page


def test_going_back_to_a_revision_keeps_the_draft_in_the_trail(analyst):
    revision = making.revision(analyst)
    study = with_mass(analyst, revision.study, 50.14)
    assert studies.restore(analyst, revision, study.version).document == revision.document
    assert AuditEntry.objects.first().before["document"]["inputs"][0]["value"] == 50.14


def test_approving_in_the_browser_takes_the_password(analyst, qa_manager, pages):
    revision = making.revision(analyst)
    url, typed = f"/revisions/{revision.pk}/approve/", {"content_hash": revision.content_hash}
    assert b"not your password" in pages(qa_manager).post(url, typed | {"password": "no"}).content
    assert Revision.objects.get().status == "submitted"
    pages(qa_manager).post(url, typed | {"password": making.PASSWORD})
    assert Revision.objects.get().decided_by == qa_manager


def test_a_revision_says_so_when_nobody_could_approve_it(qa_manager, person, pages):
    address = making.revision(qa_manager).get_absolute_url()
    assert b"Nobody can approve" in pages(qa_manager).get(address).content
    person(Role.QA_MANAGER, "second")
    assert b"Nobody can approve" not in pages(qa_manager).get(address).content
