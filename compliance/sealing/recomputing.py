"""Evaluating an attached document again, and saying where its result differs."""

from typing import Any

from compliance.sealing import simulation
from compliance.sealing.attachment import Calculation
from compliance.sealing.figures import SHAPES, Difference, differences, figures_of
from guardband.documents import Json
from guardband.errors import DocumentError
from guardband.evaluation import prepare


def recompute(document: Json) -> Json:
    """Only what a row can hold is evaluated, so that a file cannot ask for any amount of work."""
    calculation, shape = prepare(document), SHAPES.get(document["kind"])
    if not shape or document.get("points"):
        raise DocumentError.at(message="No row of a report has a document like this.")
    if calculation.document.is_heavy():
        raise DocumentError.at(message="It is more work than a row of a report may be.")
    figures: Json = figures_of(calculation.result(), shape)
    return figures


def disagreements(stated: Calculation, fresh: Json) -> list[str]:
    found = list(differences(stated.result, fresh))
    if found and stated.document["kind"] == "conformity":
        found = simulation.unexplained(found, stated.document, stated.result, fresh)
    return [_sentence(each, fresh) for each in found]


def _sentence(difference: Difference, fresh: Json) -> str:
    stated, computed = _shown(difference.stated), _shown(difference.computed)
    return f"{_name(difference, fresh)} is given as {stated}, but recomputes as {computed}"


def _name(difference: Difference, node: Any) -> str:
    """Like `c, input x, standard uncertainty`."""
    words: list[str] = []
    for step in difference.path:
        node = node[step] if isinstance(step, int) else node.get(step)
        if isinstance(step, str):
            words.append(step.replace("_", " "))
        elif isinstance(node, dict):
            words[-1] = str(node.get("name") or f"{words[-1].removesuffix('s')} {node['symbol']}")
    return ", ".join(words)


def _shown(figure: object) -> str:
    if isinstance(figure, list | dict):
        return f"{len(figure)} entries"
    return "nothing" if figure is None else str(figure)[:80]
