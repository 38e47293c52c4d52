"""The engine of `"kind": "sampling_cost"`. The method is set out in docs/sampling-method.md."""

from sampling.engine.sampling_cost.document import CostDocument
from sampling.engine.sampling_cost.result import CostResult

DOCUMENT = CostDocument
RESULT = CostResult
