import math

import pytest

from guardband import DocumentError, coverage
from guardband.coverage import Coverage, Term
from guardband.documents import parse


def test_effective_dof_follows_welch_satterthwaite():
    terms = [Term(3, 4), Term(4), Term(0, 1)]
    assert coverage.effective_dof(terms) == pytest.approx(5**4 / (3**4 / 4))


@pytest.mark.parametrize("terms", [[], [Term(0, 3)], [Term(1), Term(2)]])
def test_effective_dof_is_infinite_without_a_finite_term(terms):
    assert coverage.effective_dof(terms) == math.inf


@pytest.mark.parametrize(
    ("dof", "factor"),
    [
        (1.9, math.tan(0.475 * math.pi)),
        (2 - 1e-9, 0.95 * math.sqrt(2 / (1 - 0.95**2))),
        (1e300, 1.959963985),
        (math.inf, 1.959963985),
    ],
)
def test_factor_is_students_t_at_the_truncated_dof(dof, factor):
    assert coverage.coverage_factor(Coverage(probability=0.95), dof) == pytest.approx(factor)


def test_fixed_factor_has_the_normal_probability():
    assert Coverage(factor=2).nominal_probability == pytest.approx(0.954499736)


def test_trapezoid_runs_from_a_triangle_to_a_rectangle():
    assert coverage.trapezoidal_factor(0.95, 0) == pytest.approx((1 - 0.05**0.5) * 6**0.5)
    assert coverage.trapezoidal_factor(0.95, 1) == pytest.approx(0.95 * 3**0.5)


@pytest.mark.parametrize(("dof", "warned"), [(8.9, True), (9 - 1e-9, False), (math.inf, False)])
def test_fixed_factor_is_doubted_below_nine_dof(dof, warned):
    assert bool(coverage.low_dof_cautions("y", Coverage(factor=2), dof)) is warned


@pytest.mark.parametrize(
    "data",
    [
        {},
        {"factor": 2, "probability": 0.9},
        {"factor": 0},
        {"probability": 95},
        {"probability": 1e-30},
    ],
)
def test_faulty_coverage_is_refused(data):
    with pytest.raises(DocumentError):
        parse(Coverage, data)
