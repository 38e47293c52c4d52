"""Pieces that the documents of the gas kinds share."""

from collections.abc import Iterable, Sequence
from itertools import islice
from typing import Annotated

from pydantic import AfterValidator, Field

from gas.engine.substances import SUBSTANCES
from gas.quantities import MOLE_PERCENT
from guardband import limits
from guardband.documents import Name, Part
from guardband.errors import DocumentError, Problem
from guardband.fields import SizeOrZero
from guardband.hints import Shown
from guardband.hints import gettext_noop as _
from guardband.schema_errors import MOST_PROBLEMS


def refuse(problems: Iterable[Problem]) -> None:
    """Raises them together, if there are any."""
    if found := list(islice(problems, MOST_PROBLEMS)):
        raise DocumentError(found)


def in_mole_percent(label: str, help: str = "", rare: bool = False) -> Shown:
    """For a key that holds mol/mol."""
    return Shown(label, help, unit=MOLE_PERCENT, percent=True, rare=rare)


def at_most_the_whole(fraction: float) -> float:
    if abs(fraction) > 1:
        raise DocumentError.at(message="This is more than 100 mol % (1 mol/mol). Check the unit.")
    return fraction


def within_the_limit_of_runs(responses: object) -> object:
    if isinstance(responses, list) and len(responses) > limits.GAS_RUNS:
        raise DocumentError.at(message=f"This is over the limit of {limits.GAS_RUNS} runs.")
    return responses


def replicated(responses: list[float]) -> list[float]:
    if len(responses) < 2:
        raise DocumentError.at(message="Give at least 2 runs, so that their scatter is known.")
    return responses


def _unknown(substance: str) -> str:
    """Offers no near spelling, since ethene is not ethane."""
    if (listed := substance.strip().lower()) in SUBSTANCES:
        return f"The table of ISO 6976 writes this as {listed}. Choose that substance."
    return (
        f"{substance} is not in the table of ISO 6976. Choose the substance that it counts as, "
        "such as n-hexane for a group of hexanes and heavier."
    )


def _tabulated(substance: str) -> str:
    if substance not in SUBSTANCES:
        raise DocumentError.at(message=_unknown(substance))
    return substance


MoleFraction = Annotated[SizeOrZero, AfterValidator(at_most_the_whole)]
AtMostAllComponents = Field(max_length=limits.GAS_COMPONENTS)


class Constituent(Part):
    """A named part of a gas."""

    name: Annotated[Name, Shown(_("Component"))]
    substance: Annotated[
        Annotated[Name, AfterValidator(_tabulated)] | None,
        Shown(
            _("Counts as"),
            _("The substance of ISO 6976, if its name differs: n-hexane for C6+, say."),
        ),
    ] = None

    @property
    def counts_as(self) -> str:
        return self.substance or self.name


def untabulated(key: str, constituents: Sequence[Constituent]) -> Iterable[Problem]:
    for row, each in enumerate(constituents):
        if each.counts_as not in SUBSTANCES:
            yield Problem.at(key, row, "substance", message=_unknown(each.name))
