"""What equipment and approved studies offer, as they are now."""

import re
from collections.abc import Callable, Collection, Iterator
from itertools import islice

from django.db.models import Exists, OuterRef, Q
from django.utils.translation import gettext as _

from guardband.documents import Json
from guardband.rounding import shortest
from lab.models import Equipment, Revision, Study
from lab.offers import ESTIMATES, FIGURE, Offer

RESOLUTION = "resolution"
MOST_FOUND = 40
LONGEST_NAME = 200

# Where domain apps add what is more than one figure: by the kind of study, and for a material.
OF_REVISION: dict[str, Callable[[Revision], Offer]] = {}
OF_MATERIAL: list[Callable[[Equipment], Offer | None]] = []


def current(source: str) -> Offer | None:
    """`source` is like `equipment:3:resolution` or `study:12:c_Cd`."""
    return current_of([source]).get(source)


def current_of(sources: Collection[str]) -> dict[str, Offer]:
    """By source, all that these sources' equipment and studies offer."""
    equipment = Equipment.objects.filter(pk__in=_ids("equipment", sources))
    approved = Revision.objects.filter(status=Revision.Status.APPROVED)
    newer = approved.filter(study=OuterRef("study"), number__gt=OuterRef("number"))
    revisions = approved.filter(~Exists(newer), study__in=_ids("study", sources)).defer(None)
    offers = [
        *(offer for it in equipment.prefetch_related("calibrations") for offer in of_equipment(it)),
        *(offer for it in revisions for offer in _of_revision(it)),
    ]
    return {offer.source: offer for offer in reversed(offers)}


def _ids(kind: str, sources: Collection[str]) -> set[int]:
    named = (re.match(rf"{kind}:([0-9]{{1,17}})(:|\Z)", source) for source in sources)
    return {int(match[1]) for match in named if match}


def search(query: str, besides: Study, holds: str = FIGURE) -> tuple[list[Offer], bool]:
    """The first offers that match, and whether there may be more."""
    named = Q(name__icontains=query) | Q(identifier__icontains=query)
    equipment = Equipment.objects.filter(named, in_use=True).prefetch_related("calibrations")
    if holds != FIGURE:
        equipment = equipment.filter(kind=Equipment.Kind.MATERIAL)
    kinds = list(ESTIMATES if holds == FIGURE else OF_REVISION)
    approved = Study.objects.filter(revisions__status=Revision.Status.APPROVED, kind__in=kinds)
    studies = approved.filter(title__icontains=query).exclude(pk=besides.pk).distinct()
    from_equipment = (offer for each in equipment[:MOST_FOUND] for offer in of_equipment(each))
    ids = studies.values_list("pk", flat=True)[:MOST_FOUND]
    from_studies = (offer for pk in ids for offer in of_study(pk))
    groups = [
        list(islice((offer for offer in offers if offer.holds == holds), MOST_FOUND))
        for offers in (from_equipment, from_studies)
    ]
    is_cut = max(*map(len, groups), equipment.count(), len(ids)) >= MOST_FOUND
    return [*groups[0], *groups[1]], is_cut


def of_equipment(equipment: Equipment) -> Iterator[Offer]:
    def offer(part: str, what: str, component: Json, **more: object) -> Offer:
        label = f"{equipment}, {what}"
        named = {"name": label[:LONGEST_NAME], **component}
        fields = {"label": label, "component": named, "equipment": equipment.pk, **more}
        return Offer.model_validate({"source": f"equipment:{equipment.pk}:{part}", **fields})

    # A pure number is spelt out, or the figure would be read in whatever unit the input has.
    unit = {"unit": equipment.unit or "1"}
    if (latest := equipment.latest) and latest.expanded_uncertainty is not None:
        size: Json = {"expanded_uncertainty": latest.expanded_uncertainty, **unit}
        if latest.in_percent:
            fraction = float(shortest(latest.expanded_uncertainty).scaleb(-2))
            size = {"relative_expanded_uncertainty": fraction}
        origin = f"{latest.calibrated_on}. {latest.traceability}".strip()
        yield offer(
            "calibration",
            _("certificate %s") % latest.certificate_number,
            size | {"coverage_factor": latest.coverage_factor, "description": origin},
            value=latest.certified_value,
            unit=equipment.unit,
            calibration=latest.pk,
        )
    if equipment.resolution:
        yield offer(RESOLUTION, _("resolution"), {"resolution": equipment.resolution, **unit})
    terms = {"reading_percent": equipment.reading_percent, "constant": equipment.constant}
    if given := {key: size for key, size in terms.items() if size}:
        component: Json = {"specification": given} | (unit if equipment.constant else {})
        yield offer("specification", _("specification"), component, unit=equipment.unit)
    if equipment.kind == Equipment.Kind.MATERIAL:
        yield from filter(None, (offer_of(equipment) for offer_of in OF_MATERIAL))


def of_study(pk: int) -> Iterator[Offer]:
    revision = Revision.objects.filter(study=pk, status=Revision.Status.APPROVED).first()
    return _of_revision(revision) if revision else iter(())


def _of_revision(revision: Revision) -> Iterator[Offer]:
    if offer_of := OF_REVISION.get(revision.document["kind"]):
        yield offer_of(revision)
    if not (estimates := ESTIMATES.get(revision.document["kind"])):
        return
    for each in estimates(revision.result):
        label = f"{revision}: {each.name}"
        component = {
            "name": label[:LONGEST_NAME],
            "standard_uncertainty": each.standard_uncertainty,
        }
        yield Offer(
            source=f"study:{revision.study_id}:{each.name}",
            label=label,
            component=component | ({"dof": each.dof} if each.dof else {}),
            value=each.value,
            unit=each.unit or "",
            revision=revision.pk,
        )
