from datetime import date, timedelta

import numpy as np
import pytest
from scipy import stats

from budgets.display import calibration, control_chart
from budgets.display.validation import causes
from budgets.engine.calibration.result import CalibrationResult
from budgets.engine.validation.result import ValidationResult
from guardband import evaluate
from tests.budgets.display.reading import case, text


@pytest.mark.parametrize(("name", "power"), [("a5_calibration", 0), ("e4_weighted", 1)])
def test_the_band_is_the_confidence_interval_of_the_line(name, power):
    document = case(name)
    x, y = np.array([(it["x"], y) for it in document["points"] for y in it["y"]]).T
    line, covariance = np.polyfit(x, y, 1, w=1 / x**power, cov=True)
    at = np.array([0.8, 1.0])
    fitted, reach = calibration.band(CalibrationResult.model_validate(evaluate(document)), at[:1])
    assert fitted == pytest.approx(line @ at)
    assert reach == pytest.approx(stats.t.ppf(0.975, 13) * np.sqrt(at @ covariance @ at))


def test_a_sample_beyond_the_standards_is_marked_in_words():
    document = case("a5_calibration", samples=[{"name": "High", "readings": [0.4]}])
    assert "mg/L outside the calibrated range" in text(document)


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("validation_nordtest_ammonium", "U = 6.4 %"),
        ("validation_nordtest_ammonium", "Precision, u(Rw) 1.67 %"),
        ("validation_nordtest_ammonium", "u(bias) 2.73 %"),
        ("a4_validation", "results are significantly low"),
        ("a4_validation", "each is divided by 0.9000"),
        ("a4_validation", "(1.11 ± 0.75) mg/kg corrected from 1"),
        ("validation_uncorrected_bias", "not corrected for a bias of −10.0 %"),
        ("a5_calibration", "(0.260 ± 0.036) mg/L"),
        ("control_chart_rules", "17 50.8 9 in a row on one side"),
        ("f6_negative_observation", "Observed value −4.2 mg/L"),
    ],
)
def test_a_page_says(name, words):
    assert words in text(case(name))


@pytest.mark.parametrize(
    "name", ["a4_validation", "validation_nordtest_ammonium", "validation_nordtest_one_crm"]
)
def test_the_twigs_of_a_validation_make_up_its_whole_variance(name):
    found = causes.causes_of(ValidationResult.model_validate(evaluate(case(name))))
    assert sum(twig.share for cause in found for twig in cause.twigs) == pytest.approx(1)


def test_a_long_chart_keeps_a_lone_violation_and_shows_some_dates():
    readings = [(-1) ** n * 0.5 for n in range(20_000)]
    readings[12_345] = 3.01
    chart = {"kind": "control_chart", "readings": readings, "centre": 0, "standard_deviation": 1}
    days = [str(date(2000, 1, 1) + timedelta(n)) for n in range(len(readings))]
    plot = control_chart.chart(evaluate(chart), days)
    [signal] = [ink for ink in plot.inks if ink.label == "Beyond an action limit"]
    assert signal.path.count("M") == 1
    assert sum(len(ink.path) for ink in plot.inks) < 50_000
    shown = [label.text for label in plot.labels if label.text in days]
    assert 3 <= len(shown) <= 6
    assert shown[-1] == days[-1]
