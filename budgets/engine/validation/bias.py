"""A method's bias, its uncertainty, and what the two add to the uncertainty of a result."""

import math
from collections.abc import Callable
from typing import NamedTuple

from budgets.engine.scatter import mean, root_mean_square
from budgets.engine.validation.document import Bias, BiasMethod, Round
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
from budgets.engine.validation.parts import series_in
from budgets.engine.validation.result import BiasResult, RoundResult
from guardband.coverage import Term, effective_dof, finite_or_none
from guardband.errors import DocumentError, within

# A median or a robust mean is this much less certain than a plain mean.
ROBUST_FACTOR = 1.25


class BiasEstimate(NamedTuple):
    result: BiasResult
    # The independent parts of its contribution.
    terms: list[Term]
    # On the relative scale 1 + b, with the digits that a b close to -1 would lose.
    recovery: float = 1.0

    def corrected(self, value: float, relative: bool) -> float:
        if self.result.treatment != "correct":
            return value
        return value / self.recovery if relative else value - self.result.value


def estimate_bias(bias: Bias, relative: bool) -> BiasEstimate:
    return METHODS[bias.method](bias, relative)


def _rss(terms: list[Term]) -> float:
    return math.hypot(*(term.standard_uncertainty for term in terms))


def _tested(
    bias: Bias, value: float, terms: list[Term], shift: float, pooled_sd: float | None = None
) -> tuple[BiasResult, list[Term]]:
    """`shift` is the bias on the same footing as its uncertainty, for the t test."""
    u, dof = _rss(terms), effective_dof(terms)
    counted = [*terms, Term(abs(value))] if bias.treatment == "include" else terms
    result = BiasResult(
        method=bias.method,
        treatment=bias.treatment,
        value=value,
        standard_uncertainty=u,
        contribution=_rss(counted),
        dof=finite_or_none(dof),
        pooled_sd=pooled_sd,
        **StudentTest.of(shift, u, dof)._asdict(),
    )
    return result, counted


def _reference(bias: Bias, relative: bool) -> BiasEstimate:
    series, reference = series_in(bias), given(bias.reference_value)
    data = summary_of(series)
    if not (data.sd or bias.reference_uncertainty):
        raise no_scatter_to_test(spread_key(series))
    found = divisor(relative, data.mean, level_key(series))
    expected = divisor(relative, reference, "reference_value")
    terms = [
        Term(data.sd / math.sqrt(data.size) / found, data.size - 1),
        Term(bias.reference_uncertainty / expected),
    ]
    difference = data.mean - reference
    # When relative, u_b is a fraction of the recovery R, so b/R is what it is compared with.
    result, counted = _tested(bias, difference / expected, terms, shift=difference / found)
    return BiasEstimate(result, counted, found / expected)


def _comparison(bias: Bias, relative: bool) -> BiasEstimate:
    first, second = given(bias.first), given(bias.second)
    both = Comparison(summary_of(first), summary_of(second))
    if not (both.pooled_sd or bias.reference_uncertainty):
        raise no_scatter_to_test("first", spread_key(first))
    expected = divisor(relative, both.second.mean, "second", level_key(second))
    divides = relative and bias.treatment == "correct"
    recovery = divisor(divides, both.first.mean / expected, "first", level_key(first))
    terms = [
        Term(both.uncertainty / expected, both.dof),
        Term(bias.reference_uncertainty / expected),
    ]
    value = both.difference / expected
    result, counted = _tested(bias, value, terms, shift=value, pooled_sd=both.pooled_sd)
    return BiasEstimate(result, counted, recovery)


def _round(entry: Round, relative: bool) -> RoundResult:
    level = divisor(relative, entry.reference_value, "reference_value")
    if entry.reproducibility_sd is None:
        u = (entry.reference_uncertainty or 0.0) / level
    else:
        factor = ROBUST_FACTOR if entry.robust else 1.0
        u = factor * entry.reproducibility_sd / math.sqrt(given(entry.laboratories))
    difference = (entry.result - entry.reference_value) / level
    return RoundResult(difference=difference, reference_uncertainty=u)


def _rounds(bias: Bias, relative: bool) -> BiasEstimate:
    """The Nordtest route: the root mean square of the differences stands for the bias."""
    rounds = []
    for row, entry in enumerate(given(bias.rounds)):
        with within("rounds", row):
            rounds.append(_round(entry, relative))
    if len(rounds) < 2:
        raise DocumentError.at("rounds", message="At least 2 rounds are needed.")
    differences = [each.difference for each in rounds]
    rms, u = root_mean_square(differences), mean([each.reference_uncertainty for each in rounds])
    result = BiasResult(
        method=bias.method,
        treatment=bias.treatment,
        value=mean(differences),
        standard_uncertainty=u,
        contribution=math.hypot(rms, u),
        dof=None,
        rms=rms,
        rounds=rounds,
    )
    return BiasEstimate(result, [Term(result.contribution)])


METHODS: dict[BiasMethod, Callable[[Bias, bool], BiasEstimate]] = {
    "reference": _reference,
    "comparison": _comparison,
    "rounds": _rounds,
}
