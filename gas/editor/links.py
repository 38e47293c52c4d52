"""Components whose working standard or calibration points are taken from a source.

A row keeps the offer that it took. It is a link while the row's route uses those figures and
they stand as they were taken; once one is typed over, the offer is dropped.
"""

import math
from collections.abc import Sequence
from typing import Any

from django.utils.translation import gettext as _

from gas.editor import nodes
from gas.editor.nodes import CALIBRATION, ROUTE, STANDARD, WITH_CURVE, WITH_STANDARD
from gas.standards.offers import COMPOSITION, CURVE, WHOLE_STANDARD
from gas.tables import fractions, names
from guardband.documents import Json
from guardband.errors import DocumentError
from lab.model_editor.nodes import NAME
from lab.offers import Offer, Taken
from lab.sheets import Findings
from lab.transcription import Transcript, read_percent

KEPT_AS = {COMPOSITION: "_standard", CURVE: "_curve"}
FIGURES = ("mole_fraction", "standard_uncertainty")
# The standard's runs as they stood when the row took the figures of another gas.
DOUBTED_RUNS = "_doubted_runs"
# Writing a fraction in mol % and reading it back may change its last digit.
SAME = 1e-13


def standard_of(row: Json) -> Offer | None:
    offer = _kept(row, COMPOSITION)
    return offer if offer and row[ROUTE] in WITH_STANDARD and line_for(row, offer) else None


def curve_of(row: Json) -> Offer | None:
    return _kept(row, CURVE) if row[ROUTE] in WITH_CURVE else None


def line_for(row: Json, offer: Offer) -> Json | None:
    """The certificate's figures for this component, which are empty if it is the balance."""
    lines: dict[str, Json] = offer.component["lines"]
    return next((it for name, it in lines.items() if names.same_component(name, row[NAME])), None)


def doubted_runs(row: Json) -> str:
    """The standard's runs, if they are still those that were entered for another gas."""
    doubted: str = row.get(DOUBTED_RUNS, "")
    runs = _runs_in(row[STANDARD]["responses"]) if doubted else None
    return doubted if runs and runs == _runs_in(doubted) else ""


def _runs_in(text: str) -> object:
    read = Transcript()
    nodes.components().node_at(f"{STANDARD}.responses").read({"responses": text}, read)
    return read.document.get("responses")


def taken(sheet: Json) -> list[Taken]:
    return [
        Taken(symbol=row[NAME].strip(), offer=offer)
        for row in sheet["components"]
        for offer in filter(None, (_with_doubt(standard_of(row), row), curve_of(row)))
    ]


def _with_doubt(offer: Offer | None, row: Json) -> Offer | None:
    return offer.model_copy(update={"doubted": doubted_runs(row)}) if offer else None


def reattach(sheet: Json, links: Sequence[Taken]) -> None:
    for each in links:
        for row in sheet["components"]:
            if row[NAME].strip() == each.symbol:
                row[KEPT_AS[each.offer.holds]] = each.offer.model_dump(exclude={"doubted"})
                if each.offer.doubted:
                    row[DOUBTED_RUNS] = each.offer.doubted


def drop_broken(sheet: Json) -> None:
    for row in sheet["components"]:
        offer = _kept(row, COMPOSITION)
        if offer and (line := line_for(row, offer)) and not _stands(row, STANDARD, line):
            del row[KEPT_AS[COMPOSITION]]
        offer = _kept(row, CURVE)
        if offer and not _stands(row, CALIBRATION, _calibration(offer)):
            del row[KEPT_AS[CURVE]]


def take(sheet: Json, target: str, offer: Offer) -> None:
    """`target` is a component's row or name, or for a certificate, the whole working standard."""
    if offer.holds == CURVE:
        _take_curve(row_at(sheet, target), offer)
    else:
        _take_standard(sheet, target, offer)


def row_at(sheet: Json, target: str) -> Json:
    for row in nodes.components().filled(sheet):
        if target in (f"components.{row['key']}", row[NAME].strip()):
            return row
    raise DocumentError.at("symbol", message=_("The study has no such component."))


def in_mole_fractions(points: list[Json], unit: str) -> list[Json]:
    keys = ("value", "standard_uncertainty")
    return [it | {key: fractions.to_mole_fraction(it[key], unit) for key in keys} for it in points]


def _take_curve(row: Json, offer: Offer) -> None:
    if not fractions.unit_of(offer.unit):
        message = _("%(label)s does not give its contents in a unit of mole fraction: %(units)s.")
        words = {"label": offer.label, "units": ", ".join(fractions.UNITS)}
        raise DocumentError.at("source", message=message % words)
    row |= nodes.components().node_at(CALIBRATION).write(_calibration(offer))
    row[KEPT_AS[CURVE]] = offer.model_dump()
    if row[ROUTE] not in WITH_CURVE:
        row[ROUTE] = "type_1"


def _calibration(offer: Offer) -> Json:
    points = in_mole_fractions(offer.component["points"], offer.unit)
    return offer.component | {"points": points}


def _take_standard(sheet: Json, target: str, offer: Offer) -> None:
    """Rows that have an earlier certificate of the material move on together."""
    parts = nodes.components()
    if not parts.filled(sheet):
        sheet["components"] = [parts.card({NAME: name}) for name in offer.component["lines"]]
    rows = [row for row in parts.filled(sheet) if row[ROUTE] in WITH_STANDARD]
    asked = rows if target == WHOLE_STANDARD else [row_at(sheet, target)]
    behind = [row for row in rows if (it := standard_of(row)) and it.source == offer.source]
    matched = [row for row in rows if row in asked and line_for(row, offer)]
    if not (matched or any(row in behind for row in asked)):
        message = _(
            "Nothing was taken: no component that is calibrated by the working standard has a "
            "name that is on the certificate. It has %s."
        )
        raise DocumentError.at("source", message=message % ", ".join(offer.component["lines"]))
    for row in [*matched, *behind]:
        _fill(row, offer)


def _fill(row: Json, offer: Offer) -> None:
    """Figures that the certificate no longer gives are cleared, and so asked for."""
    line, own = line_for(row, offer), row[STANDARD]
    if line and _is_another_gas(row, offer, line):
        row[DOUBTED_RUNS] = own["responses"]
    written = nodes.components().node_at(STANDARD).write(line)[STANDARD]
    own |= {key: written[key] for key in FIGURES}
    row[KEPT_AS[COMPOSITION]] = offer.model_dump() if line else None


def _is_another_gas(row: Json, offer: Offer, line: Json) -> bool:
    if earlier := standard_of(row):
        return earlier.equipment != offer.equipment
    typed = Findings().read("", row[STANDARD]["mole_fraction"], read_percent)
    return typed is not None and abs(typed - line["mole_fraction"]) > line["standard_uncertainty"]


def _kept(row: Json, holds: str) -> Offer | None:
    kept = row.get(KEPT_AS[holds])
    return Offer.model_validate(kept) if kept else None


def _stands(row: Json, part: str, figures: Json) -> bool:
    """Whether the row reads as these figures would. The working standard's runs are its own."""
    node = nodes.components().node_at(part)
    fresh = node.write(figures)
    node.settle(fresh)
    typed, given = Transcript(), Transcript()
    node.read({part: row[part] | {"responses": ""}}, typed)
    node.read(fresh, given)
    return not typed.findings.errors and _alike(typed.document, given.document)


def _alike(first: Any, second: Any) -> bool:
    if isinstance(first, dict) and isinstance(second, dict):
        return first.keys() == second.keys() and all(_alike(first[k], second[k]) for k in first)
    if isinstance(first, list) and isinstance(second, list):
        return len(first) == len(second) and all(map(_alike, first, second))
    if isinstance(first, float) and isinstance(second, float):
        return math.isclose(first, second, rel_tol=SAME)
    return bool(first == second)
