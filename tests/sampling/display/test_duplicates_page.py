from tests.sampling.display.pages import case, duplicates, text

# Analysis scatters by ±1 about each sample; the two samples of a target agree.
NOISY_ANALYSIS = [[[t - 1, t + 1], [t + 1, t - 1]] for t in range(100, 900, 100)]


def limited(document, limit):
    return document | {"fitness": {"max_relative_expanded_uncertainty": limit}}


def test_lettuce_shows_the_figures_of_the_guide():
    page = text(case("a1_lettuce_robust"))
    assert page.startswith("Result U = 16.4 %")
    assert "Between targets 71.1 % Measurement 28.9 % Sampling 22.6 % Analysis 6.3 %" in page
    assert "Robust ANOVA (chosen) 4408 14.5 %" in page
    assert "Between analyses 351320 16" in page
    assert "A 3898 ± 638 3260 to 4536" in page


def test_lettuce_is_unfit_and_sampling_is_to_blame():
    page = text(case("a1_lettuce_robust"))
    assert "Not fit for purpose. Sampling and analysis give 28.9 % of the total variance" in page
    assert "Money is better spent on sampling." in page
    # 2 × √((319.05 / 2)² + 167.94²) / 4408.3, and likewise for analysis.
    assert "from 16.4 % to 10.5 %; halving that of analysis, to 15.0 %" in page


def test_an_outlier_is_named_with_its_reason():
    page = text(case("a1_lettuce_robust"))
    assert "C 3 5708; 5903 4061; 3782 ▲ The samples disagree." in page
    assert page.count("▲") == 1


def test_precise_measurement_is_fit_and_analysis_is_its_weak_part():
    page = text(duplicates(*NOISY_ANALYSIS))
    assert "Fit for purpose. Sampling and analysis give < 0.1 %" in page
    assert "Money is better spent on analysis." in page


def test_criteria_that_disagree_are_both_given():
    assert "Fit by the uncertainty limit, but not" in text(limited(case("a1_lettuce_robust"), 0.2))
    assert "Not fit by the uncertainty limit" in text(limited(duplicates(*NOISY_ANALYSIS), 0.001))


def test_a_figure_close_to_its_limit_shows_which_side_it_is_on():
    lettuce = case("a1_lettuce_robust")
    assert "16.36 % is above the limit of 16.35 %" in text(limited(lettuce, 0.1635))
    assert "16.358 % is within the limit of 16.36 %" in text(limited(lettuce, 0.1636))


def test_results_without_scatter_are_not_called_fit():
    page = text(duplicates([[5, 5], [5, 5]], [[7, 7], [7, 7]]))
    assert "Fitness for purpose cannot be judged." in page
    assert "Money" not in page


def test_a_zero_mean_gives_the_uncertainty_in_the_unit():
    page = text(duplicates([[1, 1], [3, 3]], [[-1, -1], [-3, -3]], unit="mV"))
    assert page.startswith("Result U = 2.83 mV")


def test_a_factor_comes_with_the_interval_that_it_means():
    page = text(case("a2_lead_uncertainty_factor"))
    assert page.startswith("Result Uncertainty factor 2.62")
    assert "typical 300 ×/÷ 2.62 114 to 786" in page


def test_a_simplified_design_cannot_say_where_to_spend():
    assert "cannot tell whether to spend" in text(case("d_simplified_design"))
    assert "better spent on sampling" in text(case("d_simplified_with_laboratory"))


def test_a_trial_between_samplers_is_not_judged_by_its_share():
    page = text(case("collaborative_trial"))
    assert "cannot be judged" in page
    assert "Between targets" not in page


def test_the_page_says_how_bias_and_the_laboratorys_figure_entered():
    assert "analysis from 3.75 % to 5.24 %" in text(case("a2_lead_robust_with_bias"))
    assert "the laboratory's own 7 % is no larger" in text(case("a4_vitamin_a_40g"))
    larger = case("a4_vitamin_a_40g", laboratory={"relative_standard_uncertainty": 0.2})
    assert "it is larger than the 8.28 %" in text(larger)
    assert "better spent on analysis" in text(larger)


def test_a_long_table_still_lists_an_outlier_in_its_last_row():
    targets = [[[t, t + 1], [t + 2, t + 3]] for t in range(2000)]
    page = text(duplicates(*targets, [[1000, 1001], [1500, 1501]]))
    assert "T2001 2001 1000; 1001 1500; 1501 ▲" in page
    assert "lists 50 of the 2001 rows, among them 1 of the 1 with outliers" in page
