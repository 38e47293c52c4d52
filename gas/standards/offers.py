"""What a composition study can take: a certificate's table, and a calibration's points."""

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from gas.models import CertifiedComposition
from gas.tables.fractions import unit_of
from lab.models import Equipment, Revision
from lab.offers import Offer

COMPOSITION, CURVE = "composition", "curve"
# In place of one component's name: all that use the working standard.
WHOLE_STANDARD = "working_standard"


def source_of(material: Equipment) -> str:
    return f"equipment:{material.pk}:{COMPOSITION}"


def of_material(material: Equipment) -> Offer | None:
    """For each name on the newest certificate, a working standard's keys. A balance has none."""
    latest = material.latest
    if not (latest and (found := CertifiedComposition.objects.filter(calibration=latest).first())):
        return None
    lines = {
        line.name: {}
        if line.is_balance
        else {
            "mole_fraction": line.mole_fraction,
            "standard_uncertainty": line.standard_uncertainty,
        }
        for line in found.mixture.components
    }
    count = ngettext("%d component.", "%d components.", len(lines)) % len(lines)
    ending = _("Expired on %s.") if material.standing == "overdue" else _("Expires on %s.")
    return Offer(
        source=source_of(material),
        label=str(latest),
        detail=f"{count} {ending % latest.due_on}" if latest.due_on else count,
        holds=COMPOSITION,
        component={"lines": lines},
        equipment=material.pk,
        calibration=latest.pk,
    )


def of_calibration(revision: Revision) -> Offer:
    document = revision.document
    unit = (document.get("unit") or "").strip()
    detail = _("%(count)d points, in %(unit)s.")
    if not unit_of(unit):
        detail = _("Cannot be taken: its unit is not one of mole fraction, such as mol %%.")
    return Offer(
        source=f"study:{revision.study_id}:{CURVE}",
        label=str(revision),
        detail=detail % {"count": len(document["points"]), "unit": unit},
        holds=CURVE,
        component={key: document[key] for key in ("points", "method", "order") if key in document},
        unit=unit,
        revision=revision.pk,
    )
