"""The engine of `"kind": "variogram"`. The method is set out in docs/sampling-method.md."""

from sampling.engine.variogram.document import VariogramDocument
from sampling.engine.variogram.result import VariogramResult

DOCUMENT = VariogramDocument
RESULT = VariogramResult
