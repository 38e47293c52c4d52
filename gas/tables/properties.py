"""A composition's table, as a `gas_properties` document."""

import math
from collections.abc import Sequence
from decimal import Decimal

from gas.tables.certificates.entries import Certified, read_composition
from gas.tables.names import counted_as
from guardband.documents import Json
from guardband.tables.reading import Reading

# How far from 1 the engine lets a composition's sum be.
WHOLE_WITHIN = 1e-4


def read(reading: Reading) -> Json:
    entries = read_composition(reading)
    components = [_component(reading, entry) for entry in entries]
    # Any correlations that a study has are those of the composition that this one replaces.
    fields: Json = {"components": components} | ({} if reading.into else {"correlations": []})
    for entry, component in zip(entries, components, strict=True):
        if entry.is_balance and entry.standard_uncertainty is None:
            others = [it for it in entries if it is not entry]
            fields |= _by_difference(reading, component, others)
    if not any(entry.standard_uncertainty for entry in entries):
        reading.notes.append(
            "The table gives no uncertainties, so those of the properties will leave out the "
            "composition's, and be too small."
        )
    total = sum(component["mole_fraction"] for component in components)
    if abs(total - 1) > WHOLE_WITHIN and not (reading.into or {}).get("normalise"):
        reading.notes.append(
            f"The fractions add up to {100 * total:.6g} mol %. Add what is missing, or choose to "
            "normalise them."
        )
    return fields


def _component(reading: Reading, entry: Certified) -> Json:
    component = counted_as(entry.name, reading.notes) | {"mole_fraction": entry.mole_fraction}
    if entry.standard_uncertainty is not None:
        component["standard_uncertainty"] = entry.standard_uncertainty
    return component


def _by_difference(reading: Reading, balance: Json, others: Sequence[Certified]) -> Json:
    """Completes the balance. It moves against each of the others, which are independent."""
    if balance["mole_fraction"] is None:
        rest = sum(Decimal(str(it.mole_fraction)) for it in others)
        balance["mole_fraction"] = float(1 - rest)
        reading.notes.append(f"{balance['name']} is the balance: {float(100 - 100 * rest)} mol %.")
    uncertain = {it.name: it.standard_uncertainty for it in others if it.standard_uncertainty}
    if not uncertain:
        return {}
    balance["standard_uncertainty"] = combined = math.hypot(*uncertain.values())
    reading.notes.append(
        "The balance's uncertainty, and its correlations, were worked out from the others', "
        "which were taken to be independent."
    )
    return {
        "correlations": [
            {"between": [balance["name"], name], "coefficient": -own / combined}
            for name, own in uncertain.items()
        ]
    }
