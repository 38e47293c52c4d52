"""The gas kinds' sheets, without a database. tests/lab/test_model_editor.py has the round trips."""

import pytest

import guardband
from gas.editor import nodes, tables
from gas.engine.composition.routine import with_curves
from guardband.errors import DocumentError
from guardband.tables.options import Options
from guardband.tables.questions import Question
from guardband.tables.reading import Reading
from lab.model_editor.groups import Group
from lab.sheets import find
from lab.study_kinds import KINDS, Calculated
from tests import reference

KIND = KINDS["gas_composition"]


def sheet_of(case):
    return KIND.sheet_of(reference.document(f"gas/composition_{case}"))


def row(sheet, name):
    return next(it for it in sheet["components"] if it["name"] == name)


def imported(sheet, text, into="sample", **options):
    fields = KIND.read_table(sheet, Reading(text.encode(), Options.read(options)), into)
    effects = KIND.table_effects(sheet, fields)
    return KIND.with_table(sheet, fields), " ".join(effects)


def test_every_key_of_a_component_is_in_one_of_the_tables():
    paths = {
        f"{node.key}.{child.key}" if child else node.key
        for node in nodes.components().children
        if node.key != "calibration"
        for child in (node.children if isinstance(node, Group) else [None])
    }
    assert paths == {path for table in tables.TABLES for path in table.paths}


def test_fractions_are_typed_in_mole_per_cent():
    sheet = sheet_of("type_2_mean_full")
    assert row(sheet, "methane")["working_standard"]["mole_fraction"] == "88.95"
    assert sheet["other_components"][0]["standard_uncertainty"] == "0.006"


def test_a_first_table_makes_the_components_and_a_second_keeps_their_set_up():
    sheet, said = imported(KIND.sheet_of({}), "Run,CH4,C2,C6+\n1,9000,500,7\n2,9010,501,8")
    assert "adds the components: methane, ethane, C6+" in said
    assert "C6+ counts as n-hexane" in said
    row(sheet, "C6+").update(route="indirect", reference="ethane", response_factor="0.5")
    sheet, _ = imported(sheet, "Run,C2H6,C1\n1,400,8000\n2,402,8020", "standard")
    sheet, said = imported(sheet, "Run,C6+,ethane,methane\n1,1,2,3\n2,4,5,6\n3,7,8,9")
    assert "keeps their set-up" in said
    methane, ethane, heavy = KIND.read(sheet)[0]["components"]
    assert (methane["responses"], ethane["responses"]) == ([3, 6, 9], [2, 5, 8])
    assert methane["working_standard"] == {"responses": [8000, 8020]}
    assert heavy == {
        "name": "C6+",
        "substance": "n-hexane",
        "responses": [1, 4, 7],
        "reference": "ethane",
        "response_factor": 0.5,
    }


def test_a_component_that_a_later_table_lacks_never_keeps_its_old_runs():
    sheet, _ = imported(KIND.sheet_of({}), "Run,CH4,C2,C3\n1,9000,500,70\n2,9010,501,71")
    with pytest.raises(Question, match="no peak of propane"):
        imported(sheet, "Run,CH4,C2\n1,8000,400\n2,8010,401")


def test_a_bridge_takes_its_runs_from_both_tables():
    given = reference.document("gas/composition_bridged")
    [bridge], sheet = given["bridges"], sheet_of("bridged")
    standards = {it["name"]: it.get("working_standard") for it in given["components"]}
    runs = {
        "sample": {it["name"]: it["responses"] for it in [*given["components"], bridge]},
        "standard": {name: it["responses"] for name, it in standards.items() if it}
        | {bridge["name"]: bridge["working_standard_responses"]},
    }
    sheet["bridges"][0].update(responses="", working_standard_responses="")
    for into, table in runs.items():
        lines = [list(table), *zip(*table.values(), strict=True)]
        sheet, _ = imported(sheet, "\n".join("\t".join(map(str, it)) for it in lines), into)
    assert KIND.read(sheet)[0]["bridges"] == [bridge]


def test_a_curves_table_is_converted_and_its_unit_never_guessed():
    sheet = sheet_of("type_1_mean_full")
    place, text = f"components.{row(sheet, 'ethane')['key']}", "x,u(x),y,u(y)\n500,2,900,3"
    with pytest.raises(Question, match="Which unit"):
        imported(sheet, text, place)
    [point, *_] = row(imported(sheet, text, place, unit="ppm")[0], "ethane")["calibration"][
        "points"
    ]
    assert (point["value"], point["standard_uncertainty"]) == ("0.05", "0.0002")


@pytest.mark.parametrize(
    ("name", "path", "text", "cause"),
    [
        ("ethane", "responses", "1; 2", "has 2 peak areas"),
        ("ethane", "working_standard.mole_fraction", "500", "more than 100 mol %"),
        ("ethane", "route", "balance", "by difference"),
        ("ethane", "substance", "ether", "not in the table"),
        ("C6+", "reference", "neopentane", "neopentane"),
        ("C6+", "bridge", "FID", "no bridge named"),
    ],
)
def test_a_refusal_stands_at_its_cell(name, path, text, cause):
    sheet = sheet_of("type_2_mean_full")
    field = f"components.{row(sheet, name)['key']}.{path}"
    part, _, key = field.rpartition(".")
    find(sheet, part)[key] = text
    context = KIND.editor_context(sheet, {}, Calculated())
    assert cause in context["findings"].errors[field]
    assert any(field in it.fields for each in context["gas_tables"].values() for it in each.rows)


def test_a_fitted_curve_is_refused_and_not_dropped():
    with pytest.raises(DocumentError, match="not a fitted curve"):
        KIND.sheet_of(with_curves(reference.document("gas/composition_straight_line")))


def test_a_formula_counts_as_its_substance_but_a_group_must_be_chosen():
    kind, given = KINDS["gas_properties"], reference.document("gas/properties_iso6976_example_1")
    sheet = kind.sheet_of(given)
    row(sheet, "methane")["name"] = "CH4"
    again = guardband.evaluate(kind.read(sheet)[0])
    assert again["properties"] == guardband.evaluate(given)["properties"]
    row(sheet, "propane")["name"] = "C6+"
    [message] = kind.editor_context(sheet, {}, Calculated())["findings"].errors.values()
    assert "Choose the substance" in message
