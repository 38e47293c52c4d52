"""The engine of `"kind": "paired_bias"`. The method is set out in docs/sampling-method.md."""

from sampling.engine.paired_bias.document import PairedBiasDocument
from sampling.engine.paired_bias.result import PairedBiasResult

DOCUMENT = PairedBiasDocument
RESULT = PairedBiasResult
