import contextlib
import math
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from guardband import DocumentError
from guardband.unit_names import SPECIAL, TAKE_NO_PREFIX, TAKE_PREFIXES
from guardband.units import convert, resolve


@pytest.mark.parametrize(
    "spellings",
    [
        ["µg/L", "μg/l", "ug/L", "mcg/L", "ng/mL", "µg L-1", "µg·L⁻¹", "ug*L^-1", "mg/m3"],
        ["m3", "m^3", "m³", "m**3", "kL", "m^(3)"],
        ["mΩ", "m\u2126", "mohm", "milliohm", "mV/A"],
        ["°C", "degC", "℃", "ºC", "° C", "deg C", "degrees C"],
        ["%", "g/100 g", "g/100g", "g/(100 g)", "% m/m", "% (w/w)", "percent"],
        [None, "", " ", "1", "dB", "rad"],
        ["ppm", "mg/kg"],
        ["ppb", "µg/kg"],
        ["mol/L", "mol L-1", "M", "mol/dm3", "mmol/mL"],
        ["1/K", "1/degC", "K-1", "1/°C"],
        ["J/(kg*K)", "J/kg/K", "J kg-1 K-1", "J/(kg K)"],
        ["mg/100 cm2", "mg/dm^2"],
    ],
    ids=lambda spellings: str(spellings[0]),
)
def test_laboratory_spellings_mean_the_same(spellings):
    assert len({resolve(spelling) for spelling in spellings}) == 1


@pytest.mark.parametrize(
    ("text", "scale"),
    [
        ("psi", 0.45359237 * 9.80665 / 0.0254**2),
        ("mmHg", 13.5951 * 9.80665),
        ("microinch", 2.54e-8),
        ("kgf", 9.80665),
        ("deg", math.pi / 180),
        ("min", 60),
        ("hPa", 100),
        ("µS/cm", 1e-4),
        ("nV/kHz^0.5", 1e-9 / math.sqrt(1000)),
    ],
)
def test_unit_has_its_defined_size(text, scale):
    assert resolve(text).scale == pytest.approx(scale, rel=1e-14, abs=0)


def test_every_listed_unit_is_defined():
    assert all(resolve(name).scale > 0 for name in (*SPECIAL, *TAKE_NO_PREFIX, *TAKE_PREFIXES))


@pytest.mark.parametrize(
    "text", ["ppt", "mil", "a", "u", "pH", "gal", "ton", "cal", "rpm", "Mg/L", "ML", "dH"]
)
def test_ambiguous_unit_is_refused_with_a_hint(text):
    with pytest.raises(DocumentError, match=r"ambiguous\. \w"):
        resolve(text)


@pytest.mark.parametrize(
    "text",
    [
        *["m**9**9**9", "m^99", "((Qm^12)^12)^12", "Qm^12", "m^0", "m^1e9", "2*m", "100 g", "10^3"],
        *["g/0 g", "J/kg K", "J/kg*K", "mg/L-1", "mol %", "mg%", "kgs", "gms", "KG", "millidegC"],
        *["m/", "(m", "m)", "()", "m;s", "m\x00", "(" * 100, "m" * 101],
    ],
    ids=lambda text: ascii(text[:20]),
)
def test_doubtful_or_malformed_unit_is_refused(text):
    with pytest.raises(DocumentError):
        resolve(text)


@pytest.mark.parametrize(
    ("value", "source", "target", "wanted"),
    [
        (0.005, "mg/L", "µg/L", 5.0),
        (0.07, "%", "mg/kg", 700.0),
        (98.6, "°F", "°C", 37.0),
        (-40, "degC", "degF", -40.0),
        (20, "°C", "K", 293.15),
        (9, "delta_degF", "K", 5.0),
        (16.1, "%", None, 0.161),
        (100, "CFU/mL", "CFU/mL", 100),
    ],
)
def test_conversion_is_exact(value, source, target, wanted):
    assert convert(value, source, target) == wanted


@pytest.mark.parametrize(
    ("value", "source", "target"),
    [
        (1, "mg/L", "mg/kg"),
        (1, "mg/L", "ppm"),
        (1, "mg/kg", "µL/L"),
        (1, "% v/v", "% m/m"),
        (1, "dB", "%"),
        (1, "°C", "delta_degC"),
        (1, "C", "°C"),
        (1, "CFU/mL", "CFU/L"),
        (1e308, "kg", "mg"),
        (5e-324, "mg", "kg"),
    ],
)
def test_impossible_conversion_is_refused(value, source, target):
    with pytest.raises(DocumentError):
        convert(value, source, target)


@settings(derandomize=True, max_examples=100, deadline=None)
@given(st.integers(-(10**12), 10**12), st.integers(-20, 20))
def test_prefix_only_moves_the_decimal_point(digits, power):
    typed = Decimal(digits).scaleb(power)
    assert convert(float(typed), "mg/L", "µg/L") == float(typed * 1000)
    unit = resolve("mg/dL")
    assert unit.from_si(unit.to_si(float(typed))) == float(typed)


PIECES = [*"mgkLK/*^()-. 0129%°C²⁻µ·", "**", "mol", "deg", "0.5"]


@settings(derandomize=True, max_examples=400, deadline=None)
@given(st.lists(st.sampled_from(PIECES), max_size=10).map("".join) | st.text(max_size=8))
def test_any_text_is_resolved_or_refused(text):
    with contextlib.suppress(DocumentError):
        assert 0 < resolve(text).scale < math.inf
