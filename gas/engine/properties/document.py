"""The document of a gas whose composition is known, and whose properties are wanted."""

from collections.abc import Sequence
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from budgets.engine.entries import with_distinct_names
from gas.engine.entries import (
    AtMostAllComponents,
    Constituent,
    in_mole_percent,
    refuse,
    untabulated,
)
from gas.engine.substances import COMBUSTION_TEMPERATURES, METERING_TEMPERATURES
from gas.quantities import USUAL_PRESSURE, USUAL_TEMPERATURE
from guardband import limits
from guardband.coverage import DEFAULT_COVERAGE
from guardband.documents import Document, Name, Part, Text
from guardband.errors import DocumentError
from guardband.fields import CoverageChoice, SizeOrZero
from guardband.hints import Shown
from guardband.hints import gettext_noop as _

PRESSURE_RANGE = (90, 110)
MOST_PAIRS = limits.GAS_COMPONENTS * (limits.GAS_COMPONENTS - 1) // 2


def _one_of(temperatures: Sequence[float]) -> AfterValidator:
    def tabulated(temperature: float) -> float:
        if temperature not in temperatures:
            *first, last = (f"{each:g}" for each in temperatures)
            message = f"ISO 6976 has figures only for {', '.join(first)} and {last} °C."
            raise DocumentError.at(message=f"{message} Choose one; 15.55 °C stands for 60 °F.")
        return abs(temperature)

    return AfterValidator(tabulated)


def _choices(temperatures: Sequence[float]) -> dict[str, str]:
    return {f"{t:g}": "15.55 °C (60 °F)" if t == 15.55 else f"{t:g} °C" for t in temperatures}


def _near_atmospheric(pressure: float) -> float:
    low, high = PRESSURE_RANGE
    if not low <= pressure <= high:
        message = f"ISO 6976 holds from {low} to {high} kPa. Give the reference pressure in kPa."
        raise DocumentError.at(message=message)
    return pressure


CombustionTemperature = Annotated[
    float,
    _one_of(COMBUSTION_TEMPERATURES),
    Shown(_("Combustion temperature"), unit="°C", choices=_choices(COMBUSTION_TEMPERATURES)),
]
MeteringTemperature = Annotated[
    float,
    _one_of(METERING_TEMPERATURES),
    Shown(_("Metering temperature"), unit="°C", choices=_choices(METERING_TEMPERATURES)),
]
Pressure = Annotated[
    float, AfterValidator(_near_atmospheric), Shown(_("Reference pressure"), unit="kPa")
]


class ReferenceConditions(Part):
    combustion_temperature: CombustionTemperature = USUAL_TEMPERATURE
    metering_temperature: MeteringTemperature = USUAL_TEMPERATURE
    pressure: Pressure = USUAL_PRESSURE


class KnownComponent(Constituent):
    mole_fraction: Annotated[SizeOrZero, in_mole_percent(_("Mole fraction"))]
    standard_uncertainty: Annotated[SizeOrZero, in_mole_percent(_("Standard uncertainty"))] = 0.0


class Correlation(Part):
    between: Annotated[
        list[Name],
        Field(min_length=2),
        AtMostAllComponents,
        Shown(_("Between the components"), _("Two or more names, with semicolons between.")),
    ]
    coefficient: Annotated[float, Field(ge=-1, le=1), Shown(_("Correlation coefficient"))]
    description: Annotated[Text | None, Shown(_("Note"), rare=True)] = None


class GasPropertiesDocument(Document):
    kind: Literal["gas_properties"] = "gas_properties"
    components: Annotated[
        list[KnownComponent],
        Field(min_length=1),
        AtMostAllComponents,
        AfterValidator(with_distinct_names),
        Shown(_("Composition"), _("One row for each component.")),
    ]
    normalise: Annotated[
        bool,
        Shown(
            _("Normalise to 100 mol %"),
            _("For raw fractions. Their correlations then follow from the normalisation."),
        ),
    ] = False
    combustion_temperature: CombustionTemperature = USUAL_TEMPERATURE
    metering_temperature: MeteringTemperature = USUAL_TEMPERATURE
    pressure: Pressure = USUAL_PRESSURE
    correlations: Annotated[
        list[Correlation],
        Field(default_factory=list, max_length=MOST_PAIRS),
        Shown(_("Correlations"), _("From the analysis that gave the composition."), rare=True),
    ]
    coverage: CoverageChoice = DEFAULT_COVERAGE

    @model_validator(mode="after")
    def _has_known_substances(self) -> Self:
        refuse(untabulated("components", self.components))
        return self

    @property
    def conditions(self) -> ReferenceConditions:
        return ReferenceConditions(
            combustion_temperature=self.combustion_temperature,
            metering_temperature=self.metering_temperature,
            pressure=self.pressure,
        )
