"""The standards behind a calibration (ISO/IEC 17025, 7.8.4.1 c)."""

from collections.abc import Sequence
from datetime import date

from django.utils.translation import gettext as _

from compliance.content import Standard
from compliance.editor.catalogue import Catalogue
from compliance.editor.noting import LONGEST_TEXT, Part
from compliance.editor.sheet import ReportSheet
from guardband.documents import Json
from lab import lineage
from lab.models import Calibration, Equipment, Link

MOST_STANDARDS = 50


def linked_equipment(sheet: ReportSheet, catalogue: Catalogue) -> dict[Equipment, set[int]]:
    """What the methods' studies rest on, however far back, and has ever had a certificate.

    With each are the ids of the certificates whose figures the studies took.
    """
    revisions = {row.pin.revision for _place, row in sheet.placed_rows() if row.pin}
    found: dict[Equipment, set[int]] = {}
    for link in lineage.upstream(Link.objects.filter(revision__in=revisions)):
        if (equipment := catalogue.equipment.get(str(link.equipment_id))) and equipment.latest:
            found.setdefault(equipment, set()).update(filter(None, [link.offer.calibration]))
    return found


def read(sheet: ReportSheet, part: Part, catalogue: Catalogue, days: Sequence[date]) -> Json:
    """Keys of the frozen content. `days` are those of the calibration, as far as they are typed."""
    statement = part.text("traceability", sheet.traceability, longest=LONGEST_TEXT)
    chosen = {each: set[int]() for each in _chosen(sheet, part, catalogue, days)}
    used = chosen | linked_equipment(sheet, catalogue) if days else {}
    cited = [each for it, taken in used.items() for each in _cited(it, taken, days)]
    if days and not statement:
        _need_statement(cited, part, days)
    return {"standards": [standard_of(each) for each in cited], "traceability": statement}


def _cited(equipment: Equipment, taken: set[int], days: Sequence[date]) -> list[Calibration]:
    """The certificates that the results rest on; or with none, those that were in force."""
    own = [each for each in equipment.calibrations.all() if each.pk in taken]
    return own or equipment.in_force(min(days), max(days))


def _need_statement(cited: list[Calibration], part: Part, days: Sequence[date]) -> None:
    if not cited:
        part.need("traceability", _("The standards used, or a statement of traceability"))
    for each in cited:
        if each not in each.equipment.in_force(min(days), max(days)):
            what = _("A statement of traceability, since %s was not in force for this work")
            part.need("traceability", what % each)
        elif not each.traceability.strip():
            part.need("traceability", _("A statement of traceability, since %s gives none") % each)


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


def standard_of(certificate: Calibration) -> Standard:
    return Standard(
        equipment=certificate.equipment_id,
        name=certificate.equipment.name,
        identifier=certificate.equipment.identifier,
        certificate=certificate.certificate_number,
        calibrated_on=certificate.calibrated_on,
        traceability=certificate.traceability.strip(),
    )
