import math

import pytest

from lab.method_levels import standard_uncertainty_at
from tests import making


def test_a_budget_is_brought_to_the_controls_level(analyst, qa_manager):
    method = making.method(analyst, qa_manager)
    mass = 500 * 0.1 / 0.9999
    volume = math.hypot(0.1 / 6**0.5, 0.02, 0.084 / 3**0.5)
    expected = 0.5 * math.hypot(0.05 / mass, 0.0001 / 3**0.5 / 0.9999, volume / 100)
    assert standard_uncertainty_at(method, 0.5, "g/L") == pytest.approx(expected)


@pytest.mark.parametrize(
    ("typed", "level", "unit"),
    [(["m", "V"], 500, "mg/L"), (["m"], 500, "mg/kg"), (["V"], 0, "mg/L")],
)
def test_no_figure_is_given_where_the_budget_cannot_say(analyst, qa_manager, typed, level, unit):
    method = making.method(analyst, qa_manager, per_sample_inputs=typed)
    assert standard_uncertainty_at(method, level, unit) is None
