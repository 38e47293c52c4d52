"""The properties of a gas."""

from gas.engine.properties.document import ReferenceConditions
from gas.engine.reporting import GasResult, Reported


class Property(Reported):
    """`gas.quantities.PROPERTY_LABELS` has the words for each name."""

    value: float
    unit: str
    # As an ideal gas. Null for a property that does not depend on the volume.
    ideal_value: float | None


class Fraction(Reported):
    """Figures are in mol/mol, and the statement is in mol %."""

    mole_fraction: float
    substance: str


class GasPropertiesResult(GasResult):
    reference_conditions: ReferenceConditions
    properties: list[Property]
    # The sum of the fractions as they were given.
    raw_total: float
    normalised: bool
    components: list[Fraction]
    covariance: list[list[float]]
    correlation: list[list[float]]
