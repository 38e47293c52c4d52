"""A composition's working standard and curves, taken from their sources."""

from datetime import date

import pytest

from compliance.dependents.finding import dependents_of
from gas.standards import offers
from gas.standards.services import save_composition
from gas.standards.used import standards_of
from guardband.errors import DocumentError
from lab import lineage
from lab.models import Method
from lab.services import records, revisions, studies
from tests import making, reference
from tests.gas.standards import cylinders


@pytest.fixture
def certified(analyst):
    return cylinders.certificate(analyst)


def linked(study):
    return [link.symbol for link in lineage.links_of(study, None)]


def standard(study, at):
    study.refresh_from_db()
    return study.document["components"][at]["working_standard"]


def test_a_link_follows_its_certificate_through_a_method(
    analyst, qa_manager, certified, pages, editing
):
    study = cylinders.study(analyst, certified)
    given = reference.document(cylinders.PIPELINE_GAS)["components"]
    assert study.document["components"] == given
    assert linked(study) == [it["name"] for it in given if "working_standard" in it]
    revision = making.approved(qa_manager, revisions.submit(analyst, study, None))
    assert standards_of(revision) == [certified]
    assert lineage.concerns(revision) == []
    assert {it.type for it in dependents_of(certified.equipment)} == {"revision", "study"}

    fields = {"name": "GC", "measurand": "Gas", "revision": revision.pk, "range_lower": "x"}
    browser = pages(analyst)
    page = browser.post("/methods/new/", fields, follow=True).content.decode()
    assert "expires on 2099-01-01" in page
    assert "0.78 against propane" in page
    assert Method.objects.get().gives_several_results
    with pytest.raises(DocumentError, match="quantification_limit: This method gives several"):
        records.save(analyst, Method.objects.get(), {"quantification_limit": 1.0})

    save_composition(analyst, certified, cylinders.lines(N2=(2.4, 0.01), CO2=None))
    records.save(analyst, certified, {"due_on": date(2025, 5, 1)})
    assert [it.code for it in lineage.concerns(revision)] == [
        "source_changed",
        "calibration_overdue",
    ]
    inbox = browser.get("/").content.decode()
    assert "Still uses Working standard WS-T1, certificate G-1" in inbox
    assert "Expired on 2025-05-01" in inbox

    typist = editing(analyst, study).type({"components.2.working_standard.mole_fraction": "89"})
    assert "methane" not in linked(study)
    source = f"equipment:{certified.equipment_id}:composition"
    typist.send(action={"name": "link", "target": "nitrogen", "argument": source})
    assert standard(study, 0)["standard_uncertainty"] == 0.00005
    assert "mole_fraction" not in standard(study, 1)
    assert standard(study, 2)["mole_fraction"] == 0.89
    assert "Not on the certificate: carbon dioxide." in typist.html
    assert "On the certificate, but not taken from it: methane." in typist.html
    assert typist.press("use_factors").text("components.1.route") == "indirect"
    assert typist.text("components.2.route") == "type_2"

    assert len(linked(studies.restore(analyst, revision, None))) == 9


def test_a_new_certificate_with_the_same_figures_makes_a_new_revision(
    analyst, qa_manager, certified, pages
):
    study = cylinders.study(analyst, certified)
    first = making.approved(qa_manager, revisions.submit(analyst, study, None))
    with pytest.raises(DocumentError, match="Nothing has changed"):
        revisions.submit(analyst, study, None)
    renewed = cylinders.certificate(analyst, certified.equipment, "G-2")
    study = studies.link(analyst, study, "methane", offers.source_of(renewed.equipment), None)
    assert not studies.is_as_frozen(study, first)
    second = revisions.submit(analyst, study, None)
    assert (standards_of(first), standards_of(second)) == ([certified], [renewed])
    changes = pages(analyst).get(second.get_absolute_url()).context["differences"]
    assert [it.label for it in changes] == [str(renewed), str(certified)]


def test_another_gas_asks_for_its_own_runs(analyst, editing):
    leaner = cylinders.certificate(analyst, components=cylinders.lines(N2=(2.0, 0.01)))
    typist = editing(analyst, cylinders.study(analyst, leaner))
    assert "The runs of nitrogen were entered for another" in typist.html
    assert "were entered for" not in typist.press("keep_runs").html
    other = cylinders.certificate(analyst, cylinders.material(analyst, "WS-T2"))
    typist.press("link", "components.2", offers.source_of(other.equipment))
    assert "The runs of methane were entered for another" in typist.html
    typist.type({"components.2.working_standard.responses": "4069000; 4069100"})
    assert "were entered for" not in typist.html


def test_the_approver_is_warned_of_runs_kept_from_another_gas(analyst, qa_manager, pages, editing):
    def page_of(study):
        study.refresh_from_db()
        return pages(qa_manager).get(revisions.submit(analyst, study, None).get_absolute_url()).text

    leaner = cylinders.certificate(analyst, components=cylinders.lines(N2=(2.0, 0.01)))
    study = cylinders.study(analyst, leaner)
    study = studies.change(analyst, study, {"document": study.document | {"title": "GC"}}, None)
    assert "The runs of nitrogen were entered for another standard" in page_of(study)
    editing(analyst, study).press("keep_runs")
    assert "were entered for" not in page_of(study)


def test_a_budget_cannot_take_a_composition(analyst, certified):
    source = f"equipment:{certified.equipment_id}:composition"
    with pytest.raises(DocumentError, match="not on offer"):
        studies.link(analyst, making.study(analyst), "m", source, None)


def test_a_curve_is_taken_in_mole_fractions_until_a_point_is_typed_over(
    analyst, qa_manager, editing
):
    def approved(source, unit):
        source = studies.change(analyst, source, {"document": points | {"unit": unit}}, None)
        return making.approved(qa_manager, revisions.submit(analyst, source, None))

    points = reference.document("gas/calibration_iso6143_example_1")
    source, study = (
        studies.create(analyst, points),
        making.study(analyst, "gas/composition_by_hand"),
    )
    name = study.document["components"][1]["name"]
    approved(source, "mg/m3")
    with pytest.raises(DocumentError, match="unit of mole fraction"):
        studies.link(analyst, study, name, f"study:{source.pk}:curve", None)

    approved(source, "mmol/mol")
    study = studies.link(analyst, study, name, f"study:{source.pk}:curve", None)
    taken = study.document["components"][1]["calibration"]
    assert [it["value"] for it in taken["points"]] == [0.0045, 0.01875, 0.05]
    assert (taken["points"][0]["standard_uncertainty"], taken["order"]) == (0.000045, 1)

    approved(source, "mol %")
    typist = editing(analyst, study)
    assert "Out of date" in typist.html
    typist.type({"components.1.calibration.points.0.response": "0.2"})
    assert linked(study) == []
