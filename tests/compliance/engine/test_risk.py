"""Global risks, against an integral over the measurement error, a simulation and known limits."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import guardband
from tests import reference

SIMPLE = {"type": "simple_acceptance"}
BEARINGS = {"distribution": "gamma", "mean": 1, "standard_deviation": 0.5}
RATIOS = {
    "kind": "risk",
    "process": {"in_tolerance_probability": 0.95},
    "test_uncertainty_ratio": 4,
    "rule": SIMPLE,
}


def normal(mean=0, deviation=1):
    return {"mean": mean, "standard_deviation": deviation}


def gamma(mean, deviation):
    return {"distribution": "gamma", **normal(mean, deviation)}


def guarded(kind="acceptance", **band):
    return {"type": f"guarded_{kind}", "guard_band": band}


def study(process, u, rule=SIMPLE, value=None, **limits):
    keys = {"process": process, "standard_uncertainty": u, "specification": limits, "rule": rule}
    return {"kind": "risk", **keys, "value": value}


def rate(*args, **keys):
    return guardband.evaluate(study(*args, **keys))


def law_of(process):
    mean, deviation = process["mean"], process["standard_deviation"]
    if "distribution" in process:
        return stats.gamma((mean / deviation) ** 2, scale=deviation**2 / mean)
    return stats.norm(mean, deviation)


def over_the_error(process, u, inset, lower=-np.inf, upper=np.inf):
    """For each error, the shares follow from the distribution function; these are then summed."""
    law = law_of(process)
    step = min(0.001, 0.003 * law.std() / u)
    errors = np.arange(-16, 16, step) + step / 2
    low, high = lower + inset - u * errors, upper - inset - u * errors

    def between(start, end):
        areas = np.where(
            start > law.mean(), law.sf(start) - law.sf(end), law.cdf(end) - law.cdf(start)
        )
        return np.maximum(areas, 0) @ stats.norm.pdf(errors) * step

    return (
        between(low, np.minimum(lower, high)) + between(np.maximum(upper, low), high),
        between(lower, np.minimum(upper, low)) + between(np.maximum(lower, high), upper),
    )


@pytest.mark.parametrize(
    ("process", "u", "inset", "limits"),
    [
        (normal(), 1e-7, 2e-7, {"lower": -1, "upper": 3}),
        (normal(), 30, 0.5, {"lower": -1, "upper": 1}),
        (normal(), 0.5, 1, {"upper": 12}),
        (normal(), 0.5, -3, {"lower": -9, "upper": 2}),
        (normal(20), 2, 0, {"lower": -1, "upper": 1}),
        (gamma(1, 10), 0.2, 0.1, {"upper": 3}),
        (gamma(1, 2), 0.001, 0.002, {"lower": 0.05, "upper": 100}),
        (gamma(1, 1), 0.5, -1, {"upper": 60}),
        (gamma(100, 1), 0.3, 0.6, {"lower": 92, "upper": 103}),
    ],
)
def test_risks_agree_with_an_integral_over_the_error(process, u, inset, limits):
    rule = guarded("acceptance" if inset >= 0 else "rejection", width=abs(inset))
    result = rate(process, u, rule, **limits)
    found = result["consumer_risk"], result["producer_risk"]
    assert found == pytest.approx(over_the_error(process, u, inset, **limits), rel=1e-5, abs=0)


@pytest.mark.parametrize("process", [normal(0.2, 0.3), gamma(0.1, 0.3)])
def test_shares_agree_with_simulated_items(process):
    random, count = np.random.default_rng(5), 400_000
    true = law_of(process).rvs(count, random_state=random)
    read = true + random.normal(0, 0.05, count)
    good, passed = (true >= 0.01) & (true <= 0.5), (read >= 0.03) & (read <= 0.48)
    result = rate(process, 0.05, guarded(width=0.02), 0.04, lower=0.01, upper=0.5)
    for key, events in {
        "conforming_fraction": good,
        "consumer_risk": passed & ~good,
        "producer_risk": good & ~passed,
        "accepted_fraction": passed,
        "conditional_consumer_risk": ~good[passed],
        "probability_of_conformity": good[abs(read - 0.04) < 0.003],
    }.items():
        assert abs(result[key] - events.mean()) < 4 * events.std() / math.sqrt(events.size), key


def test_tiny_uncertainty_on_a_large_limit_keeps_its_digits():
    """As u vanishes, either risk tends to u f(T) / sqrt(2 pi)."""
    result = rate(normal(1e7), 1e-13, upper=1e7 + 2)
    expected = pytest.approx(1e-13 * stats.norm.pdf(2) / math.sqrt(math.tau), rel=1e-8, abs=0)
    assert result["consumer_risk"] == expected
    assert result["producer_risk"] == expected


def test_huge_uncertainty_accepts_items_regardless_of_their_value():
    result = rate(normal(), 1e14, lower=-1, upper=1)
    accepted = 2e-14 / math.sqrt(math.tau)
    assert result["accepted_fraction"] == pytest.approx(accepted, rel=1e-8, abs=0)
    assert result["conditional_consumer_risk"] == pytest.approx(2 * stats.norm.sf(1))


def test_ratios_alone_give_the_same_risks_as_any_limits_would():
    scaled = guardband.evaluate(reference.document("conformity/risk_ratio_4"))
    result = guardband.evaluate(RATIOS)
    assert result["consumer_risk"] == pytest.approx(scaled["consumer_risk"], rel=1e-9)
    assert result["acceptance_limits"] == {"lower": -100, "upper": 100}
    assert "0.858 % are accepted although" in result["statement"]


def test_statement_never_prints_a_narrower_band_than_was_found():
    result = rate(BEARINGS, 0.12341, guarded(standard_multiple=1), upper=2)
    assert "guard band of 0.1235 accepts readings up to 1.8765." in result["statement"]


sizes = st.floats(-40, 40).map(lambda power: 10**power)
everyday = st.floats(-5, 5).map(lambda number: round(number, 9))
numbers = st.just(0.0) | sizes | sizes.map(lambda size: -size) | everyday
risks = st.floats(-30, -0.1).map(lambda power: 10**power)
spreads = sizes | st.floats(0.01, 10)
processes = st.builds(normal, numbers, spreads) | st.builds(
    lambda mean, power: gamma(mean, mean * 10**power), spreads, st.floats(-5.9, 5.9)
)
rules = st.one_of(
    st.just(SIMPLE),
    st.builds(guarded, st.sampled_from(["acceptance", "rejection"]), width=spreads),
    st.builds(guarded, consumer_risk=risks),
    st.builds(guarded, st.just("rejection"), producer_risk=risks),
)
limits = st.one_of(
    st.fixed_dictionaries({"lower": numbers}),
    st.fixed_dictionaries({"upper": numbers}),
    st.sets(numbers, min_size=2, max_size=2).map(lambda it: {"lower": min(it), "upper": max(it)}),
)


@pytest.mark.filterwarnings("error")
@settings(max_examples=120)
@given(processes, spreads, rules, limits)
def test_any_study_accounts_for_every_item_and_meets_its_target(process, u, rule, limits):
    result = rate(process, u, rule, **limits)
    conforming = result["conforming_fraction"]
    assert conforming + result["nonconforming_fraction"] == pytest.approx(1, abs=1e-8)
    assert result["accepted_fraction"] == pytest.approx(
        conforming - result["producer_risk"] + result["consumer_risk"], abs=1e-8
    )
    for key, target in rule.get("guard_band", {}).items():
        if key != "width" and result["guard_band"]:
            narrower = rule | {"guard_band": {"width": result["guard_band"] * (1 - 1e-6)}}
            assert result[key] <= target < rate(process, u, narrower, **limits)[key]


@pytest.mark.parametrize(
    ("changes", "path"),
    [
        ({"process": None}, "process"),
        ({"process": {"mean": 1}}, "process.standard_deviation"),
        ({"process": {"in_tolerance_probability": 0.9}}, "process.in_tolerance_probability"),
        ({"process": BEARINGS | RATIOS["process"]}, "process.in_tolerance_probability"),
        ({"process": gamma(1, 1e-9)}, "process.standard_deviation"),
        ({"specification": None}, "specification"),
        ({"specification": {"lower": 1e-200}}, "specification.lower"),
        ({"dof": 5}, "dof"),
        ({"relative_standard_uncertainty": 0.1}, "relative_standard_uncertainty"),
        ({"expanded_uncertainty": 1}, "expanded_uncertainty"),
        ({"standard_uncertainty": None, "expanded_uncertainty": 1}, "coverage_factor"),
        ({"standard_uncertainty": None, "test_uncertainty_ratio": 4}, "test_uncertainty_ratio"),
        ({"rule": {"type": "conditional", "guard_band": {"width": 1}}}, "rule.type"),
        ({"rule": {"type": "guarded_acceptance"}}, "rule.guard_band"),
        ({"rule": guarded(producer_risk=0.01)}, "rule.guard_band.producer_risk"),
        ({"rule": guarded(consumer_risk=1)}, "rule.guard_band.consumer_risk"),
        ({"rule": guarded(consumer_risk=0.01, width=1)}, "rule.guard_band"),
        ({"rule": guarded(method="rss")}, "rule.guard_band.method"),
        ({"value": -500}, "value"),
    ],
)
def test_faulty_study_is_refused_at_its_key(changes, path):
    with pytest.raises(guardband.DocumentError) as refusal:
        guardband.evaluate(study(BEARINGS, 0.25, upper=2) | changes)
    assert [problem.path for problem in refusal.value.problems] == [path]
