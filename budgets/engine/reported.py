"""A sample's result with its expanded uncertainty, as the analytical kinds report it."""

from dataclasses import dataclass
from typing import Self

from guardband.coverage import Coverage, coverage_factor
from guardband.documents import Output
from guardband.errors import DocumentError
from guardband.fields import LARGEST
from guardband.figures import written
from guardband.rounding import round_result, statement, unit_label


class Reported(Output):
    name: str
    value: float
    standard_uncertainty: float
    coverage_factor: float
    expanded_uncertainty: float
    statement: str


@dataclass(frozen=True)
class Expansion:
    """A coverage factor, and the unit of the results that it is applied to."""

    factor: float
    unit: str | None

    @classmethod
    def of(cls, coverage: Coverage, dof: float, unit: str | None) -> Self:
        factor = coverage_factor(coverage, dof)
        if not 0 < factor <= LARGEST:
            raise DocumentError.at(
                "coverage",
                "probability",
                message="No coverage factor gives this probability with so few degrees of "
                "freedom. Check them.",
            )
        return cls(factor, unit)

    def report(self, name: str, value: float, standard_uncertainty: float) -> Reported:
        expanded = self.factor * standard_uncertainty
        return Reported(
            name=name,
            value=value,
            standard_uncertainty=standard_uncertainty,
            coverage_factor=self.factor,
            expanded_uncertainty=expanded,
            statement=statement(name, round_result(value, expanded), self.unit, self.factor),
        )


def stated(uncertainty: float, unit: str | None, relative: bool = False) -> str:
    """An uncertainty on its own, rounded as it is beside a result."""
    rounded = round_result(0.0, uncertainty).uncertainty
    if relative:
        return f"{written(rounded.scaleb(2))} %" if rounded else "0 %"
    return f"{written(rounded)} {unit_label(unit)}".rstrip()
