"""The Uncertainty Machine's distributions, by their codes."""

import math
import statistics
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import stats

from budgets.peers.draft import Distribution, Draft, refusal
from guardband import figures, limits
from guardband.documents import Json
from guardband.rounding import shortest

Moments = tuple[float, float]
T_BY_DEVIATION, T_BY_SCALE, TRUNCATED, TRIANGLE = 11, 12, 8, 15
CONSTANT, SCALED_BETA, SAMPLE, ASYMMETRIC = 20, 21, 24, 26
BY_LIMITS = {10: "rectangular", 17: "rectangular", 14: "triangular"}
BY_DEVIATION = {7: "normal", 9: "rectangular", 16: "rectangular", 13: "triangular", 23: "lognormal"}


@dataclass(frozen=True)
class Family:
    """One that Guardband lacks. `moments` gives the mean and the standard deviation."""

    name: str
    parameters: str
    moments: Callable[..., Moments]


def _as_given(mean: float, deviation: float, *_ends: float) -> Moments:
    return mean, deviation


def _of(frozen: Distribution) -> Moments:
    """SciPy gives NaN for parameters that are out of range."""
    return float(frozen.mean()), float(frozen.std())


def _truncated(mean: float, deviation: float, left: float, right: float) -> Moments:
    ends = (left - mean) / deviation, (right - mean) / deviation
    return _of(stats.truncnorm(*ends, mean, deviation))


def _triangle(left: float, mode: float, right: float) -> Moments:
    return _of(stats.triang((mode - left) / (right - left), left, right - left))


FAMILIES = {
    0: Family("Bernoulli", "probability", lambda p: _of(stats.bernoulli(p))),
    1: Family("beta", "mean, standard deviation", _as_given),
    2: Family("beta", "first shape, second shape", lambda a, b: _of(stats.beta(a, b))),
    3: Family("chi-squared", "degrees of freedom", lambda dof: _of(stats.chi2(dof))),
    4: Family("exponential", "mean", lambda mean: (mean, mean)),
    5: Family("gamma", "mean, standard deviation", _as_given),
    6: Family("gamma", "shape, scale", lambda a, scale: _of(stats.gamma(a, 0, scale))),
    TRUNCATED: Family("truncated normal", "mean, standard deviation, left, right", _truncated),
    TRIANGLE: Family("asymmetric triangular", "left, mode, right", _triangle),
    18: Family("Weibull", "mean, standard deviation", _as_given),
    19: Family("Weibull", "shape, scale", lambda c, scale: _of(stats.weibull_min(c, 0, scale))),
    SCALED_BETA: Family("beta", "mean, standard deviation, left, right", _as_given),
    22: Family(
        "beta",
        "first shape, second shape, left, right",
        lambda a, b, left, right: _of(stats.beta(a, b, left, right - left)),
    ),
    27: Family("binomial", "size, probability", lambda n, p: _of(stats.binom(n, p))),
    28: Family(
        "negative binomial",
        "mean, dispersion",
        lambda mean, size: _of(stats.nbinom(size, size / (size + mean))),
    ),
    29: Family("Poisson", "mean", lambda mean: _of(stats.poisson(mean))),
}


def input_of(symbol: str, code: int, numbers: Sequence[float], draft: Draft) -> Json:
    if code != TRUNCATED and not all(map(math.isfinite, numbers)):
        raise refusal(f"The parameters of {symbol} must be finite.")
    if code == CONSTANT:
        _check_count(numbers, "value")
        return {"symbol": symbol, "value": numbers[0]}
    value, component = _stated(symbol, code, numbers, draft)
    return {"symbol": symbol, "value": value, "components": [{"name": f"u({symbol})", **component}]}


def _stated(symbol: str, code: int, numbers: Sequence[float], draft: Draft) -> tuple[float, Json]:
    if code in BY_DEVIATION:
        _check_count(numbers, "mean, standard deviation")
        return numbers[0], {"distribution": BY_DEVIATION[code], "standard_uncertainty": numbers[1]}
    if code in BY_LIMITS:
        _check_count(numbers, "left, right")
        return _between(numbers[0], numbers[1], BY_LIMITS[code])
    if code in (T_BY_DEVIATION, T_BY_SCALE):
        return _student(symbol, code, numbers, draft)
    if code == TRIANGLE and len(numbers) == 3:
        left, mode, right = map(shortest, numbers)
        if left + right == 2 * mode:
            return _between(numbers[0], numbers[2], "triangular")
    shape, (mean, deviation) = _moments(symbol, code, numbers, draft)
    return mean, {"description": draft.lose_shape(symbol, shape), "standard_uncertainty": deviation}


def _check_count(numbers: Sequence[float], parameters: str) -> None:
    if len(numbers) != parameters.count(",") + 1:
        raise refusal(
            f"This distribution takes: {parameters}. The line has {len(numbers)} figures."
        )


def _between(left: float, right: float, shape: str) -> tuple[float, Json]:
    """In decimal, so that 9.9 to 10.1 is 10 ± 0.1."""
    if left > right:
        raise refusal("The left end is above the right end.")
    low, high = shortest(left), shortest(right)
    return float((low + high) / 2), {"distribution": shape, "half_width": float((high - low) / 2)}


def _student(symbol: str, code: int, numbers: Sequence[float], draft: Draft) -> tuple[float, Json]:
    _check_count(numbers, "centre, spread, degrees of freedom")
    centre, spread, dof = numbers
    if code == T_BY_DEVIATION:
        if dof <= 2:
            raise refusal("Student's t has a standard deviation only above 2 degrees of freedom.")
        draft.widen_t(symbol, dof)
    elif dof > 2:
        deviation = figures.figure(spread * math.sqrt(dof / (dof - 2)), 6)
        draft.note(
            f"{symbol}: the scale of Student's t is the standard uncertainty here, as in the GUM. "
            f"The draws are the same, but the Uncertainty Machine's first-order result takes the "
            f"standard deviation, {deviation}, and so is larger."
        )
    return centre, {"distribution": "student_t", "standard_uncertainty": spread, "dof": dof}


def _moments(symbol: str, code: int, numbers: Sequence[float], draft: Draft) -> tuple[str, Moments]:
    if code == SAMPLE:
        if not 2 <= len(numbers) <= limits.TABLE_ROWS:
            raise refusal(f"A sample needs from 2 to {limits.TABLE_ROWS:,} values.")
        shape = f"sampled ({len(numbers):,} values)"
        return shape, (statistics.fmean(numbers), statistics.stdev(numbers))
    if code == ASYMMETRIC:
        raise refusal(
            f"The asymmetric distribution of {symbol} cannot be carried over: its uncertainty "
            "comes from a fit and a simulation. Give it a mean and a standard deviation."
        )
    if code not in FAMILIES:
        raise refusal(f"No distribution has the code {code}.")
    family = FAMILIES[code]
    _check_count(numbers, family.parameters)
    with np.errstate(all="ignore"):
        mean, deviation = family.moments(*numbers)
    if not (math.isfinite(mean) and 0 <= deviation < math.inf):
        raise refusal(f"No {family.name} distribution has these parameters: {family.parameters}.")
    if code == SCALED_BETA and numbers[3] - numbers[2] != 1:
        draft.note(
            f"{symbol} keeps the standard deviation that the file states. The Uncertainty "
            "Machine's own draws for this form of beta appear to have another."
        )
    return family.name, (mean, deviation)
