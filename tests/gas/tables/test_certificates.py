import pytest

from gas.tables.certificates import Certified, Stated, read_certificate
from gas.tables.fractions import RELATIVE
from guardband.errors import DocumentError
from guardband.tables.options import Options
from guardband.tables.questions import Question
from guardband.tables.reading import Reading
from tests.gas.tables.peak_reading import FILES, values

# 2.5 mol % with U = 0.01 mol %, and 500 µmol/mol with U = 10 µmol/mol, both with k = 2.
EXPECTED = {"N2": (0.025, 0.00005), "C6+": (0.0005, 0.000005)}
PLAIN = "Component,x (mol %),U (mol %; k=2)\nN2,2.5,0.01\nC6+,0.05,0.001\n"
FORMS = {
    "units in headings": PLAIN,
    "units after strokes": "Component,x / cmol mol-1,U(x) k=2 / ppm\nN2,2.5,100\nC6+,0.05,10",
    "units in a row": "Name,Value,Standard uncertainty\n,mmol/mol,µmol/mol\nN2,25,50\nC6+,0.5,5",
    "dashes for units": PLAIN.replace("\nN2", "\n,-,-\nN2"),
    "units in columns": "Gas,Value,Unit,U,Unit,k\nN2,2.5,mol%,0.01,mol%,2\nC6+,500,ppm,15,ppm,3",
    "units in cells": "Gas,Value,U (k=2)\nN2,2.5 % mol,± 0.4 % rel.\nC6+,500 ppm,10 ppm",
    "one cell": "N2;(2,50 ± 0,01) cmol/mol\nC6+;500 ppm +/- 2 % rel\nCoverage factor k = 2",
    "relative": "Gas,Mole fraction %,U rel 95 % (%),Coverage factor\nN2,2.5,0.4,2\nC6+,0.05,2,2",
    "absolute": "Gas,Value,Unit,Abs. uncertainty (k=2)\nN2,2.5,mol %,0.01\nC6+,500,ppm,10",
    "relative cells": "Gas,mol/mol,Urel (k = 2)\nN2,0.025,0.4%\nC6+,5e-4,2%",
    "across": ",N2,C6+,Total\nmol %,2.5,0.05,2.55\nU (mol %),0.01,0.001\nk,2,2",
    "with all around it": (
        "Certificate 17\nCylinder:,D123\nCylinder volume,10\nAll values in mol %\n\n"
        "No.,Component,CAS,Nominal,Certified,vol %,Absolute uncertainty\n"
        "1,N2,7727-37-9,2.4,2.5,2.6,0.01\n2,C6+,,0.04,0.05,0.06,0.001\n,Total,,,2.55\n\n"
        "The uncertainty has a coverage factor of 2.\nPressure:,150 bar"
    ),
}


def read(text, **options):
    reading = Reading(text.encode(), Options.read(options))
    return read_certificate(reading), "\n".join(reading.notes)


def figures(text, **options):
    return {it.name: (it.mole_fraction, it.standard_uncertainty) for it in read(text, **options)[0]}


def question(text, **options):
    with pytest.raises(Question) as asked:
        read(text, **options)
    return asked.value


def test_mixed_units_are_converted_exactly_and_kept_as_stated():
    found = read_certificate(Reading((FILES / "certificate.csv").read_bytes()))
    assert found[0] == Certified(
        "Nitrogen", 0.02501, 0.000037515, False, Stated("2.5010", "cmol/mol", "0.3", RELATIVE, 2)
    )
    assert [it.mole_fraction for it in found[1:4]] == [0.011, 0.04502, 0.0004985]
    assert found[4] == Certified("Methane", None, None, True, Stated())


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_figures(form):
    assert figures(FORMS[form]) == EXPECTED


def test_all_that_is_not_used_is_named():
    notes = read(FORMS["with all around it"])[1]
    assert all(f"Row {row} (" in notes for row in (1, 2, 3, 4, 9, 11, 12))
    assert "Columns A (“No.”), C (“CAS”), D (“Nominal”), F (“vol %”) are not used." in notes


def test_what_is_not_stated_is_asked_about_in_turn():
    text, answers = "N2,2.5,0.01\nC6+,0.05,0.001", {}
    for option, answer in [
        ("columns", "B=fraction"),
        ("columns", "B=fraction,C=uncertainty"),
        ("unit", "mol %"),
        ("uncertainty", "absolute"),
        ("coverage", "2"),
    ]:
        asked = question(text, **answers)
        assert (asked.option, answer.split(",")[-1] in values(asked)) == (option, True)
        answers[option] = answer
    assert figures(text, **answers) == EXPECTED


@pytest.mark.parametrize(
    ("headings", "option", "choices"),
    [
        ("Value (%),U (mol %; k=2)", "unit", ["mol %"]),
        ("mol %,U (%; k=2)", "uncertainty", ["absolute", "relative"]),
        ("mol %,Relative uncertainty (k=2)", "uncertainty", ["relative"]),
        ("mol %,U 95 % (mol %)", "coverage", ["2", "1.96", "3", "1"]),
        ("mol %,u (mol %)", "coverage", ["2", "1.96", "3", "1"]),
        ("mol %,Standard uncertainty (mol %; k=2)", "coverage", ["2", "1.96", "3", "1"]),
        ("mol %,Accuracy", "columns", ["C=uncertainty", "C=none"]),
    ],
)
def test_a_heading_that_leaves_something_open_is_asked_about(headings, option, choices):
    asked = question(f"Component,{headings}\nN2,2.5,0.01\nC6+,0.05,0.001")
    assert (asked.option, values(asked)) == (option, choices)


def test_a_bare_percentage_under_a_unit_is_asked_about():
    text = PLAIN.replace("0.001", "2 %")
    assert question(text).cell == "C3"
    assert figures(text, uncertainty="relative") == EXPECTED


@pytest.mark.parametrize("line", ["Traces (ppm)", "Component,ppm,U (ppm; k=2)", ",ppm,ppm"])
def test_a_change_of_unit_within_the_table_is_asked_about(line):
    assert values(question(PLAIN.replace("C6+", f"{line}\nC6+"))) == ["3=skip"]


@pytest.mark.parametrize("line", ["Minor components", PLAIN.partition("\n")[0]])
def test_other_lines_within_the_table_change_nothing(line):
    assert figures(PLAIN.replace("C6+", f"{line}\nC6+")) == EXPECTED


def test_a_binary_mixture_may_name_its_balance_in_a_title():
    text = "Balance gas: CH4\nComponent,Value,U (k=2)\nN2,2.5 mol %,0.01 mol %"
    assert figures(text) == {"CH4": (None, None), "N2": EXPECTED["N2"]}


def test_an_option_does_not_overrule_the_table():
    found, notes = read(PLAIN, coverage="3", unit="ppm", uncertainty="relative")
    assert {it.name: (it.mole_fraction, it.standard_uncertainty) for it in found} == EXPECTED
    assert "own k = 2 is used" in notes


@pytest.mark.parametrize(
    ("row", "fraction"),
    [
        ("CH4,Balance,", None),
        ("CH4 (balance),,-", None),
        ("CH4,97.45 (bal.),", 0.9745),
        ("Balance gas:,CH4", None),
    ],
)
def test_a_balance_needs_no_figures(row, fraction):
    last = read(PLAIN + row)[0][-1]
    assert (last.name, last.is_balance, last.mole_fraction) == ("CH4", True, fraction)


def test_names_and_limits_are_asked_about():
    text = PLAIN + "Butane,1,0.01\nTHT,0.001,0.0001\nO2,<0.001,"
    assert values(question(text))[:2] == ["Butane=n-butane", "Butane=isobutane"]
    said = "Butane=nC4,THT=THT"
    assert values(question(text, components=said)) == ["6=skip"]
    assert list(figures(text, components=said, rows="6=skip"))[2:] == ["n-butane", "THT"]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (PLAIN.replace("x (mol %)", "vol %"), "Cell B2: “vol %” is by volume"),
        (PLAIN.replace("x (mol %)", "Mass fraction (%)"), "is by mass"),
        (PLAIN.replace("0.05", "500 ppmv"), "Cell B3: “ppmv” is by volume"),
        ("Composition by volume\n" + PLAIN.replace("x (mol %)", "ppm"), "is by volume"),
        (FORMS["absolute"].replace("ppm", "mg/m3"), "Cell C3: “mg/m3” is by mass"),
        (PLAIN.replace("x (mol %)", "x / 10^-4 mol/mol"), "is not a unit of mole fraction"),
        (PLAIN.replace("2.5", "2.5(1)"), "Cell B2"),
        (PLAIN.replace("2.5", "-2.5"), "Cell B2: This cannot be negative"),
        (PLAIN.replace("2.5", "250"), "more than the whole"),
        (PLAIN.replace("0.001", "1"), "Cell C3: The uncertainty of C6+ is larger"),
        (PLAIN.replace("2.5", "2,5"), "Cell D2: This stands beyond the last heading"),
        (PLAIN + "Nitrogen,1,0.1", "Cell A4: “Nitrogen” is in A2 too"),
        (PLAIN + "CH4,rest\nHe,balance", "Only one component can be the balance"),
        (PLAIN + "CH4,90,0.1\nC2,45,0.1", "add up to 137.55 mol %"),
        (PLAIN.replace("U (", "Relative U ("), "A relative uncertainty is in %, not mol %"),
        (PLAIN.replace("U (mol %", "U (‰"), "is not a unit of mole fraction"),
        (PLAIN.replace("k=2", "k=0"), "coverage factor must be from 1"),
        ("Gas,mol %\nN2,2.5\nCO2,1", "Cell B2: N2 has no uncertainty"),
    ],
)
def test_faults_are_refused_by_place(text, words):
    with pytest.raises(DocumentError) as refused:
        read(text)
    assert not isinstance(refused.value, Question)
    assert words in str(refused.value)
