"""The correlations of a budget, as they were stated and as terms of the combined variance."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import combinations

from budgets.display.budget.evaluated import Evaluated
from budgets.engine.budget.document import Correlation
from guardband import figures
from guardband.rounding import shortest, significant

MOST_LISTED = 100
DIGITS = 4


@dataclass(frozen=True)
class Pair:
    """`term` is 2 r times both contributions."""

    first: str
    second: str
    coefficient: float
    term: str


@dataclass(frozen=True)
class Correlations:
    stated: list[Correlation]
    pairs: list[Pair]
    is_partial: bool
    total: str
    most: int = MOST_LISTED


def correlations_of(evaluated: Evaluated) -> Correlations | None:
    stated = evaluated.document.correlations
    if not stated:
        return None
    inputs, matrix = evaluated.result.inputs, evaluated.input_correlation
    linked = [(i, j) for i, j in combinations(range(len(inputs)), 2) if matrix[i][j]]
    pairs = [
        Pair(inputs[i].symbol, inputs[j].symbol, matrix[i][j], working(_term(evaluated, i, j)))
        for i, j in linked[:MOST_LISTED]
    ]
    total = working(covariance_term(evaluated, range(len(inputs))))
    is_partial = max(len(stated), len(linked)) > MOST_LISTED
    return Correlations(stated[:MOST_LISTED], pairs, is_partial, total)


def covariance_term(evaluated: Evaluated, members: Sequence[int]) -> Decimal:
    """What the correlations among these inputs add to the variance (JCGM 100, 5.2.2)."""
    matrix = evaluated.input_correlation
    pairs = ((i, j) for i, j in combinations(members, 2) if matrix[i][j])
    return sum((_term(evaluated, i, j) for i, j in pairs), Decimal(0))


def _term(evaluated: Evaluated, i: int, j: int) -> Decimal:
    # In decimal, since the square of a float may overflow or vanish.
    first, second = (shortest(evaluated.result.inputs[at].contribution) for at in (i, j))
    return 2 * shortest(evaluated.input_correlation[i][j]) * first * second


def working(number: Decimal) -> str:
    return figures.written(significant(number, DIGITS))
