from decimal import Decimal
from itertools import pairwise

import pytest
from hypothesis import assume, example, given
from hypothesis import strategies as st

from lab.charts.axis import CHARACTER_WIDTH, LinearAxis


def labels(low, high):
    return [tick.label for tick in LinearAxis(low, high, 0, 400).ticks().marks]


def test_ticks_are_round():
    assert labels(999.8, 1005.6) == ["1000", "1001", "1002", "1003", "1004", "1005"]
    assert labels(-0.45, 0.45) == ["−0.4", "−0.2", "0.0", "0.2", "0.4"]
    assert labels(50000778, 50000898) == ["50000800", "50000850"]


def test_long_labels_become_offsets_from_a_round_number():
    ticks = LinearAxis(9192631769.7, 9192631770.3, 0, 400).ticks()
    assert ticks.offset_text == "− 9192631770"
    assert "0.0" in [tick.label for tick in ticks.marks]


@given(st.floats(-10, 10), st.integers(-200, 200), st.floats(1, 10), st.integers(-15, 2))
@example(1.0, 23, 9.875, -6)
def test_a_tick_stands_where_its_label_says(mantissa, power, width, narrowing):
    low = mantissa * 10.0**power
    high = low + width * 10.0 ** (power + narrowing)
    assume(high > low)
    ticks = LinearAxis(low, high, 0, 400).ticks()
    start, end = Decimal(repr(low)), Decimal(repr(high))
    assert len(ticks.marks) >= 2
    for tick in ticks.marks:
        value = ticks.offset + Decimal(tick.label.replace("−", "-")).scaleb(ticks.power)
        assert tick.position == pytest.approx(float(400 * (value - start) / (end - start)))
    for first, second in pairwise(ticks.marks):
        assert second.position - first.position > len(second.label) * CHARACTER_WIDTH
