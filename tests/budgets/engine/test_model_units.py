import pytest

from tests.budgets.engine.builders import budget, given, measurand, refusal, warnings


def test_value_passes_through_si_without_binary_noise():
    assert measurand(budget("y = x", given("x", 0.007, 1e-4, "mg/L"), unit="µg/L"))["value"] == 7


def test_fractional_power_of_a_unit_is_followed():
    found = measurand(budget("y = V^(1/3)", given("V", 8, 0.12, "mL"), unit="cm"))
    assert (found["value"], found["standard_uncertainty"]) == pytest.approx((2, 0.01))


@pytest.mark.parametrize("text", ["m + 1", "exp(m)", "2^m", "m^n", "max(m, n)", "m^1e300"])
def test_unlike_units_are_refused_at_the_equation(text):
    document = budget(["y = z", f"z = {text}"], given("m", 1, unit="g"), given("n", 2))
    assert refusal(document).path == "model.1"


def test_normality_is_explained_when_it_clashes():
    problem = refusal(budget("y = c", given("c", 0.1, 0.001, "N"), unit="mol/L"))
    assert problem.path == "measurands.0.unit"
    assert "newton" in problem.message


def test_bare_c_is_flagged_unless_the_budget_is_electrical():
    assert "ambiguous_unit" in warnings(budget("y = t", given("t", 20, 1, "C"), unit="C"))
    capacitor = budget("y = Q / U", given("Q", 2, 0.01, "C"), given("U", 5, unit="V"), unit="F")
    assert warnings(capacitor) == []


@pytest.mark.parametrize(("text", "value"), [("abs(a - b)", 0), ("max(a, b)", 20)])
def test_temperature_without_a_derivative_is_still_a_point_or_a_gap(text, value):
    inputs = given("a", 20, 0.1, "°C"), given("b", 20, 0.1, "°C")
    found = measurand(budget(f"y = {text}", *inputs, unit="°C", monte_carlo={"trials": 10_000}))
    assert found["value"] == value
    assert found["monte_carlo"]["mean"] == pytest.approx(value, abs=0.2)


def test_a_celsius_result_from_kelvin_alone_warns_that_it_is_not_a_difference():
    document = budget("y = rise", given("rise", 5, 0.1, "K"), unit="°C")
    assert measurand(document)["value"] == pytest.approx(5 - 273.15)
    assert "temperature_from_kelvin" in warnings(document)
