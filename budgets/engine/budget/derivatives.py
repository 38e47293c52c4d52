"""First and second derivatives of a model at one point, by automatic differentiation."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from budgets.engine.budget.model import Model, Step, Target
from budgets.engine.budget.operations import Scalar

Array = NDArray[np.float64]
# The derivative of a measurand by each slot that has an effect on it.
Adjoints = dict[int, Scalar]

# Bounds the memory that a long model takes.
TERMS_AT_ONCE = 1024


class Expansion:
    """A model at the inputs' values. Values and uncertainties are in coherent SI."""

    def __init__(
        self, model: Model, values: Sequence[float], uncertainties: Sequence[float]
    ) -> None:
        self.model = model
        self.inputs = values
        self.uncertainties = uncertainties
        self.slots = model.values_at(values)
        self.slopes = {
            step.slot: step.operation.slopes(*self._arguments(step)) for step in model.needed
        }

    def adjoints(self, target: Target) -> Adjoints:
        """One backward pass. A missing derivative spreads as NaN, to the inputs behind it only."""
        adjoints: Adjoints = {target.slot: 1.0}
        for step in reversed(target.steps):
            if step.slot not in adjoints:
                continue
            for index, slope in zip(step.operands, self.slopes[step.slot], strict=True):
                if slope is not None:
                    adjoints[index] = adjoints.get(index, 0.0) + adjoints[step.slot] * slope
        return adjoints

    def hessian(self, target: Target, adjoints: Adjoints) -> Array | None:
        """u_i u_j d²f/dx_i dx_j, over `target.inputs`; `None` for a model that is linear in them.

        By the chain rule it is the sum, over the steps, of the step's adjoint times its own second
        derivatives times the gradients of its operands.
        """
        weights, lefts, rights = [], [], []
        for step in target.steps:
            if step.slot not in adjoints:
                continue
            for i, j, curvature in step.operation.curvatures(*self._arguments(step)):
                left = self._gradients.get(step.operands[i])
                right = self._gradients.get(step.operands[j])
                if left is not None and right is not None:
                    weights.append(adjoints[step.slot] * curvature / (2 if i == j else 1))
                    lefts.append(left)
                    rights.append(right)
        if not weights:
            return None
        half = np.zeros((len(self.inputs), len(self.inputs)))
        for start in range(0, len(weights), TERMS_AT_ONCE):
            part = slice(start, start + TERMS_AT_ONCE)
            half += (np.array(lefts[part]).T * weights[part]) @ np.array(rights[part])
        half = half[np.ix_(target.inputs, target.inputs)]
        return half + half.T

    @cached_property
    def _gradients(self) -> dict[int, Array]:
        """u_i d(slot)/dx_i, for the slots that an uncertain input has an effect on."""
        seeds = np.diag(self.uncertainties)
        gradients = {index: seeds[index] for index, u in enumerate(self.uncertainties) if u}
        for step in self.model.needed:
            parts = [
                slope * gradients[index]
                for index, slope in zip(step.operands, self.slopes[step.slot], strict=True)
                if slope is not None and index in gradients
            ]
            if parts:
                gradients[step.slot] = sum(parts[1:], parts[0])
        return gradients

    def _arguments(self, step: Step) -> list[np.float64]:
        return [self.slots[index] for index in (*step.operands, step.slot)]
