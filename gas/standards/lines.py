"""A gas mixture's composition, line by line as its certificate states it."""

from typing import Annotated, Self

from django.utils.translation import gettext as _
from pydantic import Field, model_validator

from gas.quantities import MOLE_PERCENT
from gas.tables import fractions, names
from guardband.documents import Name, NonNegative, Part, Unit
from guardband.errors import DocumentError
from guardband.figures import figure

MOST_LINES = 100
# Certified fractions are measured one by one, and need not add up to exactly 1.
TOTAL_SLACK = 0.005


class Line(Part):
    """A line without figures is the balance. `uncertainty_unit` defaults to `unit`."""

    name: Name
    fraction: NonNegative | None = None
    unit: Unit = MOLE_PERCENT
    uncertainty: NonNegative | None = None
    uncertainty_unit: Unit = ""
    coverage_factor: Annotated[float, Field(ge=1)] | None = None

    @model_validator(mode="after")
    def _has_known_units(self) -> Self:
        if not fractions.unit_of(self.unit):
            raise DocumentError.at("unit", message=fractions.why_not(self.unit))
        own = self.uncertainty_unit
        if own and own != fractions.RELATIVE and not fractions.unit_of(own):
            raise DocumentError.at("uncertainty_unit", message=fractions.why_not(own))
        return self

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        if not names.spelling(self.name):
            raise DocumentError.at("name", message=_("Name the component."))
        if self.fraction is None and self.uncertainty is None:
            return self
        for key in ("fraction", "uncertainty", "coverage_factor"):
            if getattr(self, key) is None:
                raise DocumentError.at(key, message=_("This is needed too."))
        if "unit" not in self.model_fields_set:
            raise DocumentError.at("unit", message=_("Say which unit the fraction is in."))
        if self.mole_fraction > 1:
            message = _("This is more than 100 mol %. Check the unit.")
            raise DocumentError.at("fraction", message=message)
        if self.standard_uncertainty > (self.mole_fraction or 1):
            message = _("This is larger than the fraction. Check its unit.")
            raise DocumentError.at("uncertainty", message=message)
        return self

    @property
    def is_balance(self) -> bool:
        return self.fraction is None

    @property
    def mole_fraction(self) -> float:
        return fractions.to_mole_fraction(self.fraction or 0, self.unit)

    @property
    def standard_uncertainty(self) -> float:
        unit, factor = self.uncertainty_unit or self.unit, self.coverage_factor or 1
        return fractions.standard_uncertainty(
            self.uncertainty or 0, unit, factor, self.mole_fraction
        )

    @property
    def recognised(self) -> str | None:
        return names.recognise(self.name)

    @property
    def in_mole_percent(self) -> tuple[float, float]:
        return 100 * self.mole_fraction, 100 * self.standard_uncertainty


class Mixture(Part):
    components: Annotated[list[Line], Field(min_length=1, max_length=MOST_LINES)]

    @model_validator(mode="after")
    def _has_each_once(self) -> Self:
        for at, line in enumerate(self.components):
            for earlier in self.components[:at]:
                if names.same_component(earlier.name, line.name):
                    message = _("This is the same component as “%s” above.") % earlier.name
                    raise DocumentError.at("components", at, "name", message=message)
                if earlier.is_balance and line.is_balance:
                    message = _("Only the balance may be without figures, and “%s” is too.")
                    raise DocumentError.at(
                        "components", at, "fraction", message=message % earlier.name
                    )
        return self

    @model_validator(mode="after")
    def _adds_up(self) -> Self:
        if not self.total:
            raise DocumentError.at("components", message=_("No component has a fraction."))
        if self.total > 1 + TOTAL_SLACK:
            message = _("These add up to %s mol %%. Check the figures and their units.")
            raise DocumentError.at("components", message=message % figure(self.percent, 6))
        return self

    @property
    def total(self) -> float:
        return sum(line.mole_fraction for line in self.components)

    @property
    def percent(self) -> float:
        return 100 * self.total

    @property
    def falls_short(self) -> bool:
        return self.total < 1 - TOTAL_SLACK and not any(it.is_balance for it in self.components)
