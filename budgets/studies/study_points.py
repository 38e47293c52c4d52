"""An approved budget's points and display step, put to work for one calibration."""

from dataclasses import dataclass

from budgets.engine.budget.document import BudgetDocument
from budgets.engine.budget.points import rows_of
from guardband.documents import Json, parse


@dataclass(frozen=True)
class StudyPoint:
    """`document` is the budget of this point alone. `is_special` if more than its values differ."""

    document: Json
    is_special: bool

    def value_of(self, symbol: str) -> float | None:
        entry = next(each for each in self.document["inputs"] if each["symbol"] == symbol)
        value: float | None = entry.get("value")
        return value


def points_of(document: Json) -> dict[str, StudyPoint]:
    base = {key: value for key, value in document.items() if key != "points"}
    points = {}
    for row in rows_of(parse(BudgetDocument, document)):
        merged = {
            name: [each.model_dump(exclude_unset=True, exclude_none=True) for each in entries]
            for name, entries in (("inputs", row.inputs), ("measurands", row.measurands))
        }
        changed = {key for each in row.point.inputs for key in each.model_fields_set}
        is_special = bool(row.point.measurands or changed - {"symbol", "value", "readings"})
        points[row.point.name] = StudyPoint(base | merged, is_special)
    return points


def display_step(document: Json, symbol: str) -> tuple[float, str] | None:
    """The size and unit of an input's resolution, if exactly one component gives it."""
    entry = next(each for each in document["inputs"] if each["symbol"] == symbol)
    steps = [each for each in entry.get("components", []) if each.get("resolution") is not None]
    if len(steps) != 1:
        return None
    return steps[0]["resolution"], steps[0].get("unit") or entry.get("unit") or ""


def with_display_step(document: Json, symbol: str, step: float) -> Json:
    def stepped(entry: Json) -> Json:
        components = [
            each if each.get("resolution") is None else each | {"resolution": step}
            for each in entry["components"]
        ]
        return entry | {"components": components}

    inputs = [stepped(each) if each["symbol"] == symbol else each for each in document["inputs"]]
    return document | {"inputs": inputs}
