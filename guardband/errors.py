"""The one way in which a document is refused."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from typing import Self

Step = str | int


@dataclass(frozen=True)
class Problem:
    """What is wrong, and where: `path` is like `inputs.2.value`, or empty for the whole."""

    path: str
    message: str

    @classmethod
    def at(cls, *steps: Step, message: str) -> Self:
        return cls(".".join(str(step) for step in steps if step != ""), message)

    def __str__(self) -> str:
        return f"{self.path}: {self.message}" if self.path else self.message


class DocumentError(ValueError):
    """A document was refused. `errors` holds a `{"path", "message"}` for each problem."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = tuple(problems)
        super().__init__(self.problems)

    @classmethod
    def at(cls, *steps: Step, message: str) -> Self:
        return cls([Problem.at(*steps, message=message)])

    @property
    def errors(self) -> list[dict[str, str]]:
        return [{"path": problem.path, "message": problem.message} for problem in self.problems]

    def __str__(self) -> str:
        return "; ".join(map(str, self.problems))


@contextmanager
def restating(restate: Callable[[Problem], Problem]) -> Iterator[None]:
    """Gives each problem raised inside the place and the words that the caller's user knows."""
    try:
        yield
    except DocumentError as error:
        raise DocumentError(map(restate, error.problems)) from None


def within(*steps: Step) -> AbstractContextManager[None]:
    """Places the problems raised inside under `steps`, so that callees use relative paths."""
    return restating(lambda it: Problem.at(*steps, it.path, message=it.message))
