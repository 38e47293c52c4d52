"""What every imported budget goes through: the engine's check, and a record of its origin."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from guardband.documents import Json, Run
from guardband.errors import DocumentError, Problem
from guardband.evaluation import prepare

LONGEST_DESCRIPTION = 10_000
LONGEST_OWN = 5_000


def checked(fields: Json) -> Json:
    """The first-order result."""
    with in_words(fields):
        return prepare({"kind": "budget", **fields}).result(Run(simulate=False))


@contextmanager
def in_words(fields: Json) -> Iterator[None]:
    """Has a refusal name its place in words, since the user's file has none of our keys."""
    try:
        yield
    except DocumentError as error:
        problem = error.problems[0]
        raise DocumentError.at(message=_place(fields, problem) + problem.message) from None


def described(own: str, origin: str, notes: Sequence[str]) -> str:
    """The description, which carries the notes to whoever approves the budget."""
    own = own.strip()
    if len(own) > LONGEST_OWN:
        own = f"{own[:LONGEST_OWN]}… (The rest is not carried over.)"
    text = f"{own}\n\nImported from {origin}.".lstrip()
    for count, note in enumerate(notes):
        if len(text) + len(note) > LONGEST_DESCRIPTION - 100:
            return f"{text}\n– {len(notes) - count:,} more notes were shown at the import."
        text += f"\n– {note}"
    return text


def _place(fields: Json, problem: Problem) -> str:
    key, index, *rest = [*problem.path.split("."), ""]
    if not index.isdecimal() or key not in ("model", "inputs", "measurands"):
        return ""
    entry = fields[key][int(index)]
    if key == "model":
        return f"Equation for {entry.partition(' = ')[0]}: "
    if rest[0] == "components" and rest[1].isdecimal():
        return f"{entry['symbol']}, source “{entry['components'][int(rest[1])]['name']}”: "
    return f"{entry['symbol']}: "
