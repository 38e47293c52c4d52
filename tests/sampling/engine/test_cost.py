import numpy as np
import pytest
from scipy import stats

from guardband import evaluate
from tests.reference import codes


def planned(**keys):
    sampling = {"standard_uncertainty": 4, "cost": 9}
    return evaluate({"kind": "sampling_cost", "sampling": sampling, **keys})


@pytest.mark.parametrize(("consequence", "distance"), [(5e3, 6), (1e9, 2), (50, 1), (300, 80)])
def test_no_other_pair_of_uncertainties_has_a_lower_loss(consequence, distance):
    optimum = planned(
        analysis={"standard_uncertainty": 1, "cost": 25},
        decision={"consequence_cost": consequence, "distance": distance},
    )["optimum"]
    us, ua = np.meshgrid(*[np.logspace(-1.5, 2, 300)] * 2)
    losses = 144 / us**2 + 25 / ua**2 + consequence * stats.norm.sf(distance / np.hypot(us, ua))
    assert optimum["expected_loss"] <= losses.min()
    assert optimum["expected_loss"] == pytest.approx(losses.min(), rel=2e-3)


def test_sampling_alone_with_no_goal_stays_as_it_is():
    result = planned()
    assert result["optimum"] == result["current"]
    assert result["optimum"]["analysis"] is None


@pytest.mark.parametrize(("budget", "warned"), [(0.8, True), (0.9, False), (90, False), (91, True)])
def test_more_than_tenfold_change_of_size_is_warned_of(budget, warned):
    assert ("large_extrapolation" in codes(planned(max_cost=budget))) is warned
