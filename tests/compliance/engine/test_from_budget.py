import re

import pytest

from guardband.documents import Run
from guardband.evaluation import prepare
from tests.compliance.engine.judging import document, judge, refusal, rule
from tests.reference import codes

TRIALS = {"trials": 10_000}


def budget(value=9, size=0.1, unit="mg/L", cmc=None, **changes):
    component = {"name": "all", "standard_uncertainty": size}
    inputs = [{"symbol": "x", "value": value, "unit": unit, "components": [component]}]
    measurands = [{"symbol": "c", "unit": unit, "cmc": cmc}]
    whole = {"kind": "budget", "model": ["c = x"], "measurands": measurands, "inputs": inputs}
    return {"value": None, "standard_uncertainty": None, "budget": {**whole, **changes}}


TWO = budget(unit=None, model=["c = x", "d = 2*x"], measurands=[{"symbol": "c"}, {"symbol": "d"}])
KINK = budget(
    unit=None,
    model=["c = abs(x - 9) + b"],
    inputs=[
        {"symbol": name, "value": 9, "components": [{"name": "all", "standard_uncertainty": 0.1}]}
        for name in "xb"
    ],
    monte_carlo=TRIALS,
)
SIMULATED = {"distribution": "monte_carlo"}


def test_limits_without_a_unit_are_in_the_measurands():
    assert judge(**budget())["statement"].startswith("Result: (9.00 ± 0.20) mg/L")


def test_result_is_converted_to_the_unit_of_the_limits():
    result = judge(**budget(), unit="µg/L")
    assert (result["decision"], result["value"], result["unit"]) == ("fail", 9000, "µg/L")
    assert result["standard_uncertainty"] == pytest.approx(100)


def test_draws_are_converted_too():
    keys = {"unit": "µg/L", "specification": {"upper": 9100}, **SIMULATED}
    result = judge(**budget(monte_carlo=TRIALS), **keys)
    assert result["probability_of_conformity"] == pytest.approx(0.8413, abs=0.015)
    # 9000 ± 200, to the ten that its half-width is rounded to, with some sampling noise.
    interval = r"95.45 % Monte Carlo interval: 8(79|80|81)0 to 9(19|20|21)0 µg/L"
    assert re.search(interval, result["statement"])


def test_named_measurand_is_judged():
    assert judge(**TWO, measurand="d")["value"] == 18


def test_decision_uses_the_accredited_capability_when_that_is_printed():
    result = judge(**budget(value=9.7, cmc={"constant": 0.5}), rule=rule())
    assert (result["decision"], result["expanded_uncertainty"]) == ("fail", 0.5)
    assert result["rounded"]["uncertainty"] == "0.50"
    assert "below_cmc" in codes(result)
    assert "accredited capability" in result["rule_statement"]


def test_budget_rounds_its_own_way():
    result = judge(**budget(size=0.105, rounding={"digits": 1, "mode": "up"}))
    assert result["rounded"] == {"value": "9.0", "uncertainty": "0.3"}


def test_budget_that_is_not_normal_is_warned_of():
    coverage = {"probability": 0.95, "distribution": "rectangular"}
    assert "budget_not_normal" in codes(judge(**budget(coverage=coverage)))


def test_draws_that_the_decision_needs_are_never_skipped():
    keys = budget(monte_carlo=TRIALS) | SIMULATED | {"rule": rule(band={"probability": 0.95})}
    calculation = prepare(document(**keys))
    assert calculation.result(Run(simulate=False)) == calculation.result()
    assert "about 5 %" in calculation.result()["risk_statement"]


def test_draws_that_only_advise_are_skipped_on_request():
    square = budget(value=0.1, unit=None, model=["c = x^2"], monte_carlo=TRIALS)
    calculation = prepare(document(**square))
    assert "first_order_not_validated" in codes(calculation.result())
    assert "first_order_not_validated" not in codes(calculation.result(Run(simulate=False)))


def test_document_is_as_heavy_as_the_budget_of_either_stage():
    heavy = budget(model=["c = " + "+".join("x" * 200)], monte_carlo={"trials": 10_000_000})
    assert not prepare(document(**budget())).document.is_heavy()
    assert prepare(document(**heavy)).document.is_heavy()
    assert prepare(document(second_stage=heavy)).document.is_heavy()


@pytest.mark.parametrize(
    ("path", "changes"),
    [
        ("budget", budget() | {"value": 9}),
        ("standard_uncertainty", budget() | {"standard_uncertainty": 1}),
        ("coverage_factor", budget() | {"coverage_factor": 2}),
        ("dof", budget() | {"dof": 2}),
        ("measurand", TWO),
        ("measurand", budget() | {"measurand": "x"}),
        ("budget.points", budget(points=[{"name": "first"}])),
        ("budget", budget(size=0)),
        ("budget", budget(value=1e150)),
        ("budget.model.0", budget(model=["c = unknown"])),
        ("second_stage.budget.model.0", {"second_stage": budget(model=["c = unknown"])}),
        ("unit", budget() | {"unit": "mg/kg"}),
        ("unit", budget(unit=None) | {"unit": "%"}),
        ("unit", budget(unit="degC") | {"unit": "K"}),
        ("unit", budget(check_units=False) | {"unit": "µg/L"}),
        ("distribution", budget() | SIMULATED),
        ("distribution", budget() | {"distribution": "lognormal"}),
        ("distribution", budget(cmc={"constant": 1}, monte_carlo=TRIALS) | SIMULATED),
        ("distribution", KINK),
        (
            "budget.monte_carlo.trials",
            budget(monte_carlo=TRIALS) | SIMULATED | {"rule": rule(band={"probability": 0.9999})},
        ),
    ],
)
def test_budget_that_cannot_be_judged_safely_is_refused(path, changes):
    assert refusal(**changes) == path
