"""The equations of a budget, compiled to a list of steps over numbered slots.

The first slots hold the inputs in coherent SI. The same steps give the value, the derivatives, the
Kragten table and the Monte Carlo trials, so that these cannot come from different models.
"""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from budgets.engine.budget.operations import Operation
from guardband.documents import Caution
from guardband.errors import DocumentError


class Step(NamedTuple):
    slot: int
    operation: Operation
    operands: tuple[int, ...]
    equation: int


class Target(NamedTuple):
    """A measurand's slot, with the steps and the inputs that lead to it."""

    slot: int
    steps: list[Step]
    inputs: list[int]


@dataclass(frozen=True)
class Model:
    """`steps` are those of all equations; only those that a measurand needs are ever run."""

    names: list[str]
    positions: Mapping[str, int]
    constants: Mapping[int, np.float64]
    size: int
    steps: list[Step]
    targets: list[Target]
    cautions: list[Caution]

    @cached_property
    def needed(self) -> list[Step]:
        return leading_to([target.slot for target in self.targets], self.steps)[0]

    @cached_property
    def used_inputs(self) -> list[int]:
        return sorted({index for target in self.targets for index in target.inputs})

    def values_at(self, inputs: Sequence[float]) -> list[np.float64]:
        """Every slot at one point. Refuses if any step is not real and finite."""
        slots: list[Any] = [*map(np.float64, inputs), *[None] * (self.size - len(inputs))]
        for index, constant in self.constants.items():
            slots[index] = constant
        for step in self.needed:
            slots[step.slot] = step.operation.apply(*[slots[index] for index in step.operands])
            if not math.isfinite(slots[step.slot]):
                raise failure(self.names[step.equation], step.equation, step.operation)
        return slots

    def measurands_at(self, inputs: Sequence[Any]) -> list[Any]:
        """The measurands for inputs that are arrays or scalars; NaN or infinite where it fails."""
        return self.measurands_from(inputs.__getitem__)

    def measurands_from(self, input_at: Callable[[int], Any]) -> list[Any]:
        """The same, asking for each input once, and only when a step first needs it."""
        slots: dict[int, Any] = dict(self.constants)

        def read(index: int) -> Any:
            if index not in slots:
                slots[index] = input_at(index)
            return slots[index]

        for step, finished in zip(self.needed, self._finished, strict=True):
            slots[step.slot] = step.operation.apply(*map(read, step.operands))
            for index in finished:
                del slots[index]
        return [read(target.slot) for target in self.targets]

    @cached_property
    def most_held(self) -> int:
        """The most arrays that `measurands_from` holds at once."""
        held: set[int] = set()
        most = 0
        for step, finished in zip(self.needed, self._finished, strict=True):
            held.update(
                index for index in (step.slot, *step.operands) if index not in self.constants
            )
            most = max(most, len(held))
            held.difference_update(finished)
        return max(most, len(held | {target.slot for target in self.targets}))

    @cached_property
    def _finished(self) -> list[list[int]]:
        """For each step, the slots whose arrays can be let go after it."""
        last = {index: at for at, step in enumerate(self.needed) for index in step.operands}
        kept = {target.slot for target in self.targets}
        finished: list[list[int]] = [[] for _ in self.needed]
        for index in last.keys() - kept:
            finished[last[index]].append(index)
        return finished


def leading_to(slots: Iterable[int], steps: list[Step]) -> tuple[list[Step], set[int]]:
    reached = set(slots)
    found = []
    for step in reversed(steps):
        if step.slot in reached:
            reached.update(step.operands)
            found.append(step)
    return found[::-1], reached


def failure(name: str, equation: int, operation: Operation) -> DocumentError:
    message = f"{name} cannot be calculated from these values: {operation.failure}."
    return DocumentError.at("model", equation, message=message)
