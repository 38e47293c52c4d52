"""From raw mole fractions r to fractions x that make up the whole (ISO 6974-2)."""

from typing import NamedTuple

import numpy as np

from gas.engine.matrices import Floats


class Fractions(NamedTuple):
    """Each array's first axis is that of the raw fractions: one entry for each set of them."""

    values: Floats
    # dx_i/dr_j, and dx_i/dx_oc for the sum x_oc of the components that are not measured.
    to_raw: Floats
    to_others: Floats


def unchanged(raw: Floats) -> Fractions:
    sets, size = raw.shape
    return Fractions(raw.copy(), np.tile(np.eye(size), (sets, 1, 1)), np.zeros_like(raw))


def normalised(raw: Floats, other_total: float = 0.0) -> Fractions:
    """x = (1 - x_oc) r/T, with the sensitivities of equations 10 and 11."""
    totals = raw.sum(axis=1, keepdims=True)
    shares, rest = raw / totals, 1 - other_total
    to_raw = (np.eye(raw.shape[1]) - shares[:, :, None]) * (rest / totals[:, :, None])
    return Fractions(rest * shares, to_raw, -shares)


def by_difference(raw: Floats, other_total: float, balance: int) -> Fractions:
    """The balance, whose raw fraction is 0, takes what the others leave (annex A)."""
    fractions = unchanged(raw)
    fractions.values[:, balance] = 1 - other_total - raw.sum(axis=1)
    fractions.to_raw[:, balance] = -1
    fractions.to_raw[:, balance, balance] = 0
    fractions.to_others[:, balance] = -1
    return fractions
