import json
from pathlib import Path

import pytest

import guardband
from config.cli import main
from guardband.errors import DocumentError
from guardband.tables.importers import document_to_complete, import_document
from guardband.tables.reading import Reading
from tests.gas.tables.peak_reading import FILES, values
from tests.guardband.tables.reading import imported, question, refusal

CASES = Path(guardband.__file__).parent / "cases" / "gas"
GASES = (FILES / "b_least_gases.txt").read_text()
SAMPLES = "0.258\t0.00516\n0.6\t0.012\n1.8\t0.036\n"


def case(name):
    return json.loads((CASES / f"{name}.json").read_text())["document"]


def calibration(text, **options):
    return imported(text, "gas_calibration", **options)[0]


def test_b_least_tables_give_example_1_of_iso_6143():
    document, notes = imported(GASES + SAMPLES, "gas_calibration")
    assert "Rows with two numbers (4-6) were read as samples" in notes
    found = [it["value"] for it in guardband.evaluate(document)["samples"]]
    assert found == pytest.approx([5.9923, 14.409, 43.943], rel=5e-5)


def test_b_least_samples_alone_are_asked_about_and_complete_a_calibration(tmp_path, capsys):
    (answer,) = values(question(SAMPLES, "gas_calibration"))
    (tmp_path / "gases.json").write_text(json.dumps(calibration(GASES)))
    (tmp_path / "samples.txt").write_text(SAMPLES)
    words = ["--columns", answer, "--into", str(tmp_path / "gases.json")]
    assert main(["import", "gas_calibration", str(tmp_path / "samples.txt"), *words]) == 0
    assert json.loads(capsys.readouterr().out) == calibration(GASES + SAMPLES)


def test_four_columns_that_end_in_two_runs_are_asked_about():
    text = "1.5\t0.01\t110\t111\n2.5\t0.01\t205\t204\n4.5\t0.01\t421\t419"
    as_runs, as_uncertainty = values(question(text, "gas_calibration"))
    assert calibration(text, columns=as_runs)["points"][0]["responses"] == [110, 111]
    assert calibration(text, columns=as_uncertainty)["points"][0]["response_uncertainty"] == 111


def test_reference_gases_with_expanded_uncertainties_and_replicates():
    document = calibration((FILES / "reference_gases.csv").read_text())
    assert document["unit"] == "mol %"
    assert document["points"][1] == {
        "name": "PRM 2",
        "value": 2.501,
        "standard_uncertainty": 0.0035,
        "responses": [146802.0, 146689.5, 146828.0],
    }


def test_runs_are_put_in_the_order_of_their_numbers():
    text = "Run 2,Run 1,x,u(x)\n11,10,1.5,0.1\n21,20,2.5,0.1"
    assert calibration(text)["points"][0]["responses"] == [10, 11]


def test_rows_of_one_gas_are_its_runs_and_rows_without_a_content_are_samples():
    text = "Gas,x,u(x),Area\nA,1,0.1,10\nA,1,0.1,11\nS,,,15\nS,,,16\nB,2,0.1,20\nB,2,0.1,21"
    document = calibration(text)
    assert [it["responses"] for it in document["points"]] == [[10, 11], [20, 21]]
    assert document["samples"] == [{"name": "S", "responses": [15, 16]}]


@pytest.mark.parametrize(
    ("heading", "answers", "standard"),
    [
        ("u(x)", {}, 0.3),
        ("U (95 %)", {"coverage": "2"}, 0.15),
        ("U (k = 2; 95 %)", {}, 0.15),
        ("U(x)", {"coverage": "2"}, 0.15),
        ("Urel (%)", {"coverage": "3"}, 0.0011),
    ],
)
def test_an_uncertainty_that_may_be_expanded_is_asked_about(heading, answers, standard):
    text = f"x (mol %),{heading},y,u(y)\n1.1,0.3,10,0.1\n2.2,0.4,20,0.2"
    if answers:
        assert question(text, "gas_calibration").option == "coverage"
    assert calibration(text, **answers)["points"][0]["standard_uncertainty"] == standard


@pytest.mark.parametrize("headings", ["x (mol %),u (%)", "x %,u %"])
def test_an_uncertainty_in_percent_may_be_relative(headings):
    text = f"{headings},Area 1,Area 2\n1.5,0.2,10,11\n2.5,0.2,20,21"
    relative = values(question(text, "gas_calibration"))[1]
    assert calibration(text, columns=relative)["points"][0]["standard_uncertainty"] == 0.003


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("x (mol %),U (k=2; ppm),y,u(y)\n1,1,10,1\n2,1,20,1", "The units differ"),
        ("x,y\n1,10\n2,20", "No column holds the uncertainty"),
        ("x,u(x),y,u(y)\n1,,10,1\n2,1,20,1", "Cell B2: A reference gas needs"),
        ("x,u(x),y,u(y)\n1,1,10,\n2,1,20,1", "Cell D2: A mean response needs"),
        ("x (mol %),u(x) (ppm),y,u(y)\n1,1,10,1\n2,1,20,1", "The units differ"),
    ],
)
def test_an_incomplete_calibration_is_refused(text, words):
    assert words in refusal(text, "gas_calibration")


def test_a_composition_gives_the_calorific_value_of_example_1_of_iso_6976():
    example = case("properties_iso6976_example_1")
    rows = [
        f"{name}\t{100 * it['mole_fraction']:.4f}\t{200 * it['standard_uncertainty']:.4f}"
        for name, it in zip(["C1", "C2", "C3", "N2", "CO2"], example["components"], strict=True)
    ]
    document, _ = imported("\n".join(["Gas\tmol %\tU (mol %, k=2)", *rows]), "gas_properties")
    assert guardband.evaluate(document)["properties"] == guardband.evaluate(example)["properties"]


def test_a_balance_is_the_rest_and_moves_against_the_others():
    text = "Gas,mol %,Standard uncertainty (mol %)\nCH4,balance\nN2,2.2,0.03\nC6+,1.1,0.04"
    document, notes = imported(text, "gas_properties")
    assert document["components"][0]["mole_fraction"] == 0.967
    assert document["components"][0]["standard_uncertainty"] == pytest.approx(0.0005)
    assert "C6+ is counted as n-hexane" in notes
    rows = guardband.evaluate(document)["covariance"]
    assert [sum(row) for row in rows] == pytest.approx([0, 0, 0], abs=1e-20)


def test_a_bare_composition_says_what_it_lacks():
    document, notes = imported("CH4 (mol %),N2 (ppm)\n90,500", "gas_properties")
    assert [it["mole_fraction"] for it in document["components"]] == [0.9, 0.0005]
    assert "no uncertainties" in notes
    assert "add up to 90.05 mol %" in notes


def test_a_composition_needs_substances():
    asked = question("Gas,mol %\nCH4,99\nAir,1", "gas_properties")
    assert (len(asked.choices), asked.cell) == (61, "A3")


@pytest.mark.parametrize("name", ["runs_in_rows", "runs_in_columns", "a_row_a_peak"])
def test_a_peak_table_alone_gives_responses_and_says_what_is_needed(name):
    document, notes = imported((FILES / f"{name}.csv").read_bytes(), "gas_composition")
    assert document["components"][-1] == {
        "name": "C6+",
        "substance": "n-hexane",
        "responses": [10712.9, 10690.4, 10668.5],
    }
    assert len(document["components"]) == 6
    assert "still needs a working standard" in notes


@pytest.mark.parametrize("name", ["composition_bridged", "composition_by_difference_full"])
def test_a_peak_table_completes_a_method(name):
    whole, method = case(name), case(name)
    parts = [it for it in [*method["components"], *method.get("bridges", [])] if "responses" in it]
    rows = [[it["name"], *map(str, it.pop("responses"))] for it in reversed(parts)]
    text = "\n".join(map(",".join, zip(*rows, strict=True)))
    assert import_document("gas_composition", Reading(text.encode(), into=method)) == whole


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"[]", "a JSON object"),
        (b"{", "not JSON"),
        (b'{"a": NaN}', "not finite"),
        (b'{"kind": "budget"}', "of the kind gas_composition"),
        (b'{"components": [7]}', "components.0"),
    ],
)
def test_a_faulty_document_to_complete_is_refused(data, words):
    with pytest.raises(DocumentError, match=f"^into: .*{words}"):
        import_document("gas_composition", Reading(b"CH4\n1", into=document_to_complete(data)))


def test_a_table_in_another_unit_does_not_complete_a_document():
    reading = Reading((FILES / "reference_gases.csv").read_bytes(), into={"unit": "ppm"})
    with pytest.raises(DocumentError, match="Give both in one unit"):
        import_document("gas_calibration", reading)


def test_options_of_other_kinds_are_refused():
    assert "only for gas_composition" in refusal(GASES, "gas_calibration", sample="A")
