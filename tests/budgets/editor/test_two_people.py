import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from budgets.editor.actions import HANDLERS
from lab.access import Role
from lab.services import studies
from tests import making, reference


@pytest.fixture
def other(qa_manager, study, editing, cadmium):
    return editing(qa_manager, study)


def test_edits_to_different_fields_are_both_kept(cadmium, other):
    cadmium.type({"inputs.m.value": "50"})
    other.type({"inputs.V.value": "25"})
    assert (other.status, other.text("inputs.m.value"), other.text("inputs.V.value")) == (
        200,
        "50",
        "25",
    )


def test_a_stale_edit_to_the_same_field_is_refused(cadmium, other):
    cadmium.type({"inputs.m.value": "50"})
    other.type({"inputs.m.value": "60", "title": "Mine"})
    assert other.status == 412
    assert other.reply["conflicts"] == [{"field": other.name("inputs.m.value"), "theirs": "50"}]
    assert (other.text("inputs.m.value"), other.text("title")) == ("50", "Mine")


def test_an_edit_follows_its_row_when_another_is_removed(cadmium, other):
    cadmium.press("remove", "inputs.V.components.0")
    other.type({"inputs.V.components.1.size": "0.03"})
    rows = other.text("inputs.V.components")
    assert [(row["name"], row["size"]) for row in rows] == [
        ("filling", "0.03"),
        ("temperature", "0.084"),
    ]


def test_an_edit_to_a_document_that_the_api_replaced_is_refused(cadmium, study, qa_manager):
    document = reference.document(making.CADMIUM)
    document["inputs"].reverse()
    studies.change(qa_manager, study, {"document": document}, None)
    cadmium.type({"inputs.m.components.0.name": "balance"})
    assert cadmium.reply["conflicts"][0]["theirs"] is None


def test_an_auditor_sees_the_editor_but_cannot_save(person, study, editing):
    auditor = editing(person(Role.AUDITOR), study)
    assert "1002.7" in auditor.html
    change = {"edits": [{"field": "title", "was": study.title, "now": "Mine"}]}
    assert (
        auditor.browser.post(auditor.url, change, content_type="application/json").status_code
        == 403
    )


@settings(max_examples=25, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.randoms(use_true_random=False))
def test_no_sequence_of_edits_breaks_the_editor(analyst, editing, random):
    typist = editing(analyst, making.study(analyst, "budgets/points_voltmeter"))
    for _ in range(6):
        assert typist.mash(random, [*HANDLERS, "remove", "undo"]).status == 200
