"""What equipment or an approved study offers to another study."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple, Protocol, runtime_checkable

from pydantic import BaseModel

from guardband.documents import Json

FIGURE = "figure"


class Offer(BaseModel):
    """`source` always names the newest state; the ids pin the one that these figures are from.

    If it `holds` a figure, `component` is as a budget's document has it, and with a `value` the
    input takes that too. What else it may hold is known only to the kinds that take it.
    """

    source: str
    label: str
    component: Json
    value: float | None = None
    unit: str = ""
    equipment: int | None = None
    calibration: int | None = None
    revision: int | None = None
    holds: str = FIGURE
    # What to say of it in a list, if it is no figure.
    detail: str = ""
    # The study's own readings of the source, as typed, if they were entered for another source.
    doubted: str = ""

    def differs_from(self, other: "Offer") -> bool:
        """A new name alone is no news."""
        wording: Json = dict.fromkeys(("label", "detail", "doubted"), True)
        wording["component"] = {"name", "description"}
        return self.model_dump(exclude=wording) != other.model_dump(exclude=wording)


class Taken(BaseModel):
    """An offer in use, by the input with this symbol."""

    symbol: str
    offer: Offer


class Estimate(NamedTuple):
    """One of a study's results."""

    name: str
    value: float
    unit: str | None
    standard_uncertainty: float
    dof: float | None


# By kind of study: the estimates in a frozen result that another study may take.
ESTIMATES: dict[str, Callable[[Json], Iterable[Estimate]]] = {}


@runtime_checkable
class LinkingKind(Protocol):
    """A kind of study whose inputs can take offers."""

    # What an offer must hold, to be of use.
    takes: tuple[str, ...]

    def take(self, sheet: Json, target: str, offer: Offer) -> Json:
        """`target` names an input's row, or the row of a component that is to be replaced."""

    def taken(self, sheet: Json) -> list[Taken]: ...

    def reattach(self, sheet: Json, taken: Sequence[Taken]) -> Json:
        """Marks as linked, in a sheet made from a document, the rows that hold these figures."""

    def are_correlated(self, document: Json, first: str, second: str) -> bool: ...
