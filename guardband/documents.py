"""What the documents and results of every kind share."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated, Any, TypeVar

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from guardband.errors import DocumentError
from guardband.schema_errors import problems_of

Json = dict[str, Any]
PartT = TypeVar("PartT", bound=BaseModel)

Name = Annotated[str, Field(min_length=1, max_length=200)]
Text = Annotated[str, Field(max_length=10_000)]
Unit = Annotated[str, Field(max_length=100)]
Positive = Annotated[float, Field(gt=0)]
NonNegative = Annotated[float, Field(ge=0)]
Probability = Annotated[float, Field(gt=0, lt=1)]


class Part(BaseModel):
    """A piece of a document.

    Strict, because a mistyped key or a number in quotes must be refused and not guessed at.
    A validator refuses by raising `DocumentError` with a path relative to its own part.
    """

    model_config = ConfigDict(extra="forbid", strict=True, allow_inf_nan=False, frozen=True)

    def given_among(self, *keys: str) -> list[str]:
        return [key for key in keys if getattr(self, key) is not None]


class Document(Part):
    format: Annotated[int, Field(ge=1, le=1)] = 1
    title: Annotated[str, Field(max_length=200)] | None = None
    description: Text | None = None

    def is_heavy(self) -> bool:
        """Whether evaluating takes too long for a web request, and belongs in a job."""
        return False


class Output(BaseModel):
    """A piece of a result."""

    model_config = ConfigDict(allow_inf_nan=False)


class Caution(Output):
    """One of a result's `warnings`."""

    code: str
    message: str


class Result(Output):
    warnings: list[Caution]


@dataclass(frozen=True)
class Run:
    """How an engine is to work; it never changes a figure.

    `progress` is called on the caller's thread with the fraction done, and may raise to cancel.
    Without `simulate`, a Monte Carlo run that the document asks for is left out of the result.
    """

    progress: Callable[[float], None] = lambda fraction: None
    simulate: bool = True
    threads: int | None = None


def parse(model: type[PartT], data: object) -> PartT:
    try:
        return model.model_validate(data)
    except ValidationError as error:
        raise DocumentError(problems_of(error)) from None
