import math

import pytest
from scipy import stats

from guardband import evaluate
from tests.budgets.engine.builders import refusal, warnings

HIGH, LOW = [10.9, 11.2, 11.0, 11.3], [10.1, 9.8, 10.0, 10.2, 9.9]
SIDES = {"first": {"readings": HIGH}, "second": {"readings": LOW}}
FLAT = {"first": {"readings": [0.1] * 3}, "second": {"readings": [0.2] * 3}}
CRM = {"method": "reference", "mean": 9, "standard_deviation": 0.9, "count": 25}
CRM |= {"reference_value": 10}
ROUND = {"result": 5.2, "reference_value": 5}


def study(method="stated", scale="relative", bias=None, value=None, **keys):
    item = {"name": "p", "method": method, **(keys or {"standard_uncertainty": 0.03})}
    results = [] if value is None else [{"name": "s", "value": value}]
    return {
        "kind": "validation",
        "scale": scale,
        "unit": "mg/kg",
        "precision": [item],
        "bias": bias,
        "results": results,
    }


def rounds(*entries, **keys):
    return study(bias={"method": "rounds", "rounds": list(entries), **keys})


def test_variance_shares_add_up_with_an_included_bias():
    result = evaluate(study(bias=CRM))
    total = 0.03**2 + 0.1**2 + 0.02**2
    assert result["precision"][0]["variance_share"] == pytest.approx(0.03**2 / total)
    assert result["bias"]["variance_share"] == pytest.approx(1 - 0.03**2 / total)
    assert result["effective_dof"] == pytest.approx(total**2 / (0.02**4 / 24))
    assert result["statement"].startswith("The expanded uncertainty is 21 % of the result (k = 2")


def test_relative_comparison_corrects_by_the_ratio_of_the_means():
    bias = {"method": "comparison", "treatment": "correct", **SIDES}
    result = evaluate(study(bias=bias, value=-22.2))
    t = stats.ttest_ind(HIGH, LOW).statistic
    assert result["bias"]["t"] == pytest.approx(t)
    [sample] = result["results"]
    assert (sample["observed_value"], sample["value"]) == pytest.approx((-22.2, -20))
    assert sample["standard_uncertainty"] == pytest.approx(20 * math.hypot(0.03, 0.11 / t))


def test_reported_bias_stands_beside_every_result():
    result = evaluate(study(bias=CRM | {"treatment": "report"}, value=100))
    uncertainty = "standard uncertainty 1.8 %, or 2.0 % of the recovery"
    bias = f"not corrected for a bias of −10.0 % ({uncertainty})"
    assert bias in result["statement"]
    assert result["results"][0]["statement"] == f"s = (100.0 ± 7.2) mg/kg, k = 2.00, {bias}"


def test_unbalanced_runs_agree_with_scipy():
    [item] = evaluate(study("anova", groups=[HIGH, LOW, [10.5]]))["precision"]
    assert (item["f"], item["p_value"]) == pytest.approx(tuple(stats.f_oneway(HIGH, LOW, [10.5])))


def test_averaging_reduces_only_the_repeatability_of_a_trial():
    trial = study("collaborative", reproducibility_sd=0.05, repeatability_sd=0.04, replicates=4)
    assert evaluate(trial)["standard_uncertainty"] == pytest.approx(math.hypot(0.03, 0.02))


def test_foreign_key_at_its_default_is_let_through():
    assert evaluate(study("series", readings=LOW, estimator="rms", replicates=1, pairs=[]))


@pytest.mark.parametrize(
    ("document", "code"),
    [
        (study("comparison", **SIDES), "effect_significant"),
        (study("series", readings=[0.1] * 3), "no_scatter"),
        (
            study("duplicates", "absolute", pairs=[[1.1, 1], [2.3, 2.2]], estimator="differences"),
            "no_scatter",
        ),
        (study(standard_uncertainty=0), "zero_uncertainty"),
        (study(value=0), "zero_result"),
        (study(bias=CRM), "bias_significant"),
        (rounds(ROUND, ROUND), "no_reference_uncertainty"),
    ],
)
def test_doubtful_validation_is_warned_of(document, code):
    assert code in warnings(document)


@pytest.mark.parametrize(
    ("document", "key"),
    [
        (study("stated", dof=3), "standard_uncertainty"),
        (study("series", readings=LOW, dof=3), "dof"),
        (study("series", readings=[1]), "readings"),
        (study("series", readings=LOW, mean=1), "mean"),
        (study("series", mean=1, count=3), "standard_deviation"),
        (study("series", mean=0, standard_deviation=1, count=3), "mean"),
        (study("duplicates", pairs=[[1, 2]]), "pairs"),
        (study("duplicates", pairs=[[1, 2], [1]]), "pairs.1"),
        (study("duplicates", pairs=[[1, 2], [1, -2]]), "pairs.1"),
        (study("anova", groups=[LOW]), "groups"),
        (study("anova", groups=[LOW, []]), "groups.1"),
        (study("anova", groups=[[0.1] * 3, [0.2]]), "groups"),
        (study("collaborative", reproducibility_sd=1, replicates=2), "repeatability_sd"),
        (
            study("collaborative", reproducibility_sd=2, repeatability_sd=1, laboratory_sd=1),
            "laboratory_dof",
        ),
        (study("comparison", **FLAT), "first.readings"),
        (study("inhomogeneity", "absolute", portions=3, fraction=0.5, levels=[1, 0]), "method"),
        (study("inhomogeneity", portions=3, fraction=1, levels=[1, 0]), "fraction"),
        (study("inhomogeneity", portions=3, fraction=0.5, levels=[0, 0]), "levels"),
        (study("inhomogeneity", portions=3, fraction=0.5, levels=[1]), "levels"),
    ],
)
def test_unusable_item_is_refused_at_its_fault(document, key):
    assert refusal(document).path == f"precision.0.{key}"


@pytest.mark.parametrize(
    ("document", "path"),
    [
        (study() | {"precision": []}, "precision"),
        (study() | {"other": study()["precision"] * 2}, "other.1.name"),
        (study(bias=CRM | {"standard_deviation": 0}), "bias.standard_deviation"),
        (study(bias=CRM | {"reference_value": 0}), "bias.reference_value"),
        (study(bias=CRM | SIDES), "bias.first"),
        (study(bias={"method": "comparison", **FLAT}), "bias.first.readings"),
        (rounds(ROUND), "bias.rounds"),
        (rounds(ROUND, ROUND, treatment="correct"), "bias.treatment"),
        (rounds(ROUND, ROUND | {"reference_value": 0}), "bias.rounds.1.reference_value"),
        (rounds(ROUND, ROUND | {"reproducibility_sd": 1}), "bias.rounds.1.laboratories"),
        (
            rounds(ROUND | {"reference_uncertainty": 1, "laboratories": 9}),
            "bias.rounds.0.reference_uncertainty",
        ),
        (
            study(standard_uncertainty=1, dof=1e-5) | {"coverage": {"probability": 0.95}},
            "coverage.probability",
        ),
    ],
)
def test_unusable_validation_is_refused_at_its_fault(document, path):
    assert refusal(document).path == path
