"""From a method's document to a sample's. None of these changes the document that it is given."""

from collections.abc import Iterator, Mapping, Sequence
from copy import deepcopy
from typing import NamedTuple

from gas.engine.composition.analysis import fit_of
from gas.engine.composition.component import Calibration
from gas.engine.entries import refuse
from guardband.documents import Json, parse
from guardband.errors import Problem, within
from guardband.wording import named

Responses = Mapping[str, Sequence[float]]
# A part of a document, and its key that holds a list of peak areas.
Slot = tuple[Json, str]


class Channels(NamedTuple):
    """The names that a peak table must have: components in their order, and then bridges."""

    sample: tuple[str, ...]
    standard: tuple[str, ...]


def channels(method_document: Json) -> Channels:
    return Channels(tuple(_sample_slots(method_document)), tuple(_standard_slots(method_document)))


def for_sample(
    method_document: Json, responses: Responses, standard_responses: Responses | None = None
) -> Json:
    """Every run of the sample is replaced, and either every run of the standard or none.

    Names are checked here, and the numbers when the document is evaluated.
    """
    document = deepcopy(method_document)
    tables = [("responses", "the sample", _sample_slots(document), responses)]
    if standard_responses is not None:
        for bridge in document.get("bridges") or []:
            bridge.pop("working_standard_responses", None)
        slots = _standard_slots(document)
        tables.append(("standard_responses", "the working standard", slots, standard_responses))
    refuse(problem for table in tables for problem in _mismatches(*table))
    for _, _, slots, given in tables:
        for name, (part, key) in slots.items():
            part[key] = list(given[name])
    return document


def with_curves(document: Json) -> Json:
    """Each calibration's reference gases give way to the curve that they fit."""
    document = deepcopy(document)
    for row, component in enumerate(document["components"]):
        calibration = component.get("calibration")
        if calibration is not None and calibration.get("curve") is None:
            with within("components", row, "calibration"):
                curve = fit_of(parse(Calibration, calibration)).curve
            component["calibration"] = {"curve": curve.model_dump(mode="json")}
    return document


def _sample_slots(document: Json) -> dict[str, Slot]:
    measured = [each for each in document["components"] if not each.get("balance")]
    parts = [*measured, *(document.get("bridges") or [])]
    return {part["name"]: (part, "responses") for part in parts}


def _standard_slots(document: Json) -> dict[str, Slot]:
    certified = [each for each in document["components"] if each.get("working_standard")]
    slots = {each["name"]: (each["working_standard"], "responses") for each in certified}
    needed = {each.get("bridge") for each in certified}
    bridges = [each for each in document.get("bridges") or [] if each["name"] in needed]
    return slots | {bridge["name"]: (bridge, "working_standard_responses") for bridge in bridges}


def _mismatches(
    key: str, gas: str, slots: Mapping[str, Slot], given: Responses
) -> Iterator[Problem]:
    if missing := [name for name in slots if name not in given]:
        message = (
            f"The peak areas of {gas} lack {named(missing)}. The method needs them for every run."
        )
        yield Problem.at(key, message=message)
    if surplus := [name for name in given if name not in slots]:
        message = (
            f"The method does not measure {named(surplus)} in {gas}. Check the names, or leave "
            "those peaks out."
        )
        yield Problem.at(key, message=message)
