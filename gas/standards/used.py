"""The certificates behind a composition's working standard."""

from lab import lineage
from lab.models import Calibration, Revision


def standards_of(revision: Revision) -> list[Calibration]:
    """The certificates that its working standard was taken from. Typed figures have none."""
    taken = {link.offer.calibration for link in lineage.links_of(revision.study, revision)}
    certificates = Calibration.objects.filter(pk__in=list(filter(None, taken)))
    return list(certificates.select_related("equipment").order_by("equipment__identifier", "id"))
