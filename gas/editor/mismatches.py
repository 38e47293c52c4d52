"""What does not match between the components and the certificates that they are linked to."""

from collections.abc import Iterator
from typing import NamedTuple

from django.utils.translation import gettext as _

from gas.editor import nodes
from gas.editor.links import DOUBTED_RUNS, doubted_runs, line_for, standard_of
from gas.editor.nodes import ROUTE, STANDARD, WITH_STANDARD
from gas.tables import names
from guardband.documents import Json
from lab.model_editor.nodes import NAME
from lab.offers import Offer

USE_FACTORS, KEEP_RUNS = "use_factors", "keep_runs"
# What each of the editor's actions sets, in the rows that a mismatch names.
REMEDIES = {USE_FACTORS: {ROUTE: "indirect"}, KEEP_RUNS: {DOUBTED_RUNS: ""}}


class Mismatch(NamedTuple):
    """`action` names the editor's action that would settle it, and `button` is its label."""

    text: str
    needs_action: bool
    action: str = ""
    button: str = ""


def found_in(sheet: Json) -> Iterator[Mismatch]:
    rows, offers = _rows_and_offers(sheet)
    for mismatch, own in _grouped(rows, offers).items():
        named = ", ".join(row[NAME].strip() for row in own)
        yield mismatch._replace(text=mismatch.text.replace("{}", named, 1))
    for offer in offers:
        lines = offer.component["lines"]
        spare = [it for it in lines if not any(names.same_component(it, row[NAME]) for row in rows)]
        if spare:
            words = {"label": offer.label, "names": ", ".join(spare)}
            yield Mismatch(_("On %(label)s, but not used: %(names)s.") % words, False)


def remedy(sheet: Json, action: str) -> None:
    for mismatch, rows in _grouped(*_rows_and_offers(sheet)).items():
        for row in rows if mismatch.action == action else ():
            row |= REMEDIES[action]


def _rows_and_offers(sheet: Json) -> tuple[list[Json], list[Offer]]:
    rows = [row for row in nodes.components().filled(sheet) if row[ROUTE] in WITH_STANDARD]
    offers = {offer.label: offer for row in rows if (offer := standard_of(row))}
    return rows, list(offers.values())


def _grouped(rows: list[Json], offers: list[Offer]) -> dict[Mismatch, list[Json]]:
    groups: dict[Mismatch, list[Json]] = {}
    for row in rows if offers else ():
        if mismatch := _of_linked(row) if standard_of(row) else _of_unlinked(row, offers):
            groups.setdefault(mismatch, []).append(row)
    return groups


def _of_linked(row: Json) -> Mismatch | None:
    if not doubted_runs(row):
        return None
    text = _("The runs of {} were entered for another working standard. Replace them.")
    return Mismatch(text, True, KEEP_RUNS, _("They are this material's runs"))


def _of_unlinked(row: Json, offers: list[Offer]) -> Mismatch:
    is_blank = not row[STANDARD]["mole_fraction"].strip()
    lines = [line for offer in offers if (line := line_for(row, offer)) is not None]
    if any(lines):
        return Mismatch(_("On the certificate, but not taken from it: {}."), True)
    if lines:
        text = _("The certificate gives {} only as the balance, so its figures must be typed.")
        return Mismatch(text, is_blank)
    if is_blank:
        text = _("Not on the certificate: {}. Type their figures, or calibrate them another way.")
        return Mismatch(text, True, USE_FACTORS, _("Use response factors"))
    return Mismatch(_("Typed, and not on the certificate: {}."), False)
