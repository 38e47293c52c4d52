"""The engine of `"kind": "duplicates"`. The method is set out in docs/sampling-method.md."""

from sampling.engine.duplicates.document import DuplicatesDocument
from sampling.engine.duplicates.result import DuplicatesResult

DOCUMENT = DuplicatesDocument
RESULT = DuplicatesResult
