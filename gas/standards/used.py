"""The certificates behind a composition's working standard."""

from gas.standards.offers import COMPOSITION
from lab import lineage
from lab.models import Calibration, Revision


def standards_of(revision: Revision) -> list[Calibration]:
    """The certificates that its working standard was taken from. Typed figures have none."""
    taken = {link.offer.calibration for link in lineage.links_of(revision.study, revision)}
    certificates = Calibration.objects.filter(pk__in=list(filter(None, taken)))
    return list(certificates.select_related("equipment").order_by("equipment__identifier", "id"))


def typed_in(revision: Revision) -> list[str]:
    """The components whose figures in the working standard come from no certificate."""
    links = lineage.links_of(revision.study, revision)
    linked = {link.symbol for link in links if link.offer.holds == COMPOSITION}
    return [
        each["name"]
        for each in revision.document["components"]
        if each.get("working_standard") and each["name"].strip() not in linked
    ]
