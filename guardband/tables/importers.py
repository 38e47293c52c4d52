"""The table of importers. They are named by string and loaded on first use."""

import json
import re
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
    "budget": "budgets.tables.classic:read",
    "suncal": "budgets.peers.suncal:read",
    "nist": "budgets.peers.nist:read",
}
# The importers that are named for a program, and the kind that each gives.
PROGRAMS = {"suncal": "budget", "nist": "budget"}
SIGNATURES = {
    "nist": re.compile(rb"(?:^|[\r\n])[ \t]*variable[0-9]+[ \t]*="),
    "suncal": re.compile(rb"(?:^|[\r\n])(?:- +| {2,4})?(?:functions:|mode: [a-z_]+[ \r]*(?:\n|$))"),
}
# The options that only some kinds have.
OWN_OPTIONS = {
    "sample": ["gas_composition"],
    "response": ["gas_composition"],
    "missing": ["gas_composition"],
    "components": ["gas_composition", "gas_properties"],
    "uncertainty": ["gas_properties", "budget"],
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
    into, kind = reading.into or {}, PROGRAMS.get(what, what)
    if into.get("kind", kind) != kind:
        raise DocumentError.at("into", message=f"This must be a document of the kind {kind}.")
    module, name = IMPORTERS[what].split(":")
    importer: Importer = getattr(import_module(module), name)
    fields = importer(reading)
    _check_units(into, fields)
    return {"kind": kind, **into, **fields}


def importer_for(data: bytes) -> str:
    """Which importer reads this file as a budget. Zero bytes go, for the sake of UTF-16."""
    text = data.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe")
    return next((name for name, sign in SIGNATURES.items() if sign.search(text)), "budget")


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
