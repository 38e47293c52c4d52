"""The standard uncertainty of one item, by each of the methods."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

from scipy import special

from budgets.engine.scatter import ROUNDING, Summary, critical_sd_ratio, duplicate_sd, mean
from budgets.engine.validation.estimates import (
    Comparison,
    StudentTest,
    divisor,
    given,
    level_key,
    no_scatter_to_test,
    spread_key,
    summary_of,
)
from budgets.engine.validation.item import Item, ItemMethod
from budgets.engine.validation.parts import series_in
from budgets.engine.validation.result import ItemResult
from guardband.coverage import Term, finite_or_none
from guardband.documents import Caution
from guardband.errors import DocumentError
from guardband.fields import MEAN_RANGE

# The range of a pair is worth this many degrees of freedom.
RANGE_DOF = 0.876
# Mean squares this close are equal on paper, and rounding must not pick the degrees of freedom.
CLEARLY_LARGER = 1 + 1e-9


class Estimate(NamedTuple):
    result: ItemResult
    cautions: tuple[Caution, ...] = ()

    @property
    def term(self) -> Term:
        return Term(self.result.standard_uncertainty, self.result.dof or math.inf)


def estimate(item: Item, relative: bool) -> Estimate:
    return METHODS[item.method](item, relative)


def _result(item: Item, u: float, dof: float, **details: Any) -> ItemResult:
    return ItemResult(
        name=item.name,
        method=item.method,
        standard_uncertainty=u,
        dof=finite_or_none(dof),
        **details,
    )


def _stated(item: Item, relative: bool) -> Estimate:
    return Estimate(_result(item, given(item.standard_uncertainty), item.dof or math.inf))


def _series(item: Item, relative: bool) -> Estimate:
    series = series_in(item)
    data = summary_of(series)
    u = data.sd / divisor(relative, data.mean, level_key(series))
    result = _result(item, u, data.size - 1, count=data.size, mean=data.mean)
    return Estimate(result, _if_no_scatter(item, u))


def _duplicates(item: Item, relative: bool) -> Estimate:
    pairs = given(item.pairs)
    n = len(pairs)
    if n < 2:
        raise DocumentError.at("pairs", message="At least 2 pairs are needed.")
    levels = [(first + second) / 2 for first, second in pairs]
    differences = [
        (first - second) / divisor(relative, levels[row], "pairs", row)
        for row, (first, second) in enumerate(pairs)
    ]
    u, dof = {
        "rms": (duplicate_sd(differences), n),
        "differences": (Summary.of(differences).sd / math.sqrt(2), n - 1),
        "range": (mean([abs(d) for d in differences]) / MEAN_RANGE, RANGE_DOF * n),
    }[item.estimator]
    # Differences that are all equal on paper scatter a little in binary.
    if u <= ROUNDING * (1 if relative else min(map(abs, levels))):
        u = 0.0
    return Estimate(_result(item, u, dof, count=n, mean=mean(levels)), _if_no_scatter(item, u))


def _if_no_scatter(item: Item, u: float) -> tuple[Caution, ...]:
    message = (
        f"The results of {item.name} show no scatter, so they add no uncertainty. Enter them "
        "with all their digits, or add the rounding of results as another effect."
    )
    return () if u else (Caution(code="no_scatter", message=message),)


def _summarised_groups(groups: list[list[float]]) -> list[Summary]:
    if len(groups) < 2:
        raise DocumentError.at("groups", message="At least 2 runs are needed.")
    if [] in groups:
        raise DocumentError.at("groups", groups.index([]), message="This run has no results.")
    summaries = [Summary.of(group) for group in groups]
    if not any(group.sum_of_squares for group in summaries):
        raise DocumentError.at(
            "groups",
            message="There is no scatter within the runs. Give replicates, with all their digits.",
        )
    return summaries


def _anova(item: Item, relative: bool) -> Estimate:
    """One-way analysis of variance, with Satterthwaite's degrees of freedom."""
    groups = _summarised_groups(given(item.groups))
    k, n, m = len(groups), sum(group.size for group in groups), item.replicates
    grand_mean = mean([value for group in given(item.groups) for value in group])
    level = divisor(relative, grand_mean, "groups")
    within = math.fsum(group.sum_of_squares for group in groups) / (n - k)
    between = math.fsum(group.size * (group.mean - grand_mean) ** 2 for group in groups) / (k - 1)
    n0 = (n - sum(group.size**2 for group in groups) / n) / (k - 1)
    run_variance = (between - within) / n0 if between > CLEARLY_LARGER * within else 0.0
    variance = run_variance + within / m
    a, b = between / n0 / variance, (1 / m - 1 / n0) * within / variance
    result = _result(
        item,
        math.sqrt(variance) / level,
        1 / (a**2 / (k - 1) + b**2 / (n - k)) if run_variance else n - k,
        count=n,
        mean=grand_mean,
        repeatability_sd=math.sqrt(within) / level,
        between_sd=math.sqrt(run_variance) / level,
        f=between / within,
        p_value=float(special.fdtrc(k - 1, n - k, between / within)),
    )
    message = (
        f"The runs of {item.name} differ no more than their replicates do, so only repeatability "
        "is counted. Check that the runs cover different days, analysts and calibrations."
    )
    cautions = () if run_variance else (Caution(code="no_between_variance", message=message),)
    return Estimate(result, cautions)


def _collaborative(item: Item, relative: bool) -> Estimate:
    """Reproducibility from a trial, checked against the laboratory's own figures (7.6)."""
    reproducibility, repeatability = given(item.reproducibility_sd), item.repeatability_sd
    if repeatability is None:
        return Estimate(_result(item, reproducibility, math.inf))
    between = math.sqrt((reproducibility - repeatability) * (reproducibility + repeatability))
    own = repeatability if item.laboratory_sd is None else item.laboratory_sd
    cautions = []
    if item.laboratory_dof and own > repeatability * critical_sd_ratio(item.laboratory_dof):
        repeatability = own
        message = (
            f"Your repeatability is significantly worse than that of {item.name}, and is used in "
            "its place. Look for the cause before relying on the trial."
        )
        cautions.append(Caution(code="repeatability_exceeded", message=message))
    allowed = 2 * math.hypot(between, own / math.sqrt(item.laboratory_count or 1))
    if abs(item.laboratory_bias or 0.0) > allowed:
        message = (
            f"Your bias is larger than {item.name} allows for, so its figures do not describe "
            "your results. Find and remove the cause of the bias."
        )
        cautions.append(Caution(code="laboratory_bias", message=message))
    u = math.hypot(between, repeatability / math.sqrt(item.replicates))
    result = _result(item, u, math.inf, repeatability_sd=repeatability, between_sd=between)
    return Estimate(result, tuple(cautions))


def _comparison(item: Item, relative: bool) -> Estimate:
    first, second = given(item.first), given(item.second)
    both = Comparison(summary_of(first), summary_of(second))
    if not both.pooled_sd:
        raise no_scatter_to_test("first", spread_key(first))
    u = both.uncertainty / divisor(relative, both.second.mean, "second", level_key(second))
    test = StudentTest.of(both.difference, both.uncertainty, both.dof)
    result = _result(item, u, both.dof, pooled_sd=both.pooled_sd, **test._asdict())
    message = (
        f"The effect of {item.name} is significant, and the uncertainty does not cover it. "
        "Control that condition more tightly, or add the effect as a standard uncertainty."
    )
    cautions = (Caution(code="effect_significant", message=message),) if test.significant else ()
    return Estimate(result, cautions)


def _inhomogeneity(item: Item, relative: bool) -> Estimate:
    """Portions drawn at random from a material with two levels: the binomial model of A4.6."""
    if not relative:
        message = "This model gives a relative uncertainty, and cannot be used in an absolute one."
        raise DocumentError.at("method", message=message)
    n, p, levels = given(item.portions), given(item.fraction), given(item.levels)
    if len(levels) != 2:
        raise DocumentError.at("levels", message="Give exactly two levels.")
    level = divisor(relative, p * levels[0] + (1 - p) * levels[1], "levels")
    u = math.sqrt(n * p * (1 - p)) * abs(levels[0] - levels[1]) / (n * level)
    return Estimate(_result(item, u, math.inf))


METHODS: dict[ItemMethod, Callable[[Item, bool], Estimate]] = {
    "stated": _stated,
    "series": _series,
    "duplicates": _duplicates,
    "anova": _anova,
    "collaborative": _collaborative,
    "comparison": _comparison,
    "inhomogeneity": _inhomogeneity,
}
