"""The samplers against SciPy's distribution functions."""

import math

import numpy as np
import pytest
from scipy import stats

from budgets.engine.budget.components import Effect
from budgets.engine.budget.distributions import draw

COUNT = 200_000
VALUE, SCALE = 4.0, 1e-3
LOG_VARIANCE = math.log(1 + 1 / VALUE**2)
BETA = 0.4
TRAPEZOID = math.sqrt(6 / (1 + BETA**2))

# Each with a `size` of 1 over a `divisor` of 1, so that u = 1.
CASES = [
    ({"distribution": "normal"}, stats.norm()),
    *(({"distribution": "student_t", "dof": dof}, stats.t(dof)) for dof in (1, 2.5, 9)),
    ({"distribution": "student_t", "dof": 1e300}, stats.norm()),
    (
        {"distribution": "lognormal"},
        stats.lognorm(math.sqrt(LOG_VARIANCE), -VALUE, VALUE * math.exp(-LOG_VARIANCE / 2)),
    ),
    ({"distribution": "rectangular"}, stats.uniform(-math.sqrt(3), 2 * math.sqrt(3))),
    ({"distribution": "triangular"}, stats.triang(0.5, -math.sqrt(6), 2 * math.sqrt(6))),
    ({"distribution": "u_shaped"}, stats.arcsine(-math.sqrt(2), 2 * math.sqrt(2))),
    (
        {"distribution": "trapezoidal", "shape": BETA},
        stats.trapezoid((1 - BETA) / 2, (1 + BETA) / 2, -TRAPEZOID, 2 * TRAPEZOID),
    ),
]


def generator():
    return np.random.Generator(np.random.SFC64(1))


@pytest.mark.parametrize(("stated", "exact"), CASES, ids=[str(each) for each, _ in CASES])
def test_draws_follow_their_distribution_into_the_tails(stated, exact):
    draws = np.full(COUNT, np.nan)
    draw(Effect("a", size=1, divisor=1, **stated), VALUE, SCALE, generator(), draws)
    assert np.isfinite(draws).all()
    below = np.array([0, 1e-4, 1e-3, 1e-2, *np.linspace(0.02, 0.5, 25)])
    chances = np.concatenate([below, 1 - below[-2::-1]])
    counts, _ = np.histogram(draws / SCALE, exact.ppf(chances))
    assert stats.chisquare(counts, COUNT * np.diff(chances)).pvalue > 0.001
