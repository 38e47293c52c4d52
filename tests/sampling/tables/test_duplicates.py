from pathlib import Path

import pytest

from guardband import evaluate
from tests.guardband.tables.reading import BODY, SAMPLES, WIDE, imported, question, refusal, samples

FILES = Path(__file__).with_name("files")
LONG = "target,sample,analysis,value\nA,1,1,11\nA,1,2,12\nA,2,1,13\nA,2,2,14\n"


@pytest.mark.parametrize(
    ("name", "first", "unit"),
    [
        ("duplicates_wide.csv", 3898, None),
        ("duplicates_long.csv", 3.898, None),
        ("duplicates_semicolon_cp1252.csv", 3.898, "g/kg"),
        ("lettuce.xlsx", 3898, "mg/kg"),
        ("lettuce.xls", 3898, "mg/kg"),
        ("lettuce.ods", 3898, "mg/kg"),
    ],
)
def test_the_lettuce_of_example_a1_gives_the_guides_figure(name, first, unit):
    document = imported((FILES / name).read_bytes())[0]
    assert (document["targets"][0]["samples"][0][0], document.get("unit")) == (first, unit)
    assert "method" not in document
    robust = next(it for it in evaluate(document)["estimates"] if it["name"] == "robust")
    assert robust["measurement"]["relative_expanded_uncertainty"] == pytest.approx(
        0.16358, abs=5e-6
    )


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("S2A1,S1A2,S1A1\n3,2,1", [[1, 2], [3]]),
        ("Sample,S1A1,S2A1\nA,1,2", [[1], [2]]),
        ("Sample 1,Sample 2\n1,2", [[1], [2]]),
        ("S1A1,S1A2,S2A1,S2A2,S3A1,S3A2\n1,2,3,4,5,6", [[1, 2], [3, 4], [5, 6]]),
        (",Sample 1,,Sample 2,\nBay,Analysis 1,Analysis 2,Analysis 1,Analysis 2\nA,1,2,3,4", 0),
        ("Target,Sample,Analysis 1,Analysis 2\nA,1,1,2\nA,2,3,4", 0),
        ("Site,Sample,Nitrate (mg/kg)\nA,x,1\nA,y,3\nA,x,2\nA,y,4", 0),
        ("Target,Sample,Value\nA,1,1\n,,2\n,2,3\n,,4", 0),
        ("A\t11\t12\t13\t14", [[11, 12], [13, 14]]),
        ("A\t11\t12\t13", [[11, 12], [13]]),
        ("11\t13", [[11], [13]]),
        ("1\t11\t12\t13\t14\n2\t21\t22\t23\t24", [[11, 12], [13, 14]]),
    ],
)
def test_reads_each_layout(text, expected):
    assert samples(text)[0] == (expected or [[1, 2], [3, 4]])


def test_a_blank_is_null_and_is_named():
    document, notes = imported(WIDE.replace(",12,", ",,"))
    assert document["targets"][0]["samples"] == [[11, None], [13, 14]]
    assert "missing: C2." in notes
    assert samples(LONG.replace(",12", ",")) == [[[11, None], [13, 14]]]


def test_asks_whether_a_numeric_first_column_is_a_label():
    text = "10\t11\t12\t13\n20\t21\t25\t23\n"
    assert question(text).option == "first_column"
    assert imported(text, first_column="label")[0]["targets"][0] == {
        "name": "10",
        "samples": [[11, 12], [13]],
    }
    assert samples(text, first_column="value")[0] == [[10, 11], [12, 13]]


@pytest.mark.parametrize("head", ["Field,A1,A2,B1,B2", "Lettuce,first,again,second,again"])
def test_unknown_headings_are_asked_about(head):
    text = f"{head}\n{BODY}"
    document = imported(text, columns=question(text).choices[0].value)[0]
    assert [it["samples"] for it in document["targets"]] == SAMPLES
    assert document["targets"][0]["name"] == "A"


@pytest.mark.parametrize(
    "text",
    [
        "Target,1,2,3,4\n" + BODY,
        "Batch 7,4500\n" + BODY,
        "A,11,,13,14\nB,21,,23,27\n",
        "A,11,13,12\nB,21,25,23\n",
        WIDE.replace("S2A2", "S2B2"),
    ],
    ids=["counted headings", "number in title", "blank column", "column of means", "mistyped"],
)
def test_a_table_that_only_seems_to_fit_is_asked_about(text):
    assert question(text).cell


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (WIDE.replace("\nC", "\nA"), "Cell A4: The target “A” is there twice"),
        (LONG + "A,2,2,15", "Cell C6: This repeats row 5"),
        (LONG + "a,3,1,15", "Cell A6: “a” is nearly “A”"),
        (LONG + ",3,1,15", "Cell A6: It is blank"),
        ("target,sample,element,value\nA,1,Pb,1\nA,1,Cd,2", "Cell C3: “Cd” follows “Pb”"),
        (WIDE.replace(",12,", ",1e99,"), "Target “A”: This is too large"),
    ],
)
def test_refuses_with_the_place(text, cause):
    assert cause in refusal(text)


def test_a_method_is_given_only_when_it_is_asked_for():
    assert imported(WIDE, method="robust")[0]["method"] == "robust"
    assert refusal(WIDE, method="best").startswith("method")
