"""The table of importers. They are named by string and loaded on first use."""

from collections.abc import Callable
from importlib import import_module
from typing import TYPE_CHECKING

from guardband.documents import Json
from guardband.errors import DocumentError

if TYPE_CHECKING:
    from guardband.tables.reading import Reading

# Gives a document's keys, without `kind`.
Importer = Callable[["Reading"], Json]

IMPORTERS = {
    "calibration": "budgets.tables.calibration:read",
    "validation": "budgets.tables.validation:read",
    "level_dependence": "budgets.tables.levels:read",
    "control_chart": "budgets.tables.controls:control_chart",
    "duplicates": "sampling.tables.duplicates:read",
    "sampling_control": "sampling.tables.flat:sampling_control",
    "sampling_theory": "sampling.tables.flat:sampling_theory",
    "paired_bias": "sampling.tables.flat:paired_bias",
    "variogram": "sampling.tables.flat:variogram",
}


def import_document(what: str, reading: "Reading") -> Json:
    """The document that a file stands for. `reading` keeps what was understood, even if refused."""
    if what not in IMPORTERS:
        raise DocumentError.at(message=f"What to import must be one of: {', '.join(IMPORTERS)}.")
    if reading.options.method and what != "duplicates":
        raise DocumentError.at("method", message="Only duplicates have a method to choose.")
    module, name = IMPORTERS[what].split(":")
    importer: Importer = getattr(import_module(module), name)
    return {"kind": what, **importer(reading)}
