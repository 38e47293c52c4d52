"""Everything that is checked of one attached row."""

from collections.abc import Iterator

from compliance.sealing import linking, printed
from compliance.sealing.attachment import Row
from compliance.sealing.recomputing import disagreements, recompute
from guardband.errors import DocumentError

# What reading a result of the wrong form ends in.
MALFORMED = (ArithmeticError, AttributeError, LookupError, TypeError, ValueError)


def faults_of(row: Row) -> list[str]:
    """What is printed is checked only against results that have been found true."""
    try:
        return list(_differences(row)) or incoherences(row)
    except MALFORMED:
        return ["its calculations are not of the form that a row has"]


def incoherences(row: Row) -> list[str]:
    first, last = linking.stages_of(row)
    faults = [*linking.broken_links(row, last), *printed.misprints(row, last)]
    if bool(first) != bool(last.outcome and last.outcome["stage"] == 2):
        faults.append("the decision was not made in as many stages as are printed")
    elif first:
        earlier = [*linking.broken_links(row, first), *printed.misprints(row, first)]
        faults += [f"in the first stage, {each}" for each in earlier]
    return faults


def _differences(row: Row) -> Iterator[str]:
    for part, calculation in row.calculations.items():
        name = part.replace("_", " ")
        try:
            fresh = recompute(calculation.document)
        except DocumentError as error:
            yield f"{name}: the document is refused. {str(error.problems[0])[:300].rstrip('.')}"
        else:
            yield from (f"{name}: {each}" for each in disagreements(calculation, fresh))
