"""What `verify` finds in an attachment that was changed and sealed again.

The rows are those of `every_kind` in test_kinds_of_row.py, as the issued file has them.
"""

import copy
import json
import re

import pytest

from compliance.sealing.attachment import Row
from compliance.sealing.recomputing import recompute
from compliance.sealing.rows import faults_of
from tests import reference
from tests.compliance.sealing.tampering import attached, faults, resealed

CONTENT = attached()
PLAIN, TWICE, SIMULATED, LOGNORMAL, LOW, _, BOUND, NEAR_ZERO, SAMPLED, FACTOR, *_ = CONTENT["rows"]


def check(row):
    return faults_of(Row.model_validate_json(json.dumps(row)))


def changed(row, path, value):
    row = copy.deepcopy(row)
    parent, _dot, key = path.rpartition(".")
    (reference.at(row, parent) if parent else row)[key] = value
    return row


def recalculated(row, part, path, value):
    """The document is changed and its result made to match."""
    row = changed(row, f"calculations.{part}.document.{path}", value)
    calculation = row["calculations"][part]
    calculation["result"] = recompute(calculation["document"])
    return row


@pytest.mark.parametrize(
    ("path", "value", "words"),
    [
        ("calculations.uncertainty.document.inputs.x.value", 9.3, "9.4, but recomputes as 9.3"),
        ("calculations.uncertainty.result.measurands.c.value", 9.3, "9.3, but recomputes as 9.4"),
        ("calculations.conformity.result.decision", "pass", "recomputes as conditional_pass"),
        ("text", "9.30 ± 0.96", "printed as 9.30 ± 0.96, but is 9.4"),
        ("statement.decision", "pass", "printed as pass, but is conditional_pass"),
        ("number", 7, "numbered 7"),
    ],
)
def test_a_resealed_file_fails_on_the_row_and_figure_that_changed(path, value, words):
    rows = [PLAIN, changed(PLAIN | {"number": 2}, path, value)]
    found = faults(resealed(CONTENT | {"rows": rows}))
    assert words in found[0]
    assert all(each.startswith("Row 2: Lead") for each in found)


def variations(node, path=()):
    """The node with each number in turn changed, also within a text."""
    if isinstance(node, dict | list):
        for key, inner in node.items() if isinstance(node, dict) else enumerate(node):
            for where, other in variations(inner, (*path, key)):
                whole = copy.copy(node)
                whole[key] = other
                yield where, whole
    elif isinstance(node, str):
        for digit in re.finditer(r"\d(?![\d.])", node):
            yield path, f"{node[: digit.start()]}{(int(digit[0]) + 2) % 10}{node[digit.end() :]}"
    elif type(node) in (int, float):
        yield path, node * 1.001 if node else 0.001


@pytest.mark.parametrize("row", [PLAIN, NEAR_ZERO, FACTOR], ids=["plain", "near zero", "factor"])
def test_no_figure_of_a_row_can_change_unnoticed(row):
    names = ("number", "item", "method")
    figures = {key: given for key, given in row.items() if key not in names}
    rest = {key: row[key] for key in names}
    assert [where for where, other in variations(figures) if not check(rest | other)] == []


@pytest.mark.parametrize(
    ("row", "part", "path", "value", "words"),
    [
        (PLAIN, "conformity", "budget.inputs.x.value", 8.0, "decision is on 8.0"),
        (PLAIN, "conformity", "budget.inputs.R.components.0.dof", 50, "another budget"),
        (TWICE, "conformity", "second_stage.budget.inputs.x.value", 9.0, "decision is on 9.0"),
        (TWICE, "first_stage_uncertainty", "inputs.x.value", 9.7, "in the first stage"),
        (LOGNORMAL, "conformity", "relative_expanded_uncertainty", 0.01, "expanded uncertainty"),
        (FACTOR, "conformity", "uncertainty_factor", 1.1, "expanded uncertainty"),
        (BOUND, "conformity", "expanded_uncertainty", 0.1, "expanded uncertainty"),
        (BOUND, "conformity", "less_than", 3, "printed as < 2"),
        (SAMPLED, "analysis", "inputs.x.value", 8.5, "the analysis gave 8.5"),
        (SAMPLED, "analysis", "inputs.R.components.0.standard_uncertainty", 0.1, "not added"),
        (NEAR_ZERO, "near_zero", "standard_uncertainty", 0.2, "interval near zero"),
    ],
    ids=range(11),
)
def test_calculations_that_each_hold_must_also_belong_together(row, part, path, value, words):
    assert words in check(recalculated(row, part, path, value))[0]


def test_a_result_over_its_bound_cannot_be_printed_as_less_than_it():
    assert "printed as < 1" in check(PLAIN | {"text": "< 1", "less_than": 1})[0]


def test_a_statement_needs_its_calculation_and_a_calculation_its_statement():
    alone = {"uncertainty": PLAIN["calculations"]["uncertainty"]}
    assert "but is none" in check(PLAIN | {"calculations": alone})[0]
    assert "printed as none" in check(PLAIN | {"statement": None})[0]
    assert check(TWICE | {"first_stage": None})
    assert check(PLAIN | {"calculations": {}})


def test_other_words_and_the_last_binary_digits_are_no_failure():
    row = changed(PLAIN, "calculations.conformity.result.limits_text", "at most: ≤ 10")
    path = "calculations.uncertainty.result.measurands.c.standard_uncertainty"
    assert check(changed(row, path, reference.at(row, path) * (1 + 1e-12))) == []


@pytest.mark.parametrize(
    ("path", "value", "words"),
    [
        ("document.kind", "duplicates", "refused"),
        ("document.model", ["c = __import__('os')"], "refused"),
        ("result.measurands", [], "is given as 0 entries"),
        ("result.measurands", "none", "is given as none"),
        ("result.measurands.c.value", 10**400, "not of the form"),
        ("result.measurands.c.value", float("nan"), "is given as nan"),
    ],
    ids=range(6),
)
def test_a_malformed_calculation_is_a_fault_of_its_row(path, value, words):
    assert words in check(changed(PLAIN, f"calculations.uncertainty.{path}", value))[0]


def test_a_document_that_is_more_work_than_a_row_may_be_is_not_evaluated():
    noise = [{"name": str(number), "standard_uncertainty": 0.1} for number in range(200)]
    row = changed(PLAIN, "calculations.uncertainty.document.inputs.x.components", noise)
    row = changed(row, "calculations.uncertainty.document.monte_carlo", {"trials": 10_000_000})
    assert "more work" in check(row)[0]


def simulated(value, seed, trials=20_000):
    """As issued by a version whose random numbers for seed 1 were those of `seed` today."""
    row = recalculated(SIMULATED, "uncertainty", "inputs.x.value", value)
    row = changed(row, "calculations.conformity.document.budget.inputs.x.value", value)
    row = recalculated(row, "conformity", "budget.monte_carlo", {"trials": trials, "seed": seed})
    row = changed(row, "calculations.conformity.document.budget.monte_carlo.seed", 1)
    result = row["calculations"]["conformity"]["result"]
    printed = {
        "acceptance": result["acceptance_text"],
        "probability": f"{100 * result['probability_of_conformity']:.3f} %",
        "decision": result["decision"],
    }
    text = "{value} ± {uncertainty}".format(**result["rounded"])
    return row | {"text": text, "statement": row["statement"] | printed}


def test_other_random_numbers_are_no_failure_even_if_they_move_a_limit_past_the_value():
    rows = [simulated(9.172, seed) for seed in range(1, 9)]
    assert {row["statement"]["decision"] for row in rows} == {"pass", "fail"}
    assert [check(row) for row in rows] == [[]] * len(rows)


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("acceptance_limits", {"lower": None, "upper": 9.4}),
        ("acceptance_text", "≤ 9.4"),
        ("probability_of_conformity", 0.96),
        ("decision", "pass"),
        ("rounded", {"value": "9.1", "uncertainty": "0.96"}),
        ("expanded_uncertainty", 0.9551),
    ],
)
def test_a_simulated_figure_beyond_its_tolerance_fails(key, value):
    row = changed(simulated(9.3, 2), f"calculations.conformity.result.{key}", value)
    assert key.replace("_", " ") in check(row)[0]
