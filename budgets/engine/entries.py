"""Pieces that the documents of the analytical kinds share."""

from collections.abc import Sequence
from typing import Annotated, Protocol, TypeVar

from pydantic import AfterValidator, Field

from guardband import limits
from guardband.documents import Name, Part
from guardband.errors import DocumentError
from guardband.fields import Number
from guardband.hints import Shown, gettext_noop

# What takes about a second: results that are each rounded into a statement, and plain rows.
HEAVY_RESULTS = 10_000
HEAVY_ROWS = 50_000


class Named(Protocol):
    @property
    def name(self) -> str: ...


NamedT = TypeVar("NamedT", bound=Named)


def with_distinct_names(entries: Sequence[NamedT]) -> Sequence[NamedT]:
    seen = set()
    for row, entry in enumerate(entries):
        if entry.name in seen:
            raise DocumentError.at(row, "name", message="This name is used twice. Change one.")
        seen.add(entry.name)
    return entries


def _of_two(pair: list[float]) -> list[float]:
    if len(pair) != 2:
        raise DocumentError.at(message="A pair needs exactly two results.")
    return pair


Numbers = Annotated[list[Number], Field(max_length=limits.TABLE_ROWS)]
Pairs = Annotated[
    list[Annotated[Numbers, AfterValidator(_of_two)]], Field(max_length=limits.TABLE_ROWS)
]


class Routine(Part):
    name: Annotated[Name, Shown(gettext_noop("Sample"))]
    value: Annotated[Number, Shown(gettext_noop("Result"), unit="{unit}")]


RoutineResults = Annotated[
    list[Routine],
    Field(max_length=limits.TABLE_ROWS),
    AfterValidator(with_distinct_names),
    Shown(
        gettext_noop("Results to report"),
        gettext_noop("Results of samples, as measured, to apply this uncertainty to."),
    ),
]
