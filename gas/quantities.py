"""What a gas analysis reports, named and in the units that people read. No Django."""

from dataclasses import dataclass
from typing import Literal

from guardband.documents import Json
from guardband.hints import gettext_noop as _

MOLE_PERCENT = "mol %"
USUAL_TEMPERATURE = 15.0
USUAL_PRESSURE = 101.325

PROPERTY_LABELS = {
    "molar_mass": _("Molar mass"),
    "compression_factor": _("Compression factor"),
    "gross_calorific_value_molar": _("Gross calorific value, molar basis"),
    "net_calorific_value_molar": _("Net calorific value, molar basis"),
    "gross_calorific_value_mass": _("Gross calorific value, mass basis"),
    "net_calorific_value_mass": _("Net calorific value, mass basis"),
    "gross_calorific_value_volume": _("Gross calorific value"),
    "net_calorific_value_volume": _("Net calorific value"),
    "density": _("Density"),
    "relative_density": _("Relative density"),
    "gross_wobbe_index": _("Gross Wobbe index"),
    "net_wobbe_index": _("Net Wobbe index"),
}


@dataclass(frozen=True)
class Conditions:
    """The reference conditions of ISO 6976, in °C and kPa."""

    combustion_temperature: float = USUAL_TEMPERATURE
    metering_temperature: float = USUAL_TEMPERATURE
    pressure: float = USUAL_PRESSURE


@dataclass(frozen=True)
class GasQuantity:
    """A component's `name` is the method's own. A property's is its key in the result."""

    kind: Literal["component", "property"]
    name: str
    value: float
    unit: str
    standard_uncertainty: float
    coverage_factor: float

    @property
    def key(self) -> str:
        return f"{self.kind}:{self.name}"

    @property
    def label(self) -> str:
        """A property's is in English, and marked for translation."""
        return PROPERTY_LABELS[self.name] if self.kind == "property" else self.name

    @property
    def expanded_uncertainty(self) -> float:
        return self.coverage_factor * self.standard_uncertainty


def conditions_of(document: Json) -> Conditions | None:
    """Those of a `gas_properties` document, or of a `gas_composition` that asks for properties."""
    given = document if document["kind"] == "gas_properties" else document.get("properties")
    if given is None:
        return None
    keys = ("combustion_temperature", "metering_temperature", "pressure")
    return Conditions(**{key: given[key] for key in keys if given.get(key) is not None})


def quantities_of(result: Json) -> list[GasQuantity]:
    """The components, in mol %, and then any properties."""
    factor = result["coverage_factor"]
    components = [
        GasQuantity(
            "component",
            each["name"],
            100 * each["mole_fraction"],
            MOLE_PERCENT,
            100 * each["standard_uncertainty"],
            factor,
        )
        for each in result["components"]
    ]
    properties = [
        GasQuantity(
            "property",
            each["name"],
            each["value"],
            "" if each["unit"] == "1" else each["unit"],
            each["standard_uncertainty"],
            factor,
        )
        for each in result.get("properties") or []
    ]
    return [*components, *properties]
