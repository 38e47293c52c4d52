import numpy as np
import pytest
from scipy import stats

from budgets.display.budget.histogram import first_order_density
from budgets.display.budget.report import reported_interval
from tests import reference
from tests.budgets.display.budget.showing import CADMIUM, budget, normal, shown, simulated, view_of


def test_there_is_no_histogram_without_monte_carlo():
    assert shown("_histogram", view_of(CADMIUM)) == ""


def test_a_normal_sum_is_confirmed():
    assert "confirms the first-order" in shown(
        "_histogram", simulated("budgets/jcgm101_sum_normal")
    )


def test_a_slight_difference_is_told_calmly_and_not_hidden():
    document = reference.document(CADMIUM) | {"monte_carlo": {}}
    del document["inputs"][2]["components"][1]["dof"]
    view = view_of(document, simulate=True)
    text = shown("_histogram", view)
    assert "Report the stated result: it covers the Monte Carlo interval" in text
    assert "over the tolerance of 0.005 mg/L" in text
    assert "Report the" not in shown("_result", view)


def test_a_verdict_that_the_seed_decides_is_called_close():
    # With 1e7 trials the gap is 0.0047 mg/L, against a tolerance of 0.005 mg/L.
    def verdict(**options):
        document = reference.document(CADMIUM) | {"monte_carlo": options}
        return shown("_histogram", view_of(document, simulate=True))

    texts = [verdict(seed=seed) for seed in range(10)]
    assert {"confirms the first-order" in text for text in texts} == {True, False}
    assert all("close call" in text for text in texts)
    assert "close call" not in verdict(digits=1)


def test_a_refuted_result_names_the_interval_to_report():
    # JCGM 101, 9.2.4: ±17.0, where the law of propagation gives ±19.9.
    view = simulated("budgets/jcgm101_sum_dominant")
    for template in ("_histogram", "_result"):
        assert "Report the Monte Carlo interval instead: −1" in shown(template, view)


def test_an_interval_narrower_than_the_capability_is_not_advised():
    entry = {"symbol": "a", "value": 0, "components": [{"name": "limits", "half_width": 1}]}
    document = budget("y = a", [entry], monte_carlo={"trials": 10_000})
    document["measurands"][0]["cmc"] = {"constant": 2}
    assert "the CMC covers" in shown("_histogram", view_of(document, simulate=True))


def test_a_reported_interval_is_rounded_outwards():
    assert reported_interval((1001.08, 1004.32), "mg/L") == "1001.0 to 1004.4 mg/L"


@pytest.mark.parametrize(("dof", "law"), [({}, stats.norm), ({"dof": 3}, stats.t(3))])
def test_the_curve_is_students_t_where_the_degrees_are_finite(dof, law):
    measurand = view_of(budget("y = a", [normal("a", 0, 1, **dof)])).measurand
    scores = np.linspace(-4, 4, 9)
    assert first_order_density(scores, measurand) == pytest.approx(law.pdf(scores))
