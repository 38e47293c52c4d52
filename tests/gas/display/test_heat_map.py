import numpy as np
import pytest

from lab.charts.heat_map import NEGATIVE, POSITIVE, WIDTH, heat_map
from tests.gas.display.pages import analysis, case, markup, rows, section, words


def alike(count, coefficient):
    return np.where(np.eye(count), 1.0, coefficient).tolist()


def luminance(colour):
    """WCAG 2's."""
    digits = colour[1:] if len(colour) == 7 else "".join(2 * it for it in colour[1:])
    channels = np.array(list(bytes.fromhex(digits))) / 255
    linear = np.where(channels <= 0.04045, channels / 12.92, ((channels + 0.055) / 1.055) ** 2.4)
    return linear @ [0.2126, 0.7152, 0.0722]


def test_a_figure_stands_in_the_row_of_one_name_and_the_column_of_the_other():
    drawn = heat_map(["a", "b", "c"], [[1, 0.2, -0.95], [0.2, 1, -0.001], [-0.95, -0.001, 1]])
    a, b, c = drawn.names
    places = {it.text: it for figures in drawn.figures.values() for it in figures}
    assert set(places) == {"0.20", "−0.95", "0.00"}
    assert (places["0.20"].y, places["−0.95"].y, places["0.00"].y) == (b.y, c.y, c.y)
    assert a.x < places["−0.95"].x == places["0.20"].x < b.x < places["0.00"].x < c.x


@pytest.mark.parametrize("ramp", [POSITIVE, NEGATIVE])
def test_stronger_is_darker_and_every_figure_has_aa_contrast(ramp):
    assert sorted(ramp, key=luminance, reverse=True) == list(ramp)
    for fill, size in zip(ramp, (0.05, 0.2, 0.4, 0.6, 0.8, 1), strict=True):
        drawn = heat_map(["a", "b"], alike(2, size if ramp is POSITIVE else -size))
        (ink,) = drawn.figures
        assert next(iter(drawn.cells)) == fill
        dark, light = sorted((luminance(ink), luminance(fill)))
        assert (light + 0.05) / (dark + 0.05) >= 4.5


@pytest.mark.parametrize(("count", "has_figures"), [(2, True), (13, True), (40, False)])
def test_long_names_fit_and_stay_apart(count, has_figures):
    names = [f"2,2,4-trimethylpentane and what elutes with it, cut {it}" for it in range(count)]
    drawn = heat_map(names, alike(count, 0.4))
    assert drawn.width <= WIDTH
    assert len({it.text for it in drawn.names}) == count
    assert (bool(drawn.figures), bool(drawn.signs)) == (has_figures, not has_figures)


def test_small_cells_show_the_sign_without_colour():
    names = [str(it) for it in range(40)]
    (plus,), (minus,) = (heat_map(names, alike(40, it)).signs.values() for it in (0.4, -0.4))
    assert (plus.count("v"), minus.count("v"), minus.count("h")) == (780, 0, 780)


def test_two_fractions_that_add_up_to_the_whole_are_wholly_opposed():
    assert rows(markup(analysis(2)), "gas-correlations") == {"part 0 and part 1": ["−1.000"]}


def test_a_map_that_leaves_components_out_says_so():
    said = words(section(markup(analysis(51)), "gas-correlations"))
    assert "The map has the 50 components that are most correlated." in said


def test_there_is_no_map_of_independent_fractions():
    assert "heat-map" in markup(case("properties_iso6976_example_3_15_15_correlated"))
    assert "heat-map" not in markup(case("properties_iso6976_example_3_15_15_uncorrelated"))
