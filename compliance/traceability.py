"""The standards behind a calibration (ISO/IEC 17025, 7.8.4.1 c)."""

from collections.abc import Sequence
from datetime import date

from django.utils.translation import gettext as _

from compliance.catalogue import Catalogue
from compliance.content import Standard
from compliance.noting import LONGEST_TEXT, Part
from compliance.sheet import ReportSheet
from guardband.documents import Json
from lab import lineage
from lab.models import Equipment, Link

MOST_STANDARDS = 50


def linked_equipment(sheet: ReportSheet, catalogue: Catalogue) -> list[Equipment]:
    """What the methods' studies rest on, however far back, and has ever had a certificate."""
    revisions = {row.pin.revision for _place, row in sheet.placed_rows() if row.pin}
    links = lineage.upstream(Link.objects.filter(revision__in=revisions))
    used = {str(link.equipment_id) for link in links}
    return [each for key, each in catalogue.equipment.items() if key in used and each.latest]


def read(sheet: ReportSheet, part: Part, catalogue: Catalogue, days: Sequence[date]) -> Json:
    """Keys of the frozen content. `days` are those of the calibration, as far as they are typed."""
    statement = part.text("traceability", sheet.traceability, longest=LONGEST_TEXT)
    used = [*linked_equipment(sheet, catalogue), *_chosen(sheet, part, catalogue, days)]
    standards = [each for it in dict.fromkeys(used) for each in _in_force(it, days)]
    lacking = [each for each in standards if not each.traceability]
    if days and not statement and not standards:
        part.need("traceability", _("The standards used, or a statement of traceability"))
    elif lacking and not statement:
        what = _("A statement of traceability, since the certificate of %s gives none")
        part.need("traceability", what % lacking[0].identifier)
    return {"standards": standards, "traceability": statement}


def _chosen(
    sheet: ReportSheet, part: Part, catalogue: Catalogue, days: Sequence[date]
) -> list[Equipment]:
    chosen = []
    for row in sheet.standards:
        field, equipment = f"standards.{row.key}.equipment", catalogue.equipment.get(row.equipment)
        if not equipment:
            part.need(field, _("Which standard was used"))
        elif days and (day := equipment.first_uncovered(min(days), max(days))):
            message = _("No certificate of %(name)s is in force on %(day)s.")
            part.refuse(field, message % {"name": equipment, "day": day})
        else:
            chosen.append(equipment)
    return chosen


def _in_force(equipment: Equipment, days: Sequence[date]) -> list[Standard]:
    """The certificate of the first day, and any that took over before the last."""
    if not days:
        return []
    issued = [it for it in equipment.calibrations.all() if it.calibrated_on <= max(days)]
    since = [it for it in issued if it.calibrated_on > min(days)]
    return [
        Standard(
            equipment=equipment.pk,
            name=equipment.name,
            identifier=equipment.identifier,
            certificate=each.certificate_number,
            calibrated_on=each.calibrated_on,
            traceability=each.traceability.strip(),
        )
        for each in reversed(issued[: len(since) + 1])
    ]
