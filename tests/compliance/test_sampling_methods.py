"""Setting a method up with a duplicates study, and what follows when the study moves on."""

import pytest
from django.urls import reverse

from compliance.editor.reading import read
from compliance.models import Report
from compliance.review import changed_since
from guardband.errors import DocumentError
from lab.models import Method
from lab.services import records, revisions, studies
from tests import making
from tests.compliance.bench import budget
from tests.compliance.sampling import add, codes, lettuce, pairs, study, whole


def refusal_of(work, *arguments):
    with pytest.raises(DocumentError) as refusal:
        work(*arguments)
    return str(refusal.value)


def next_revision(bench, revision, document, **options):
    changed = studies.change(bench.analyst, revision.study, {"document": document}, None)
    return making.approved(bench.manager, revisions.submit(bench.analyst, changed, None), **options)


@pytest.mark.parametrize(
    ("document", "reason"),
    [
        (pairs([[1, 1], [1, 1]], [[2, 2], [2, 2]]), "no scatter"),
        (pairs([[1, 2], [3, 4]], [[-1, -2], [-3, -4]]), "mean is zero"),
        (lettuce(unit="°C"), "no true zero"),
        (lettuce(unit="pH"), "no true zero"),
        (lettuce(unit="log10 CFU/g"), "no true zero"),
    ],
)
def test_study_without_a_relative_uncertainty_is_refused(bench, document, reason):
    refusal = refusal_of(whole, bench, document)
    assert refusal.startswith("revision: ")
    assert reason in refusal


def test_sampling_that_would_be_wrong_to_add_is_refused_with_its_reason(bench):
    celsius = budget() | {"check_units": False}
    celsius["measurands"][0]["unit"] = "°C"
    declared = bench.new_method("Declared", budget(), already_includes_sampling=True)
    for document, method, reason in (
        (study("d_simplified_design"), bench.method, "cannot separate"),
        (budget(), bench.method, "Only a duplicates study"),
        (lettuce(), whole(bench, lettuce()), "count it twice"),
        (lettuce(), declared, "count it twice"),
        (lettuce(), bench.new_method("Temperature", celsius), "no true zero"),
    ):
        refusal = refusal_of(add, bench, document, method)
        assert refusal.startswith("sampling_revision: ")
        assert reason in refusal
    waiting = revisions.submit(bench.analyst, studies.create(bench.analyst, lettuce()), None)
    changes = {"sampling_revision": waiting}
    assert "not approved" in refusal_of(records.save, bench.analyst, bench.method, changes)
    assert add(bench, study("d_simplified_with_laboratory")).includes_sampling


def test_method_that_goes_back_to_a_budget_no_longer_claims_sampling(bench):
    changes = {"revision": bench.method.revision, "symbol": "c", "per_sample_inputs": ["x"]}
    method = whole(bench, lettuce(unit="µg/L"))
    assert not records.save(bench.analyst, method, changes).includes_sampling


def test_form_offers_only_what_fits_the_chosen_study(bench, pages):
    browser, revision = pages(bench.analyst), bench.approved_revision(lettuce())
    for_duplicates = browser.get(reverse("method-inputs"), {"revision": revision.pk}).text
    assert "16.4" in for_duplicates
    assert "name=" not in for_duplicates
    chosen = {"revision": bench.method.revision_id, "sampling_revision": revision.pk}
    for_budget = browser.get(reverse("method-inputs"), chosen).text
    assert f'value="{revision.pk}" selected' in for_budget
    fields = {"name": "Nitrate", "measurand": "Nitrate", "revision": revision.pk}
    twice = browser.post(reverse("method-new"), fields | {"sampling_revision": revision.pk})
    assert "count it twice" in twice.context["form"].errors["sampling_revision"][0]
    assert "16.4" in browser.post(reverse("method-new"), fields, follow=True).text


def test_approved_study_offers_the_uses_that_it_can_serve(bench, pages):
    browser, revision = pages(bench.analyst), bench.approved_revision(lettuce())
    page = browser.get(revision.get_absolute_url()).text
    assert "Use it for reports" in page
    assert "Add its sampling to a method" in page
    simplified = whole(bench, study("d_simplified_design")).revision
    assert "Add its sampling" not in browser.get(simplified.get_absolute_url()).text
    choice = browser.get(reverse("methods"), {"sampling_revision": revision.pk})
    assert list(choice.context["page"]) == [bench.method]


def test_sampling_revision_shows_what_used_it(bench, pages, api):
    unsampled = bench.submitted()
    revision = add(bench, lettuce()).sampling_revision
    report, browser = bench.issued(bench.row(), bench.row()), pages(bench.analyst)
    assert list(Report.objects.using_record(revision=revision)) == [report]
    listed = api(bench.analyst).get("/api/v1/reports/", {"revision": revision.pk}).json()
    assert [each["id"] for each in listed["results"]] == [report.pk]
    for page in (revision, revision.study):
        text = browser.get(page.get_absolute_url()).text
        assert "with the sampling of revision 1" in text
        assert "1 issued report<" in text
    assert changed_since(unsampled.submission.content) == ["the method “Lead by ICP-MS”"]


def test_newer_sampling_is_announced_and_taken_only_on_request(bench, pages):
    first = add(bench, lettuce()).sampling_revision
    draft = bench.draft()
    (before,) = read(draft.sheet).lines.values()
    next_revision(bench, first, lettuce(method="range"))
    assert Method.objects.get().sampling_revision == first
    assert f"Still uses {first}" in pages(bench.analyst).get("/").text
    third = next_revision(bench, first, lettuce(method="classical"), adopt=True)
    method = Method.objects.get()
    assert (method.revision, method.sampling_revision) == (bench.method.revision, third)
    (after,) = read(draft.sheet).lines.values()
    assert after.measured == before.measured
    assert "method_changed" in codes(after)


def test_api_row_keeps_the_sampling_revision_that_it_names(bench, api):
    client, first = api(bench.analyst), add(bench, lettuce()).sampling_revision
    url = f"/api/v1/reports/{bench.draft().pk}/"
    items = client.get(url).json()["items"]
    second = add(bench, lettuce(method="classical")).sampling_revision
    (old,) = items[0]["rows"]
    items[0]["rows"].append(old | {"sampling_revision": second.pk})
    for _again in range(2):
        items = client.patch(url, {"items": items}, format="json").json()["items"]
        assert [row["sampling_revision"] for row in items[0]["rows"]] == [first.pk, second.pk]
    refused = client.post("/api/v1/reports/", bench.given(old), format="json").json()
    assert refused["errors"][0]["path"] == "items.0.rows.0.sampling_revision"
