from datetime import date, timedelta

import pytest
from django.core.exceptions import PermissionDenied
from django.db import DatabaseError, transaction
from django.utils import timezone

from gas.analyses import evidence, services
from gas.analyses.recomputing import recompute
from gas.models import Analysis
from gas.standards.services import linked_study, save_composition
from guardband import DocumentError
from guardband.reference_cases import load
from lab.refusals import WrongStateError
from lab.services import audit
from tests import making as lab
from tests import reference
from tests.gas.analyses import making
from tests.gas.analyses.making import NOON, PEAKS, STANDARD, codes, fractions
from tests.tampering import tamper


@pytest.mark.parametrize("case", ["type_2_mean_full", "type_1_rescaled", "bridged"])
def test_the_stored_figures_are_those_of_the_reference_case(case, analyst, qa_manager):
    case = f"gas/composition_{case}"
    method = making.method(analyst, qa_manager, case)
    making.analysis(analyst, method, responses=making.responses_of(case))
    stored = Analysis.objects.get()
    expected = {each["path"]: each.get("value") for each in load(case)["expect"]}
    methane = next(each for each in stored.quantities if each.name == "methane")
    for found, key in [
        (methane.value, "mole_fraction"),
        (methane.standard_uncertainty, "standard_uncertainty"),
    ]:
        assert found == pytest.approx(100 * expected[f"components.methane.{key}"], rel=2e-5)
    assert "title" not in stored.document
    assert "'points'" not in str(stored.document)
    assert recompute(stored).agrees


def test_the_days_standard_replaces_the_methods_and_a_drift_is_named(analyst, method, stored):
    assert fractions(stored) == pytest.approx([85, 9, 6])
    assert "standard_drift" not in codes(stored)
    other = making.analysis(analyst, method, "S-2", standard=STANDARD)
    assert fractions(other) == pytest.approx([85 / 0.955, 4.5 / 0.955, 6 / 0.955])
    assert other.raw_total == pytest.approx(0.955)
    assert ": ethane +100.0 %." in other.cautions[0].message


def test_sending_twice_stores_once_and_a_contradiction_is_refused(analyst, method, stored):
    reordered = dict(reversed(PEAKS.items()))
    assert making.analysis(analyst, method, " S-1 ", responses=reordered) == stored
    for change in ({"responses": PEAKS | {"ethane": [1, 2, 3]}}, {"standard": STANDARD}):
        with pytest.raises(WrongStateError, match=f"Analysis {stored.pk} .S-1, 2025-06-01 12:00"):
            making.analysis(analyst, method, **change)
    assert Analysis.objects.count() == audit.history(stored).count() == 1


def test_what_was_voided_comes_back_only_when_asked_for(analyst, method, stored):
    with pytest.raises(DocumentError, match="reason"):
        services.void(analyst, stored, " ")
    services.void(analyst, stored, "A leak")
    with pytest.raises(WrongStateError):
        services.void(analyst, stored, "Again")
    assert making.analysis(analyst, method).void_reason == "A leak"
    again = making.analysis(analyst, method, even_if_voided=True)
    assert again != stored
    assert making.analysis(analyst, method) == again


def test_refusals_name_the_place_and_store_nothing(analyst, qa_manager, method, person):
    for change, words in [
        ({"moment": timezone.now() + timedelta(hours=1)}, "analysed_at: .* in the future"),
        ({"moment": NOON.replace(tzinfo=None)}, "analysed_at: .* no zone"),
        ({"moment": NOON.replace(year=25)}, "analysed_at: .* the year"),
        ({"sample": "a\x00"}, "sample: "),
        ({"responses": {"methane": [1, 2]}}, "responses: .* ethane and nitrogen"),
        ({"responses": PEAKS | {"ethane": [1, -2, 3]}}, "responses.ethane: ethane, run 2: "),
        ({"responses": PEAKS | {"ethane": [1, 2]}}, "responses.ethane: "),
        ({"standard": STANDARD | {"ethane": [5]}}, "standard_responses.ethane: "),
        ({"standard": {}}, "standard_responses: "),
    ]:
        with pytest.raises(DocumentError, match=f"^{words}"):
            making.analysis(analyst, method, **change)
    with pytest.raises(DocumentError, match="not a gas method"):
        making.analysis(analyst, lab.method(analyst, qa_manager))
    with pytest.raises(PermissionDenied):
        making.analysis(person("auditor"), method)
    assert not Analysis.objects.exists()


def test_the_certificate_is_judged_on_the_laboratorys_day(analyst, qa_manager, settings):
    settings.TIME_ZONE = "Asia/Tokyo"
    cylinder = lab.balance(analyst, kind="material", unit="")
    dates = {"calibrated_on": date(2025, 5, 1), "due_on": date(2025, 6, 1)}
    certificate = lab.calibration(analyst, cylinder, **dates)
    line = {"unit": "mol %", "uncertainty": 0.02, "coverage_factor": 2}
    contents = {"methane": 90, "ethane": 5, "nitrogen": 5}
    lines = [line | {"name": name, "fraction": value} for name, value in contents.items()]
    save_composition(analyst, certificate, lines)
    study = linked_study(analyst, reference.document(making.SMALL), certificate)
    method = making.method_of(study, analyst, qa_manager)

    def said(**shift):
        found = codes(making.analysis(analyst, method, moment=NOON + timedelta(**shift)))
        return [code for code in found if code.startswith(("standard_", "source_"))]

    assert said(hours=2) == said(days=-31) == []
    assert said(hours=3) == ["standard_expired"]
    assert said(days=-32) == ["standard_not_yet_certified"]
    save_composition(analyst, certificate, [lines[0] | {"fraction": 90.1}, *lines[1:]])
    assert said(days=-2) == ["source_changed"]
    save_composition(analyst, certificate, lines)
    renewed = lab.calibration(analyst, cylinder, "C-2", calibrated_on=date(2025, 5, 20))
    save_composition(analyst, renewed, [lines[0] | {"fraction": 90.2}, *lines[1:]])
    assert said(days=-1) == ["standard_recertified"]
    assert said(days=-20) == []


def test_the_database_refuses_a_change_and_the_audit_finds_one(analyst, stored):
    def refused(change):
        with pytest.raises(DatabaseError, match="never changes"), transaction.atomic():
            change()

    def faults():
        return [fault for check in evidence.checks() for fault in check.faults()]

    refused(lambda: Analysis.objects.update(sample="S-2"))
    refused(lambda: Analysis.objects.update(is_void=True, raw_total=1.5))
    refused(Analysis.objects.all().delete)
    services.void(analyst, stored, "A leak")
    refused(lambda: Analysis.objects.update(is_void=False))
    assert faults() == []
    for sql, words in [
        ("UPDATE gas_analysis SET is_void = false", "whether it is void"),
        ("UPDATE gas_analysis SET sample = 'S-2'", "not what the trail says"),
        ("DELETE FROM gas_analysis", "it is gone"),
    ]:
        tamper(sql)
        assert words in faults()[0]
