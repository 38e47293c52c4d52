"""What a decision rule's distribution, second stage and treatment of low results do to a row."""

import math

import pytest
from scipy.stats import norm

from compliance.editor.reading import read
from compliance.models import DecisionRule, Report
from compliance.results.distributions import MOST_SIMULATED_ROWS
from guardband.errors import DocumentError
from lab.services import records
from tests.compliance.bench import FOUR_OUTCOMES, Editor, budget, expanded, text_of

GUARDED = {"type": "guarded_acceptance", "guard_band": {"expanded_multiple": 1}}
SIMPLE = {"type": "simple_acceptance"}


def rule(bench, stored=GUARDED, **settings):
    made = bench.new_rule(f"Rule {DecisionRule.objects.count()}", stored)
    DecisionRule.objects.filter(pk=made.pk).update(**settings)
    return made.pk


def test_lognormal_rule_makes_the_guard_band_a_ratio(bench):
    line = bench.line(9.0, rule=rule(bench, distribution="lognormal"))
    share = expanded(9.0) / 2 / 9.0
    assert line.judged.acceptance_limits.upper == pytest.approx(10 / math.exp(2 * share))
    assert line.judged.probability_of_conformity == pytest.approx(
        norm.cdf(math.log(10 / 9) / share)
    )
    assert (line.text, line.judged.decision) == ("9.00 ± 0.94", "pass")
    with pytest.raises(DocumentError, match="above zero"):
        bench.line(-0.1, rule=rule(bench, distribution="lognormal"))


def test_monte_carlo_rule_takes_the_budgets_own_shape(bench):
    """Evenly spread over 8.5 to 10.5, the value has a quarter of its chance above 10."""
    document = budget() | {"model": ["c = x"]}
    even = {"name": "display", "distribution": "rectangular", "half_width": 1}
    document["inputs"] = [document["inputs"][0] | {"components": [even]}]
    method = bench.new_method("Rectangular", document)
    simulated = rule(bench, SIMPLE, distribution="monte_carlo")
    report = bench.issued(bench.row(9.5, method=method.pk, rule=simulated))
    judged = report.submission.content.lines[0].judged
    assert judged.probability_of_conformity == pytest.approx(0.75, abs=0.002)
    assert "are from a Monte Carlo simulation" in text_of(report.certificate.pdf)
    with pytest.raises(DocumentError, match="limit of 50 results with a Monte Carlo rule"):
        bench.draft(*[bench.row(rule=simulated)] * (MOST_SIMULATED_ROWS + 1))


def test_undecided_first_stage_asks_for_a_second_which_decides(bench):
    staged = rule(bench, FOUR_OUTCOMES, second_rule=SIMPLE)
    [needed] = read(bench.draft(bench.row(9.6, rule=staged)).sheet).obstacles()
    assert (needed.path, "second measurement" in needed.message) == ("items.0.rows.0.second", True)
    better = bench.new_method("Lead by isotope dilution", budget())
    second = {"method": better.pk, "inputs": {"x": 10.2}}
    report = bench.issued(bench.row(9.6, rule=staged, second=second))
    [line] = report.submission.content.lines
    assert (line.text, line.method_name, line.judged.decision) == (
        "10.2 ± 1.0",
        better.name,
        "fail",
    )
    assert "The first (Lead by ICP-MS) gave 9.60 ± 0.97 µg/L: conditional pass" in text_of(
        report.certificate.pdf
    )
    for method in (bench.method, better):
        assert report in Report.objects.using_record(method=method)


def test_second_measurement_cannot_overturn_a_decided_first(bench):
    second = {"method": bench.method.pk, "inputs": {"x": 3}}
    line = bench.line(12, rule=rule(bench, FOUR_OUTCOMES, second_rule=SIMPLE), second=second)
    assert (line.measured.value, line.judged.decision, line.first_stage) == (12, "fail", None)
    assert "second_stage_unused" in [each.code for each in line.warnings]
    with pytest.raises(DocumentError, match="Only a decision rule with two stages"):
        bench.line(9.6, second=second)


def test_second_measurement_must_be_of_the_same_thing_in_the_same_unit(bench):
    in_mg = budget() | {"measurands": [{"symbol": "c", "unit": "mg/L"}]}
    refusals = {
        "They must agree": bench.new_method("In mg", in_mg),
        "measures “Lead”": bench.new_method("Zinc", budget(), measurand="Zinc"),
    }
    for cause, method in refusals.items():
        second = {"method": method.pk, "inputs": {"x": 9}}
        with pytest.raises(DocumentError, match=cause):
            bench.line(9.6, rule=rule(bench, FOUR_OUTCOMES, second_rule=SIMPLE), second=second)


def test_editor_offers_the_second_measurement(bench, pages):
    draft = bench.draft(bench.row(9.6, rule=rule(bench, FOUR_OUTCOMES, second_rule=SIMPLE)))
    editor = Editor(pages(bench.analyst), draft)
    assert "Add the second measurement" in editor.send().json()["html"]
    editor.press("add_second", editor.place)
    [second] = editor.row.second
    page = editor.type(
        f"{editor.place}.second.{second.key}.entries.{next(iter(second.entries))}", 9.8
    )
    assert "the first gave 9.60 ± 0.97" in page
    assert "Nothing is missing" in page


@pytest.mark.parametrize(("bound", "decision"), [(9, "pass"), (9.1, "no_decision")])
def test_typed_bound_is_judged_with_the_uncertainty_there(bench, bound, decision):
    line = bench.line({"less_than": bound})
    assert (line.text, line.judged.decision) == (f"< {bound}", decision)
    assert line.judged.acceptance_limits.upper == pytest.approx(10 - expanded(bound))
    assert (line.observed_value, line.judged.probability_of_conformity) == (None, None)


def test_bound_goes_through_the_model_and_is_rounded_upwards(bench):
    document = budget()
    document["inputs"][1]["value"] = 0.9
    method = bench.new_method("With recovery", document)
    assert bench.line({"less_than": 1}, method=method.pk).text == "< 1.12"
    records.save(bench.analyst, method, {"quantification_limit": 2})
    assert bench.line({"less_than": 1}, method=method.pk).text == "< 2"
    falling = bench.new_method("Falling", budget() | {"model": ["c = (b - x) / R"]} | _blank())
    with pytest.raises(DocumentError, match="no upper bound on the result"):
        bench.line({"less_than": 1}, method=falling.pk)


def _blank():
    return {"inputs": [*budget()["inputs"], {"symbol": "b", "value": 20, "unit": "µg/L"}]}


def test_censoring_rule_judges_the_quantification_limit_and_not_the_value(bench):
    records.save(bench.analyst, bench.method, {"quantification_limit": 9.5})
    assert bench.line(1, rule=rule(bench)).judged.decision == "pass"
    line = bench.line(1, rule=rule(bench, low_results="censored"))
    assert (line.text, line.observed_value, line.judged.decision) == ("< 9.5", 1, "no_decision")
    assert line.judged.acceptance_limits.upper == pytest.approx(10 - expanded(9.5))


def test_rule_for_each_reading_is_refused_on_a_mean(bench):
    method = bench.new_method("Readings", budget(readings=[1, 2, 3]))
    with pytest.raises(DocumentError, match="judges each reading"):
        bench.line([9, 11], method=method.pk, rule=rule(bench, SIMPLE | {"replicates": "each"}))
