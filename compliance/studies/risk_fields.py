"""The fields of a risk study. It asks what is known and wanted, and shows only what applies."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext
from django.utils.translation import gettext_noop as _

from compliance.engine.conformity.measurement import DEFAULT_COVERAGE_FACTOR
from compliance.engine.risk.document import TARGETS, UNCERTAINTY_KEYS
from compliance.rules.guard_band_fields import BANDS, METHODS, read_guard_probability
from guardband.documents import Json
from guardband.errors import DocumentError
from guardband.hints import Shown
from guardband.numbers import read_number
from lab.model_editor.groups import Group
from lab.model_editor.nodes import Flag, Node, Number, Text, Words
from lab.model_editor.ways import Section, Way
from lab.transcription import Transcript, read_percent, read_probability

UNIT = "{unit}"
IN_TOLERANCE = "in_tolerance_probability"
AIMS = {
    "consumer_risk": _("The guard band that holds false accepts to a target"),
    "producer_risk": _("The guard band that holds false rejects to a target"),
    "simple_acceptance": _("The risks with no guard band (simple acceptance)"),
    "guarded_acceptance": _("The risks with a guard band inside the limits (guarded acceptance)"),
    "guarded_rejection": _("The risks with a guard band outside the limits (guarded rejection)"),
}
KNOWN = {
    IN_TOLERANCE: _("The share that is in tolerance"),
    "normal": _("Their mean and standard deviation (normal distribution)"),
    "gamma": _("Their mean and standard deviation (gamma: skewed, never below zero)"),
}
UNCERTAINTIES = {
    "test_uncertainty_ratio": _("Test uncertainty ratio (TUR)"),
    "expanded_uncertainty": _("Expanded uncertainty U"),
    "standard_uncertainty": _("Standard uncertainty u"),
}


@dataclass(frozen=True)
class Target(Number):
    """Asked for beside the rule, although the document keeps it in the guard band."""

    def read(self, sheet: Json, into: Transcript, owner: str = "") -> None:
        super().read(sheet, into.part("guard_band"), owner)


@dataclass(frozen=True)
class Included(Flag):
    """It changes no risk, so it is put into words only where it is off."""

    def words(self, value: Any, root: Json) -> Words:
        if value is False:
            yield from super().words(value, root)


def _read_risk(text: str) -> float:
    risk = read_percent(text)
    if not 0 < risk < 1:
        raise DocumentError.at(message=gettext("This is a percentage above 0 and below 100."))
    return risk


def _needed(
    key: str, label: str, way: str, read: Callable[[str], float] = read_number, **hints: Any
) -> Number:
    """A number that is asked for while `way` names it."""
    shown = Shown(label, percent=read is not read_number, when=(way, (key,)), **hints)
    return (Target if key in TARGETS else Number)(key, shown, True, None, read)


def _moment(key: str, label: str) -> Number:
    return Number(key, Shown(label, unit=UNIT, when=("known", ("normal", "gamma"))), True, None)


def _optional(key: str, label: str, **hints: Any) -> Number:
    return Number(key, Shown(label, **hints), False, None)


def _way(key: str, label: str, choices: dict[str, str], sets: dict[str, Json]) -> Way:
    return Way(key, Shown(label, choices=choices), False, next(iter(choices)), sets)


GUARD_BAND = (
    _way("sized_by", _("Set by"), BANDS, {name: {"method": name} for name in METHODS}),
    _needed("expanded_multiple", _("Multiple of U"), "sized_by"),
    _needed("standard_multiple", _("Multiple of u"), "sized_by"),
    _needed("width", _("Width"), "sized_by", unit=UNIT),
    _needed("probability", _("Probability"), "sized_by", read_guard_probability),
    _needed("total_probability", _("Probability"), "sized_by", read_guard_probability),
)
RULE = (
    _way(
        "aim",
        _("What to find"),
        AIMS,
        {aim: {"type": aim} for aim in AIMS} | {aim: {"type": it} for aim, it in TARGETS.items()},
    ),
    _needed(
        "consumer_risk",
        _("Largest consumer's risk"),
        "aim",
        _read_risk,
        help=_("The share of all items that are accepted although out of tolerance, such as 2."),
    ),
    _needed(
        "producer_risk",
        _("Largest producer's risk"),
        "aim",
        _read_risk,
        help=_("The share of all items that are rejected although in tolerance."),
    ),
    Section(
        "guard_band",
        Shown(_("Guard band"), when=("aim", tuple(TARGETS.values()))),
        True,
        None,
        GUARD_BAND,
    ),
)
PROCESS = (
    _way("known", _("What is known of them"), KNOWN, {"gamma": {"distribution": "gamma"}}),
    _needed(
        IN_TOLERANCE,
        _("Share in tolerance"),
        "known",
        read_probability,
        help=_("Such as 95. Also called the end-of-period reliability."),
    ),
    _moment("mean", _("Mean")),
    _moment("standard_deviation", _("Standard deviation")),
)
LIMITS = (
    _optional("lower", _("Lower limit"), unit=UNIT),
    _optional("upper", _("Upper limit"), unit=UNIT),
    Text("name", Shown(_("Name"), rare=True), False, None),
    Included("lower_inclusive", Shown(_("The lower limit conforms"), rare=True), False, True),
    Included("upper_inclusive", Shown(_("The upper limit conforms"), rare=True), False, True),
)
NODES: tuple[Node, ...] = (
    Section(
        "process",
        Shown(_("The items"), _("Their true values, without the scatter that measuring adds.")),
        True,
        None,
        PROCESS,
    ),
    _way("uncertainty", _("The uncertainty is given as"), UNCERTAINTIES, {}),
    _needed(
        "test_uncertainty_ratio",
        UNCERTAINTIES["test_uncertainty_ratio"],
        "uncertainty",
        help=_("Half the distance between the limits, divided by U. For 4:1, type 4."),
    ),
    *(_needed(key, UNCERTAINTIES[key], "uncertainty", unit=UNIT) for key in UNCERTAINTY_KEYS[:2]),
    Number("coverage_factor", Shown(_("Coverage factor k")), True, None),
    Text("unit", Shown(_("Unit"), _("Such as mg/kg, if you give limits.")), False, None),
    Group(
        "specification",
        Shown(
            _("Specification"),
            _("With a share in tolerance and a TUR, the limits can be left blank."),
        ),
        False,
        None,
        LIMITS,
    ),
    Section("rule", Shown(_("The decision")), True, None, RULE),
    _optional(
        "value",
        _("One item's reading"),
        help=_("Gives the probability that this item conforms, knowing how the items are spread."),
        unit=UNIT,
        rare=True,
    ),
)


def with_ways(document: Json) -> Json:
    """A document, finished or not, with the answers that its keys imply."""
    process, rule = document.get("process") or {}, document.get("rule") or {}
    band = rule.get("guard_band") or {}
    has_moments = _first(process, ("mean", "standard_deviation"))
    known = process.get("distribution") or "normal" if has_moments else IN_TOLERANCE
    return document | {
        "process": process | {"known": known},
        "uncertainty": _first(document, UNCERTAINTIES),
        "coverage_factor": document.get("coverage_factor") or DEFAULT_COVERAGE_FACTOR,
        "rule": {
            "aim": _first(band, TARGETS) or rule.get("type"),
            "consumer_risk": band.get("consumer_risk"),
            "producer_risk": band.get("producer_risk"),
            "guard_band": band | {"sized_by": band.get("method") or _first(band, BANDS)},
        },
    }


def _first(part: Json, keys: Iterable[str]) -> str | None:
    return next((key for key in keys if part.get(key) is not None), None)
