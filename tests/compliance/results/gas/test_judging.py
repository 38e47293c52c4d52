import pytest

from compliance.models import Limit
from compliance.results.gas import limits
from gas.quantities import PROPERTY_LABELS, GasQuantity
from guardband.errors import DocumentError
from lab.services import records
from tests import reference
from tests.compliance.results.gas.gas_bench import (
    AT_15,
    CARBON_DIOXIDE,
    CASE,
    LIMITS,
    WOBBE,
    line_of,
)

UNITS = {"molar": "kJ/mol", "mass": "MJ/kg", "volume": "MJ/m3", "index": "MJ/m3"}


def quantity(key):
    kind, name = key.split(":")
    unit = "mol %" if kind == "component" else UNITS.get(name.split("_")[-1], "")
    return GasQuantity(kind, name, 1.0, unit, 0.1, 2.0)


def codes(warned):
    return [each.code for each in warned.warnings]


def test_every_quantity_is_listed_and_those_with_limits_are_judged(gas):
    item = gas.item_of()
    assert len(item.lines) == 11 + 2 + 12
    judged = {line.measurand: line.judged.decision for line in item.lines if line.judged}
    # 49.588 is under 49.6, but by less than U = 0.026.
    assert judged == {"carbon dioxide": "pass", "Gross Wobbe index": "conditional_pass"}
    wobbe = line_of(item, WOBBE)
    assert (wobbe.text, wobbe.measured.unit) == ("49.588 ± 0.026", "MJ/m³")
    # Φ((49.6 − 49.58846) / 0.012822) = Φ(0.8997)
    assert wobbe.judged.probability_of_conformity == pytest.approx(0.8159, abs=1e-4)
    assert line_of(item, CARBON_DIOXIDE).text == "1.3093 ± 0.0069"
    assert line_of(item, "component:helium").gas.basis == "assumed"
    assert [codes(line) for line in item.lines if line.warnings] == []


def test_the_methods_propagation_is_the_one_that_is_reported(gas):
    method = gas.new_method(reference.document(CASE) | {"propagation": "iso_6974"})
    item = gas.item_of(analysis=gas.new_analysis(method))
    assert line_of(item, CARBON_DIOXIDE).text == "1.3093 ± 0.0038"


def test_properties_are_worked_out_at_the_specifications_conditions(gas):
    german = gas.new_specification(LIMITS, combustion_temperature=25, metering_temperature=0)
    item = gas.item_of(specification=german)
    # ISO 6976, Annex D, example 3 has a like gas at both: 53.02930 and 50.30318 MJ/m3.
    expected = 49.58846 * 53.02930 / 50.30318
    assert line_of(item, WOBBE).measured.value == pytest.approx(expected, rel=2e-4)
    assert line_of(item, WOBBE).judged.decision == "fail"
    assert item.gas.conditions.metering_temperature == 0


def test_a_property_is_not_judged_by_a_limit_for_other_conditions_or_none(gas):
    with pytest.raises(DocumentError, match="states none"):
        gas.draft(specification=gas.new_specification(LIMITS))
    other = gas.new_specification(LIMITS, **AT_15, pressure=100)
    with pytest.raises(DocumentError, match="other reference conditions") as refusal:
        gas.draft({"quantity": WOBBE, "limit": other.limits.first().pk})
    assert refusal.value.errors[0]["path"] == "items.0.rows.0.limit"


def test_reference_conditions_are_stated_whole(gas):
    for fields in ({"pressure": 100}, {"metering_temperature": 0}, AT_15 | {"pressure": 1}):
        with pytest.raises(DocumentError):
            gas.new_specification(LIMITS, **fields)


def test_limits_are_converted_to_the_results_unit(gas):
    lines = [
        {"measurand": "Wobbe index", "upper": 13.5, "unit": "kWh/m³"},
        {"measurand": "carbon dioxide", "upper": 13_200, "unit": "ppm"},
    ]
    item = gas.item_of(specification=gas.new_specification(lines, **AT_15))
    assert line_of(item, WOBBE).judged.limits.upper == pytest.approx(13.5 * 3.6)
    assert line_of(item, CARBON_DIOXIDE).judged.limits.upper == 1.32
    assert codes(line_of(item, CARBON_DIOXIDE)) == ["fraction_assumed"]


@pytest.mark.parametrize(
    ("unit", "expected"),
    [("mol%", 3), ("% mol", 3), ("mol/mol", 300), ("mmol/mol", 0.3), ("µmol/mol", 0.0003)],
)
def test_a_mole_fraction_converts_exactly(unit, expected):
    assert limits.converted(quantity(CARBON_DIOXIDE), 3.0, unit) == expected


@pytest.mark.parametrize("unit", ["", "mg/kg", "% v/v", "% m/m", "vol %", "ppmv", "mg/m3", "mL/L"])
def test_no_other_fraction_is_taken_for_a_mole_fraction(unit):
    with pytest.raises(DocumentError, match="mol %"):
        limits.converted(quantity(CARBON_DIOXIDE), 3.0, unit)


@pytest.mark.parametrize("unit", ["MJ/nm3", "MJ/Nm³", "kWh/Sm3", "MJ/m3(n)", "MJ/scm"])
def test_a_normal_cubic_metre_is_no_cubic_nanometre(unit):
    with pytest.raises(DocumentError, match="Write m³"):
        limits.converted(quantity(WOBBE), 51.4, unit)


def test_a_slip_in_a_prefix_is_not_converted():
    assert limits.converted(quantity(WOBBE), 51_400_000, "J/m3") == pytest.approx(51.4)
    for unit in ("mJ/m3", "MJ/mm3", "MJ/Mm3"):
        with pytest.raises(DocumentError, match="in the result's unit"):
            limits.converted(quantity(WOBBE), 51.4, unit)


@pytest.mark.parametrize(
    ("name", "unit", "key"),
    [
        ("Wobbe number", "MJ/m3", WOBBE),
        ("Wobbe index, net", "MJ/m3", "property:net_wobbe_index"),
        ("Superior calorific value", "kWh/m3", "property:gross_calorific_value_volume"),
        ("GCV", "MJ/kg", "property:gross_calorific_value_mass"),
        ("Lower heating value", "kJ/mol", "property:net_calorific_value_molar"),
        ("Relative density", "", "property:relative_density"),
        ("Calorific value", "MJ/m3", None),
        ("Wobbe index, lower", "MJ/m3", None),
        ("Lower Wobbe index", "MJ/m3", None),
        ("Calorific value (upper)", "MJ/m3", None),
        ("Gross calorific value, mass basis", "MJ/m3", None),
        ("Gross calorific value (GCV)", "MJ/Nm3", "property:gross_calorific_value_volume"),
        ("Molecular weight", "g/mol", "property:molar_mass"),
        ("Molar mass", "g/mol", "property:molar_mass"),
        ("Molar volume", "m3/kmol", None),
        ("CO", "mol %", None),
        ("CO₂", "mol %", CARBON_DIOXIDE),
    ],
)
def test_a_limit_is_matched_to_one_quantity_by_its_name_and_unit(name, unit, key):
    keys = [CARBON_DIOXIDE, *(f"property:{each}" for each in PROPERTY_LABELS)]
    limit = Limit(measurand=name, unit=unit, upper=1)
    assert [it for it in keys if limits.is_for(limit, quantity(it))] == [key] * bool(key)


def test_limits_that_judge_nothing_are_named(gas):
    sulphur = {"measurand": "Total sulphur", "upper": 50, "unit": "mg/m3"}
    item = gas.item_of(specification=gas.new_specification([*LIMITS, sulphur], **AT_15))
    assert "Total sulphur" in item.gas.warnings[-1].message


def test_an_undetected_component_has_no_figure_and_no_statement(gas):
    analysis = gas.new_analysis(sample="G-2", **{"carbon dioxide": [0.0] * 5})
    item = gas.item_of(analysis=analysis)
    line = line_of(item, CARBON_DIOXIDE)
    assert (line.text, line.judged, line.interval) == ("not detected", None, None)
    assert {"not_detected", "other_sample", "limits_unused"} <= set(codes(item.gas))
    row = {"quantity": CARBON_DIOXIDE, "limit": gas.specification.limits.last().pk}
    with pytest.raises(DocumentError, match="cannot be judged"):
        gas.draft(row, analysis=analysis)


def test_an_assumed_component_is_not_judged(gas):
    helium = gas.new_specification([{"measurand": "He", "upper": 0.1, "unit": "mol %"}])
    item = gas.item_of(specification=helium)
    assert (line_of(item, "component:helium").judged, codes(item.gas)) == (None, ["limits_unused"])
    row = {"quantity": "component:helium", "limit": helium.limits.get().pk}
    with pytest.raises(DocumentError, match="not measured in this sample"):
        gas.draft(row, specification=helium)


def test_a_sample_is_warned_of_a_revised_method_but_not_of_its_default_factors(gas, bench):
    assert gas.analysis.warnings == []
    revised = bench.approved_revision(reference.document(CASE) | {"propagation": "iso_6974"})
    records.save(bench.analyst, gas.method, {"revision": revised})
    assert codes(gas.item_of().gas) == ["method_changed"]


@pytest.mark.parametrize(("day", "field"), [(16, "tested_from"), (18, "tested_to")])
def test_the_dates_of_testing_include_the_analysis(gas, day, field):
    with pytest.raises(DocumentError, match=f"2025-12-{day}") as refusal:
        gas.draft(analysis=gas.new_analysis(day=day))
    assert refusal.value.errors[0]["path"] == field
