"""Everything that is checked of one attached row, or gas analysis."""

from collections.abc import Iterator, Sequence

from compliance.sealing import gases, linking, printed
from compliance.sealing.attachment import Calculation, Row
from compliance.sealing.recomputing import disagreements, recompute
from guardband.errors import DocumentError

# What reading a result of the wrong form ends in.
MALFORMED = (ArithmeticError, AttributeError, LookupError, TypeError, ValueError)


def faults_of(row: Row, analyses: Sequence[Calculation] = ()) -> list[str]:
    """What is printed is checked only against results that have been found true."""
    try:
        return list(_differences(row)) or incoherences(row, analyses)
    except MALFORMED:
        return ["its calculations are not of the form that a row has"]


def incoherences(row: Row, analyses: Sequence[Calculation]) -> list[str]:
    first, last = linking.stages_of(row)
    faults = [*linking.broken_links(row, last), *printed.misprints(row, last)]
    faults += gases.broken_links(row, last.estimate, analyses)
    if bool(first) != bool(last.outcome and last.outcome["stage"] == 2):
        faults.append("the decision was not made in as many stages as are printed")
    elif first:
        earlier = [*linking.broken_links(row, first), *printed.misprints(row, first)]
        faults += [f"in the first stage, {each}" for each in earlier]
    return faults


def faults_of_gas(analysis: Calculation) -> list[str]:
    if analysis.document.get("kind") != "gas_composition":
        return ["it is not a gas composition"]
    try:
        return _recomputed(analysis)
    except MALFORMED:
        return ["it is not of the form that an analysis has"]


def _differences(row: Row) -> Iterator[str]:
    for part, calculation in row.calculations.items():
        yield from (f"{part.replace('_', ' ')}: {each}" for each in _recomputed(calculation))


def _recomputed(calculation: Calculation) -> list[str]:
    try:
        fresh = recompute(calculation.document)
    except DocumentError as error:
        return [f"the document is refused. {str(error.problems[0])[:300].rstrip('.')}"]
    return disagreements(calculation, fresh)
