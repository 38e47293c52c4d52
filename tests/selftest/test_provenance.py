"""What the report and the manual say of the cases agrees with what the cases say themselves."""

import re
from fnmatch import fnmatchcase

import pytest

import guardband
from guardband.kinds import ENGINES
from guardband.selftest import inventory, manual, paths
from guardband.selftest.provenance import Cause, Origin, provenance
from tests import reference

AGAIN = "Run: python -m guardband.selftest.manual"
SECOND_HAND = re.compile(
    r"not from the original|secondary source|as quoted|printed figures from|translation consulted"
)
MADE_UP = re.compile(r"^Constructed|made-up|^Product rule|^methods/|Invented numbers")
ONLY_ITS_ORIGIN = re.compile(r"Printed figures are (taken|as quoted)[^.]*\.")


@pytest.fixture(scope="module")
def outcomes():
    return {it.name: it for it in map(manual.as_expected, inventory.entries())}


def test_the_list_of_released_cases_is_not_stale():
    assert inventory.LIST.read_text() == inventory.listing(), AGAIN


def test_the_manuals_page_is_not_stale():
    assert manual.PAGE.read_text(encoding="utf-8") == manual.page(), AGAIN


def test_every_kind_of_calculation_is_named_and_has_cases(outcomes):
    assert {it.kind for it in outcomes.values()} == set(provenance().calculations) == set(ENGINES)


def test_a_case_that_calls_itself_second_hand_or_made_up_is_reported_so(outcomes):
    for it in outcomes.values():
        if SECOND_HAND.search(it.case.source) or SECOND_HAND.search(it.case.note):
            assert it.work.read_in, it.name
        if MADE_UP.search(it.case.source) or MADE_UP.search(it.case.note):
            assert it.origin in (Origin.CONSTRUCTED, Origin.REFUSAL), it.name
        assert bool(it.figures) == (it.origin in (Origin.PUBLISHED, Origin.SECOND_HAND)), it.name


def test_no_entry_is_left_over_from_a_case_or_a_difference_that_is_gone(outcomes):
    for work in provenance().works:
        assert {outcomes[name].origin for name in work.data_only} <= {Origin.PUBLISHED_DATA}
    for name, scales in provenance().scales.items():
        assert set(scales) <= {it.check.expected.path for it in outcomes[name].figures}
    for name, known in provenance().differences.items():
        differing = [it.check.expected.path for it in outcomes[name].figures if not it.agrees]
        for pattern in (each for patterns in known.causes.values() for each in patterns):
            assert any(fnmatchcase(path, pattern) for path in differing), (name, pattern)


def test_every_recorded_difference_is_also_explained_in_words(outcomes):
    for name in provenance().differences:
        assert ONLY_ITS_ORIGIN.sub("", outcomes[name].explanation).strip(), name


def test_a_difference_in_the_last_digits_is_under_one_part_in_a_million(outcomes):
    figures = [it for each in outcomes.values() for it in each.figures]
    small = [it for it in figures if it.cause == Cause.LAST_DIGITS]
    assert small
    for it in small:
        assert abs(it.printed.converted(it.check.found) / it.printed.number - 1) < 1e-6
        assert len(it.printed.number.as_tuple().digits) in (7, 8)


@pytest.mark.parametrize(
    ("name", "path", "words"),
    [
        ("budgets/gum_h2_unpaired", "input_correlation.0.2", "input correlation of V and phi"),
        ("analytical/s9_purity_classical", "interval.1", "interval, upper end"),
        ("analytical/a4_inhomogeneity", "other.2.dof", "crumb only, degrees of freedom"),
        ("gas/calibration_pearson_york", "covariance.0.1", "covariance of b0 and b1"),
        (
            "gas/properties_iso6976_example_1",
            "properties.gross_wobbe_index.value",
            "gross Wobbe index, value",
        ),
        (
            "sampling/a1_lettuce_classical",
            "estimates.classical.between_target.variance_share",
            "classical estimate, between targets, share of the variance",
        ),
    ],
)
def test_a_quantity_is_named_in_words(name, path, words):
    assert paths.in_words(guardband.evaluate(reference.document(name)), path) == words
