"""A study's tables, as xlsx and as CSV."""

import re
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from guardband.errors import DocumentError
from guardband.tables.importers import IMPORTERS, import_document
from guardband.tables.options import Options
from guardband.tables.reading import Reading
from lab.exports import layouts
from lab.exports.delimited import csv_file
from lab.exports.study_tables import tables_of
from lab.exports.tables import Table
from lab.exports.workbook import workbook_of
from lab.services import studies
from tests import making, reference
from tests.lab.exports.reading import (
    STUDIES,
    members_of,
    numbers_in,
    rows_in,
    sheets_in,
    subject,
    subject_of,
)

LIKE_FORMULAS = ["=1+1", "+1", "-1", "@SUM(A1)", "\t=1", "\r=1", "{=1}", "<r><t>x</t></r>"]
MODELLED = [name for name in STUDIES if reference.document(name)["kind"] != "budget"]
# What the importers ask of any such table: are the runs of one material, and is a short row data?
ANSWERS = {
    "analytical/validation_anova": Options(columns={0: "run"}),
    "analytical/validation_anova_no_run_effect": Options(columns={0: "run"}),
    "sampling/theory_liberation_and_counts": Options(rows={4: True}),
}


def tables(name):
    return {table.name: table for table in tables_of(subject(name))}


def figures(name):
    return {label: (value, unit) for label, unit, value in tables(name)["Result"].rows}


@pytest.mark.parametrize("name", MODELLED)
def test_every_number_of_the_data_and_the_result_is_in_a_table(name):
    found = set(numbers_in([table.rows for table in tables_of(subject(name))]))
    rounded = {f"{number:.13g}" for number in found}
    document, result = subject(name).document, subject(name).result
    for number in numbers_in({**document, "format": None, "curve": None}):
        assert number in found or f"{number * 100:.13g}" in rounded
    assert {it for it in numbers_in(without(result, "curve")) if it % 1} <= found


def without(node, key):
    if isinstance(node, dict):
        return {own: without(value, key) for own, value in node.items() if own != key}
    return [without(each, key) for each in node] if isinstance(node, list) else node


@pytest.mark.parametrize("name", STUDIES)
def test_no_heading_is_repeated_or_shows_a_key(name):
    for table in tables_of(subject(name))[1:]:
        assert len(set(table.headings)) == len(table.headings)
        assert [it for it in (table.name, *table.headings) if "_" in it] == []


def test_a_budget_has_its_published_figures_with_their_units():
    result, budget = (tables(making.CADMIUM)[name] for name in ("Result", "Budget"))
    row = dict(zip(result.headings, result.rows[0], strict=True))
    assert (row["Value"], row["Unit"]) == (pytest.approx(1002.7, abs=0.05), "mg/L")
    inputs = {it[1]: dict(zip(budget.headings, it, strict=True)) for it in budget.rows}
    assert (inputs["m"]["Value"], inputs["m"]["Unit of the input"]) == (100.28, "mg")


def test_each_point_of_a_budget_has_its_rows():
    names = [point["name"] for point in reference.document("budgets/points_voltmeter")["points"]]
    assert [row[0] for row in tables("budgets/points_voltmeter")["Result"].rows] == names


def test_a_unit_follows_the_scale_and_the_method():
    document = reference.document("sampling/a1_lettuce_classical")
    for method, unit in (("classical", "mg/kg"), ("log", "ln units")):
        rows = tables_of(subject_of(document | {"method": method}))[1].rows
        assert {row[0]: row[1] for row in rows}["Sampling: Standard uncertainty"] == unit
    assert figures("analytical/a4_validation")["Expanded uncertainty"][1] == "fraction"
    assert figures("analytical/a5_calibration")["Slope: Value"][1] == "absorbance per mg/L"


def test_a_kind_that_registers_nothing_still_has_its_tables(monkeypatch):
    monkeypatch.setattr("lab.exports.study_tables.layout_of", lambda kind: layouts.Layout())
    found = tables("analytical/a5_calibration")
    assert found["Calibration standards"].rows[0] == [0.1, 0.028, 0.029, 0.029]
    assert found["Samples"].headings[1] == "Responses 1 (absorbance)"


def raw_data(document):
    """Each table that an importer reads, with the way to its numbers in the imported document."""
    kind = document["kind"]
    if kind == "validation":
        for item in document["precision"]:
            for key, label in (
                ("readings", "Results"),
                ("pairs", "Pairs of results"),
                ("groups", "Results by run"),
            ):
                if key in item:
                    yield f"{item['name']}, {label}", item[key], ("precision", 0, key)
        return
    if kind == "gas_composition":
        areas = [it["responses"] for it in document["components"] if "responses" in it]
        yield "Peak areas", areas, ("components",)
        return
    for key, label in {
        "calibration": {"points": "Calibration standards"},
        "level_dependence": {"points": "Uncertainty at each level"},
        "control_chart": {
            "readings": "Results of the control sample",
            "pairs": "Or duplicate results",
        },
        "duplicates": {"targets": "Duplicate results"},
        "sampling_control": {"pairs": "Routine pairs"},
        "sampling_theory": {"stages": "Stages"},
        "paired_bias": {"pairs": "Paired results"},
        "variogram": {"values": "Results", "masses": "Results"},
        "gas_calibration": {"points": "Reference gases"},
        "gas_properties": {"components": "Composition"},
    }[kind].items():
        if document.get(key):
            yield label, without(document[key], "target_relative_standard_uncertainty"), (key,)


@pytest.mark.parametrize(
    "name", [name for name in MODELLED if reference.document(name)["kind"] in IMPORTERS]
)
def test_raw_data_imports_again(name):
    document = subject(name).document
    for label, data, path in raw_data(document):
        table = tables(name)[label]
        options = ANSWERS.get(name, Options())
        workbook = workbook_of("", "", [table, tables(name)["Result"]])
        for reading in (
            Reading(csv_file("", table).content, options),
            Reading(workbook, replace(options, sheet=next(iter(sheets_in(workbook))))),
        ):
            imported = found = import_document(document["kind"], reading)
            for step in path:
                found = found[step]
            assert sorted(numbers_in(found)) == sorted(numbers_in(data))
            assert imported.get("unit") in (document.get("unit"), None)


@pytest.mark.parametrize("text", LIKE_FORMULAS)
def test_text_stays_text_in_a_workbook_and_numbers_keep_every_digit(text):
    content = workbook_of(text, text, [Table("T", [text, "n"], [[text, -(0.1 + 0.2)]])])
    assert sheets_in(content)["T"] == [[text, "n"], [text, -0.30000000000000004]]
    assert b"<f" not in members_of(content)["xl/worksheets/sheet1.xml"].replace(b"<fo", b"")


@given(st.text('=+-@a1 ;,"\t\r\n', max_size=12), st.sampled_from(",;\t"))
def test_no_cell_starts_a_formula_wherever_a_spreadsheet_splits(typed, separator):
    content = csv_file("", Table("", ["a", typed], [[1, typed]])).content
    cells = [cell for row in rows_in(content, separator) for cell in row]
    assert [cell for cell in cells if cell.startswith(tuple("=+-@"))] == []
    written = rows_in(content)[1][1]
    assert (written.replace("'", ""), written.startswith(("\t", "\r"))) == (typed, False)


def test_a_negative_number_stays_a_number_in_csv():
    table = Table("", ["a", "b"], [[-(0.1 + 0.2), "-0.3"]])
    assert rows_in(csv_file("", table).content)[1] == ["-0.30000000000000004", "'-0.3"]


@given(
    st.lists(st.text("aA'[]:*?/\\ \n😀é", max_size=40) | st.just("History"), min_size=1, max_size=4)
)
def test_sheet_names_are_legal_and_distinct(names):
    found = list(sheets_in(workbook_of("", "", [Table(it, ["a"], [[1]]) for it in names * 2])))
    assert len({name.casefold() for name in found} - {"history"}) == 2 * len(names)
    assert all(re.fullmatch(r"[^][:*?/\\'😀\n]{1,31}", name) for name in found)


def test_a_table_wider_than_a_sheet_is_refused_and_not_cut():
    with pytest.raises(DocumentError, match=r"“Wide” is too large.*Download CSV"):
        workbook_of("", "", [Table("Wide", ["a"] * 16_385, [[1] * 16_385])])


def test_a_revisions_files_say_what_they_are(analyst, qa_manager, pages):
    revision = making.approved(qa_manager, making.revision(analyst))
    address = f"/revisions/{revision.pk}/download"
    about = dict(sheets_in(pages(analyst).get(f"{address}/xlsx/").content)["Study"])
    files = members_of(pages(analyst).get(f"{address}/csv/").content)
    assert (about["Study"], about["Status"]) == (revision.study.title, "Revision 1: Approved")
    assert about["Content hash (SHA-256)"] == revision.content_hash
    assert ["Status", "Revision 1: Approved"] in rows_in(files["study.csv"])
    assert pages(analyst).get(f"{address}/csv/?name=budget").content == files["budget.csv"]


@pytest.mark.parametrize(
    ("title", "header"),
    [
        ('../a"\r\nSet-Cookie: b; c', 'filename="a-set-cookie-b-c-draft.xlsx"'),
        ("=?", 'filename="study-draft.xlsx"'),
        ("Blei ä", "filename*=utf-8''blei-%C3%A4-draft.xlsx"),
    ],
)
def test_a_files_name_is_safe(title, header, analyst, pages):
    study = studies.create(analyst, reference.document(making.CADMIUM) | {"title": title})
    response = pages(analyst).get(f"/studies/{study.pk}/download/xlsx/")
    assert response["Content-Disposition"] == f"attachment; {header}"
