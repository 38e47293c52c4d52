"""Every kind of row that a report can have is attached, and recomputes."""

from compliance.models import DecisionRule
from compliance.sealing.rows import faults_of
from lab.models import Laboratory
from tests.compliance import sampling
from tests.compliance.bench import budget
from tests.compliance.sealing import packed

GUARDED = {"type": "guarded_acceptance", "guard_band": {"probability": 0.95}}
OUTSIDE = {
    "provider": "Other Laboratory",
    "measurand": "Lead",
    "method": "AAS",
    "unit": "µg/L",
    "value": "8.123",
    "uncertainty": "1.234",
    "coverage_factor": "2",
}


def rule(bench, name, kind=None, **fields):
    made = bench.new_rule(name, *filter(None, [kind]))
    DecisionRule.objects.filter(pk=made.pk).update(**fields)
    return made.pk


def every_kind(bench):
    low = bench.new_method("Low", budget(), quantification_limit=1).pk
    positive = bench.new_method("Positive", budget(), cannot_be_negative=True).pk
    sampled = bench.new_method("Sampled", budget())
    sampling.add(bench, sampling.lettuce(), sampled)
    soil = sampling.whole(bench, sampling.topsoil(), "Soil")
    second = {"method": bench.method.pk, "inputs": {"x": 9.1}}
    twice = rule(bench, "Twice", second_rule={"type": "simple_acceptance"})
    criteria = {"limit": bench.limit.pk, "rule": bench.rule.pk}
    return [
        bench.row(9.4),
        bench.row(9.6, rule=twice, second=second),
        bench.row(9.2, rule=rule(bench, "Simulated", GUARDED, distribution="monte_carlo")),
        bench.row(7.0, rule=rule(bench, "Lognormal", distribution="lognormal")),
        bench.row(0.4, method=low),
        bench.row(0.4, method=low, rule=rule(bench, "Censored", low_results="censored")),
        bench.row({"less_than": 2}),
        bench.row(0.2, method=positive),
        bench.row(8.0, method=sampled.pk),
        sampling.row(bench, soil, 300, upper=450),
        {"outside": OUTSIDE, **criteria},
        {"outside": OUTSIDE | {"uncertainty": "15", "uncertainty_in": "percent"}},
        {"outside": OUTSIDE | {"value": "<0.5", "uncertainty": "", "coverage_factor": ""}},
        {"outside": OUTSIDE | {"value": "9.5"}, **criteria, "rule": twice, "second": second},
    ]


def test_every_kind_of_result_recomputes(bench):
    _text, rows = packed.of_report(bench, *every_kind(bench))
    assert (rows[1].first_stage.decision, rows[1].statement.decision) == (
        "conditional_pass",
        "pass",
    )
    assert rows[2].calculations["conformity"].document["budget"]["monte_carlo"]["seed"]
    assert [row.text for row in rows[4:7]] == ["< 1", "< 1", "< 2"]
    assert (rows[10].provider, rows[10].text) == ("Other Laboratory", "8.123 ± 1.234")


def test_a_zero_whose_relative_uncertainty_vanishes_recomputes(bench):
    study = sampling.lettuce(coverage={"probability": 0.95})
    method = sampling.whole(bench, study, quantification_limit=5)
    assert packed.of_report(bench, sampling.row(bench, method, 0))[1][0].text == "< 5"


def test_each_stage_keeps_only_the_readings_that_were_typed_for_it(bench):
    def method(name, typed, other):
        noise = [{"name": "noise", "standard_uncertainty": 0.5}]
        inputs = [
            {"symbol": typed, "unit": "µg/L", "readings": [1, 2], "components": noise},
            {"symbol": other, "unit": "µg/L", "readings": [0.01717, -0.01313, 0.00919]},
        ]
        document = budget() | {"model": ["c = x + z"], "inputs": inputs}
        return bench.new_method(name, document, per_sample_inputs=[typed]).pk

    second = {"method": method("Second", "z", "x"), "inputs": {"z": [9.111, 9.222]}}
    twice = rule(bench, "Twice", second_rule={"type": "simple_acceptance"})
    row = bench.row([9.555, 9.666], method=method("First", "x", "z"), rule=twice, second=second)
    text, _rows = packed.of_report(bench, row)
    assert "0.01717" not in text
    assert text.count("[9.111,9.222]") == text.count("[9.555,9.666]") == 2


def test_a_calibration_point_recomputes_with_its_reference_and_indication(bench):
    step = [{"name": "display", "resolution": 0.01}]
    document = {
        "kind": "budget",
        "title": "Balance",
        "model": ["E = I - m"],
        "measurands": [{"symbol": "E", "unit": "g", "cmc": {"constant": 0.05}}],
        "inputs": [
            {"symbol": "I", "unit": "g", "readings": [10.01, 10.02], "components": step},
            {"symbol": "m", "unit": "g", "value": 10},
        ],
    }
    roles = {"reference_input": "m", "indication_input": "I", "per_sample_inputs": ["I", "m"]}
    method = bench.new_method("Balance", document, **roles)
    Laboratory.objects.update(country="DE")
    given = {"method": method.pk, "inputs": {"I": [100.02, 100.03, 100.03], "m": 100}}
    heading = {"type": "calibration", "conditions": "20 °C", "traceability": "To the SI"}
    _text, (row,) = packed.of_report(bench, given, **heading)
    assert (row.text, row.point.indication.text) == ("0.027 ± 0.050", "100.027")
    figure = row.point.indication.model_copy(update={"text": "100.028"})
    changed = row.model_copy(update={"point": row.point.model_copy(update={"indication": figure})})
    assert faults_of(changed) == ["the indication is printed as 100.028, but is 100.02666666666666"]
