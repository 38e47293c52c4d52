"""Types and constants that several kinds share."""

from typing import Annotated

from pydantic import AfterValidator, BeforeValidator, Field

from guardband.coverage import Coverage
from guardband.documents import Result, Unit
from guardband.errors import DocumentError, within
from guardband.hints import Shown, gettext_noop

# Wider than any measurement, and narrow enough that no formula overflows or vanishes.
SMALLEST = 1e-30
LARGEST = 1e30
# The mean range of two normal results, in standard deviations (d2).
MEAN_RANGE = 1.128


def of_workable_size(number: float) -> float:
    if abs(number) > LARGEST:
        raise DocumentError.at(message="This is too large: the limit is 1e30. Check the number.")
    if 0 < abs(number) < SMALLEST:
        raise DocumentError.at(
            message="This is too close to 0: the limit is 1e-30. Check the number."
        )
    return number


def whole(number: object) -> object:
    """JSON has one type of number: `1e6`, or a spreadsheet's 2.0, is read as a float."""
    return int(number) if isinstance(number, float) and number.is_integer() else number


def _with_workable_factor(coverage: Coverage) -> Coverage:
    with within("factor"):
        of_workable_size(coverage.factor or 0.0)
    return coverage


Count = Annotated[int, Field(ge=1, le=10**9), BeforeValidator(whole)]
Number = Annotated[float, AfterValidator(of_workable_size)]
Size = Annotated[float, Field(gt=0), AfterValidator(of_workable_size)]
SizeOrZero = Annotated[float, Field(ge=0), AfterValidator(of_workable_size)]
Fraction = Annotated[float, Field(gt=0, le=1), AfterValidator(of_workable_size)]

UnitLabel = Annotated[
    Unit | None,
    Shown(gettext_noop("Unit"), gettext_noop("Such as mg/kg. It is a label, and never converted.")),
]
CoverageChoice = Annotated[
    Coverage, AfterValidator(_with_workable_factor), Shown(gettext_noop("Coverage"), rare=True)
]


class StatedResult(Result):
    statement: str
