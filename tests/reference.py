"""Choosing among the reference cases, and looking into a result."""

from guardband import reference_cases
from guardband.reference_cases import load
from guardband.selftest.paths import at

__all__ = ["at", "codes", "document", "load", "names"]


def document(name):
    return load(name)["document"]


def names(kind=None, refused=None):
    return [
        name
        for name in reference_cases.names()
        if kind in (None, document(name)["kind"])
        and refused in (None, load(name).get("refused", False))
    ]


def codes(result):
    return [warning["code"] for warning in result["warnings"]]
