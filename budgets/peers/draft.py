"""A budget on its way in from another program, with the notes on what could not come along."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, Protocol

import numpy as np

from budgets.engine.budget.document import DEFAULT_TRIALS, FEWEST_TRIALS
from budgets.tables.checking import checked, described
from guardband import figures, limits
from guardband.documents import Json
from guardband.errors import DocumentError
from guardband.json_text import TOO_LARGE
from guardband.tables import decoding
from guardband.tables.reading import Reading

# Both programs lead with an interval of this probability.
PROBABILITY = 0.95
LARGEST_SEED = 2**64
DRAWN_AS_T = (
    "A normal source with finite degrees of freedom is drawn from Student's t here, as JCGM 101 "
    "has it, so Monte Carlo may give a wider interval than SUNCAL's."
)


class Distribution(Protocol):
    """One of SciPy's, with its parameters set."""

    def mean(self) -> Any: ...

    def std(self) -> Any: ...


@dataclass
class Draft:
    origin: str
    notes: list[str]
    title: str = ""
    description: str = ""
    model: list[str] = field(default_factory=list)
    measurands: list[Json] = field(default_factory=list)
    inputs: list[Json] = field(default_factory=list)
    correlations: list[Json] = field(default_factory=list)
    trials: float = DEFAULT_TRIALS
    seed: float | None = None
    # Whether a distribution was lost, so that a simulation would be of another problem.
    draws_differ: bool = False

    def note(self, text: str) -> None:
        if text not in self.notes[-200:]:
            self.notes.append(text)

    def lose_shape(self, owner: str, shape: str) -> str:
        """Notes that only a mean and a standard deviation are kept. Returns the source's remark."""
        self.draws_differ = True
        self.note(
            f"{owner}: the {shape} distribution is not carried over. Its standard deviation is, "
            "as a normal source, so the first-order result is the same."
        )
        return f"Stands in for a distribution that was not carried over: {shape}."

    def widen_t(self, owner: str, dof: float) -> None:
        """For a t distribution that was given by its standard deviation, which is kept as u."""
        self.draws_differ = True
        ratio = math.sqrt(dof / (dof - 2))
        self.note(
            f"{owner}: the standard deviation of Student's t is kept as the standard uncertainty. "
            f"Guardband takes that as the distribution's scale, so its intervals and draws are "
            f"{figures.figure(ratio, 4)} times as wide as that distribution's. For the same "
            "draws, divide the size by that."
        )

    def fields(self) -> Json:
        """The document's keys, once the engine has accepted them."""
        simulation = self._simulation()
        optional = {
            "title": self.title[:200],
            "description": described(self.description, self.origin, self.notes),
            "model": self.model,
            "measurands": self.measurands,
            "inputs": self.inputs,
            "correlations": self.correlations,
            "coverage": {"probability": PROBABILITY},
            "monte_carlo": simulation,
        }
        fields = {key: given for key, given in optional.items() if given}
        checked(fields)
        return fields

    def _simulation(self) -> Json:
        if self.draws_differ:
            self.note("Monte Carlo is left off, since it would not draw as the other program does.")
            return {}
        trials = int(np.clip(self.trials, FEWEST_TRIALS, limits.TRIALS))
        if trials != self.trials:
            self.note(f"Monte Carlo takes {trials:,} trials, in place of {self.trials:,.0f}.")
        if self.seed is None:
            return {"trials": trials}
        if self.seed % 1 or not 0 <= self.seed <= LARGEST_SEED:
            self.note("The seed is not carried over: it is not a whole number from 0.")
            return {"trials": trials}
        return {"trials": trials, "seed": int(self.seed)}


def text_of_file(reading: Reading, what: str) -> str:
    if len(reading.data) > limits.REQUEST_BYTES:
        raise DocumentError.at(message=TOO_LARGE)
    try:
        text, encoding = decoding.decode(reading.data, reading.options.encoding)
    except DocumentError:
        raise DocumentError.at(message=f"This is not {what}: it is another kind of file.") from None
    if not text.strip():
        raise DocumentError.at(message="There is nothing in this file.")
    if not reading.options.encoding and not encoding.startswith("utf"):
        name = decoding.NAMES.get(encoding, encoding)
        reading.notes.append(f"The file was read as {name}. Check names and units.")
    return text


def refusal(message: str) -> DocumentError:
    return DocumentError.at(message=message)


@contextmanager
def at(place: str) -> Iterator[None]:
    """Names the place in the file, in words, before any refusal from inside."""
    try:
        yield
    except DocumentError as error:
        raise refusal(f"{place}: {error.problems[0].message}") from None
    except ArithmeticError:
        raise refusal(f"{place}: A figure is too large or too small to calculate with.") from None
