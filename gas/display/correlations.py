"""The correlations between a gas's components."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from django.utils.translation import gettext as _

from gas.display.reported import is_uncertain
from gas.engine.matrices import Floats
from gas.quantities import GasQuantity
from lab.charts.heat_map import HeatMap, coefficient_text, heat_map
from lab.display.pieces import MOST_ROWS, Cell, Row, Table, most_urgent

MOST_PAIRS = 5
# Below this a coefficient is written as 0.00.
WEAKEST = 0.005


@dataclass(frozen=True)
class Correlations:
    map: HeatMap
    strongest: Table


def correlations(
    components: Sequence[GasQuantity], correlation: Sequence[Sequence[float]]
) -> Correlations | None:
    """None if there are none to show."""
    uncertain = [row for row, each in enumerate(components) if is_uncertain(each)]
    matrix = np.array(correlation)[np.ix_(uncertain, uncertain)]
    strength = abs(matrix - np.eye(len(uncertain))).max(axis=1, initial=0)
    if not (strength >= WEAKEST).any():
        return None
    names = [components[row].name for row in uncertain]
    mapped = most_urgent(strength.tolist())
    notes = []
    if len(uncertain) < len(components):
        notes.append(_("Components without an uncertainty are left out."))
    if len(mapped) < len(uncertain):
        notes.append(_("The map has the %s components that are most correlated.") % MOST_ROWS)
    return Correlations(
        heat_map([names[row] for row in mapped], matrix[np.ix_(mapped, mapped)].tolist()),
        Table(
            _("Strongest pairs"),
            [Cell(_("Correlation coefficient"))],
            _strongest(names, matrix),
            " ".join(notes),
        ),
    )


def _strongest(names: Sequence[str], matrix: Floats) -> list[Row]:
    firsts, seconds = np.triu_indices(len(names), 1)
    coefficients = matrix[firsts, seconds]
    return [
        Row(
            _("%(one)s and %(other)s") % {"one": names[firsts[at]], "other": names[seconds[at]]},
            [Cell(coefficient_text(coefficients[at], 3))],
        )
        for at in np.argsort(-abs(coefficients), kind="stable")[:MOST_PAIRS]
        if abs(coefficients[at]) >= WEAKEST
    ]
