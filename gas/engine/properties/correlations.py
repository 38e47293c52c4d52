"""The correlation matrix that a document states between its components."""

from collections.abc import Mapping

import numpy as np

from gas.engine.matrices import Floats
from gas.engine.properties.document import Correlation, GasPropertiesDocument
from guardband.errors import DocumentError, within

# Published matrices are nearly singular, and rounded.
LOWEST_EIGENVALUE = -1e-4


def stated_correlation(document: GasPropertiesDocument) -> Floats:
    names = [each.name for each in document.components]
    rows = {name: row for row, name in enumerate(names)}
    matrix = np.full((len(names), len(names)), np.nan)
    for index, entry in enumerate(document.correlations):
        with within("correlations", index, "between"):
            members = _members(entry, rows)
            block = np.ix_(members, members)
            if len(repeated := np.argwhere(~np.isnan(matrix[block]))):
                first, second = (names[members[at]] for at in repeated[0])
                message = f"The correlation of {first} and {second} is given twice. Remove one."
                raise DocumentError.at(message=message)
        matrix[block] = entry.coefficient
        matrix[members, members] = np.nan
    matrix[np.isnan(matrix)] = 0
    np.fill_diagonal(matrix, 1)
    if np.linalg.eigvalsh(matrix)[0] < LOWEST_EIGENVALUE:
        raise DocumentError.at(
            "correlations",
            message="These correlations cannot all hold at once. Check their signs, that none is "
            "left out, and that each has all its digits.",
        )
    return matrix


def _members(entry: Correlation, rows: Mapping[str, int]) -> list[int]:
    for place, name in enumerate(entry.between):
        if name not in rows or name in entry.between[:place]:
            fault = "is listed twice" if name in rows else "is not one of the components"
            raise DocumentError.at(message=f"{name} {fault}. Check the names.")
    return [rows[name] for name in entry.between]
