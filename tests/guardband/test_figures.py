import pytest

from guardband import figures


def spaced(text):
    return text.replace("\u00a0", " ")


@pytest.mark.parametrize(
    ("number", "text"),
    [
        (0.8352, "0.835"),
        (-10.027, "−10.0"),
        (999.7, "1000"),
        (50000838.2, "50000838"),
        (5.67e-8, "5.67 × 10⁻⁸"),
        (-0.0, "0"),
    ],
)
def test_a_figure_has_three_digits_and_its_whole_part(number, text):
    assert spaced(figures.figure(number)) == text


@pytest.mark.parametrize(
    ("number", "uncertainty", "text"),
    [
        (1002.69972, 1.67, "1002.70"),
        (-0.00001, 1.67, "0.00"),
        (0.1 + 0.2, 0, "0.3"),
        (0, 1e-30, "0"),
        (1, 1e-300, "1.0000000000000000"),
    ],
)
def test_a_value_follows_its_uncertainty_as_far_as_a_float_can(number, uncertainty, text):
    assert figures.figure_beside(number, uncertainty) == text


def test_a_small_share_is_not_shown_as_none():
    assert [spaced(figures.share(x)) for x in (0, 1e-9, 0.637)] == ["0.0 %", "< 0.1 %", "63.7 %"]


def test_a_probability_never_reads_as_certainty():
    texts = [spaced(figures.probability(p, 0)) for p in (0.9545, 0.9973, 0.999937, 1)]
    assert texts == ["95 %", "99.7 %", "99.99 %", "100 %"]


def test_a_typed_fraction_keeps_its_digits_as_a_percentage():
    assert [spaced(figures.exact_percent(x)) for x in (0.07, 1e-5, 1)] == [
        "7 %",
        "0.001 %",
        "100 %",
    ]
