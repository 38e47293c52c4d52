from tests.sampling.display.pages import case, control, paired, text


def test_each_pair_has_its_status_in_words():
    page = text(control([0, 1], [0, 15], [0, 19]))
    assert page.startswith("Result Action needed 1 pair of 3")
    assert "1.00 In control P2 2 0 15 15.0 ◆ Warning P3 3 0 19 19.0 ▲ Action" in page


def test_a_difference_just_over_a_limit_does_not_read_as_equal():
    page = text(control([0, 18.46]))
    assert "Action limit 18.45" in page
    assert "18.46 ▲ Action" in page


def test_without_pairs_a_chart_shows_its_limits_and_claims_no_control():
    page = text(control())
    assert "Warning limit 14.2" in page
    assert "n control" not in page


def test_a_long_chart_still_lists_an_early_breach():
    page = text(control([0, 30], *[[0, 1]] * 3000))
    assert "P1 1 0 30 30.0 ▲ Action" in page
    assert "lists 50 of the 3001 pairs" in page


def test_the_mass_and_size_needed_are_rounded_to_the_safe_side():
    # 1/(0.05²/(269.9 × 0.05³) + 1/500) is 13.14 g, and the size for 2 g is 0.02649 cm.
    page = text(case("a5_enzyme_in_feed"))
    assert "take at least 13.2 g (now 2 g)" in page
    assert "at most 0.0264 cm" in page


def test_needlessly_precise_analysis_gives_its_money_to_sampling():
    page = text(case("cost_balance_10_and_1"))
    assert "Spend more on sampling. Its cost goes from 20 to 83.3" in page
    assert "Spend less on analysis. Its cost goes from 80 to 16.7" in page


def test_halving_the_uncertainty_takes_four_times_the_heads():
    assert "of 40 in place of 10" in text(case("e_lettuce_more_heads"))


def test_a_proportional_bias_is_led_by_its_line():
    page = text(case("a2_lead_bias_from_reference_materials"))
    assert page.startswith("Result Proportional bias of −3.41 % Result = 0.9659 × reference")


def test_a_constant_bias_is_told_from_none():
    noise = [(x, x + (-1) ** (x // 2)) for x in range(1, 25)]
    assert text(paired(*noise)).startswith("Result No significant bias")
    low = text(paired(*((x, y - 5) for x, y in noise)))
    assert low.startswith("Result Bias of −5.00")
    assert "significantly low" in low


def test_a_variogram_lists_its_lags():
    # Neighbours differ by the whole mean, so lag 1 has a relative variance of 1/2.
    page = text({"kind": "variogram", "values": [1, 3, 1, 3]})
    assert "1 0.500 70.7 % 2 0 0 %" in page


def test_a_perfect_fit_is_not_led_by_rounding_error():
    assert "Result = 1.1 × reference" in text(paired((1, 1.1), (2, 2.2), (3, 3.3)))


def test_a_line_without_uncertainties_states_what_it_assumes():
    assert "equally uncertain" in text(case("c1_paired_protocols"))
    assert "equally uncertain" not in text(case("a2_lead_bias_from_reference_materials"))
