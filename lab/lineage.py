"""What a study's figures go back to, what has moved on since, and what depends on what."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from itertools import combinations

from django.db.models import Q, prefetch_related_objects
from django.utils.translation import gettext as _

from guardband.documents import Caution, Json
from lab import sources
from lab.models import Calibration, Equipment, Link, Revision, Study
from lab.offers import LinkingKind, Offer


@dataclass(frozen=True)
class Standing:
    """A link beside what its source offers now, which may be nothing."""

    link: Link
    now: Offer | None

    @property
    def is_stale(self) -> bool:
        return self.now is None or self.now.differs_from(self.link.offer)

    @property
    def url(self) -> str:
        source = self.link.equipment or self.link.source_revision
        return source.get_absolute_url() if source else ""


def links_of(study: Study, revision: Revision | None) -> list[Link]:
    """With no revision, the draft's."""
    return list(Link.objects.filter(study=study, revision=revision).select_related("equipment"))


def standings(links: Iterable[Link]) -> list[Standing]:
    links = list(links)
    current = sources.current_of({link.offer.source for link in links})
    return [Standing(link, current.get(link.offer.source)) for link in links]


def upstream(links: Iterable[Link]) -> list[Link]:
    """These links, then those of the revisions that they name, and so on."""
    found, seen = list(links), set[int]()
    while fresh := {it.source_revision_id for it in found if it.source_revision_id} - seen:
        seen |= fresh
        found += Link.objects.filter(revision__in=fresh).select_related("equipment")
    return found


def downstream(first: Q) -> list[Link]:
    """The links that meet a condition, then those that name their revisions, and so on."""
    found, seen = list(Link.objects.filter(first)), set[int]()
    while fresh := {it.revision_id for it in found if it.revision_id} - seen:
        seen |= fresh
        found += Link.objects.filter(source_revision__in=fresh)
    return found


def goes_back_to(offer: Offer, study: Study) -> bool:
    if not offer.revision:
        return False
    earlier = upstream(Link.objects.filter(revision=offer.revision))
    revisions = {offer.revision, *filter(None, (link.source_revision_id for link in earlier))}
    return study.revisions.filter(pk__in=revisions).exists()


def shared_sources(study: Study, document: Json, links: list[Link]) -> Iterator[Caution]:
    """Two inputs with one origin are not independent. Each reading of a display is, though."""
    kind, origins = study.handler, dict[str, dict[str, str]]()
    for link in links if len(links) > 1 else ():
        for each in upstream([link]):
            if source := each.source_revision:
                origins.setdefault(link.symbol, {})[f"study:{source.study_id}"] = str(source)
            elif not each.offer.source.endswith(f":{sources.RESOLUTION}"):
                origins.setdefault(link.symbol, {})[f"{each.equipment_id}"] = str(each.equipment)
    for first, second in combinations(origins, 2):
        shared = [name for key, name in origins[first].items() if key in origins[second]]
        assert isinstance(kind, LinkingKind)
        if shared and not kind.are_correlated(document, first, second):
            message = _(
                "%(first)s and %(second)s both go back to %(names)s, but are treated as "
                "independent. Add a correlation between them, or one of 0 with your reason."
            )
            names = {"first": first, "second": second, "names": "; ".join(shared)}
            yield Caution(code="shared_source", message=message % names)


def concerns(revision: Revision, tested: Collection[date] = ()) -> list[Caution]:
    """What has happened, however far back, to the sources of an approved revision.

    `tested` has the first and last days on which it was used, as far as they are known.
    """
    links = upstream(links_of(revision.study, revision))
    message = _("%(study)s is out of date: it rests on %(old)s, which has since changed.")
    stale = [
        Caution(
            code="source_changed", message=message % {"study": revision, "old": it.link.offer.label}
        )
        for it in standings(links)
        if it.is_stale
    ]
    equipment = sorted({link.equipment for link in links if link.equipment}, key=str)
    prefetch_related_objects(equipment, "calibrations")
    unfit = [caution for each in equipment for caution in _of_equipment(each, tested)]
    early = list(_of_later_certificates(links, tested))
    return list({caution.message: caution for caution in stale + unfit + early}.values())


def _of_later_certificates(links: list[Link], tested: Collection[date]) -> Iterator[Caution]:
    used = Calibration.objects.filter(pk__in=[link.offer.calibration for link in links])
    message = _("The figures are from %(name)s, which is dated after the work began on %(day)s.")
    for each in used.filter(calibrated_on__gt=min(tested)) if tested else ():
        names = {"name": each, "day": min(tested)}
        yield Caution(code="certificate_after_testing", message=message % names)


def _of_equipment(equipment: Equipment, tested: Collection[date]) -> Iterator[Caution]:
    if not equipment.in_use:
        message = _("%s is no longer in use. Check that it was sound when it was used.")
        yield Caution(code="equipment_not_in_use", message=message % equipment)
    if equipment.latest and equipment.standing == "overdue":
        message = _("The certificate of %(name)s ran out on %(day)s.")
        names = {"name": equipment, "day": equipment.latest.due_on}
        yield Caution(code="calibration_overdue", message=message % names)
    # Glassware, say, may rest on its specification and never have a certificate.
    if tested and equipment.latest and (day := equipment.first_uncovered(min(tested), max(tested))):
        message = _("No certificate of %(name)s covers the testing on %(day)s.")
        names = {"name": equipment, "day": day}
        yield Caution(code="not_calibrated_when_tested", message=message % names)
