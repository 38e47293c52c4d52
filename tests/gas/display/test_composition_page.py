import re

import pytest

from gas.display.conditions import conditions_text
from gas.engine.composition.routine import with_curves
from gas.quantities import Conditions
from tests.gas.display.pages import analysis, case, markup, number, rows, section, words


@pytest.fixture(scope="module")
def pipeline():
    return markup(case("composition_type_2_mean_full"))


def test_the_composition_is_in_mole_percent_with_its_uncertainty_to_two_digits(pipeline):
    """The case has 0.884794 with u = 0.000163555, and 0.0000796658 with u = 0.00000800763."""
    table = rows(pipeline, "gas-composition")
    assert table["methane"] == ["88.479", "0.033", "0.037"]
    assert table["neopentane"] == ["0.0080", "0.0016", "20"]
    assert "with k = 2." in words(section(pipeline, "gas-composition"))


def test_decimal_points_stand_one_under_another(pipeline):
    cell = r'</th>\s*<td class="number"(?: data-padding="(.*?)")?>([\d.]+)<'
    found = re.findall(cell, section(pipeline, "gas-composition"))
    assert len(found) == 13
    assert {len((text + padding).partition(".")[2]) for padding, text in found} == {5}


def test_the_raw_total_counts_the_components_that_are_not_measured(pipeline):
    """The case's 1.001988, with 0.0004 of helium and 0.0001 of argon."""
    said = words(section(pipeline, "gas-composition"))
    assert "The raw total is 100.25 mol %, within 98 to 102 mol %." in said
    assert "100.20 mol % was measured and 0.05 mol % was not" in said


@pytest.mark.parametrize(
    ("total", "said"),
    [
        (0.98, "98.000 mol %, within"),
        (0.9799996, "97.99996 mol %, outside"),
        (1.0200004, "102.00004 mol %, outside"),
    ],
)
def test_a_raw_total_shows_on_which_side_of_its_limit_it_is(total, said):
    assert said in words(section(markup(analysis(2, total)), "gas-composition"))


def test_a_total_is_not_judged_where_one_component_is_the_balance():
    page = markup(case("composition_by_difference_full"))
    assert "raw total" not in words(page)
    assert rows(page, "gas-routes")["methane"][0] == "By difference from 100 mol %"


def test_what_was_not_detected_is_said_and_never_shown_as_an_exact_zero():
    page = markup(case("composition_warnings"))
    assert rows(page, "gas-composition")["neopentane"] == ["not detected", "—", "—"]
    for name in ("gas-make-up", "gas-correlations", "gas-propagations"):
        assert "neopentane" not in section(page, name)


def test_a_route_names_its_reference_and_its_bridge():
    route = rows(markup(case("composition_bridged")), "gas-routes")["C6+"][0]
    assert route == "Response factor 0.5 against propane, u = 2 %; bridged by FID channel"


def test_a_raw_fraction_can_be_worked_out_from_the_page_even_if_it_is_bridged():
    page = markup(case("composition_bridged"))
    _route, area, raw, _u = rows(page, "gas-routes")["isobutane"]
    certified, _u, standard_area, _u = rows(page, "gas-standard-used")["isobutane"]
    by_hand = number(certified) * number(area) / number(standard_area)
    assert float(by_hand) == pytest.approx(float(raw), rel=5e-5)


def test_the_propagation_in_use_is_named_and_the_other_stands_beside_it(pipeline):
    by_the_standard = markup(case("composition_type_2_mean_iso"))
    assert "reported are by full propagation" in words(pipeline)
    assert "Full propagation, in use ISO 6974-2 Ratio" in words(pipeline)
    assert "reported are by the equations of ISO 6974-2" in words(by_the_standard)
    assert "Full propagation ISO 6974-2, in use Ratio" in words(by_the_standard)
    for page in (pipeline, by_the_standard):
        full, iso, ratio = map(float, rows(page, "gas-propagations")["C6+"])
        assert full == 0.0075
        assert ratio == pytest.approx(full / iso, abs=0.01)
        assert "derived from the GUM" in words(section(page, "gas-propagations"))


def test_a_bar_says_in_words_what_it_is_made_of(pipeline):
    """A response factor known to 10 % leaves next to nothing to the rest."""
    bars = rows(pipeline, "gas-make-up")
    assert re.search(r"Response factors 99\.\d %", bars["C6+"][0])
    assert bars["helium"] == ["Components not measured 100.0 %", "30 %"]


def test_each_curve_is_folded_away_with_its_fit_in_sight():
    curves = section(markup(case("composition_type_1_mean_full")), "gas-fitted-curves")
    summaries = [words(it) for it in re.findall(r"<summary>(.*?)</summary>", curves)]
    assert len(summaries) == 9
    assert all(re.fullmatch(r".+: [\w ]+, Γ = [\d.]+", it) for it in summaries)
    assert " open" not in curves
    assert curves.count('class="plot"') == 18


def test_a_curve_that_was_fitted_beforehand_is_drawn_without_residuals():
    curves = section(markup(with_curves(case("composition_type_1_mean_full"))), "gas-fitted-curves")
    assert curves.count('class="plot"') == curves.count("was fitted beforehand") == 9


def test_only_the_formulas_in_use_are_set_out_and_derived_ones_are_marked(pipeline):
    said = words(section(pipeline, "formulas"))
    assert "Raw fraction by the working standard (derived)" in said
    assert "Bridging (derived)" not in said
    assert "Bridging (derived)" in words(markup(case("composition_bridged")))
    assert "Conformity with ISO 6974-2 has not been verified." in said


def test_the_properties_have_their_conditions_and_typeset_units(pipeline):
    assert rows(pipeline, "gas-properties")["Gross Wobbe index"][2] == "MJ/m³"
    assert "C6+ counts as n-hexane." in words(section(pipeline, "gas-properties"))
    assert "not measured: helium, argon." in words(section(pipeline, "gas-composition"))
    said = words(section(markup(case("properties_iso6976_example_2")), "gas-properties"))
    assert "metering at 15.55 °C (60 °F) and 101.325 kPa" in said


def test_reference_conditions_are_worded_for_a_sentence():
    said = words(conditions_text(Conditions(25, 0, 100)))
    assert said == "combustion at 25 °C, metering at 0 °C and 100 kPa"
