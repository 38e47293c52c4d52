"""The editor that is drawn from a document model, tried on the sampling kinds."""

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import guardband
from lab.comparison import differences
from lab.model_kind import ModelKind
from lab.models import AuditEntry, Job, Study
from lab.services import revisions, studies
from lab.study_kinds import KINDS
from tests import making, reference

LETTUCE = "sampling/a1_lettuce_robust"
NAMES = [name for name, kind in KINDS.items() if isinstance(kind, ModelKind)]
CASES = [case for name in NAMES for case in reference.names(name, refused=False)]


@pytest.fixture
def open_blank(analyst, editing):
    return lambda kind: editing(analyst, studies.create(analyst, {"kind": kind}))


@pytest.fixture
def lettuce(analyst, editing):
    return editing(analyst, making.study(analyst, LETTUCE))


def document():
    return Study.objects.get().document


@pytest.mark.parametrize("case", CASES)
def test_a_document_survives_the_sheet(case):
    given = reference.document(case)
    kind = KINDS[given["kind"]]
    again, findings = kind.read(kind.sheet_of(given))
    assert not findings
    assert guardband.evaluate(again) == guardband.evaluate(given)
    assert kind.facts(again, None) == kind.facts(given, None)


@pytest.mark.parametrize("name", NAMES)
def test_a_blank_study_says_what_is_needed_without_errors(name, open_blank):
    typist = open_blank(name)
    assert typist.findings.missing
    assert not typist.findings.errors


@pytest.mark.once
@pytest.mark.parametrize("name", NAMES)
def test_an_example_opens_is_submitted_and_prints(name, analyst, editing, pages, work):
    study = studies.create(analyst, KINDS[name].examples[0].document)
    typist = editing(analyst, study)
    work()
    assert 'id="result"' in typist.send().html
    revision = revisions.submit(analyst, study, None)
    assert b"Data and settings" in pages(analyst).get(revision.get_absolute_url()).content
    assert pages(analyst).get(f"/revisions/{revision.pk}/pdf/").content.startswith(b"%PDF")


def test_anova_runs_as_a_job_and_no_stale_result_is_shown(lettuce, work):
    assert "Calculating" in lettuce.html
    work()
    assert "16.4" in lettuce.send().html
    assert 'id="results"' not in lettuce.type({"targets.0.samples_0_0": "9000"}).html
    assert Job.objects.count() == 1


def test_a_jobs_refusal_stands_at_its_cell(lettuce, work):
    lettuce.type({"method": "log", "targets.2.samples_1_0": "0"})
    work()
    assert lettuce.send().error_at("targets.2.samples_1_0")
    assert "data-poll" not in lettuce.html


@pytest.mark.parametrize(
    ("place", "text", "cause"),
    [
        ("targets.1.samples_0_1", "<0.1", "is a limit"),
        ("targets.1.samples_0_1", "3,993", "could mean 3.993 or 3993"),
        ("confidence", "0.95", "such as 95"),
        ("fitness.max_variance_share", "120", "over 100"),
        ("routine.0.samples", "1.5", "whole number"),
        ("detection_limit", "-1", "at least 0"),
    ],
)
def test_a_mistake_stands_at_its_field(lettuce, place, text, cause):
    assert cause in lettuce.type({place: text}).error_at(place)
    assert lettuce.text(place) == text


def test_a_blank_cell_is_null_and_percentages_are_fractions(lettuce):
    lettuce.type({"targets.0.samples_1_1": "", "bias.relative": "-3,41"})
    assert list(lettuce.findings.missing) == ["bias.relative_standard_uncertainty"]
    assert document()["targets"][0]["samples"] == [[3898, 4139], [4466, None]]
    assert document()["bias"] == {"relative": -0.0341}


def test_the_grid_grows_and_names_rows_by_number(open_blank):
    typist = open_blank("duplicates").type({"targets.2.samples_0_0": "5", "targets_outer": "3"})
    assert len(typist.sheet["targets"]) == 4
    assert document()["targets"] == [
        {"name": "3", "samples": [[5, None], [None, None], [None, None]]}
    ]


def test_a_column_with_data_cannot_be_hidden(lettuce):
    assert lettuce.type({"targets_inner": "1"}).text("targets_inner") == "2"


def test_pasted_cells_share_their_decimal_mark(lettuce):
    lettuce.press("paste", "targets.8.name", "I\t3,898\t4,1\t\t4,693\nJ\t1\t2\t3\t4\n")
    assert [it["samples"] for it in document()["targets"][8:]] == [
        [[3.898, 4.1], [None, 4.693]],
        [[1, 2], [3, 4]],
    ]


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        ("1\t2\t3\t4", "the first column is for names"),
        ("I\t3,898\t4,139", "could mean"),
        ("Target\tS1A1\tS1A2", "not a number"),
        ("I\t1\t2\t3\t4\t5", "6 columns wide"),
    ],
)
def test_cells_that_might_land_wrongly_are_not_pasted(lettuce, cells, cause):
    assert cause in lettuce.press("paste", "targets.8.name", cells).reply["refusal"]
    assert len(document()["targets"]) == 8


def test_a_gap_in_a_series_is_not_closed_up(open_blank):
    assert "gap" in open_blank("variogram").type({"values": "1\n2\n\n4\n5"}).error_at("values")


def test_an_imported_table_replaces_the_data_and_keeps_the_options(analyst):
    study = making.study(analyst, LETTUCE)
    targets = [{"name": "X", "samples": [[1.0], [2.0], [3.0]]}]
    studies.take_table(analyst, study, {"targets": targets}, "new.csv")
    assert (document()["targets"], document()["method"]) == (targets, "robust")
    entry = AuditEntry.objects.first()
    assert (entry.reason, len(entry.before["document"]["targets"])) == ("new.csv", 8)


def test_a_comparison_names_the_cell(lettuce):
    before = document()
    lettuce.type({"targets.2.samples_1_0": "4000"})
    [change] = differences(*(KINDS["duplicates"].facts(it, None) for it in (before, document())))
    assert (change.label, change.before, change.after) == ("C: S2A1", "4061 mg/kg", "4000 mg/kg")


@pytest.mark.parametrize("name", NAMES)
@settings(max_examples=5, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(random=st.randoms(use_true_random=False))
def test_no_sequence_of_edits_breaks_the_editor(name, analyst, editing, work, random):
    typist = editing(analyst, studies.create(analyst, KINDS[name].examples[0].document))
    for _ in range(4):
        typist.mash(random, ["paste", "remove", "undo", "calculate", "cancel_job"])
        work()
        assert typist.status == 200
