"""Whether one reference case holds."""

import json
import logging
from dataclasses import dataclass
from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from guardband.documents import Json, NonNegative, Part
from guardband.errors import DocumentError
from guardband.evaluation import evaluate
from guardband.selftest import paths
from guardband.selftest.printed import FORM

logger = logging.getLogger(__name__)


class Expectation(Part):
    """`value` was recomputed from the inputs; `printed` is the source's own figure."""

    path: str
    value: Any = None
    tolerance: NonNegative = 0
    printed: Annotated[str, Field(pattern=f"^{FORM.pattern}$")] | None = None
    includes: Any = None
    excludes: Any = None

    @model_validator(mode="after")
    def _asks_one_thing(self) -> Self:
        if len(self.model_fields_set & {"value", "includes", "excludes"}) != 1:
            raise ValueError("An expectation has one of value, includes and excludes.")
        if self.printed and not is_number(self.value):
            raise ValueError("A printed figure needs a number to stand beside.")
        return self

    def is_met_by(self, found: object) -> bool:
        if "value" in self.model_fields_set:
            return _agrees(found, self.value, self.tolerance)
        if not isinstance(found, list):
            return False
        codes = [item.get("code") if isinstance(item, dict) else item for item in found]
        if "includes" in self.model_fields_set:
            return self.includes in codes
        return self.excludes not in codes


class Case(Part):
    source: str
    note: str = ""
    document: Json
    expect: list[Expectation] = Field(default_factory=list)
    refused: bool = False

    @model_validator(mode="after")
    def _can_fail(self) -> Self:
        if self.refused == bool(self.expect):
            raise ValueError("A case either expects something or is refused.")
        return self


@dataclass(frozen=True)
class Check:
    expected: Expectation
    quantity: str
    found: Any
    is_there: bool = True

    @property
    def holds(self) -> bool:
        return self.is_there and self.expected.is_met_by(self.found)


@dataclass(frozen=True)
class Checked:
    """`fault` is what went wrong with the case as a whole."""

    checks: tuple[Check, ...] = ()
    fault: str = ""

    @property
    def holds(self) -> bool:
        return not self.fault and all(each.holds for each in self.checks)


def check(case: Case) -> Checked:
    """Never raises, so that a crash fails its own case and the others still run."""
    try:
        result = json.loads(json.dumps(evaluate(case.document), allow_nan=False))
    except DocumentError as refusal:
        return Checked(fault=_fault_of_refusal(case, refusal))
    except Exception as error:
        logger.exception("The reference case from %s crashed", case.source)
        return Checked(fault=f"The calculation crashed: {type(error).__name__}: {error}")
    if case.refused:
        return Checked(fault="This input must be refused, but it gave a result.")
    return Checked(tuple(_look_up(expected, result) for expected in case.expect))


def _fault_of_refusal(case: Case, refusal: DocumentError) -> str:
    if not case.refused:
        return f"The input was refused: {' '.join(it.message for it in refusal.problems)}"
    if not refusal.problems or not all(it.path and it.message for it in refusal.problems):
        return "The input was refused, but without naming the place and the cause."
    return ""


def _look_up(expected: Expectation, result: Json) -> Check:
    quantity = paths.in_words(result, expected.path)
    try:
        return Check(expected, quantity, paths.at(result, expected.path))
    except LookupError:
        return Check(expected, quantity, None, is_there=False)


def _agrees(found: Any, wanted: Any, tolerance: float) -> bool:
    if isinstance(wanted, list):
        is_alike = isinstance(found, list) and len(found) == len(wanted)
        return is_alike and all(
            _agrees(ours, theirs, tolerance) for ours, theirs in zip(found, wanted, strict=True)
        )
    if is_number(wanted):
        return is_number(found) and bool(abs(found - wanted) <= tolerance)
    return type(found) is type(wanted) and bool(found == wanted)


def is_number(value: object) -> bool:
    return type(value) in (int, float)
