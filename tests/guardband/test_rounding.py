from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from guardband.rounding import Rounding, round_result, statement, unit_label


@pytest.mark.parametrize(
    ("value", "uncertainty", "text"),
    [
        (1002.69972, 1.6704, "(1002.7 ± 1.7)"),
        (1.23456, 0.0996, "(1.23 ± 0.10)"),
        (2.675, 0.145, "(2.68 ± 0.15)"),
        (-1.125, 0.125, "(-1.13 ± 0.13)"),
        (-0.0004, 0.12, "(0.00 ± 0.12)"),
        (3, 1250, "(0 ± 1300)"),
        (0.1 + 0.2, 0, "(0.3 ± 0)"),
        (1200, 0, "(1200 ± 0)"),
        (-0.0, 0, "(0 ± 0)"),
        (5.67037e-8, 1.23e-11, "(5.6704 ± 0.0012) × 10^-8"),
        (0, 2.5e-9, "(0.0 ± 2.5) × 10^-9"),
        (999_999_999.96, 1.2, "(1.0000000000 ± 0.0000000012) × 10^9"),
    ],
)
def test_value_is_rounded_to_the_place_of_its_uncertainty(value, uncertainty, text):
    assert round_result(value, uncertainty).text() == text


@pytest.mark.parametrize(
    ("uncertainty", "rounding", "floor", "kept"),
    [
        (0.1 + 0.2, Rounding(mode="up"), 0, "0.30"),
        (0.301, Rounding(mode="up"), 0, "0.31"),
        (0.991, Rounding(mode="up"), 0, "1.0"),
        (0.105, Rounding(digits=1), 0, "0.1"),
        (0.106, Rounding(digits=1), 0, "0.2"),
        (0.233, Rounding(), 0.233, "0.24"),
        (0.1 + 0.2, Rounding(), 0.1 + 0.2, "0.30"),
        (0.2, Rounding(), 0.233, "0.24"),
        (0, Rounding(), 0.233, "0.24"),
    ],
)
def test_uncertainty_goes_up_only_when_it_must(uncertainty, rounding, floor, kept):
    assert str(round_result(1, uncertainty, rounding, floor).uncertainty) == kept


def test_statement_spells_degrees_and_rounds_the_factor():
    assert (
        statement("t", round_result(20.1, 0.26), "degC", 2.005) == "t = (20.10 ± 0.26) °C, k = 2.01"
    )
    assert unit_label("mV/delta_degF") == "mV/°F"


FLOATS = st.floats(allow_nan=False, allow_infinity=False)


@settings(derandomize=True, max_examples=300, deadline=None)
@given(FLOATS, FLOATS.map(abs).filter(bool), st.sampled_from([1, 2]))
def test_any_floats_keep_their_digits_and_lose_little(value, uncertainty, digits):
    rounded = round_result(value, uncertainty, Rounding(digits=digits))
    _, kept, place = rounded.uncertainty.as_tuple()
    assert len(kept) == digits
    assert rounded.value.as_tuple().exponent == place
    assert Fraction(rounded.uncertainty) >= Fraction(repr(uncertainty)) * Fraction("0.95")
    error = abs(Fraction(rounded.value) - Fraction(repr(value)))
    assert error <= Fraction(Decimal("0.500001").scaleb(place))
    assert "e" not in rounded.text().lower()
