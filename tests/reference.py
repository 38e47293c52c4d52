"""Choosing among the reference cases, and looking into a result."""

from guardband import reference_cases
from guardband.reference_cases import load


def document(name):
    return load(name)["document"]


def names(kind=None, refused=None):
    return [
        name
        for name in reference_cases.names()
        if kind in (None, document(name)["kind"])
        and refused in (None, load(name).get("refused", False))
    ]


def at(node, path):
    """Walks a result; in a list, a step is an item's symbol or name, or else an index."""
    for step in path.split("."):
        if isinstance(node, dict):
            node = node[step]
            continue
        named = [
            item
            for item in node
            if isinstance(item, dict) and step in (item.get("symbol"), item.get("name"))
        ]
        node = named[0] if named else node[int(step)]
    return node


def codes(result):
    return [warning["code"] for warning in result["warnings"]]
