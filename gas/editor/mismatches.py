"""What does not match between the components and the certificates that they are linked to."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from gas.editor import nodes
from gas.editor.links import EARLIER_RUNS, line_for, standard_of
from gas.editor.nodes import ROUTE, STANDARD, WITH_STANDARD
from gas.tables import names
from guardband.documents import Json
from lab.model_editor.nodes import NAME
from lab.offers import Offer


def remarks(sheet: Json) -> Iterator[tuple[str, bool]]:
    """Each sentence, and whether it calls for action."""
    rows = [row for row in nodes.components().filled(sheet) if row[ROUTE] in WITH_STANDARD]
    linked = [(row, offer) for row in rows if (offer := standard_of(row))]
    offers = {offer.label: offer for _row, offer in linked}.values()
    groups: dict[tuple[str, bool], list[str]] = {}
    for row in rows if offers else ():
        if remark := _of_component(row, list(offers)):
            groups.setdefault(remark, []).append(row[NAME].strip())
    yield from ((text.replace("{}", ", ".join(own)), acts) for (text, acts), own in groups.items())
    for offer in offers:
        lines = offer.component["lines"]
        spare = [it for it in lines if not any(names.same_component(it, row[NAME]) for row in rows)]
        if spare:
            words = {"label": offer.label, "names": ", ".join(spare)}
            yield _("On %(label)s, but not used: %(names)s.") % words, False


def _of_component(row: Json, offers: list[Offer]) -> tuple[str, bool] | None:
    earlier, own = row.get(EARLIER_RUNS), standard_of(row)
    if own and earlier and earlier["runs"] == row[STANDARD]["responses"]:
        before = Offer.model_validate(earlier["offer"])
        text = _("The runs of {} were entered for %s. Replace them with this material's.")
        return (text % before.label, True) if before.equipment != own.equipment else None
    if own:
        return None
    is_blank = not row[STANDARD]["mole_fraction"].strip()
    lines = [line for offer in offers if (line := line_for(row, offer)) is not None]
    if any(lines):
        return _("On the certificate, but not taken from it: {}."), True
    if lines:
        text = _(
            "The certificate has {} only as the balance. Type its figures, or change its route."
        )
        return text, is_blank
    text = _("Not on the certificate: {}. Calibrate each another way, or type its figures.")
    return (text, True) if is_blank else (_("Typed, and not on the certificate: {}."), False)
