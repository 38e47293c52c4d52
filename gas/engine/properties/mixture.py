"""The properties of a mixture by ISO 6976:2016, with the uncertainties of its annex B."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from gas.engine.matrices import Floats
from gas.engine.properties import constants
from gas.engine.properties.document import ReferenceConditions
from gas.engine.substances import SUBSTANCES
from guardband.errors import DocumentError
from guardband.figures import figure

LOWEST_COMPRESSION_FACTOR = 0.9
# The imaginary part of f(x + ih)/h is f'(x) to a float's precision, since nothing is subtracted.
COMPLEX_STEP = 1e-40

UNITS = {
    "molar_mass": "kg/kmol",
    "compression_factor": "1",
    "gross_calorific_value_molar": "kJ/mol",
    "net_calorific_value_molar": "kJ/mol",
    "gross_calorific_value_mass": "MJ/kg",
    "net_calorific_value_mass": "MJ/kg",
    "gross_calorific_value_volume": "MJ/m3",
    "net_calorific_value_volume": "MJ/m3",
    "density": "kg/m3",
    "relative_density": "1",
    "gross_wobbe_index": "MJ/m3",
    "net_wobbe_index": "MJ/m3",
}
BY_VOLUME = tuple(UNITS)[-6:]


class _Inputs(NamedTuple):
    """All that the properties depend on: four sums over the mixture, and four constants."""

    molar_mass: Any
    summation_factor: Any
    gross: Any
    hydrogen_atoms: Any
    vaporisation_enthalpy: Any
    gas_constant: Any
    air_molar_mass: Any
    air_compression_factor: Any


@dataclass(frozen=True)
class Mixture:
    """Each array has a row for each property, in the order of UNITS."""

    values: Floats
    ideal_values: Floats
    # To each mole fraction, with the others held as they are.
    sensitivities: Floats
    # From the uncertainty of the standard's own figures.
    table_variances: Floats

    def uncertainties(self, covariance: Floats) -> Floats:
        """A rounded correlation matrix can give a variance below 0, which counts as 0."""
        variances = (self.sensitivities @ covariance * self.sensitivities).sum(axis=1)
        uncertainties: Floats = np.sqrt(variances.clip(0) + self.table_variances)
        return uncertainties


def mixture_of(substances: Sequence[str], x: Floats, conditions: ReferenceConditions) -> Mixture:
    t1, t2 = conditions.combustion_temperature, conditions.metering_temperature
    table = np.array(
        [
            (
                each.molar_mass,
                each.summation_factor[t2],
                each.gross_calorific_value[t1],
                each.atoms["H"],
            )
            for each in (SUBSTANCES[name] for name in substances)
        ]
    )
    given, u_given = zip(
        constants.VAPORISATION_ENTHALPY[t1],
        constants.GAS_CONSTANT,
        constants.AIR_MOLAR_MASS,
        constants.AIR_COMPRESSION_FACTOR[t2],
        strict=True,
    )
    inputs = _Inputs._make([*x @ table, *given])
    _check_gaseous(_compression_factor(inputs, conditions))
    stepped = np.array(inputs)[:, None] + 1j * COMPLEX_STEP * np.eye(len(inputs))
    slopes = _properties(_Inputs(*stepped), conditions).imag / COMPLEX_STEP
    u_inputs = np.array([*_table_uncertainties(substances, x), *u_given])
    ideal = inputs._replace(summation_factor=0.0, air_compression_factor=1.0)
    return Mixture(
        values=_properties(inputs, conditions),
        ideal_values=_properties(ideal, conditions),
        sensitivities=slopes[:, : table.shape[1]] @ table.T,
        table_variances=((slopes * u_inputs) ** 2).sum(axis=1),
    )


def _compression_factor(inputs: _Inputs, conditions: ReferenceConditions) -> Any:
    return 1 - conditions.pressure / constants.STANDARD_PRESSURE * inputs.summation_factor**2


def _properties(inputs: _Inputs, conditions: ReferenceConditions) -> NDArray[Any]:
    """In the order of UNITS. The inputs may be complex, and may be arrays."""
    pressure, mass, gross = conditions.pressure, inputs.molar_mass, inputs.gross
    net = gross - inputs.vaporisation_enthalpy / 2 * inputs.hydrogen_atoms
    z = _compression_factor(inputs, conditions)
    z_air = 1 - pressure / constants.STANDARD_PRESSURE * (1 - inputs.air_compression_factor)
    volume = z * inputs.gas_constant * constants.kelvin(conditions.metering_temperature) / pressure
    relative_density = mass / inputs.air_molar_mass * z_air / z
    wobbe = 1 / (volume * np.sqrt(relative_density))
    calorific = [heat * per for per in (1, 1 / mass, 1 / volume) for heat in (gross, net)]
    return np.array(
        [mass, z, *calorific, mass / volume, relative_density, gross * wobbe, net * wobbe]
    )


def _table_uncertainties(substances: Sequence[str], x: Floats) -> tuple[float, ...]:
    """Of the four sums. Components of one substance share its figures, as all share the atoms."""
    amounts: dict[str, float] = defaultdict(float)
    for name, fraction in zip(substances, x.tolist(), strict=True):
        amounts[name] += fraction
    present = [(SUBSTANCES[name], amount) for name, amount in amounts.items()]
    by_element = (
        u * sum(amount * each.atoms[element] for each, amount in present)
        for element, u in constants.ATOMIC_MASS_UNCERTAINTY.items()
    )
    return (
        math.hypot(*by_element),
        math.hypot(*(amount * each.summation_factor_uncertainty for each, amount in present)),
        math.hypot(*(amount * each.gross_calorific_value_uncertainty for each, amount in present)),
        0.0,
    )


def _check_gaseous(z: float) -> None:
    if z <= LOWEST_COMPRESSION_FACTOR:
        raise DocumentError.at(
            message=f"This mixture has a compression factor of {figure(z)}, and ISO 6976 holds "
            "only above 0.9. Check the heavy components, and the substance that each counts as."
        )
