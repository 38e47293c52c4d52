"""Recording a certificate's composition, and starting a study from it."""

from django.db import transaction
from django.utils.translation import gettext as _

from gas.models import CertifiedComposition
from gas.standards import offers
from gas.standards.lines import Mixture
from guardband.documents import Json, parse
from guardband.errors import DocumentError
from lab.models import Calibration, Method, Person, Study
from lab.refusals import StaleError
from lab.services import records, studies

# The version of a composition that has not been recorded yet.
NONE_YET = 0


def composition_of(calibration: Calibration) -> CertifiedComposition:
    """The stored one, or else a blank."""
    stored = CertifiedComposition.objects.filter(calibration=calibration).first()
    return stored or CertifiedComposition(calibration=calibration, components=[], version=NONE_YET)


@transaction.atomic
def save_composition(
    actor: Person, calibration: Calibration, components: object, version: int | None = None
) -> CertifiedComposition:
    """Records the certificate's table, or corrects it. Each of `components` is a `Line`."""
    actor.require(CertifiedComposition.KEPT_BY)
    lines = parse(Mixture, {"components": components}).components
    present = composition_of(records.locked(calibration))
    if version not in (None, present.version):
        raise StaleError.at(message=_("Someone changed this after you opened it."))
    record = present if present.pk else CertifiedComposition(calibration=calibration)
    stored = [line.model_dump(exclude_none=True) for line in lines]
    return records.save(actor, record, {"components": stored})


def linked_study(
    actor: Person, document: Json, certificate: Calibration, method: Method | None = None
) -> Study:
    """A composition study whose working standard takes the certificate's fractions."""
    material = certificate.equipment
    if material.calibrations.first() != certificate:
        message = _("A study can take only the newest certificate of %s.") % material
        raise DocumentError.at("source", message=message)
    with transaction.atomic():
        study = studies.create(actor, document, method)
        return studies.link(actor, study, offers.WHOLE_STANDARD, offers.source_of(material), None)
