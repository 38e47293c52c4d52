"""Helpers for refusing a document well."""

import math
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import TypeVar

from pydantic import ValidationError

from guardband.errors import DocumentError, Problem, Step
from guardband.schema_errors import MOST_PROBLEMS

ItemT = TypeVar("ItemT")
MadeT = TypeVar("MadeT")


def each(key: str, items: Iterable[ItemT], make: Callable[[ItemT], MadeT]) -> list[MadeT]:
    """Maps over the document's list `key`, and refuses with the problems of all its items."""
    made: list[MadeT] = []
    problems: list[Problem] = []
    for index, item in enumerate(items):
        try:
            made.append(make(item))
        except DocumentError as error:
            problems += [Problem.at(key, index, p.path, message=p.message) for p in error.problems]
            if len(problems) >= MOST_PROBLEMS:
                break
    if problems:
        raise DocumentError(problems[:MOST_PROBLEMS])
    return made


def too_large(name: str, *path: Step) -> DocumentError:
    message = f"The figures of {name} are too large to calculate with. Check the values and units."
    return DocumentError.at(*path, message=message)


def check_finite(name: str, *numbers: float) -> None:
    if not all(map(math.isfinite, numbers)):
        raise too_large(name)


@contextmanager
def refusing_overflow(name: str) -> Iterator[None]:
    """Around the making of a result, whose parts reject NaN and infinity."""
    try:
        yield
    except OverflowError:
        raise too_large(name) from None
    except ValidationError as error:
        if any(detail["type"] != "finite_number" for detail in error.errors()):
            raise
        raise too_large(name) from None
