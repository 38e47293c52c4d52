import pytest
from hypothesis import given
from hypothesis import strategies as st

from gas.tables.fractions import (
    RELATIVE,
    UNITS,
    from_mole_fraction,
    standard_uncertainty,
    to_mole_fraction,
    unit_of,
)
from guardband.errors import DocumentError


@pytest.mark.parametrize(
    ("unit", "texts"),
    [
        ("mol %", "mol%; Mol.-%; % mol/mol; %mol; mole percent; % (mol/mol)"),
        ("cmol/mol", "cmol mol⁻¹; 10⁻² mol/mol"),
        ("mol/mol", "mol / mol; mol·mol-1"),
        ("µmol/mol", "umol/mol; μmol mol-1; 10^-6 mol/mol"),
        ("ppm", "PPM; ppm mol; ppm (mol/mol); mol-ppm"),
        (None, "%; ppmv; vol %; mol; mg/kg; mmol/l"),
    ],
)
def test_units_are_known_by_their_usual_spellings(unit, texts):
    assert {unit_of(text) for text in texts.split("; ")} == {unit}


def test_conversions_have_no_binary_noise():
    assert 1.1 / 100 != 0.011 == to_mole_fraction(1.1, "mol %")
    assert from_mole_fraction(0.07, "cmol/mol") == 7
    assert standard_uncertainty(0.7, "mmol/mol", 2, 0.5) == 0.00035
    assert standard_uncertainty(0.3, RELATIVE, 2, 0.011) == 0.0000165


@pytest.mark.parametrize(
    ("unit", "basis"), [("% v/v", "volume"), ("ppmv", "volume"), ("wt%", "mass")]
)
def test_other_bases_are_refused_by_name(unit, basis):
    with pytest.raises(DocumentError, match=f"A {basis} fraction is not a mole fraction"):
        to_mole_fraction(1, unit)


@given(st.integers(0, 10**9), st.integers(0, 6), st.sampled_from(list(UNITS)))
def test_a_stated_figure_comes_back_as_stated(digits, places, unit):
    value = float(f"{digits}e-{places}")
    assert from_mole_fraction(to_mole_fraction(value, unit), unit) == value
