"""The engine of `"kind": "sampling_theory"`. The method is set out in docs/sampling-method.md."""

from sampling.engine.sampling_theory.document import TheoryDocument
from sampling.engine.sampling_theory.result import TheoryResult

DOCUMENT = TheoryDocument
RESULT = TheoryResult
