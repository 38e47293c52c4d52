"""Correlations between inputs: stated coefficients, and paired readings (JCGM 100, 5.2)."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from budgets.engine.budget.derivatives import Array
from budgets.engine.budget.document import Correlation
from budgets.engine.budget.inputs import Quantity
from budgets.engine.budget.readings import READINGS
from budgets.engine.budget.symbols import normalised
from guardband.errors import DocumentError, within

LOWEST_EIGENVALUE = -1e-10
# What is left of a variance below this share of its terms is rounding error.
CANCELLED = 1e-14


class Group(NamedTuple):
    """Inputs that vary together, with the correlation matrix of what is linked in them."""

    members: list[int]
    matrix: Array


@dataclass(frozen=True)
class Links:
    """What the document says of correlations, which is the same at every point."""

    joined: NDArray[np.bool_]
    stated: list[Group]
    paired: Mapping[int, list[int]]


@dataclass(frozen=True)
class Dependence:
    """The correlations at one point. A paired group's matrix is that of its readings."""

    matrix: Array
    stated: list[Group]
    paired: list[Group]


def links_of(entries: Sequence[Correlation], positions: Mapping[str, int]) -> Links:
    symbols = list(positions)
    joined = np.zeros((len(symbols), len(symbols)), dtype=bool)
    coefficients = np.eye(len(symbols))
    paired: dict[int, list[int]] = {}
    is_paired: dict[int, bool] = {}
    for index, entry in enumerate(entries):
        with within("correlations", index):
            members = _members(entry, positions)
            block = np.ix_(members, members)
            _check_new(entry, members, joined[block], is_paired, symbols)
        joined[block] = True
        joined[members, members] = False
        is_paired.update(dict.fromkeys(members, entry.from_readings))
        if entry.coefficient is None:
            paired[index] = members
        else:
            coefficients[block] = entry.coefficient
            coefficients[members, members] = 1
    stated = [Group(group, coefficients[np.ix_(group, group)]) for group in _linked(coefficients)]
    for group in stated:
        _check_possible(group, symbols)
    return Links(joined, stated, paired)


def _members(entry: Correlation, positions: Mapping[str, int]) -> list[int]:
    if (entry.coefficient is not None) == entry.from_readings:
        message = "Give either a correlation coefficient or paired readings, and not both."
        raise DocumentError.at("coefficient", message=message)
    members: dict[int, None] = {}
    for symbol in entry.between:
        position = positions.get(normalised(symbol))
        if position is None or position in members:
            fault = "is not an input" if position is None else "is listed twice"
            raise DocumentError.at("between", message=f"{symbol} {fault}. Check the symbols.")
        members[position] = None
    return list(members)


def _check_new(
    entry: Correlation,
    members: list[int],
    joined: NDArray[np.bool_],
    is_paired: Mapping[int, bool],
    symbols: list[str],
) -> None:
    if joined.any():
        first, second = (symbols[members[at]] for at in np.argwhere(joined)[0])
        message = f"The correlation of {first} and {second} is given twice. Remove one."
        raise DocumentError.at("between", message=message)
    for member in members:
        if member in is_paired and (entry.from_readings or is_paired[member]):
            message = (
                f"{symbols[member]} has paired readings, so it cannot be in a second correlation. "
                "List all inputs that were read together in one."
            )
            raise DocumentError.at("between", message=message)


def _linked(coefficients: Array) -> list[list[int]]:
    """The sets of inputs that non-zero coefficients join, directly or through others."""
    waiting = set(np.flatnonzero(np.count_nonzero(coefficients, axis=1) > 1).tolist())
    groups = []
    while waiting:
        group = [min(waiting)]
        waiting.remove(group[0])
        for member in group:
            neighbours = waiting.intersection(np.flatnonzero(coefficients[member]).tolist())
            waiting -= neighbours
            group.extend(neighbours)
        groups.append(sorted(group))
    return groups


def _check_possible(group: Group, symbols: list[str]) -> None:
    if np.linalg.eigvalsh(group.matrix)[0] < LOWEST_EIGENVALUE:
        names = ", ".join(symbols[member] for member in group.members)
        message = (
            f"The correlations among {names} contradict one another: no data could have them all. "
            "Check the coefficients, and remember that a pair left out counts as 0."
        )
        raise DocumentError.at("correlations", message=message)


def dependence_of(links: Links, quantities: Sequence[Quantity]) -> Dependence:
    matrix = np.eye(len(quantities))
    for members, coefficients in links.stated:
        uncertain = [float(quantities[member].standard_uncertainty > 0) for member in members]
        matrix[np.ix_(members, members)] = coefficients * np.outer(uncertain, uncertain)
    paired = []
    for index, members in links.paired.items():
        inputs = [quantities[member] for member in members]
        with within("correlations", index, "between"):
            paired.append(Group(members, _readings_correlation(inputs)))
        shares = [q.effects[0].standard_uncertainty / (q.standard_uncertainty or 1) for q in inputs]
        matrix[np.ix_(members, members)] = paired[-1].matrix * np.outer(shares, shares)
    np.fill_diagonal(matrix, 1)
    return Dependence(matrix, links.stated, paired)


def _readings_correlation(inputs: Sequence[Quantity]) -> Array:
    directions = []
    for quantity in inputs:
        _check_pairable(quantity, inputs[0])
        deviations = [reading - quantity.value for reading in quantity.entry.readings or ()]
        directions.append(np.array(deviations) / (math.hypot(*deviations) or 1))
    rows = np.array(directions)
    return as_correlation(rows @ rows.T)


def _check_pairable(quantity: Quantity, first: Quantity) -> None:
    entry = quantity.entry
    if entry.readings is None:
        fault = "it has none"
    elif entry.pooled or entry.mean_of:
        fault = "it has a pooled standard deviation or a number to average"
    elif any(component.overlaps == READINGS for component in entry.components):
        fault = "one of its components overlaps them"
    elif len(entry.readings) != len(first.entry.readings or ()):
        fault = f"it has {len(entry.readings)}, and {first.symbol} has a different number"
    else:
        return
    raise DocumentError.at(message=f"The readings of {entry.symbol} cannot be paired: {fault}.")


def as_correlation(products: Array) -> Array:
    """Rids a computed correlation matrix of rounding error."""
    matrix: Array = np.clip((products + products.T) / 2, -1, 1)
    np.fill_diagonal(matrix, 1)
    return matrix


def combine(contributions: Sequence[float], correlation: Array) -> float:
    """The root of sum_ij z_i z_j r_ij (5.2.2), scaled so that no square overflows or vanishes."""
    independent = math.hypot(*contributions)
    if not independent or not math.isfinite(independent):
        return independent
    share = 1 + cross_terms(np.array(contributions) / independent, correlation)
    return independent * math.sqrt(share) if share >= CANCELLED else 0.0


def cross_terms(contributions: Array, correlation: Array) -> float:
    """The sum over i != j alone, which is exactly 0 without correlations."""
    return float(contributions @ (correlation - np.eye(len(correlation))) @ contributions)
