"""The responses of every measured component, on the scale of the first channel (5.3.2.4 a)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from gas.engine.composition.component import Component
from gas.engine.composition.document import GasCompositionDocument
from gas.engine.matrices import Estimate, Floats, mean_of

# Whatever is worked out from responses is so for each run, and last for the mean responses.
EACH_RUN = slice(None, -1)
AT_MEAN = slice(-1, None)


@dataclass(frozen=True)
class Signal:
    """`responses` holds each run's, and then their mean."""

    responses: Floats
    # Of a single run.
    standard_deviation: float
    # The working standard's mean response.
    standard: Estimate | None

    @property
    def mean(self) -> float:
        return float(self.responses[-1])

    @property
    def detected(self) -> bool:
        return self.mean > 0


def signals_of(document: GasCompositionDocument) -> dict[int, Signal]:
    """By the row of each measured component."""
    return {row: _signal(each, document) for row, each in document.measured.items()}


def _signal(component: Component, document: GasCompositionDocument) -> Signal:
    runs, standard_runs = component.responses or [], _standard_runs(component)
    if component.bridge is not None:
        bridge = next(each for each in document.bridges if each.name == component.bridge)
        common = document.components[document.rows[bridge.component]]
        runs = _bridged(runs, common.responses or [], bridge.responses)
        if standard_runs:
            second = bridge.working_standard_responses or []
            standard_runs = _bridged(standard_runs, _standard_runs(common), second)
    mean, u = mean_of(runs) if len(runs) > 1 else (runs[0], 0.0)
    stated = component.response_standard_deviation
    return Signal(
        responses=np.array([*runs, mean]),
        standard_deviation=u * math.sqrt(len(runs)) if stated is None else stated,
        standard=mean_of(standard_runs) if standard_runs else None,
    )


def _standard_runs(component: Component) -> list[float]:
    return component.working_standard.responses if component.working_standard else []


def _bridged(runs: Sequence[float], first: Sequence[float], second: Sequence[float]) -> list[float]:
    return [run * (own / other) for run, own, other in zip(runs, first, second, strict=True)]
