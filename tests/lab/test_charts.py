import re

import numpy as np
import pytest
from django.template.loader import render_to_string

from lab.charts.axis import LogAxis
from lab.charts.layers import Limit, Line, Points, Scale, Shape
from lab.charts.plot import HEIGHT, WIDTH, plot
from lab.charts.shares import Share

X, Y = Scale("Time", "h"), Scale("Mass", "g")


def corners(path):
    return [(float(x), float(y)) for x, y in re.findall(r"[ML](-?[\d.]+) (-?[\d.]+)", path)]


def label(chart, text, anchor):
    return next(each for each in chart.labels if (each.text, each.anchor) == (text, anchor))


@pytest.mark.parametrize("logarithmic", [False, True])
def test_a_point_lies_level_with_the_ticks_of_its_values(logarithmic):
    scale = Scale("Mass", logarithmic=logarithmic)
    chart = plot("", X, scale, [Points("", [0, 4, 10], [10, 200, 1000])])
    x, y = corners(chart.inks[0].path)[1]
    assert x == pytest.approx(label(chart, "4", "middle").x, abs=0.1)
    assert y == pytest.approx(label(chart, "200", "end").y - 4, abs=0.1)
    assert ("logarithmic" in chart.y_title) == logarithmic


@pytest.mark.parametrize("values", [[0, 0], [5, 5], [-3, -3], [1e-30, 1e30], [1, 1 + 3e-16], []])
@pytest.mark.parametrize("scale", [Y, Scale("", from_zero=True), Scale("", logarithmic=True)])
def test_degenerate_values_stay_inside_the_chart(values, scale):
    chart = plot("", scale, scale, [Points("", values, values)])
    places = [corner for ink in chart.inks for corner in corners(ink.path)]
    assert len(places) == len(values)
    assert all(0 <= x <= WIDTH and 0 <= y <= HEIGHT for x, y in places)


def test_values_beyond_drawing_say_so():
    chart = plot("", X, Y, [Points("", [1, 2], [-1e308, 1e308])])
    assert "too extreme" in render_to_string("charts/plot.html", {"plot": chart})


def test_the_title_states_what_was_taken_out_of_the_labels():
    assert plot("", X, Y, [Points("", [1, 2], [1e-7, 9e-7])]).y_title == "Mass, in 10⁻⁹ g"
    chart = plot("", X, Y, [Points("", [1, 2], [1e12 - 1, 1e12 + 1])])
    assert chart.y_title == "Mass − 1000000000000 g, in g"


def test_a_wide_logarithmic_axis_skips_decades():
    marks = LogAxis(1, 1e8, 100, 0, upright=True).ticks().marks
    assert [tick.label for tick in marks] == ["1", "100", "10000", "1000000", "100000000"]


def test_names_that_do_not_fit_give_way_to_numbers():
    points = [Points("", [1, 2, 3], [5, 6, 7])]
    assert label(plot("", Scale("Lot", names=["A", "B", "C"]), Y, points), "B", "middle")
    chart = plot("", Scale("Lot", names=["A" * 40, "B", "C"]), Y, points)
    assert [each.text for each in chart.labels if each.anchor == "middle"] == ["1", "2", "3"]
    assert chart.x_title == "Lot, by its number in the table"


def test_labels_of_close_limits_keep_apart_and_in_order():
    layers = [Points("", [1], [1000]), Limit("Action", 3), Limit("Warning", 2)]
    chart = plot("", X, Y, layers)
    assert label(chart, "Warning", "start").y - label(chart, "Action", "start").y >= 12


def test_a_crowd_is_thinned_without_losing_a_stray_point_or_a_signal():
    y = np.append(np.zeros(20_000), 1)
    signal = Points("Outlier", [5], [0], Shape.TRIANGLE, signals=True)
    chart = plot("", X, Y, [Points("", np.arange(y.size), y), signal])
    crowd = corners(chart.inks[0].path)
    assert len(crowd) < 300
    assert len({height for _, height in crowd}) == 2
    assert Shape.TRIANGLE in chart.inks[1].path
    assert "drawn once" in render_to_string("charts/plot.html", {"plot": chart})


def test_a_long_line_keeps_its_spikes():
    y = np.zeros(50_000)
    y[[12_345, 12_346]] = 1, -1
    line = corners(plot("", X, Y, [Line("", np.arange(y.size), y)]).inks[0].path)
    assert len(line) < 1200
    assert len({height for _, height in line}) == 3


def test_a_tiny_share_is_still_drawn_and_not_called_zero():
    tiny = Share("Analysis", 1e-6)
    assert float(tiny.length) > 1
    assert tiny.text == "<\u00a00.1\u00a0%"
