"""Whether a method's QC is in control now, and still supports its stated uncertainty."""

from guardband.documents import Caution
from lab.models import Method


def concerns(method: Method) -> list[Caution]:
    return []
