import pytest

from budgets.qc import services
from lab.models import Study
from lab.services import revisions, studies
from tests.budgets.qc import making

NAME = "NH4-N 200, 2020-01-02 to 2020-01-05, 3 results"


@pytest.fixture
def take(api, analyst, control):
    making.add(analyst, control, [150.0, 198.0, 300.0, 200.0, 202.0, 250.0])
    services.set_excluded(analyst, control.rows.get(value=300), True, "Wrong vial")

    def post(**given):
        dates = {"first": "2020-01-02", "last": "2020-01-05"}
        return api(analyst).post(f"/api/v1/controls/{control.pk}/validation/", dates | given)

    return post


def existing(analyst, method, unit):
    item = {"name": "Matrix", "method": "stated", "standard_uncertainty": 0.02}
    document = {"kind": "validation", "title": "V", "scale": "relative", "precision": [item]}
    return studies.create(analyst, document | {"unit": unit}, method)


def test_the_included_rows_of_the_dates_are_frozen_as_one_series(take, analyst, control):
    revision = revisions.submit(analyst, Study.objects.get(pk=take().json()["id"]), None)
    services.correct(analyst, control.rows.get(value=200), (220.0, None), "A slip")
    revision.refresh_from_db()
    item = {"name": NAME, "method": "series", "readings": [198, 200, 202]}
    assert revision.document["precision"] == [item]
    assert revision.result["standard_uncertainty"] == pytest.approx(2 / 200)


def test_an_existing_study_keeps_its_entries_and_its_unit(take, analyst, method):
    study = existing(analyst, method, "mg/L")
    kept, added = take(study=study.pk).json()["document"]["precision"]
    assert (kept["name"], added["readings"]) == ("Matrix", [0.198, 0.2, 0.202])
    assert "would count twice" in take(study=study.pk, last="2020-01-06").text


def test_a_blank_study_takes_the_controls_unit(take, analyst, method):
    study = studies.create(analyst, {"kind": "validation"}, method)
    document = take(study=study.pk).json()["document"]
    assert (document["unit"], [item["name"] for item in document["precision"]]) == ("µg/L", [NAME])


def test_too_few_rows_and_unsuitable_studies_are_refused(take, analyst, method):
    assert "these dates have 1" in take(last="2020-01-03").text
    assert "cannot be converted" in take(study=existing(analyst, method, "mg/kg").pk).text
    assert "not a validation of this" in take(study=existing(analyst, None, "mg/L").pk).text


def test_a_renamed_control_is_not_counted_twice(take, analyst, control):
    study = take().json()["id"]
    for name in ("Second name", "Third name"):
        services.save_control(analyst, control, {"name": name})
        assert "would count twice" in take(study=study, last="2020-01-06").text
    assert len(Study.objects.get(pk=study).document["precision"]) == 1
