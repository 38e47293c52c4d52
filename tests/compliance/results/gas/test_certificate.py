import json

import pytest

from compliance.display.figure_text import with_mark
from compliance.results.gas import wording
from compliance.sealing.attachment import Attachment
from compliance.sealing.packing import pack
from compliance.sealing.rows import faults_of, faults_of_gas
from gas.standards.services import linked_study
from lab.services import records, revisions
from tests import making, reference
from tests.compliance.bench import text_of
from tests.compliance.results.gas.gas_bench import CASE
from tests.compliance.sealing.tampering import faults
from tests.gas.standards import cylinders


def found_in(packed):
    attached = Attachment.model_validate_json(json.dumps(packed))
    of_gases = [fault for each in attached.gas_analyses for fault in faults_of_gas(each)]
    return of_gases + [it for row in attached.rows for it in faults_of(row, attached.gas_analyses)]


def packed_of(report):
    return json.loads(pack(report.submission.content, "2026-0001"))


@pytest.mark.once
def test_the_certificate_lists_judges_and_verifies(gas, bench):
    analysis = gas.new_analysis(day=17, sample="G-2", neopentane=[0.0] * 5)
    pdf = bench.issue(gas.draft(bench.row(), analysis=analysis)).certificate.pdf
    text = text_of(pdf).replace("\u00a0", " ").replace("- ", "-")
    for words in (
        "combustion at 15 °C, metering at 15 °C and 101.325 kPa",
        "full propagation",
        "C6+ is taken as n-hexane",
        "not detected",
        "assumed, not measured",
        "Other results",
        "U does not include sampling",
    ):
        assert words in text
    assert faults(pdf) == []


def test_the_certificate_names_the_standards_equations_if_they_were_used(gas, pages, analyst):
    method = gas.new_method(reference.document(CASE) | {"propagation": "iso_6974"})
    report = gas.submitted(analysis=gas.new_analysis(method))
    page = pages(analyst).get(report.get_absolute_url()).text
    assert "by the equations of ISO 6974-2" in page
    assert "by full propagation" not in page


def test_the_notes_claim_no_more_than_the_method_gives(gas, bench, qa_manager):
    document = reference.document("gas/composition_by_hand")
    document |= {"properties": {}, "propagation": "full"}
    first, second, *_others = document["components"]
    document["components"] = [
        first | {"name": "CH4", "substance": "methane"},
        second | {"name": "ethane"},
    ]
    lines = [{"name": "CH4"}, *(it for it in cylinders.lines() if it["name"] == "C2H6")]
    study = linked_study(
        bench.analyst, document, cylinders.certificate(bench.analyst, components=lines)
    )
    revision = making.approved(qa_manager, revisions.submit(bench.analyst, study, None))
    method = records.save(bench.analyst, gas.method, {"revision": revision})
    analysis = gas.new_analysis(method, "G-2", ethane=[0.0] * len(first["responses"]))
    item = gas.item_of(analysis=analysis, specification=None)
    notes = with_mark(" ".join(wording.of_item(item).values()), ",")
    assert "Only CH4 was detected" in notes
    assert "content of CH4 was entered by the laboratory" in notes
    assert "(JCGM 100, 5.2)" in notes
    assert "is taken as" not in notes


@pytest.mark.parametrize(
    "case", ["type_1_rescaled", "straight_line", "bridged", "by_difference_full", "single_run"]
)
def test_each_route_recomputes_without_the_studys_words_or_points(gas, case):
    document = reference.document(f"gas/composition_{case}") | {"title": "For another client"}
    analysis = gas.new_analysis(gas.new_method(document))
    packed = packed_of(gas.submitted(analysis=analysis, specification=None))
    assert found_in(packed) == []
    assert "another client" not in json.dumps(packed)
    assert '"points"' not in json.dumps(packed)


def test_verify_finds_a_changed_peak_figure_or_link(gas):
    honest = json.dumps(packed_of(gas.submitted()))

    def after(change):
        packed = json.loads(honest)
        change(packed["gas_analyses"][0], packed["rows"])
        return " ".join(found_in(packed))

    def other_peak(analysis, rows):
        analysis["document"]["components"][2]["responses"][0] += 100

    def other_conditions(analysis, rows):
        analysis["document"]["properties"]["metering_temperature"] = 0

    assert "methane, mole fraction is given as" in after(other_peak)
    assert "gross_wobbe_index, value is given as" in after(other_conditions)
    assert "those of nitrogen" in after(lambda _, rows: rows[0].update(measurand="methane"))
    assert "analysis gives" in after(lambda _, rows: rows[-1].update(gas=rows[-2]["gas"]))
    assert "not attached" in after(lambda _, rows: rows[0]["gas"].update(analysis=2))
    assert "printed as" in after(lambda _, rows: rows[0].update(text="not detected"))
    assert "refused" in after(lambda analysis, _: analysis["document"].pop("components"))
