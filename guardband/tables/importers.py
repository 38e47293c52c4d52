"""The table of importers. They are named by string and loaded on first use."""

import json
from collections.abc import Callable
from importlib import import_module
from typing import TYPE_CHECKING

from guardband.documents import Json
from guardband.errors import DocumentError
from guardband.json_text import read_json
from guardband.tables.grid import quoted
from guardband.tables.unit_labels import comparable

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
    "gas_calibration": "gas.tables.calibration:read",
    "gas_composition": "gas.tables.composition:read",
    "gas_properties": "gas.tables.properties:read",
}
# The options that only some kinds have.
OWN_OPTIONS = {
    "sample": ["gas_composition"],
    "response": ["gas_composition"],
    "missing": ["gas_composition"],
    "components": ["gas_composition", "gas_properties"],
    "uncertainty": ["gas_properties"],
    "coverage": ["gas_calibration", "gas_properties"],
}


def import_document(what: str, reading: "Reading") -> Json:
    """The document that a file stands for. `reading` keeps what was understood, even if refused."""
    if what not in IMPORTERS:
        raise DocumentError.at(message=f"What to import must be one of: {', '.join(IMPORTERS)}.")
    if reading.options.method and what != "duplicates":
        raise DocumentError.at("method", message="Only duplicates have a method to choose.")
    for option, kinds in OWN_OPTIONS.items():
        if getattr(reading.options, option) and what not in kinds:
            raise DocumentError.at(option, message=f"This is only for {' and '.join(kinds)}.")
    into = reading.into or {}
    if into.get("kind", what) != what:
        raise DocumentError.at("into", message=f"This must be a document of the kind {what}.")
    module, name = IMPORTERS[what].split(":")
    importer: Importer = getattr(import_module(module), name)
    fields = importer(reading)
    _check_units(into, fields)
    return {"kind": what, **into, **fields}


def document_to_complete(data: bytes) -> Json:
    try:
        document = read_json(data)
        # Python reads NaN and 1e999, which JSON cannot hold.
        json.dumps(document, allow_nan=False)
    except ValueError as error:
        is_worded = isinstance(error, DocumentError)
        message = str(error) if is_worded else "A number in this is not finite."
        raise DocumentError.at("into", message=message) from None
    if not isinstance(document, dict):
        raise DocumentError.at("into", message="This must be a document: a JSON object.")
    return document


def _check_units(into: Json, fields: Json) -> None:
    """The document's other figures are in its own unit."""
    for key in ("unit", "x_unit", "y_unit"):
        old, new = into.get(key), fields.get(key)
        if old and new and comparable(str(old)) != comparable(new):
            message = f"The document is in {quoted(str(old))}, and the table in {quoted(new)}."
            raise DocumentError.at("into", message=f"{message} Give both in one unit.")
