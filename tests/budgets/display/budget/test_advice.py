from tests.budgets.display.budget.showing import CADMIUM, budget, normal, shown, view_of


def test_halving_the_temperature_effect_of_the_cadmium_standard():
    # 2 √(0.8352² − 0.75 × 0.4863²) = 1.44
    text = shown("_advice", view_of(CADMIUM))
    assert "V gives 64 % of the variance" in text
    assert "Halving “temperature” in V would take U from 1.7 to 1.4 mg/L" in text


def test_the_coverage_factor_is_found_anew():
    # u² = 4 + 1, ν = 25/(16/2) = 3, k = 3.18; then u² = 1 + 1, ν = 4/(1/2) = 8, k = 2.31.
    inputs = [normal("a", 0, 2, dof=2), normal("b", 0, 1)]
    view = view_of(budget("y = a + b", inputs, coverage={"probability": 0.95}))
    assert "from 7.1 to 3.3" in shown("_advice", view)


def test_a_halving_that_would_undo_a_cancellation_is_not_advised():
    # u² = (10 − 9)² + 2², but (5 − 9)² + 2² with a halved, and 1 + 1 with c halved.
    inputs = [normal("a", 0, 10), normal("b", 0, 9), normal("c", 0, 2)]
    correlations = [{"between": ["a", "b"], "coefficient": 1}]
    text = shown("_advice", view_of(budget("y = a - b + c", inputs, correlations=correlations)))
    assert "in c would take U from 4.5 to 2.8" in text
    assert "%" not in text


def test_an_overlapping_component_takes_over_from_the_halved_one():
    entry = normal("a", 0, 1)
    entry["components"].append({"name": "step", "standard_uncertainty": 0.8, "overlaps": "spread"})
    assert "from 2.0 to 1.6" in shown("_advice", view_of(budget("y = a", [entry])))


def test_the_scatter_of_readings_can_be_halved():
    view = view_of(budget("y = a", [{"symbol": "a", "readings": [9, 11]}]))
    assert "readings of a would take U from 2.0 to 1.0" in shown("_advice", view)


def test_nothing_is_promised_below_the_capability():
    text = shown("_advice", view_of("budgets/points_voltmeter"))
    assert "held at the accredited capability" in text
    assert "Halving" not in text
