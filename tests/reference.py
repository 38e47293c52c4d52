"""The reference cases in tests/cases, and how a result is held against one."""

import json
from pathlib import Path

CASES = Path(__file__).parent / "cases"


def load(name):
    return json.loads((CASES / f"{name}.json").read_text(encoding="utf-8"))


def document(name):
    return load(name)["document"]


def names(kind=None, refused=None):
    every = (f"{path.parent.name}/{path.stem}" for path in sorted(CASES.glob("*/*.json")))
    return [
        name
        for name in every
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
