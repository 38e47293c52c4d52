"""What must hold of every analysis, and of every document however odd."""

import copy
import json
import random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gas.engine.composition.routine import with_curves
from guardband import DocumentError, evaluate
from tests import reference
from tests.gas.engine.analyses import column
from tests.sampling.engine.test_properties import EXTREMES, places

KINDS = ["gas_calibration", "gas_composition", "gas_properties"]
CASES = {kind: reference.names(kind, refused=False) for kind in KINDS}
ODDITIES = [None, True, "", "methane", [], [0], {}, "by_difference", "straight_line"]

seeded = settings(derandomize=True, deadline=None, database=None, max_examples=30)


@st.composite
def analyses(draw):
    """A reference case with other peak areas, by either propagation."""
    document = reference.document(draw(st.sampled_from(CASES["gas_composition"])))
    rng = random.Random(draw(st.integers(0, 10**6)))
    for component in document["components"]:
        if "responses" in component:
            size = rng.uniform(0.8, 1.2)
            component["responses"] = [y * size * rng.gauss(1, 0.01) for y in component["responses"]]
    if document.get("normalisation") != "by_difference":
        document["normalisation"] = draw(st.sampled_from(["mean", "run_by_run"]))
    document["propagation"] = draw(st.sampled_from(["full", "iso_6974"]))
    return document | {"properties": {}}


@seeded
@given(analyses())
def test_fractions_sum_to_one_and_their_covariances_to_zero(document):
    result = evaluate(document)
    covariance = np.array(result["covariance"])
    assert sum(column(result, "mole_fraction")) == pytest.approx(1, abs=1e-14)
    assert (abs(covariance.sum(axis=1)) <= 1e-12 * abs(covariance).sum(axis=1)).all()
    assert (covariance == covariance.T).all()
    assert np.linalg.eigvalsh(result["correlation"])[0] > -1e-12
    for each in result["components"]:
        shares = column(each, "variance_share", of="contributions")
        assert sum(shares) == pytest.approx(1 if each["standard_uncertainty"] else 0)
        assert all(share >= 0 for share in shares)


@settings(seeded, max_examples=20)
@given(analyses(), st.integers(0, 10**6))
def test_order_of_the_components_changes_nothing(document, seed):
    before = evaluate(document)
    random.Random(seed).shuffle(document["components"])
    after = evaluate(document)
    order = [column(after, "name").index(name) for name in column(before, "name")]
    for key in ("mole_fraction", "full_standard_uncertainty", "iso_standard_uncertainty"):
        assert np.take(column(after, key), order) == pytest.approx(column(before, key), rel=1e-10)
    correlation = np.array(after["correlation"])[np.ix_(order, order)]
    assert correlation == pytest.approx(np.array(before["correlation"]), abs=1e-10)
    for key in ("value", "standard_uncertainty"):
        wanted = column(before, key, of="properties")
        assert column(after, key, of="properties") == pytest.approx(wanted, rel=1e-10)
    assert reference.codes(after) == reference.codes(before)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("kind", KINDS)
@settings(seeded, max_examples=40)
@given(seed=st.integers(0, 10**9))
def test_odd_document_gives_a_result_or_a_refusal_with_a_path(kind, seed):
    rng = random.Random(seed)
    document = reference.document(rng.choice(CASES[kind]))
    if kind == "gas_composition" and rng.random() < 0.5:
        document = with_curves(document)
    node, key = rng.choice(list(places(document)))
    value = rng.choice([*EXTREMES, 1e-300, 1e300] if type(node[key]) in (int, float) else ODDITIES)
    # At times in every entry, as when a whole column is wrong.
    for other, other_key in list(places(document)) if rng.random() < 0.5 else [(node, key)]:
        if other_key == key and type(other) is type(node):
            other[key] = copy.deepcopy(value)
    try:
        outcome = evaluate(document)
    except DocumentError as error:
        outcome = {"errors": error.errors}
    assert all(each["path"] for each in outcome.get("errors", []))
    json.dumps(outcome, allow_nan=False)
