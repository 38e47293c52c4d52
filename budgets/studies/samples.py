"""An approved budget, put to work for one sample."""

from collections.abc import Mapping

from guardband.documents import Json


def for_sample(document: Json, entries: Mapping[str, float | list[float]]) -> Json:
    """The budget with this sample's values or readings, and without its points or Monte Carlo."""
    kept = {key: value for key, value in document.items() if key not in ("points", "monte_carlo")}
    inputs = [
        _with(entry, entries[entry["symbol"]]) if entry["symbol"] in entries else entry
        for entry in document.get("inputs", [])
    ]
    return kept | {"inputs": inputs}


def takes_readings(document: Json, entry: Json) -> bool:
    """An input that only the points fill takes readings if any point gives it some."""
    if entry.get("value") is not None or entry.get("readings") is not None:
        return entry.get("readings") is not None
    changes = (change for point in document.get("points", []) for change in point.get("inputs", []))
    return any(change["symbol"] == entry["symbol"] and change.get("readings") for change in changes)


def _with(entry: Json, typed: float | list[float]) -> Json:
    kept = {key: value for key, value in entry.items() if key not in ("value", "readings")}
    return kept | {"readings" if isinstance(typed, list) else "value": typed}
