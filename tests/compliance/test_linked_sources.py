"""What a report and its method must say about the figures that their study has linked."""

from datetime import date

import pytest
from django.urls import reverse

from compliance import concerns
from compliance.models import Report
from guardband.errors import DocumentError
from lab import inbox
from lab.models import Method
from lab.services import records, revisions, studies
from tests import making

WEIGHING = {
    "kind": "budget",
    "title": "Weighing",
    "model": ["y = x"],
    "measurands": [{"symbol": "y", "unit": "g"}],
    "inputs": [{"symbol": "x", "value": 2, "unit": "g"}],
}


@pytest.fixture
def balance(bench):
    return making.balance(bench.analyst)


@pytest.fixture
def linked(bench):
    def approved(source):
        study = studies.link(
            bench.analyst, studies.create(bench.analyst, WEIGHING), "x", source, None
        )
        return making.approved(bench.manager, revisions.submit(bench.analyst, study, None))

    return approved


@pytest.fixture
def weighed(balance, linked):
    return linked(f"equipment:{balance.pk}:resolution")


@pytest.fixture
def method(bench, weighed):
    """Only a source of uncertainty is linked, so the value may be typed."""
    fields = {"name": "Mass", "measurand": "Mass", "per_sample_inputs": ["x"]}
    return records.save(bench.analyst, Method(), fields | {"revision": weighed})


@pytest.fixture
def taken(weighed, linked):
    return linked(f"study:{weighed.study_id}:y")


def row(method):
    return {"method": method.pk, "inputs": {"x": 400}}


@pytest.mark.parametrize("due", [None, date(2025, 12, 31)])
def test_equipment_that_is_out_of_use_is_a_concern(bench, balance, method, due):
    making.calibration(bench.analyst, balance, due_on=due)
    report = bench.submitted(row(method))
    records.save(bench.analyst, balance, {"in_use": False})
    [concern] = concerns.of_report(report)
    assert concern.message.startswith("Balance B-02 is no longer in use.")


@pytest.mark.parametrize(
    ("first", "last", "uncovered"),
    [
        ("2024-12-31", None, "2024-12-31"),
        ("2025-01-01", "2025-06-01", None),
        ("2025-06-02", None, "2025-06-02"),
        ("2025-05-01", "2025-11-01", "2025-06-02"),
        ("2025-09-30", "2025-10-01", "2025-09-30"),
        ("2025-10-01", "2025-12-17", None),
    ],
)
def test_each_day_of_testing_needs_a_certificate(bench, balance, method, first, last, uncovered):
    periods = [
        (date(2025, 1, 1), date(2025, 3, 1)),
        (date(2025, 3, 2), date(2025, 6, 1)),
        (date(2025, 10, 1), None),
    ]
    for start, end in periods:
        making.calibration(bench.analyst, balance, calibrated_on=start, due_on=end)
    report = bench.submitted(
        row(method), tested_from=first, **({"tested_to": last} if last else {})
    )
    expected = [f"No certificate of Balance B-02 covers the testing on {uncovered}."]
    assert [it.message for it in concerns.of_report(report)] == (expected if uncovered else [])


@pytest.mark.parametrize(("typed", "count"), [("", 0), ("soon", 0), ("2025-12-17", 1)])
def test_a_draft_is_checked_once_it_is_dated_and_the_equipment_has_certificates(
    bench, balance, method, typed, count
):
    sheet = bench.draft(row(method)).sheet | {"tested_from": typed}
    assert concerns.of_report(Report(sheet=sheet)) == []
    making.calibration(bench.analyst, balance, calibrated_on=date(2025, 12, 18), due_on=None)
    assert len(concerns.of_report(Report(sheet=sheet))) == count


def test_a_linked_value_cannot_be_made_per_sample(bench, method, taken):
    cause = "x takes its value from Weighing, revision 1: y"
    with pytest.raises(DocumentError, match=f"^per_sample_inputs: {cause}"):
        records.save(bench.analyst, method, {"revision": taken})


def test_the_form_neither_offers_nor_accepts_a_linked_value(bench, pages, weighed, taken):
    browser, url = pages(bench.analyst), reverse("method-inputs")
    tick = 'name="per_sample_inputs" value="x"'
    assert tick in browser.get(f"{url}?revision={weighed.pk}").text
    assert tick not in browser.get(f"{url}?revision={taken.pk}").text
    typed = {"name": "M", "measurand": "M", "symbol": "y", "per_sample_inputs": ["x"]}
    page = browser.post("/methods/new/", typed | {"revision": taken.pk}).text
    assert "x takes its value from Weighing" in page


def test_a_stored_method_that_types_a_linked_value_flags_its_rows(bench, method, taken):
    def codes():
        return [it.code for it in bench.submitted(row(method)).submission.content.lines[0].warnings]

    assert "linked_value_typed" not in codes()
    Method.objects.filter(pk=method.pk).update(revision=taken)
    assert "linked_value_typed" in codes()


def test_the_inbox_follows_a_change_down_the_chain(bench, balance, taken, linked):
    linked(f"study:{taken.study_id}:y")
    records.save(bench.analyst, balance, {"resolution": 0.001})
    sections = {it.title: it.entries for it in inbox.sections_for(bench.analyst)}
    assert [it.detail for it in sections["Studies whose sources have changed"]] == [
        "Still uses Balance B-02, resolution",
        *["Rests on Weighing, revision 1: y, which is out of date"] * 2,
    ]
