"""From a document of any kind to its result."""

from dataclasses import dataclass

from guardband.documents import Document, Json, Run, parse
from guardband.errors import DocumentError
from guardband.json_text import check_plain
from guardband.kinds import Engine, engine_of


@dataclass(frozen=True)
class Calculation:
    """A well-formed document with its engine."""

    engine: Engine
    document: Document

    def result(self, run: Run | None = None) -> Json:
        return self.engine.evaluate(self.document, run or Run()).model_dump(mode="json")


def prepare(document: object) -> Calculation:
    if not isinstance(document, dict):
        raise DocumentError.at(message="A document must be a JSON object with a kind.")
    check_plain(document)
    engine = engine_of(document.get("kind"))
    return Calculation(engine, parse(engine.DOCUMENT, document))


def evaluate(document: Json) -> Json:
    """The result of a calculation document. Raises `DocumentError` if it is refused."""
    return prepare(document).result()
