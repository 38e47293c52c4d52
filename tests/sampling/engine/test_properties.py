import copy
import json
import re
from typing import Literal, get_args, get_origin

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from guardband import DocumentError, evaluate
from guardband.documents import Document, Part
from guardband.hints import Shown
from guardband.kinds import ENGINES, engine_of
from tests import reference
from tests.sampling.engine.studies import mapped, ragged, study, variances

KINDS = [kind for kind, module in ENGINES.items() if module.startswith("sampling.")]
CASES = {kind: reference.names(kind, refused=False) for kind in KINDS}
EXTREMES = [0, -1, 1, 0.5, 1 - 1e-16, 1e-30, 1e30, -1e30, 1e308, 1e-320, 10**400]
ODDITIES = [None, True, "", "<0.1", [], [[]], {}, "log", "robust", "relative_range", "samplers"]

seeded = settings(derandomize=True, deadline=None, database=None, max_examples=8)
studies = st.integers(0, 10**6).map(lambda seed: ragged(seed, most=2))


def by_method(rows):
    return {estimate["name"]: variances(estimate) for estimate in study(rows)["estimates"]}


@seeded
@given(studies, st.floats(-1e6, 1e6))
def test_shifting_the_results_changes_no_variance(rows, shift):
    before, after = by_method(rows), by_method(mapped(lambda x: x + shift, rows))
    for method in ("classical", "robust", "range"):
        assert after[method] == pytest.approx(before[method], abs=1e-6)


@seeded
@given(studies, st.integers(-25, 25))
def test_changing_the_unit_scales_every_variance(rows, power):
    before, after = by_method(rows), by_method(mapped(lambda x: x * 10.0**power, rows))
    assert after.pop("log") == pytest.approx(before.pop("log"))
    for method, expected in before.items():
        assert [v / 100.0**power for v in after[method]] == pytest.approx(expected, abs=1e-6)


@seeded
@given(studies, st.randoms(use_true_random=False))
def test_order_of_targets_samples_and_analyses_is_immaterial(rows, random):
    shuffled = [[sample[::-1] for sample in row[::-1]] for row in random.sample(rows, len(rows))]
    after = by_method(shuffled)
    for method, expected in by_method(rows).items():
        assert after[method] == pytest.approx(expected)


def places(node):
    for key, child in node.items() if isinstance(node, dict) else enumerate(node):
        yield node, key
        if isinstance(child, dict | list):
            yield from places(child)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("kind", KINDS)
@settings(seeded, max_examples=35)
@given(data=st.data())
def test_mutated_document_gives_a_result_or_a_refusal(kind, data):
    document = reference.document(data.draw(st.sampled_from(CASES[kind])))
    for _ in range(data.draw(st.integers(1, 4))):
        node, key = data.draw(st.sampled_from(list(places(document))))
        choices = EXTREMES if isinstance(node[key], int | float) else ODDITIES
        node[key] = copy.deepcopy(data.draw(st.sampled_from(choices)))
    try:
        result = evaluate(document)
    except DocumentError:
        return
    json.dumps(result, allow_nan=False)
    for text in (result["statement"], *(warning["message"] for warning in result["warnings"])):
        assert re.fullmatch(r"[A-Z][^_]*\.", text)


def types_within(annotation):
    yield annotation
    for argument in get_args(annotation):
        yield from types_within(argument)


@pytest.mark.parametrize("kind", KINDS)
def test_every_key_says_how_it_is_shown(kind):
    parts = [engine_of(kind).DOCUMENT]
    for part in parts:
        for key in part.model_fields.keys() - {"kind", *Document.model_fields}:
            field = part.model_fields[key]
            (shown,) = [item for item in field.metadata if isinstance(item, Shown)]
            if get_origin(field.annotation) is Literal:
                assert set(shown.choices) == set(get_args(field.annotation))
            inner = types_within(field.annotation)
            parts += [each for each in inner if type(each) is type(Part)]
