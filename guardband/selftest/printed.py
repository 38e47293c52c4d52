"""A figure as a source prints it, and one of ours written the same way."""

import re
from dataclasses import dataclass
from decimal import Decimal
from typing import Self

from guardband.figures import written
from guardband.rounding import shortest, significant, to_place

FORM = re.compile(r"(?:(<|about) )?(-?[0-9]*\.?[0-9]+(?:e-?[0-9]+)?) ?(.*)")
PER_UNIT = {"%": 100, "ppm": 1_000_000}
COMPLEMENT = "% nonconforming"
MORE_PLACES = 2
LEAST_DIGITS = 3


@dataclass(frozen=True)
class Printed:
    """`scale` takes a number of ours to the unit that the source uses."""

    number: Decimal
    unit: str = ""
    qualifier: str = ""
    scale: Decimal = Decimal(1)

    @classmethod
    def read(cls, text: str, scale: float = 1) -> Self:
        match = FORM.fullmatch(text)
        if not match:
            raise ValueError(f"{text!r} is not a printed figure.")
        qualifier, number, unit = match.groups("")
        per_unit = PER_UNIT.get(unit.split(" ")[0], 1)
        return cls(Decimal(number), unit, qualifier, shortest(scale) * per_unit)

    @property
    def place(self) -> int:
        return int(self.number.as_tuple().exponent)

    def converted(self, ours: float) -> Decimal:
        exact = shortest(ours)
        return (1 - exact if self.unit == COMPLEMENT else exact) * self.scale

    def is_given_by(self, ours: float) -> bool:
        """Whether ours rounds to this figure, or keeps below it if it is a bound."""
        if self.qualifier == "<":
            return self.converted(ours) < self.number
        return to_place(self.converted(ours), self.place) == self.number

    def is_within(self, tolerance: float, of: float) -> bool:
        """Whether some number within the tolerance would be printed so."""
        reach = shortest(tolerance) * self.scale + Decimal(5).scaleb(self.place - 1)
        return abs(self.converted(of) - self.number) <= reach

    def beside(self, ours: float) -> str:
        """With two more places than the source gives, so that its rounding can be followed."""
        exact = self.converted(ours)
        rounded = to_place(exact, self.place - MORE_PLACES)
        if exact and len(rounded.as_tuple().digits) < LEAST_DIGITS:
            rounded = significant(exact, LEAST_DIGITS)
        return self._with_unit(rounded)

    def margin(self, tolerance: float) -> str:
        return self._with_unit((shortest(tolerance) * self.scale).normalize())

    def __str__(self) -> str:
        return " ".join(filter(None, [self.qualifier, self._with_unit(self.number, whole=True)]))

    def _with_unit(self, number: Decimal, *, whole: bool = False) -> str:
        unit = self.unit if whole else self.unit.split(" ")[0]
        return f"{written(number)}\u00a0{unit}".rstrip()
