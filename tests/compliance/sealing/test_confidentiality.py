"""The attachment gives the report's figures, and nothing else of the studies behind them."""

import math
import statistics

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from budgets.engine.budget.document import Component
from compliance.sealing import scrubbing
from compliance.sealing.scrubbing import scrub_budget
from guardband import evaluate
from guardband.documents import Run
from guardband.errors import DocumentError
from guardband.evaluation import prepare
from lab.models import Method
from lab.services import records, revisions, studies
from tests import making, reference
from tests.compliance import sampling, top_down
from tests.compliance.bench import budget
from tests.compliance.sealing import packed

BLANKS = [0.1137711, 0.1359913, 0.0971317, 0.1213319, 0.1044923]
FIGURES = ("value", "standard_uncertainty", "effective_dof", "reported_uncertainty")


def talkative_study():
    """All that is not for this client says SECRET, or is one of the blanks."""
    components = [
        {"name": "SECRET drift", "description": "SECRET", "half_width": 0.002},
        {"name": "SECRET step", "resolution": 0.001, "overlaps": "SECRET drift"},
        {"name": "SECRET noise", "resolution": 0.001, "overlaps": "readings"},
    ]
    blank = {"symbol": "b", "unit": "µg/L", "description": "SECRET", "readings": BLANKS}
    sources = [{"name": "SECRET source", "reason": "SECRET"}]
    document = budget(readings=[7.7713, 7.7919]) | {
        "title": "SECRET title",
        "description": "SECRET description",
        "model": ["c = (x - b) / R * f"],
        "measurands": [{"symbol": "c", "unit": "µg/L", "description": "SECRET"}],
        "correlations": [{"between": ["R", "f"], "coefficient": 0.2, "description": "SECRET"}],
    }
    more = [blank | {"components": components, "sources": sources}, {"symbol": "f", "value": 1}]
    return document | {"inputs": document["inputs"] + more}


def test_no_words_or_readings_of_the_study_or_of_a_linked_one_are_attached(bench):
    other = {
        "kind": "budget",
        "title": "SECRET of another client",
        "model": ["SECRET_f = z"],
        "measurands": [{"symbol": "SECRET_f"}],
        "inputs": [{"symbol": "z", "readings": [1.0131313, 0.9877171, 1.0055991]}],
    }
    source = f"study:{bench.approved_revision(other).study_id}:SECRET_f"
    study = studies.create(bench.analyst, talkative_study())
    study = studies.link(bench.analyst, study, "f", source, None)
    revision = making.approved(bench.manager, revisions.submit(bench.analyst, study, None))
    fields = {"name": "Lead", "measurand": "Lead", "per_sample_inputs": ["x"], "revision": revision}
    method = records.save(bench.analyst, Method(), fields)
    rule = bench.new_rule("Noted", notes="SECRET note")
    report = bench.submitted(bench.row([9.4111, 9.5222], method=method.pk, rule=rule.pk))
    content = report.submission.content
    on_record = {"omissions": ["SECRET"], "omission_reason": "SECRET"}

    text, (row,) = packed.text_and_rows(content.model_copy(update=on_record))
    frozen = content.model_dump_json()
    for marker in ("SECRET of another client", "SECRET source", *map(str, BLANKS)):
        assert marker in frozen
    for marker in ("SECRET", "warnings", *map(str, BLANKS), "7.7713", "1.0131313"):
        assert marker not in text
    assert "[9.4111,9.5222]" in text
    (again,) = evaluate(row.calculations["uncertainty"].document)["measurands"]
    (was,) = content.lines[0].measured.calculation.result["measurands"]
    assert [again[key] for key in FIGURES] == [was[key] for key in FIGURES]
    assert again["inputs"][2]["value"] == pytest.approx(statistics.mean(BLANKS))


def test_results_with_sampling_or_from_a_validation_hold_none_of_their_data(bench):
    lettuce = sampling.lettuce(title="SECRET")
    methods = [
        sampling.whole(bench, lettuce, "Lettuce"),
        sampling.whole(bench, sampling.topsoil(title="SECRET"), "Soil"),
        top_down.method_from(bench, top_down.stated(0.05, dof=6, title="SECRET")),
    ]
    sampling.add(bench, lettuce)
    rows = [sampling.row(bench, method, 300) for method in methods]
    text, _rows = packed.of_report(bench, *rows, bench.row())
    assert "SECRET" not in text
    for reading in lettuce["targets"][0]["samples"][0]:
        assert f"{reading}," not in text


def test_every_key_of_a_component_is_either_kept_or_known_to_be_words():
    words = {"name", "description", "overlaps"}
    assert set(Component.model_fields) == set(scrubbing.COMPONENT) | words


def figures(document):
    result = prepare(document).result(Run(simulate=False))
    return [[each[key] or 0 for key in FIGURES] for each in result["measurands"]]


def test_every_reference_budget_keeps_its_figures_and_loses_its_readings():
    with_readings = 0
    for name in reference.names("budget", refused=False):
        document = reference.document(name)
        if document.get("points"):
            continue
        scrubbed = scrub_budget(document, typed=())
        for was, now in zip(figures(document), figures(scrubbed), strict=True):
            assert now == pytest.approx(was, rel=1e-9), name
        for was, now in zip(document.get("inputs", []), scrubbed.get("inputs", []), strict=True):
            if was.get("readings"):
                with_readings += 1
                assert not set(was["readings"]) & set(now.get("readings", ())), name
    assert with_readings > 5


@settings(max_examples=25)
@given(
    st.lists(
        st.tuples(*[st.integers(1, 999)] * 3), min_size=2, max_size=7, unique_by=lambda it: it[0]
    )
)
def test_stand_ins_for_paired_readings_have_their_means_and_covariances(rows):
    columns = [[float(each) for each in column] for column in zip(*rows, strict=True)]
    document = {
        "kind": "budget",
        "model": ["y = a + b + c"],
        "measurands": [{"symbol": "y"}],
        "inputs": [{"symbol": s, "readings": it} for s, it in zip("abc", columns, strict=True)],
        "correlations": [{"between": list("abc"), "from_readings": True}],
    }
    assert [it["readings"] for it in scrub_budget(document, "abc")["inputs"]] == columns
    made = [it["readings"] for it in scrub_budget(document, "a")["inputs"]]
    for i, j in ((0, 0), (1, 1), (2, 2), (0, 1), (0, 2), (1, 2)):
        real = statistics.covariance(columns[i], columns[j])
        assert math.isclose(statistics.covariance(made[i], made[j]), real, abs_tol=1e-6)
        assert math.isclose(statistics.mean(made[i]), statistics.mean(columns[i]))


def test_a_report_that_no_longer_recomputes_is_not_sealed(bench):
    content = bench.submitted().submission.content.model_copy(deep=True)
    content.lines[0].measured.calculation.document["inputs"][0]["value"] = 9.5
    with pytest.raises(DocumentError, match="Result 1 does not recompute"):
        packed.text_and_rows(content)
