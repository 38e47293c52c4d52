"""What a file cannot settle by itself."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from guardband.errors import DocumentError, Problem

MOST_SPELLED = 12


@dataclass(frozen=True)
class Choice:
    """A value for the question's option, and what it means."""

    value: str
    words: str


class Question(DocumentError):
    """A refusal that an option settles. `cell` is like `B4`, and `text` is what stands in it."""

    def __init__(
        self, option: str, words: str, choices: Sequence[Choice], cell: str = "", text: str = ""
    ) -> None:
        self.option, self.words, self.choices = option, words, tuple(choices)
        self.cell, self.text = cell, text
        super().__init__([Problem(option, self.spelled(lambda value: f"{option}={value}"))])

    def spelled(self, setting: Callable[[str], str]) -> str:
        """The question and its answers, each written by `setting` as the caller would give it."""
        whole, rest = self.choices[:MOST_SPELLED], self.choices[MOST_SPELLED:]
        answers = "; or ".join(f"{setting(it.value)} ({it.words})" for it in whole)
        if rest:
            ends = (it.value.rpartition("=")[2] for it in rest)
            answers += f"; or, in the same way, one of: {'; '.join(ends)}"
        return f"{self.words} Give {answers}."
