from statistics import NormalDist

import pytest

import guardband
from compliance.display.notes import coverage_of
from compliance.display.position import FAILS, IN_DOUBT, PASSES, position_of
from compliance.templatetags.reports import chance
from guardband.errors import DocumentError
from lab.models import Client
from tests.compliance.bench import FOUR_OUTCOMES, budget, expanded

SIMPLE = {"type": "simple_acceptance"}


def codes(line):
    return [warning.code for warning in line.warnings]


def refused_at(bench, **changes):
    with pytest.raises(DocumentError) as refusal:
        bench.draft(bench.row(**changes))
    return [problem.path.removeprefix("items.0.rows.0.") for problem in refusal.value.problems]


@pytest.mark.parametrize(
    ("reading", "decision"),
    [(5, "pass"), (9.4, "conditional_pass"), (10.5, "conditional_fail"), (12, "fail")],
)
def test_uncertainty_and_decision_follow_the_sample(bench, reading, decision):
    line = bench.line(reading)
    assert line.measured.expanded_uncertainty == pytest.approx(expanded(reading))
    assert line.judged.decision == decision
    conforming = NormalDist(reading, expanded(reading) / 2).cdf(10)
    assert line.judged.probability_of_conformity == pytest.approx(conforming)


def test_stored_documents_give_the_stored_results(bench):
    line = bench.line()
    for calculation in (line.measured.calculation, line.judged.calculation):
        assert guardband.evaluate(calculation.document) == calculation.result


def test_row_without_a_limit_gives_value_and_uncertainty_only(bench):
    line = bench.line(10, limit=None, rule=None)
    assert (line.text, line.judged) == ("10.0 ± 1.0", None)


def test_limit_in_another_unit_is_converted_and_kept_as_specified(bench):
    judged = bench.line(10, limit=bench.new_limit("EU", upper=0.0105, unit="mg/L").pk).judged
    assert (judged.limits_text, judged.as_specified) == ("≤ 10.5", "≤ 0.0105 mg/L")
    assert (judged.acceptance_text, judged.rejection_text) == ("≤ 9.5", "> 11.5")


@pytest.mark.parametrize("unit", ["mg/kg", "", "bananas"])
def test_limit_that_cannot_be_converted_is_refused(bench, unit):
    assert refused_at(bench, limit=bench.new_limit("Other", upper=1, unit=unit).pk) == ["limit"]


def test_limit_without_a_unit_is_not_taken_for_a_mass_fraction(bench):
    document = budget()
    document["measurands"][0]["unit"] = document["inputs"][0]["unit"] = "mg/kg"
    del document["inputs"][0]["components"][0]["unit"]
    method, limit = bench.new_method("In soil", document), bench.new_limit("Bare", upper=10)
    assert refused_at(bench, method=method.pk, limit=limit.pk) == ["limit"]


def test_fixed_guard_band_is_converted_from_the_rules_unit(bench):
    fixed = {"type": "guarded_acceptance", "guard_band": {"width": 0.002}}
    judged = bench.line(8.5, rule=bench.new_rule("Fixed", fixed, unit="mg/L").pk).judged
    assert (judged.acceptance_text, judged.decision) == ("≤ 8", "fail")
    assert "2 µg/L" in judged.rule_wording


@pytest.mark.parametrize("unit", ["", "mg/L"])
def test_rounding_that_may_be_meant_for_another_unit_is_refused(bench, unit):
    rule = bench.new_rule("Rounded", SIMPLE | {"rounding": {"decimals": 2}}, unit=unit)
    limit = bench.new_limit("EU", upper=0.01, unit="mg/L")
    assert refused_at(bench, limit=limit.pk, rule=rule.pk) == ["rule"]


def test_another_clients_specification_or_rule_is_refused(bench):
    other = Client.objects.create(name="Other")
    limit = bench.new_limit("Theirs", other, upper=10, unit="µg/L")
    assert refused_at(bench, limit=limit.pk) == ["limit"]
    assert refused_at(bench, rule=bench.new_rule("Theirs", client=other).pk) == ["rule"]


def test_readings_give_their_mean_and_an_honest_coverage(bench):
    method = bench.new_method("Replicates", budget(readings=[1, 2, 3]))
    line = bench.line([8, 10, 12], method=method.pk)
    assert line.measured.expanded_uncertainty == pytest.approx(2 * (4 / 3 + 0.25) ** 0.5)
    # 2.82 effective degrees of freedom: tables give ±2 a coverage of 81.6 % at 2, 86.1 % at 3.
    assert 0.816 < line.measured.coverage_probability < 0.861
    assert "low_dof" in codes(line)
    assert refused_at(bench, method=method.pk, x=[8]) == ["inputs.x"]


def test_doubtful_rows_are_flagged(bench):
    assert codes(bench.line()) == []
    assert codes(bench.line(101)) == ["outside_range"]
    fixed = bench.new_method("Fixed", budget(), per_sample_inputs=[])
    assert codes(bench.line(method=fixed.pk, inputs={})) == ["no_sample_inputs"]
    copper = bench.new_limit("Copper", measurand="Copper", upper=2000, unit="µg/L")
    assert codes(bench.line(limit=copper.pk)) == ["other_measurand"]
    assert codes(bench.line(rule=bench.new_rule("Ours", FOUR_OUTCOMES).pk)) == ["rule_not_agreed"]
    assert "limit_within_uncertainty" in codes(bench.line(rule=bench.new_rule("S", SIMPLE).pk))


@pytest.mark.parametrize(("half_width", "is_flagged"), [(0.6, False), (3, True)])
def test_study_that_is_only_slightly_wider_than_monte_carlo_is_not_flagged(
    bench, half_width, is_flagged
):
    # By convolution, 2u is 3.4 % and 18 % above the 95.45 % half-width of these sums.
    limits = {"name": "limits", "half_width": half_width}
    document = budget() | {"model": ["c = x"], "monte_carlo": {"trials": 300_000}}
    document["inputs"] = document["inputs"][:1]
    document["inputs"][0]["components"].append(limits)
    method = bench.new_method("Flat", document)
    assert "first_order_not_validated" in [it["code"] for it in method.revision.result["warnings"]]
    assert ("first_order_not_validated" in codes(bench.line(method=method.pk))) == is_flagged


def test_study_that_monte_carlo_did_not_confirm_is_flagged(bench):
    document = budget() | {"monte_carlo": {"trials": 100_000}}
    # Dividing by 1 ± 15 % skews the result, which first order cannot show.
    document["inputs"][1]["components"][0]["standard_uncertainty"] = 0.15
    method = bench.new_method("Skewed", document)
    assert "first_order_not_validated" in codes(bench.line(method=method.pk))


@pytest.mark.parametrize(("reading", "colour"), [(5, PASSES), (10.5, IN_DOUBT), (12, FAILS)])
def test_dot_stands_in_the_zone_of_its_decision(bench, reading, colour):
    line = bench.line(reading)
    bar = position_of(line.measured.value, line.interval, line.judged)
    under = [zone for zone in bar.zones if zone.start <= bar.value <= zone.start + zone.width]
    assert under[-1].colour == colour


@pytest.mark.parametrize(("factor", "words"), [(1, "68 %"), (2, "95 %"), (3, "99.7 %")])
def test_coverage_is_that_of_the_factor(bench, factor, words):
    method = bench.new_method("Other k", budget() | {"coverage": {"factor": factor}})
    assert coverage_of(bench.line(method=method.pk)) == (str(factor), words)


def test_probability_is_never_shown_as_certain():
    shown = [chance(p).replace("\u00a0", " ") for p in (0, 0.004, 0.86, 0.996, 1)]
    assert shown == ["< 0.1 %", "0.4 %", "86 %", "99.6 %", "> 99.9 %"]
