"""The rows of a calibration table or a batch of samples, merged over the document."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass
from typing import Any, TypeVar

from budgets.engine.budget.document import BudgetDocument, Component, Input, Measurand, Point
from budgets.engine.budget.readings import READINGS
from budgets.engine.budget.symbols import check_unique, normalised, positions_of
from guardband.errors import DocumentError, Problem, Step, restating, within

EntryT = TypeVar("EntryT", Input, Measurand)


@dataclass(frozen=True)
class Row:
    """An entry that the point leaves alone is the document's own object."""

    point: Point
    number: int
    inputs: list[Input]
    measurands: list[Measurand]

    def about(self, message: str) -> str:
        return f"Point “{self.point.name}”: {message}"

    def locating_refusals(self) -> AbstractContextManager[None]:
        """Moves each problem to where its cause was typed: in this point, or in the document."""
        return restating(
            lambda it: Problem.at(*self._place(it.path.split(".")), message=self.about(it.message))
        )

    def _place(self, steps: list[str]) -> Sequence[Step]:
        here: list[Step] = ["points", self.number]
        if steps[0] not in ("inputs", "measurands"):
            return here
        key, rest = steps[0], steps[2:]
        merged = getattr(self, key)[int(steps[1])]
        for index, entry in enumerate(getattr(self.point, key)):
            if normalised(entry.symbol) != normalised(merged.symbol):
                continue
            if rest[:1] == ["components"]:
                place = _place_of(merged.components[int(rest[1])], entry.components)
                return steps if place is None else [*here, key, index, rest[0], place, *rest[2:]]
            if not rest or rest[0] == "value" or rest[0] in entry.model_fields_set:
                return [*here, key, index, *rest]
        if rest == ["value"]:
            return [*here, key]
        return steps if rest else here


def rows_of(document: BudgetDocument) -> Iterator[Row]:
    check_unique((point.name for point in document.points), "points")
    inputs = positions_of((entry.symbol for entry in document.inputs), "inputs")
    measurands = positions_of((entry.symbol for entry in document.measurands), "measurands")
    for number, point in enumerate(document.points):
        row = Row(point, number, list(document.inputs), list(document.measurands))
        with within("points", number):
            for index, at, entry in _matched(point.inputs, inputs, "inputs"):
                with within("inputs", index):
                    row.inputs[at] = _merged_input(row.inputs[at], entry)
            for _, at, change in _matched(point.measurands, measurands, "measurands"):
                row.measurands[at] = row.measurands[at].model_copy(update=_given(change))
        yield row


def _matched(
    entries: Sequence[EntryT], positions: Mapping[str, int], key: str
) -> Iterator[tuple[int, int, EntryT]]:
    for name, index in positions_of((entry.symbol for entry in entries), key).items():
        if name not in positions:
            message = f"{entries[index].symbol} is not one of the budget's {key}."
            raise DocumentError.at(key, index, "symbol", message=message)
        yield index, positions[name], entries[index]


def _given(entry: Input | Measurand) -> dict[str, Any]:
    return {key: getattr(entry, key) for key in entry.model_fields_set - {"symbol"}}


def _merged_input(base: Input, change: Input) -> Input:
    check_unique((component.name for component in change.components), "components")
    own = {component.name: component for component in change.components}
    components = [own.pop(component.name, component) for component in base.components]
    components += own.values()
    displaced: dict[str, Any] = {}
    if change.readings is not None:
        displaced = {"value": None}
    elif change.value is not None:
        displaced = {"readings": None, "mean_of": None}
        if all(component.name != READINGS for component in components):
            components = [_without_readings(component, change) for component in components]
    return base.model_copy(update=displaced | _given(change) | {"components": components})


def _without_readings(component: Component, change: Input) -> Component:
    """A component of the document has nothing to overlap at a point that has no readings."""
    if component.overlaps != READINGS or _place_of(component, change.components) is not None:
        return component
    return component.model_copy(update={"overlaps": None})


def _place_of(component: Component, components: Sequence[Component]) -> int | None:
    return next((at for at, other in enumerate(components) if other is component), None)
