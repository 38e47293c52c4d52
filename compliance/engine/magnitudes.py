"""The range of numbers in which no step of a decision can overflow or lose its digits."""

from typing import Annotated

from pydantic import Field

from guardband.errors import DocumentError, Step

LARGEST = 1e100
SMALLEST = 1e-100

Number = Annotated[float, Field(ge=-LARGEST, le=LARGEST)]
Size = Annotated[float, Field(gt=0, le=LARGEST)]
SizeOrZero = Annotated[float, Field(ge=0, le=LARGEST)]


def check_size(size: float, *path: Step) -> None:
    """Refuses an uncertainty, typed or derived, that is out of that range."""
    if not SMALLEST <= size <= LARGEST:
        raise DocumentError.at(
            *path,
            message=f"This gives an uncertainty outside the limits of {SMALLEST:g} to "
            f"{LARGEST:g}. Check the numbers and their unit.",
        )
