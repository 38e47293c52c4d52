import pytest

from guardband import evaluate
from tests.budgets.engine.builders import refusal, warnings


def curve(spreads=(), levels=(1, 2, 3, 7), value=None, **keys):
    points = [
        {"level": x, "standard_uncertainty": u} for x, u in zip(levels, spreads, strict=False)
    ]
    results = [] if value is None else [{"name": "s", "value": value}]
    return {"kind": "level_dependence", "points": points, "results": results, **keys}


def test_falling_uncertainty_is_fitted_by_a_constant():
    document = curve([0.4, 0.3, 0.3, 0.2])
    result = evaluate(document)
    assert (result["constant"], result["proportional"]) == pytest.approx(((0.38 / 4) ** 0.5, 0))
    assert warnings(document) == ["few_levels", "negative_term", "poor_fit"]


@pytest.mark.parametrize("form", ["quadrature", "linear"])
def test_exact_proportion_has_no_constant_and_no_negative_term(form):
    document = curve([0.07, 0.14, 0.21, 0.49], form=form)
    assert evaluate(document)["constant"] == 0
    assert "negative_term" not in warnings(document)


def test_points_just_15_percent_from_their_mean_allow_a_fixed_uncertainty():
    assert evaluate(curve([0.85, 1, 1, 1.15]))["fixed_is_adequate"]
    assert not evaluate(curve([0.84, 1, 1, 1.16]))["fixed_is_adequate"]


def test_linear_form_uses_the_size_of_a_negative_result():
    result = evaluate(curve(constant=0.3, proportional=0.1, form="linear", value=-2, unit="g"))
    assert result["results"][0]["statement"] == "s = (-2.0 ± 1.0) g, k = 2.00"
    assert result["fixed_uncertainty"] is None
    assert "0.300 g plus 10.0 % of the result" in result["statement"]


def test_zero_result_with_no_constant_part_is_warned_of():
    assert warnings(curve(constant=0, proportional=0.1, value=0)) == ["zero_result"]


@pytest.mark.parametrize(
    ("document", "path"),
    [
        (curve(), "points"),
        (curve([1, 2, 3], levels=[1, 1, 2]), "points"),
        (curve([1, 2, 3], levels=[1, -1, 2]), "points.1.level"),
        (curve([1, 0, 3]), "points.1.standard_uncertainty"),
        (curve([1, 2, 3], proportional=0.1), "proportional"),
        (curve(constant=1), "proportional"),
        (curve(constant=0, proportional=0), "constant"),
    ],
)
def test_unusable_curve_is_refused_at_its_fault(document, path):
    assert refusal(document).path == path
