"""How a document's keys are put to people. The study editor is drawn from these."""

from collections.abc import Mapping
from dataclasses import dataclass, field


def gettext_noop(text: str) -> str:
    """Marks a text for translation without Django. Pages translate it when they show it."""
    return text


@dataclass(frozen=True, eq=False)
class Shown:
    """Annotates a key: `Annotated[float | None, Shown(_("Cost"))]`.

    A part is a group of fields, a list of parts is a table, and a list of numbers is a series.
    """

    label: str
    help: str = ""
    # A fixed unit, or the name of the document's key that holds it, in braces: "{unit}".
    unit: str = ""
    # A fraction in the document, typed and shown in per cent, or in the `unit` that stands for it.
    percent: bool = False
    # Folded away until it is used.
    rare: bool = False
    # The words for each value of a Literal, or for each number that is allowed.
    choices: Mapping[str, str] = field(default_factory=dict)
    # In a table: a list of numbers as one column for each of these headings.
    columns: tuple[str, ...] = ()
    # In a table: a list of lists as columns like S1A1. The words for the outer and inner counts.
    nested: tuple[str, str] | None = None
    # It applies only while a sibling choice has one of these values: ("method", ("anova",)).
    when: tuple[str, tuple[str, ...]] | None = None
    # In per cent, and not in `unit`, while a key of the document has this value.
    percent_when: tuple[str, str] | None = None


# For a key that only programs give.
NOT_TYPED = Shown("")
