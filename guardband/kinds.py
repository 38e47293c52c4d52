"""The table of kinds. Engines are named by string and loaded on first use."""

from importlib import import_module
from typing import Any, Protocol, cast

from guardband.documents import Document, Result, Run
from guardband.errors import DocumentError

ENGINES = {
    "budget": "budgets.engine.budget",
    "calibration": "budgets.engine.calibration",
    "validation": "budgets.engine.validation",
    "level_dependence": "budgets.engine.level_dependence",
    "near_zero": "budgets.engine.near_zero",
    "control_chart": "budgets.engine.control_chart",
    "conformity": "compliance.engine.conformity",
    "risk": "compliance.engine.risk",
    "duplicates": "sampling.engine.duplicates",
    "sampling_control": "sampling.engine.sampling_control",
    "sampling_theory": "sampling.engine.sampling_theory",
    "sampling_cost": "sampling.engine.sampling_cost",
    "paired_bias": "sampling.engine.paired_bias",
    "variogram": "sampling.engine.variogram",
    "gas_calibration": "gas.engine.calibration",
    "gas_composition": "gas.engine.composition",
    "gas_properties": "gas.engine.properties",
}


class Engine(Protocol):
    """What an engine module defines."""

    DOCUMENT: type[Document]
    RESULT: type[Result]

    def evaluate(self, document: Any, run: Run) -> Result: ...


def engine_of(kind: object) -> Engine:
    if not isinstance(kind, str) or kind not in ENGINES:
        raise DocumentError.at("kind", message=f"This must be one of: {', '.join(ENGINES)}.")
    return cast(Engine, import_module(ENGINES[kind]))
