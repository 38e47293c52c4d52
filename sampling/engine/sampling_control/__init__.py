"""The engine of `"kind": "sampling_control"`. The method is set out in docs/sampling-method.md."""

from sampling.engine.sampling_control.document import ControlDocument
from sampling.engine.sampling_control.result import ControlResult

DOCUMENT = ControlDocument
RESULT = ControlResult
