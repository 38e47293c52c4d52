"""Kragten's table: each input shifted by its uncertainty (Eurachem/CITAC QUAM:2012, E.2)."""

import math

import numpy as np

from budgets.engine.budget.correlation import combine
from budgets.engine.budget.derivatives import Array, Expansion
from budgets.engine.budget.propagation import Estimate, Situation
from budgets.engine.budget.result import Kragten, KragtenInput
from guardband.documents import Caution

AGREEMENT = 0.05


def differences(expansion: Expansion) -> list[Array]:
    """For each measurand, f(x_i + u_i) - f(x) for every input i, in SI."""
    count = len(expansion.inputs)
    # The last column shifts nothing, so that both sides of a difference are rounded alike.
    table = np.eye(count, count + 1) * np.array(expansion.uncertainties)[:, None]
    table += np.array(expansion.inputs)[:, None]
    rows = [np.broadcast_to(row, count + 1) for row in expansion.model.measurands_at(list(table))]
    return [row[:-1] - row[-1] for row in rows]


def table_of(situation: Situation, estimate: Estimate, si_differences: Array) -> Kragten | None:
    shifts = (si_differences / estimate.unit.scale).tolist()
    uncertainty = combine(shifts, situation.dependence.matrix)
    if not all(map(math.isfinite, [uncertainty, *(estimate.value + shift for shift in shifts)])):
        return None
    inputs = [
        KragtenInput(symbol=quantity.symbol, shifted_value=estimate.value + shift, difference=shift)
        for quantity, shift in zip(situation.quantities, shifts, strict=True)
    ]
    return Kragten(standard_uncertainty=uncertainty, inputs=inputs)


def kragten_cautions(estimate: Estimate, table: Kragten | None) -> list[Caution]:
    symbol, first_order = estimate.entry.symbol, estimate.standard_uncertainty
    if table is None:
        finding = f"{symbol} cannot be calculated when an input is raised by its uncertainty"
    elif abs(table.standard_uncertainty - first_order) > AGREEMENT * first_order + estimate.noise:
        finding = (
            f"Kragten's method gives {symbol} a standard uncertainty of "
            f"{table.standard_uncertainty:.3g}, against {first_order:.3g} to first order"
        )
    else:
        return []
    message = f"{finding}, so the model is not linear. Check the result against Monte Carlo."
    return [Caution(code="kragten_differs", message=message)]
