"""Types and constants that the sampling kinds share."""

from typing import Annotated

from pydantic import AfterValidator, Field

from guardband.documents import Result, Unit
from guardband.errors import DocumentError
from guardband.hints import Shown, gettext_noop

# Wider than any measurement, and narrow enough that no formula here overflows or vanishes.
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


Number = Annotated[float, AfterValidator(of_workable_size)]
Size = Annotated[float, Field(gt=0), AfterValidator(of_workable_size)]
SizeOrZero = Annotated[float, Field(ge=0), AfterValidator(of_workable_size)]
Fraction = Annotated[float, Field(gt=0, le=1), AfterValidator(of_workable_size)]

UnitLabel = Annotated[
    Unit | None,
    Shown(gettext_noop("Unit"), gettext_noop("Such as mg/kg. It is a label, and never converted.")),
]


class SamplingResult(Result):
    statement: str
