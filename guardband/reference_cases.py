"""The reference cases that ship with the product: published examples, edge cases and refusals."""

import json
from functools import cache
from pathlib import Path

from guardband.documents import Json

FOLDER = Path(__file__).parent / "cases"


@cache
def names() -> list[str]:
    return [f"{path.parent.name}/{path.stem}" for path in sorted(FOLDER.glob("*/*.json"))]


def load(name: str) -> Json:
    """A case has a `source` and a `document`, and either `expect` or `refused`."""
    case: Json = json.loads((FOLDER / f"{name}.json").read_text(encoding="utf-8"))
    return case
