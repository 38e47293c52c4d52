"""The checker can fail, in each way that a case can go wrong."""

import pytest

from guardband import DocumentError
from guardband.selftest import checking
from guardband.selftest.checking import Case, Expectation, check
from guardband.selftest.outcomes import Outcome, run_cases
from guardband.selftest.printed import Printed
from guardband.selftest.tallies import Tally
from tests import reference

A1 = "analytical/a1_cadmium_standard"


def faults(name=A1, **changes):
    case = Case.model_validate(reference.load(name) | changes)
    outcome = Outcome(name, case, check(case))
    assert outcome.holds == (not outcome.faults)
    return outcome.faults


def failures():
    tally = Tally(run_cases())
    assert tally.passed == (not tally.failures)
    return {it.name: it.faults for it in tally.failures}


@pytest.mark.parametrize(
    ("asked", "right", "wrong"),
    [
        ({"value": 1.0, "tolerance": 0.1}, [1, 0.95], [1.11, 0.89, True, "1", None, [1.0]]),
        ({"value": [1, 2]}, [[1.0, 2.0]], [[1], [1, 2, 3], [2, 1], 1, None]),
        ({"value": None}, [None], [0, False, []]),
        ({"value": True}, [True], [1, False]),
        ({"includes": "a"}, [["a"], [{"code": "a"}]], [[], [{"code": "b"}], "a", None]),
        ({"excludes": "a"}, [[], ["b"]], [["a"], [{"code": "a"}], None]),
    ],
)
def test_only_the_expected_value_meets_an_expectation(asked, right, wrong):
    expected = Expectation(path="x", **asked)
    assert [it for it in right + wrong if expected.is_met_by(it)] == right


def test_a_wrong_figure_is_named_in_words_with_both_numbers():
    wrong = {"path": "measurands.c_Cd.inputs.m.value", "value": 100.3, "tolerance": 0.001}
    assert faults(expect=[wrong]) == [
        "c_Cd, input m, value: 100.28, where the case expects 100.3 ± 0.001."
    ]


def test_a_figure_that_is_gone_from_the_result_fails_even_if_none_is_expected():
    (fault,) = faults(expect=[{"path": "measurands.other.cmc", "value": None}])
    assert fault == "other, CMC: not in the result, where the case expects none."


def test_a_case_fails_if_it_is_refused_or_accepted_against_expectation():
    assert "must be refused" in faults(expect=[], refused=True)[0]
    assert "was refused" in faults(document=reference.document("budgets/refused_cycle"))[0]


@pytest.mark.parametrize("error", [ZeroDivisionError("none"), DocumentError.at(message="No.")])
def test_a_crash_or_a_refusal_with_no_place_is_not_a_proper_refusal(monkeypatch, error):
    def evaluate(document):
        raise error

    monkeypatch.setattr(checking, "evaluate", evaluate)
    assert faults("budgets/refused_cycle")


def test_a_case_that_could_not_fail_is_not_a_case():
    with pytest.raises(ValueError, match="either expects"):
        faults(expect=[])
    with pytest.raises(ValueError, match="has one of"):
        faults(expect=[{"path": "warnings"}])


def test_a_wrong_case_fails_the_run_and_no_other_case(cases):
    assert failures() == {}
    cases.make_wrong()
    assert list(failures()) == [A1]
    (wrong,) = (it for it in Tally(run_cases()).figures if not it.check.holds)
    assert wrong.cause is None


def test_a_lost_damaged_altered_or_added_case_fails_the_run(cases):
    cases.file("budgets/added").write_bytes(cases.file(A1).read_bytes())
    cases.file(A1).write_text(cases.file(A1).read_text().replace("0.0001", "0.1"))
    cases.file("budgets/refused_cycle").unlink()
    cases.file("analytical/control_chart_stable").write_text("{")
    assert {name: found[0] for name, found in failures().items()} == {
        A1: "The case's file is not the one that was released.",
        "analytical/control_chart_stable": "The case's file cannot be read as a case.",
        "budgets/added": "The case is not on this release's list of cases.",
        "budgets/refused_cycle": "The case is missing from this installation.",
    }


def test_other_line_endings_do_not_alter_a_case(cases):
    cases.file(A1).write_bytes(cases.file(A1).read_bytes().replace(b"\n", b"\r\n"))
    assert failures() == {}


def test_a_run_of_no_cases_does_not_pass():
    assert not Tally([]).passed


@pytest.mark.parametrize(
    ("text", "scale", "gives", "misses", "shown"),
    [
        ("0.12", 1, 0.115, 0.1149, "0.1150"),
        (".92", 1, 0.9246, 0.9251, "0.9246"),
        ("1.5716e-1", 1, 0.157164, 0.157131, "0.1571640"),
        ("-0.36", 1, -0.3553, 0.3553, "−0.3553"),
        ("16.4%", 1, 0.16358, 16.4, "16.358 %"),
        ("34.3 nm", 1e6, 3.427e-5, 34.3, "34.270 nm"),
        ("about 0.1 %", 1, 0.00135, 0.0016, "0.135 %"),
        ("< 1 ppm", 1, 9.866e-10, 1e-6, "0.000987 ppm"),
        ("4.2 % nonconforming", 1, 0.95762, 0.042, "4.238 %"),
    ],
)
def test_ours_is_rounded_and_written_as_the_source_prints(text, scale, gives, misses, shown):
    printed = Printed.read(text, scale)
    assert printed.is_given_by(gives)
    assert not printed.is_given_by(misses)
    assert printed.beside(gives) == shown.replace(" ", "\u00a0")
