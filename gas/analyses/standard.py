"""What is to be said of the working standard on the day of an analysis."""

from collections.abc import Iterator
from datetime import date
from statistics import fmean

from django.utils.translation import gettext as _

from gas.analyses.documents import Responses, standard_runs
from gas.standards.used import standards_of
from guardband.documents import Caution
from lab import lineage
from lab.models import Calibration, Revision

# Beyond what the weather does to the pressure in a sample loop.
LARGEST_DRIFT = 0.05


def certificate_cautions(revision: Revision, day: date) -> Iterator[Caution]:
    for certificate in standards_of(revision):
        if caution := _of_certificate(certificate, day):
            yield caution


def _of_certificate(certificate: Calibration, day: date) -> Caution | None:
    words = {"standard": certificate, "issued": certificate.calibrated_on}
    if day < certificate.calibrated_on:
        message = _(
            "The working standard (%(standard)s) was not certified until %(issued)s, after this "
            "analysis. Check the time of the analysis."
        )
        return Caution(code="standard_not_yet_certified", message=message % words)
    if certificate.due_on and day > certificate.due_on:
        message = _(
            "The working standard (%(standard)s) expired on %(due)s, before this analysis. Give "
            "the method a working standard that is in date."
        )
        words["due"] = certificate.due_on
        return Caution(code="standard_expired", message=message % words)
    in_force = certificate.equipment.calibrations.filter(calibrated_on__lte=day).first()
    if in_force and in_force != certificate:
        message = _(
            "The method uses %(standard)s, but certificate %(newer)s had replaced it by the day "
            "of this analysis. Bring the method's study up to date."
        )
        words["newer"] = in_force.certificate_number
        return Caution(code="standard_recertified", message=message % words)
    return None


def source_cautions(revision: Revision) -> Iterator[Caution]:
    """Corrections only. A later certificate leaves the earlier one right for its own days."""
    standings = lineage.standings(lineage.links_of(revision.study, revision))
    replaced = {it.pk for it in standards_of(revision) if it != it.equipment.latest}
    if corrected := {
        it.link.offer.label
        for it in standings
        if it.is_stale and it.link.offer.calibration not in replaced
    }:
        message = _(
            "The method's study took figures from %s, which had changed when this analysis was "
            "entered. Bring the study up to date, then enter the analysis again."
        )
        yield Caution(code="source_changed", message=message % "; ".join(sorted(corrected)))


def drift_cautions(revision: Revision, runs: Responses | None) -> Iterator[Caution]:
    own = standard_runs(revision.document)
    drifts = {name: fmean(day) / fmean(own[name]) - 1 for name, day in (runs or {}).items()}
    if far := [
        f"{name} {100 * drift:+.1f} %"
        for name, drift in drifts.items()
        if abs(drift) > LARGEST_DRIFT
    ]:
        message = _(
            "The day's runs of the working standard differ from the method's by more than "
            "%(limit).0f %%: %(drifts)s. Check that the right cylinder was run, and check the "
            "chromatograph."
        )
        words = {"limit": 100 * LARGEST_DRIFT, "drifts": ", ".join(far)}
        yield Caution(code="standard_drift", message=message % words)
