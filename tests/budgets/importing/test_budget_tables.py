import io
import math

import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st

from budgets.classic.forms import FORMS
from budgets.classic.table import Source, Table, fields_of, table_in
from guardband import evaluate
from tests.budgets.importing.reading import FILES, Imported, refusal

R2, R3, R6 = map(math.sqrt, (2, 3, 6))
HEAD = "Source;Value;Unit;Distribution;Divisor;Sensitivity;dof\n"
TWO = HEAD + "A;0.6;mV;normal;2;1\nB;0.4;mV;N;1;1\n"


def test_the_layout_of_m3003():
    found = Imported("budget", (FILES / "ukas.csv").read_bytes())
    scatter = 0.9 / math.sqrt(10)
    u = math.hypot(0.15, 0.2 / R3, 0.2875 * 0.5 / R2, 0.5 / R3, 0.6 / R6, scatter)
    assert (found.value, found.u, found.result["unit"]) == (25002, pytest.approx(u), "µm")
    assert found.result["effective_dof"] == pytest.approx(9 * (u / scatter) ** 4)
    assert found.document["title"] == "Calibration of a 25 mm micrometer"
    assert found.document["description"].count("agrees with Guardband's") == 2


def test_the_layout_of_ea_4_02_is_not_divided_again():
    found = Imported("budget", (FILES / "ea.csv").read_bytes())
    assert (found.value, found.u) == (500016, pytest.approx(math.hypot(1.25, 0.58, 0.9, 0.48)))
    assert len(table_in(found.document).sources) == 4


def test_headings_in_capitals_keep_the_unit():
    lines = (FILES / "ukas.csv").read_text().splitlines()
    lines[3] = lines[3].upper()
    assert (
        Imported("budget", "\n".join(lines))
        .result["statement"]
        .startswith("y = (25002.0 ± 1.0) µm")
    )


def test_a_workbook_with_percent_cells_formulas_and_another_sheet():
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        book.add_worksheet("Readings").write_column(0, 0, [1, 2, 3])
        sheet, percent = book.add_worksheet("Budget"), book.add_format({"num_format": "0.0%"})
        sheet.write_row(1, 1, ["Source", "Value", "Distribution", "Divisor"])
        for row, (name, size, shape) in enumerate([("A", 0.006, "N"), ("B", 0.003, "R")], 2):
            sheet.write_row(row, 1, [name, None, shape])
            sheet.write(row, 2, size, percent)
        sheet.write(2, 4, 2)
        sheet.write_formula(3, 4, "=SQRT(3)", None, R3)
    found = Imported("budget", file.getvalue())
    assert (found.u, found.result["unit"]) == (pytest.approx(math.hypot(0.3, 0.3 / R3)), "%")


@pytest.mark.parametrize(
    ("distribution", "divisor", "number", "shape"),
    [
        ("R", "", R3, "rectangular"),
        ("Uniform", "1,732", R3, "rectangular"),
        ("Rechteck", "=SQRT(3)", R3, "rectangular"),
        ("Type B, rect.", "3^0.5", R3, "rectangular"),
        ("rectangular", "2√3", 2 * R3, "rectangular"),
        ("rectangular", "3.46", 2 * R3, "rectangular"),
        ("", "√3", R3, "rectangular"),
        ("", "rectangular", R3, "rectangular"),
        ("T", "", R6, "triangular"),
        ("U", "1.41", R2, "u_shaped"),
        ("arcsine", "", R2, "u_shaped"),
        ("Normal (k=2)", "", 2, "normal"),
        ("Normal, 2", "", 2, "normal"),
        ("N 2σ", "2.00", 2, "normal"),
        ("Normal 95 %", "1.96", 1.96, "normal"),
        ("Student's t", "k = 2.26", 2.26, "normal"),
        ("", "2.4", 2.4, "normal"),
        ("2", "", 2, "normal"),
    ],
)
def test_distributions_and_divisors(distribution, divisor, number, shape):
    found = Imported("budget", f"{HEAD}A;±6;g;{distribution};{divisor};1;∞")
    assert found.u == pytest.approx(6 / number, rel=1e-12)
    assert found.result["inputs"][1]["components"][0]["distribution"] == shape


@pytest.mark.parametrize(
    ("text", "u"),
    [
        ("Quantity,Value,Uncertainty,Distribution,ci\nMass,100,0.3,R,2", 0.6 / R3),
        ("Source,Value,Distribution,Divisor,Uncertainty\nA,5,N,2,2.5", 2.5),
        ("Source,Value,Type,Sensitivity\nA,3,rectangular,-2", 6 / R3),
        ("Source,Value,Distribution or divisor\nA,6,2\nB,4,Normal k=1", 5),
        ("Einflussgröße;Wert;Einheit;Verteilung;Teiler\nBad;0,030;K;Rechteck;1,732", 0.03 / R3),
        ("Source,Value (mV),Divisor,Sensitivity coefficient Ci\nA,6,2,3", 9),
        (TWO + "C;0.0012;V;N;1;1", 1.3),
        (TWO + "C;0.0012;V;N;1;", 1.3),
        (TWO + "C;4;K;N;1;300 µV/K", 1.3),
        (TWO + "C;0.024;% of reading;N;2\nMeasured value;10;V", 1.3),
        ("Reading:;10 V\n" + TWO + "C;120;ppm;N;1;1", 1.3),
        (TWO + "Expanded uncertainty of the standard;2.4;mV;N;2;1", 1.3),
        (TWO + "Total drift;1.2;mV;N;1", 1.3),
        (TWO + "Leakage;negligible;;R;;1\nNoise;–;;N", 0.5),
        (TWO + "Combined uncertainty;0.5;mV;normal;1\nExpanded uncertainty;1;mV;normal;2", 0.5),
        (TWO + "C;１.２;mV;N;1;1;>500", 1.3),
    ],
)
def test_layouts_and_units(text, u):
    assert Imported("budget", text).u == pytest.approx(u)


def test_the_sheets_own_figures_are_compared_and_its_factor_is_kept():
    found = Imported(
        "budget",
        "Source,Value,Divisor,ci,Contribution\nA,0.6,2,1,0.60\nB,0.4,1,1,0.40\n"
        "Combined standard uncertainty,,,,0.72\nCoverage factor,,,,2.1\n",
    )
    assert "combined standard uncertainty, 0.72, DIFFERS from Guardband's, 0.500" in found.notes
    assert "Row 2 (“A”): the sheet's contribution, 0.6, DIFFERS from 0.300" in found.notes
    assert found.result["expanded_uncertainty"] == pytest.approx(1.05)


def test_per_cent_with_a_sensitivity_is_settled_by_the_sheets_arithmetic_or_by_an_option():
    text = "Measured value;10;V\nSource;Value;Unit;Divisor;ci;ui (V)\nA;1;%;1;2;{}"
    assert [Imported("budget", text.format(it)).u for it in (0.2, 2)] == pytest.approx([0.2, 2])
    assert "uncertainty=relative" in refusal("budget", text.format(""))
    assert Imported("budget", text.format(""), uncertainty="relative").u == pytest.approx(0.2)


def test_the_unit_of_a_bare_sensitivity_is_named_and_the_sheets_own_is_not_overruled():
    assert "taken as mV for each K" in Imported("budget", TWO + "C;1;K;R;;0.3").notes
    assert "result is in µm" in refusal("budget", (FILES / "ukas.csv").read_bytes(), unit="mm")


def test_a_table_without_headings_is_read_by_named_columns():
    assert Imported("budget", "A,0.6,2\nB,0.4,1", columns="A=source,B=value,C=divisor").u == 0.5


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (HEAD + "A;1;g;normal", "Cell D2: A normal distribution needs its divisor"),
        (HEAD + "A;1;g;Normal 95%", "needs its divisor"),
        (HEAD + "A;1;g;rectangular;2", "Cell E2: The divisor 2 contradicts a rectangular"),
        (HEAD + "A;1;g;rectangular;1", "contradicts a rectangular"),
        (HEAD + "A;1;g;triangular;√3", "contradicts a triangular"),
        (HEAD + "A;1;g;normal;1.73", "belongs to a rectangular distribution"),
        (HEAD + "A;1;g;Normal (k=2);1", "contradicts the divisor"),
        (HEAD + "A;1;g;R;0.577", "A divisor is from 1"),
        (HEAD + "A;1;g;trapezoid;2", "“trapezoid” is not known"),
        (HEAD + "A;1;g", "needs a distribution or a divisor"),
        (HEAD + "A;1;g;R;;1;0", "Cell G2: Degrees of freedom are at least 1"),
        (TWO + "C;;mV;R", "Cell B4: It is blank"),
        (TWO + "C;<0.1;mV;R", "Cell B4: “<0.1” is not a number"),
        (TWO + "C;n/a;mV;R", "may be missing or may not apply"),
        (TWO + "C;1;K;R", "This needs a sensitivity"),
        (TWO + "C;1;K;R;;2 g/K", "does not give the result's unit"),
        (TWO + "C;1;% rdg;R", "Add a row “Measured value”"),
        (HEAD + "Expanded uncertainty;1;g;N;2\nB;1;g;R", "Row 2 (“Expanded"),
        (TWO + "Combined uncertainty;0.5\nC;1;mV;R", "comes after a total"),
        ("Source,Standard uncertainty\nA,0.3\nB,0.4\nAll in all,0.5", "equals the total"),
        ("Source,Standard uncertainty\nReading,0.3\nB,0.4", "Is it a source of uncertainty?"),
        ("Source,Standard uncertainty,Divisor\nA,0.3,2", "has no divisor"),
        ("Source,Value,Divisor,Multiplier\nA,1,2,7", "columns=D=sensitivity"),
        ("Source,Value,Divisor\nA,0,5,2", "may have slipped"),
        ("Source\tValue\tDivisor\nA\t1,250\t2", "Which decimal mark"),
        (TWO + "Coverage factor;0", "coverage factor must be from 1"),
        ("Name,Value x,u(x),u(x)/x\nMass,100,0.05,0.0005", "seems to be a product"),
        (
            "Reading;25.002\nNo;Source;Value;Divisor\n1;A;0,30;2",
            "Cell B1 (“25.002”) can be read in",
        ),
        (TWO + TWO, "holds headings again"),
    ],
)
def test_refusals(text, words):
    assert words in refusal("budget", text)


SIZES = st.floats(1e-9, 1e6)


@st.composite
def sources(draw):
    form = draw(st.sampled_from(list(FORMS.values())))
    divisor = form.divisor or draw(st.sampled_from([1.0, 2.0, 2.58, math.sqrt(10)]))
    unit = draw(st.sampled_from(["", "K", "% of value", "ppm of value"]))
    slope = draw(st.just(1.0) | SIZES) * draw(st.sampled_from([1, -1]))
    return Source(
        "s", draw(SIZES), form, divisor, unit, slope, draw(st.sampled_from([4.0, math.inf]))
    )


@settings(max_examples=30, derandomize=True, deadline=None)
@given(st.lists(sources(), min_size=1, max_size=4), st.sampled_from([1, 40]), st.booleans())
def test_a_table_is_found_again_in_its_document_and_adds_in_quadrature(some, times, is_error):
    table = Table("y", "µm", 7.0, 6.0 if is_error else None, some * times, "mm" if is_error else "")
    document = {"kind": "budget", **fields_of(table)}
    assert table_in(document) == table
    reading = 7000 if is_error else 7
    scales = {"% of value": reading / 100, "ppm of value": reading / 1e6}
    parts = [it.size / it.divisor * it.sensitivity * scales.get(it.unit, 1) for it in table.sources]
    assert evaluate(document)["measurands"][0]["standard_uncertainty"] == pytest.approx(
        math.hypot(*parts)
    )


@pytest.mark.parametrize(
    "change",
    [
        lambda it: it.update(model=["y = value + x_1 * x_2"]),
        lambda it: it.update(correlations=[{"between": ["x_1", "x_2"], "coefficient": 0.5}]),
        lambda it: it["inputs"][1].update(value=1),
        lambda it: it["inputs"][1]["components"][0].update(reliability=0.2),
        lambda it: it["inputs"][0].update(components=[{"name": "n", "resolution": 1}]),
    ],
)
def test_a_document_with_more_than_the_table_shows_is_not_classic(change):
    document = Imported("budget", TWO).document
    change(document)
    assert table_in(document) is None
