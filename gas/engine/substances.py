"""The 60 substances of ISO 6976:2016. data/README.md says where the figures come from."""

import csv
from collections.abc import Mapping
from dataclasses import dataclass
from importlib.resources import files
from types import MappingProxyType

ELEMENTS = ("C", "H", "N", "O", "S", "He", "Ne", "Ar")
# In °C. 15.55 stands for 60 °F.
METERING_TEMPERATURES = (0.0, 15.0, 15.55, 20.0)
COMBUSTION_TEMPERATURES = (*METERING_TEMPERATURES, 25.0)


@dataclass(frozen=True)
class Substance:
    """In kg/kmol and kJ/mol. Figures that depend on a temperature are looked up by it, in °C."""

    name: str
    molar_mass: float
    atoms: Mapping[str, int]
    summation_factor: Mapping[float, float]
    summation_factor_uncertainty: float
    gross_calorific_value: Mapping[float, float]
    gross_calorific_value_uncertainty: float


def _substance(row: Mapping[str, str]) -> Substance:
    return Substance(
        name=row["name"],
        molar_mass=float(row["molar_mass"]),
        atoms={element: int(row[element]) for element in ELEMENTS},
        summation_factor={t: float(row[f"s_{t:g}"]) for t in METERING_TEMPERATURES},
        summation_factor_uncertainty=float(row["u_s"]),
        gross_calorific_value={t: float(row[f"hc_{t:g}"]) for t in COMBUSTION_TEMPERATURES},
        gross_calorific_value_uncertainty=float(row["u_hc"]),
    )


_TABLE = (files("gas.engine") / "data" / "gas_components.csv").read_text(encoding="utf-8")
SUBSTANCES: Mapping[str, Substance] = MappingProxyType(
    {row["name"]: _substance(row) for row in csv.DictReader(_TABLE.splitlines())}
)
