"""Figures taken from equipment and from other studies."""

import math
from datetime import timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from django.utils import timezone

import guardband
from budgets.studies import estimates
from guardband import units
from guardband.errors import DocumentError
from lab import inbox, lineage, sources
from lab.models import Calibration, Link
from lab.services import records, revisions, studies
from tests import making, reference


@pytest.fixture
def balance(analyst):
    return making.calibration(analyst, making.balance(analyst)).equipment


@pytest.fixture
def approve(analyst, qa_manager):
    return lambda study: making.approved(qa_manager, revisions.submit(analyst, study, None))


@pytest.fixture
def link(analyst):
    return lambda study, symbol, source: studies.link(analyst, study, symbol, source, None)


@pytest.fixture
def budget(analyst):
    def make(equation, unit, **values):
        inputs = [{"symbol": name, "value": value, "unit": unit} for name, value in values.items()]
        measurands = [{"symbol": equation[0], "unit": unit}]
        document = {"kind": "budget", "model": [equation], "measurands": measurands}
        return studies.create(analyst, document | {"title": equation, "inputs": inputs})

    return make


def measurand(study):
    return guardband.evaluate(study.document)["measurands"][0]


def warnings(study):
    found = lineage.shared_sources(study, study.document, lineage.links_of(study, None))
    return [caution.message for caution in found]


def sections(person):
    return {it.title: [entry.title for entry in it.entries] for it in inbox.sections_for(person)}


@pytest.mark.parametrize(
    ("part", "milligrams"),
    [("calibration", 0.05), ("resolution", 0.01 / 12**0.5), ("specification", 0.3 / 3**0.5)],
)
def test_a_component_is_taken_in_the_equipments_unit(
    analyst, balance, budget, link, part, milligrams
):
    records.save(analyst, balance, {"reading_percent": 0.1, "constant": 0.0002})
    study = link(budget("y = m", "mg", m=100), "m", f"equipment:{balance.pk}:{part}")
    assert measurand(study)["standard_uncertainty"] == pytest.approx(milligrams)


def test_a_material_gives_its_value_too(analyst, budget, link):
    material = making.balance(analyst, kind="material", unit="mg/L", resolution=None)
    making.calibration(
        analyst, material, certified_value=500.0, expanded_uncertainty=0.2, in_percent=True
    )
    found = measurand(
        link(budget("y = c", "g/L", c=1), "c", f"equipment:{material.pk}:calibration")
    )
    assert (found["value"], found["standard_uncertainty"]) == pytest.approx((0.5, 0.0005))


def test_an_input_takes_value_unit_uncertainty_and_dof(analyst, approve, budget, link):
    stock = approve(making.study(analyst))
    found = measurand(link(budget("y = c", "g/L", c=1), "c", f"study:{stock.study_id}:c_Cd"))
    assert (found["value"], found["standard_uncertainty"]) == pytest.approx(
        (1.00269972, 8.351992e-4)
    )
    assert found["effective_dof"] == pytest.approx(9 * (0.8351992 / (10.0269972 * 0.02)) ** 4, 1e-5)


def test_a_calibrations_sample_and_a_recovery_are_offered(analyst, approve):
    line = approve(making.study(analyst, "analytical/a5_calibration"))
    [sample] = sources.of_study(line.study_id)
    # QUAM:2012, A5: 0.26 mg/L with u = 0.018 mg/L, from 15 observations.
    assert (round(sample.value, 2), round(sample.component["standard_uncertainty"], 3)) == (
        0.26,
        0.018,
    )
    assert sample.component["dof"] == pytest.approx(13)
    validation = approve(making.study(analyst, "analytical/a4_validation"))
    [recovery] = sources.of_study(validation.study_id)
    # QUAM:2012, A4: 42 recoveries with a mean of 0.9 and a standard deviation of 0.28.
    found = recovery.value, recovery.component["standard_uncertainty"]
    assert found == pytest.approx((0.9, 0.28 / math.sqrt(42)))


def test_an_unapproved_study_offers_nothing(analyst, budget, link):
    waiting = making.revision(analyst)
    with pytest.raises(DocumentError, match="not on offer"):
        link(budget("y = c", "g/L", c=1), "c", f"study:{waiting.study_id}:c_Cd")


def test_a_cycle_is_refused(approve, budget, link):
    first = approve(budget("a = x", "g", x=1)).study
    second = approve(link(budget("b = x", "g", x=1), "x", f"study:{first.pk}:a")).study
    third = approve(link(budget("c = x", "g", x=1), "x", f"study:{second.pk}:b")).study
    with pytest.raises(DocumentError, match="circle"):
        link(first, "x", f"study:{third.pk}:c")


def test_inputs_with_one_origin_are_named_until_correlated(analyst, approve, balance, budget, link):
    certificate, display = (f"equipment:{balance.pk}:{it}" for it in ("calibration", "resolution"))
    weighed = approve(link(budget("w = x", "g", x=1), "x", certificate)).study
    study = link(link(budget("y = a - b", "g", a=2, b=1), "a", display), "b", display)
    assert warnings(study) == []
    study = link(link(study, "a", certificate), "b", f"study:{weighed.pk}:w")
    assert warnings(study)[0].startswith("a and b both go back to Balance B-02")
    correlated = study.document | {"correlations": [{"between": ["a", "b"], "coefficient": 0.9}]}
    study = studies.change(analyst, study, {"document": correlated}, None)
    assert (warnings(study), Link.objects.filter(study=study).count()) == ([], 4)


def test_a_link_ends_when_its_figure_is_changed(analyst, balance, budget, link, editing):
    study = link(budget("y = m", "g", m=1), "m", f"equipment:{balance.pk}:calibration")
    editing(analyst, study).type({"inputs.m.components.0.name": "weighing"})
    assert Link.objects.exists()
    editing(analyst, study).type({"inputs.m.components.0.size": "0.00001"})
    assert not Link.objects.exists()


def test_recalibrating_marks_studies_and_changes_none(
    analyst, approve, balance, budget, link, editing
):
    source = f"equipment:{balance.pk}:calibration"
    revision = approve(link(budget("y = m", "g", m=1), "m", source))
    assert lineage.concerns(revision) == []
    making.calibration(analyst, balance, "C-2", expanded_uncertainty=0.0004)
    assert sections(analyst)["Studies whose sources have changed"] == ["y = m"]
    assert "certificate C-1" in lineage.concerns(revision)[0].message
    revision.study.refresh_from_db()
    assert measurand(revision.study)["standard_uncertainty"] == pytest.approx(0.00005)
    assert "Update to Balance B-02, certificate C-2" in editing(analyst, revision.study).html
    study = link(revision.study, "m", source)
    assert measurand(study)["standard_uncertainty"] == pytest.approx(0.0002)
    approve(study)
    assert "Studies whose sources have changed" not in sections(analyst)


def test_going_back_to_a_revision_brings_its_links(analyst, approve, balance, budget, link):
    revision = approve(link(budget("y = m", "g", m=1), "m", f"equipment:{balance.pk}:calibration"))
    other = {"document": reference.document(making.CADMIUM)}
    study = studies.change(analyst, revision.study, other, None)
    assert lineage.links_of(study, None) == []
    study = studies.restore(analyst, revision, study.version)
    assert [link.equipment for link in lineage.links_of(study, None)] == [balance]


@pytest.mark.parametrize(("days", "listed"), [(-1, True), (30, True), (31, False)])
def test_the_inbox_lists_calibrations_that_are_due(analyst, balance, days, listed):
    due = timezone.localdate() + timedelta(days=days)
    records.save(analyst, balance.latest, {"due_on": due})
    assert ("Calibrations that are due" in sections(analyst)) is listed


def test_the_unit_stays_once_certificates_are_in_it(analyst, balance):
    with pytest.raises(DocumentError, match=r"^unit: "):
        records.save(analyst, balance, {"unit": "mg"})


def test_a_certificates_file_is_only_ever_a_download(analyst, balance, pages):
    typed = {"certificate_number": "C-2", "calibrated_on": "2025-05-01", "coverage_factor": "2"}
    file = SimpleUploadedFile("c.html", b"<script>1</script>", "text/html")
    pages(analyst).post(f"/equipment/{balance.pk}/calibrations/new/", typed | {"file": file})
    stored = Calibration.objects.get(certificate_number="C-2").files.get()
    response = pages(analyst).get(f"/equipment/files/{stored.pk}/")
    assert response.content == b"<script>1</script>"
    assert response["Content-Type"] == "application/octet-stream"
    assert response["Content-Disposition"].startswith("attachment")


def test_a_program_links_a_study_and_reads_the_links(analyst, api, balance):
    program, study = api(analyst), making.study(analyst)
    source = program.get(f"/api/v1/equipment/{balance.pk}/").json()["offers"][0]
    given = {"symbol": "m", "source": source}
    assert program.post(f"/api/v1/studies/{study.pk}/link/", given).status_code == 200
    assert program.post(f"/api/v1/studies/{study.pk}/submit/").json()["links"] == [given]


@pytest.fixture
def material(analyst):
    def make(unit, value, expanded, **more):
        made = making.balance(analyst, kind="material", unit=unit, resolution=None)
        figures = {"certified_value": value, "expanded_uncertainty": expanded}
        making.calibration(analyst, made, **figures, **more)
        return f"equipment:{made.pk}:calibration"

    return make


@pytest.fixture
def amend(analyst):
    def change(study, entry, **keys):
        document = study.document | keys
        document["inputs"][0] |= entry
        document["inputs"][0] = {k: v for k, v in document["inputs"][0].items() if v is not None}
        return studies.change(analyst, study, {"document": document}, None)

    return change


@pytest.mark.parametrize(
    ("unit", "typed", "certificate", "expected"),
    [
        ("mg/L", 3, ("g/L", 1.002, 0.004), (1002, math.hypot(3, 2))),
        (None, 0.002, ("%", 99.5, 0.2), (0.995, math.hypot(0.002, 0.001))),
        ("%", 0.2, ("", 0.995, 0.002), (99.5, math.hypot(0.2, 0.1))),
    ],
)
def test_figures_typed_before_a_link_keep_their_unit(
    amend, analyst, budget, editing, link, material, unit, typed, certificate, expected
):
    stability = {"components": [{"name": "stability", "standard_uncertainty": typed}]}
    study = link(amend(budget("y = c", unit, c=1), stability), "c", material(*certificate))
    found = measurand(study)
    assert (found["value"], found["standard_uncertainty"]) == pytest.approx(expected)
    assert study.document["inputs"][0].get("unit") == unit
    assert f"{expected[0]:g}" in editing(analyst, study).html
    assert len(lineage.links_of(amend(study, {"description": "stock"}), None)) == 1


def test_a_studys_uncertainty_is_converted_with_its_value(analyst, approve, budget, link):
    stock = approve(making.study(analyst))
    study = link(budget("y = c", "µg/L", c=1), "c", f"study:{stock.study_id}:c_Cd")
    assert study.document["inputs"][0]["value"] == pytest.approx(1002699.72)
    assert measurand(study)["standard_uncertainty"] == pytest.approx(835.1992)


def test_an_input_without_a_unit_or_sources_takes_the_offers(budget, link, material):
    study = link(budget("y = c", None, c=1), "c", material("g/L", 1.002, 0.004))
    assert study.document["inputs"][0]["unit"] == "g/L"


@pytest.mark.parametrize(
    ("unit", "entry", "keys", "refusal"),
    [
        ("mg/L", {}, {"check_units": False}, "must match"),
        (None, {}, {"check_units": False}, "must match"),
        ("mL", {}, {}, "cannot be converted"),
        ("g/L", {"value": None, "readings": [1.0, 1.1]}, {}, "take their place"),
        (
            "g/L",
            {},
            {"points": [{"name": "low", "inputs": [{"symbol": "c", "value": 0.1}]}]},
            "take their place",
        ),
    ],
)
def test_a_value_that_does_not_fit_is_refused(
    amend, budget, link, material, unit, entry, keys, refusal
):
    study = amend(budget("y = c", unit, c=1), entry, **keys)
    before = study.document
    with pytest.raises(DocumentError, match=refusal):
        link(study, "c", material("g/L", 1.002, 0.004))
    study.refresh_from_db()
    assert study.document == before


@pytest.mark.parametrize("part", ["calibration", "specification"])
def test_a_share_of_a_temperature_holds_on_its_own_scale_only(analyst, budget, link, part):
    thermometer = making.balance(analyst, unit="°C", reading_percent=1)
    making.calibration(analyst, thermometer, expanded_uncertainty=1, in_percent=True)
    source = f"equipment:{thermometer.pk}:{part}"
    found = measurand(link(budget("y = t", "°C", t=20), "t", source))["standard_uncertainty"]
    assert found == pytest.approx(0.1 if part == "calibration" else 0.2 / 3**0.5)
    for unit in ("K", "°F"):
        with pytest.raises(DocumentError, match="temperature scale"):
            link(budget("y = t", unit, t=68), "t", source)


@pytest.mark.parametrize(("unit", "kelvins"), [("°C", 0.5), ("°F", 0.5 / 1.8)])
def test_a_bias_in_degrees_is_a_difference(unit, kelvins):
    bias = {"method": "reference", "value": 0.5, "standard_uncertainty": 0.1, "dof": None}
    [found] = estimates.of_validation({"scale": "absolute", "unit": unit, "bias": bias})
    assert units.convert(found.value, found.unit, "K") == pytest.approx(kelvins)


def test_a_share_of_a_reading_of_zero_is_warned_of(analyst, balance, budget, link):
    records.save(analyst, balance, {"reading_percent": 0.1, "constant": 0.0002})
    study = link(budget("y = m + d", "g", m=10, d=0), "d", f"equipment:{balance.pk}:specification")
    codes = [it["code"] for it in guardband.evaluate(study.document)["warnings"]]
    assert "relative_of_zero" in codes


def test_a_sources_warnings_follow_its_figure(analyst, approve, budget, editing, link):
    document = reference.document("analytical/a5_calibration")
    document["samples"][0] = {"name": "strong", "readings": [5.0, 5.1]}
    line = approve(studies.create(analyst, document))
    [sample] = sources.of_study(line.study_id)
    first = approve(link(budget("a = c", "mg/L", c=1), "c", sample.source))
    second = link(budget("b = c", "mg/L", c=1), "c", f"study:{first.study_id}:a")
    assert "outside the range of the standards" in editing(analyst, second).html


def test_the_picker_says_when_it_lists_only_some(analyst, balance, budget, monkeypatch, pages):
    address = reverse("study-offers", args=[budget("y = m", "g", m=1).pk])
    assert b"Only the first" not in pages(analyst).get(address).content
    monkeypatch.setattr(sources, "MOST_FOUND", 1)
    assert b"Only the first" in pages(analyst).get(address).content
