"""A mixture's properties as a result holds and states them."""

from collections.abc import Sequence

from gas.engine.matrices import Floats
from gas.engine.properties.document import ReferenceConditions
from gas.engine.properties.mixture import BY_VOLUME, UNITS, Mixture
from gas.engine.properties.result import Property
from gas.engine.reporting import Expansion
from gas.quantities import PROPERTY_LABELS
from guardband.figures import figure_beside
from guardband.wording import k_equals


def properties_of(mixture: Mixture, u: Floats, expansion: Expansion) -> list[Property]:
    return [
        Property(
            name=name,
            value=mixture.values[row],
            unit=unit,
            ideal_value=mixture.ideal_values[row] if name in BY_VOLUME else None,
            standard_uncertainty=u[row],
            expanded_uncertainty=expansion.factor * u[row],
            statement=expansion.statement(
                PROPERTY_LABELS[name], mixture.values[row], u[row], _written(unit)
            ),
        )
        for row, (name, unit) in enumerate(UNITS.items())
    ]


def headline(
    properties: Sequence[Property], conditions: ReferenceConditions, expansion: Expansion
) -> str:
    """The two figures that gas is traded on, which mean nothing without their conditions."""
    heat, wobbe = (
        expansion.interval(each.value, each.standard_uncertainty, _written(each.unit))
        for each in properties
        if each.name in ("gross_calorific_value_volume", "gross_wobbe_index")
    )
    return (
        f"The gross calorific value is {heat} and the gross Wobbe index {wobbe}, "
        f"{k_equals(expansion.factor)}, for combustion at {conditions.combustion_temperature:g} °C "
        f"and metering at {conditions.metering_temperature:g} °C and "
        f"{figure_beside(conditions.pressure, 0)} kPa."
    )


def _written(unit: str) -> str:
    return "" if unit == "1" else unit.replace("m3", "m³")
