"""The example laboratory's budgets for metals in water. They are constructed, not measured."""

from typing import NamedTuple

from guardband.documents import Json


class Metal(NamedTuple):
    """`typical` and `limit` are in µg/L; the other two are relative standard uncertainties."""

    name: str
    typical: float
    limit: float
    precision: float
    recovery: float


METALS = (
    Metal("Cadmium", typical=2.5, limit=5, precision=0.05, recovery=0.03),
    Metal("Lead", typical=5, limit=10, precision=0.045, recovery=0.035),
    Metal("Nickel", typical=10, limit=20, precision=0.04, recovery=0.03),
)
COPPER = Metal("Copper", typical=50, limit=2000, precision=0.035, recovery=0.025)


def water_budget(metal: Metal) -> Json:
    return {
        "kind": "budget",
        "title": f"{metal.name} in drinking water (constructed)",
        "description": "A constructed example: the figures are plausible, but not measured.",
        "model": ["c = c_0 * f_dil / R"],
        "measurands": [{"symbol": "c", "description": metal.name, "unit": "µg/L"}],
        "inputs": [
            {
                "symbol": "c_0",
                "description": "Instrument reading",
                "value": metal.typical,
                "unit": "µg/L",
                "components": [
                    {"name": "precision", "relative_standard_uncertainty": metal.precision},
                    {"name": "calibration", "relative_standard_uncertainty": 0.01},
                    {"name": "blank", "standard_uncertainty": 0.02},
                ],
            },
            {
                "symbol": "f_dil",
                "description": "Dilution factor",
                "value": 1,
                "components": [
                    {"name": "volumes", "distribution": "triangular", "relative_half_width": 0.01}
                ],
            },
            {
                "symbol": "R",
                "description": "Recovery",
                "value": 1,
                "components": [
                    {"name": "reference material", "standard_uncertainty": metal.recovery}
                ],
            },
        ],
    }


LEAD_CONTROL = [
    *(10.1, 9.7, 10.4, 9.9, 10.2, 9.5, 10.0, 10.6, 9.8, 10.3, 9.6, 10.1),
    *(9.9, 10.5, 10.0, 9.4, 10.2, 9.8, 10.3, 10.0, 9.7, 10.4, 9.9, 10.1),
]
