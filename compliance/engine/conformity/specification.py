"""What an item has to meet."""

from dataclasses import dataclass
from enum import IntEnum
from typing import Self

from pydantic import model_validator

from compliance.engine.magnitudes import Number
from guardband.documents import Name, Part
from guardband.errors import DocumentError


class Side(IntEnum):
    """The value is the direction that leads out of the specification."""

    LOWER = -1
    UPPER = 1

    @property
    def key(self) -> str:
        return self.name.lower()


@dataclass(frozen=True)
class Limit:
    side: Side
    value: float
    inclusive: bool


class Interval(Part):
    lower: Number | None = None
    upper: Number | None = None

    @model_validator(mode="after")
    def _check_ends(self) -> Self:
        if self.lower is None and self.upper is None:
            raise DocumentError.at(message="Give a lower limit, an upper limit or both.")
        if self.lower is not None and self.upper is not None and self.lower >= self.upper:
            raise DocumentError.at("lower", message="The lower limit must be below the upper one.")
        return self


class Specification(Interval):
    name: Name | None = None
    lower_inclusive: bool = True
    upper_inclusive: bool = True

    @property
    def limits(self) -> list[Limit]:
        """The one or two limits, the lower first."""
        ends = [
            (Side.LOWER, self.lower, self.lower_inclusive),
            (Side.UPPER, self.upper, self.upper_inclusive),
        ]
        return [Limit(side, at, inclusive) for side, at, inclusive in ends if at is not None]

    @property
    def half_width(self) -> float | None:
        if self.lower is None or self.upper is None:
            return None
        return (self.upper - self.lower) / 2
