"""What the user has said of names, and how such an answer is written."""

from collections.abc import Iterable

from gas.tables.names import spelling
from guardband.tables.options import UNUSED, Options
from guardband.tables.questions import Choice

# Stands for every name that is not known.
THE_REST = "*"


def key_of(name: str) -> str:
    """The same for a name and for its form in an option."""
    return spelling(written(name)) or written(name)


def written(name: str) -> str:
    """Without the signs that part an option's entries."""
    return name.replace(",", " ").replace("=", "ene").strip() or "_"


def answers_in(options: Options) -> dict[str, str]:
    """What each name was said to be, by the name's key. The last word counts."""
    return {key_of(name): answer for name, answer in options.components}


def is_left_out(answer: str | None) -> bool:
    return answer is not None and answer.casefold() == UNUSED


def taking(label: str, names: Iterable[str]) -> list[Choice]:
    return [Choice(f"{written(label)}={written(name)}", f"it is “{name}”") for name in names]


def leaving_out(label: str) -> Choice:
    return Choice(f"{written(label)}={UNUSED}", "leave it out")
