"""Measurement uncertainty and conformity calculations, as JSON documents in and out."""

from guardband.errors import DocumentError
from guardband.evaluation import evaluate
from guardband.version import __version__

__all__ = ["DocumentError", "__version__", "evaluate"]
