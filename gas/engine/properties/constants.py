"""The constants of ISO 6976:2016. ../data/README.md says where the figures come from."""

from gas.engine.matrices import Estimate

# kPa
STANDARD_PRESSURE = 101.325
# J/(mol K)
GAS_CONSTANT = Estimate(8.3144621, 0.0000075)
# kg/kmol
AIR_MOLAR_MASS = Estimate(28.96546, 0.00017)
# By metering temperature, at the standard pressure.
AIR_COMPRESSION_FACTOR = {
    temperature: Estimate(value, 0.000015)
    for temperature, value in {0: 0.999419, 15: 0.999595, 15.55: 0.999601, 20: 0.999645}.items()
}
# Of water, in kJ/mol, by combustion temperature.
VAPORISATION_ENTHALPY = {
    temperature: Estimate(value, 0.004)
    for temperature, value in {0: 45.064, 15: 44.431, 15.55: 44.408, 20: 44.222, 25: 44.013}.items()
}
ATOMIC_MASS_UNCERTAINTY = {
    "C": 0.0004,
    "H": 0.000035,
    "N": 0.0001,
    "O": 0.00015,
    "S": 0.0025,
    "He": 0.000001,
    "Ne": 0.0003,
    "Ar": 0.0005,
}


def kelvin(temperature: float) -> float:
    """15.55 °C stands for 60 °F."""
    return 273.15 + (140 / 9 if temperature == 15.55 else temperature)
