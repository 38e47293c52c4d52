import re

import pytest

from guardband import reference_cases
from tests.gas.display.pages import case, line, markup, number, rows, section, words


def test_a_lone_sample_leads_the_page():
    """The case has 0.01520162 with U = 0.0000794."""
    said = words(markup(case("calibration_straight_line")))
    assert said.startswith("Result (0.015202 ± 0.000079) mol/mol Sample “sample”")
    assert "no test of fit" in said


def test_the_function_leads_where_there_is_no_sample():
    """York's solution is 5.4799 − 0.4805 x."""
    assert words(markup(case("calibration_pearson_york"))).startswith(
        "Result x = 5.4799 − 0.4805 y"
    )


def test_the_printed_coefficients_give_the_samples_results():
    """A cubic's terms cancel, so they need more digits than their own uncertainties suggest."""
    name = "calibration_cubic_methane"
    page = markup(case(name))
    terms = [number(rows(page, "fitted-function")[it][0]) for it in ("b₀", "b₁", "b₂", "b₃")]
    expected = {it["path"]: it.get("value") for it in reference_cases.load(f"gas/{name}")["expect"]}
    for sample, (_result, u, response, _u) in rows(page, "read-samples").items():
        by_hand = sum(term * number(response) ** power for power, term in enumerate(terms))
        assert float(by_hand) == pytest.approx(
            expected[f"samples.{sample}.value"], abs=float(u) / 50
        )


def test_a_poor_fit_is_called_so_and_its_points_are_marked():
    page = markup(case("calibration_iso6143_example_3_linear"))
    assert "The fit is not acceptable: Γ = 6.84, and ISO 6143 allows up to 2." in words(page)
    assert "6.84 beyond 2" in words(section(page, "fitted-curve"))


def test_the_orders_tried_show_which_is_in_use():
    orders = rows(markup(case("calibration_iso6143_example_3_auto")), "orders-tried")
    assert orders["Straight line"][::3] == ["6.84", "Not acceptable"]
    assert orders["Quadratic"][2:] == ["9", "Acceptable, in use"]
    assert orders["Cubic"][3] == "Acceptable"


def test_both_deviations_are_drawn_between_the_limits():
    curve = section(markup(case("calibration_iso6143_example_1")), "fitted-curve")
    residuals = words(re.findall(r"<figure.*?</figure>", curve, re.DOTALL)[1])
    assert "−2 +2" in residuals
    assert "Of the content Of the response" in residuals


def test_a_sample_beyond_the_reference_gases_is_marked_in_the_table_and_the_chart():
    page = markup(line(samples=[{"name": "high", "response": 50, "response_uncertainty": 0.1}]))
    assert rows(page, "read-samples")["high"][0].endswith("outside the calibrated range")
    assert "Beyond the reference gases" in section(page, "fitted-curve")


def test_points_without_uncertainties_get_plain_residuals():
    said = words(markup(line(uncertainty=0, method="straight_line")))
    assert "Line minus certified content" in said
    assert "Error bars" not in said
