from collections.abc import Iterator

from django import template
from django.utils.translation import gettext as _

from guardband.documents import Caution, Json
from lab import lineage
from lab.models import Link, Revision, Study
from lab.offers import FIGURE

register = template.Library()


@register.simple_tag
def lineage_of(study: Study, revision: Revision | str | None = None) -> Json:
    """The links of a revision, or else of the draft, with what is to be said about them."""
    frozen = revision if isinstance(revision, Revision) else None
    links = lineage.links_of(study, frozen)
    document = (frozen or study).document
    warnings = [*lineage.shared_sources(study, document, links), *_inherited(links)]
    return {
        "standings": _together(lineage.standings(links)),
        "warnings": [*_doubts(links), *warnings] if frozen else warnings,
    }


def _together(standings: list[lineage.Standing]) -> list[tuple[str, lineage.Standing]]:
    """Those who share a table are named in one line."""
    groups: dict[object, list[lineage.Standing]] = {}
    for each in standings:
        offer = each.link.offer
        key = each.link.pk if offer.holds == FIGURE else offer.model_dump_json(exclude={"doubted"})
        groups.setdefault(key, []).append(each)
    return [(", ".join(it.link.symbol for it in group), group[0]) for group in groups.values()]


def _doubts(links: list[Link]) -> Iterator[Caution]:
    """A draft's editor says this itself, beside the readings."""
    if names := [link.symbol for link in links if link.offer.doubted]:
        message = _(
            "The runs of %s were entered for another standard, and were neither replaced nor "
            "confirmed when this one was taken. If they are not its runs, the results are wrong."
        )
        yield Caution(code="runs_of_another_source", message=message % ", ".join(names))


def _inherited(links: list[Link]) -> Iterator[Caution]:
    """A figure is no better than the study that it came from, however many steps away."""
    ids = {it.source_revision_id for it in lineage.upstream(links) if it.source_revision_id}
    for source in Revision.objects.filter(pk__in=ids).order_by("pk") if ids else ():
        for warning in source.result.get("warnings", ()):
            names = {"source": source, "warning": warning["message"]}
            yield Caution(code=warning["code"], message=_("In %(source)s: %(warning)s") % names)


@register.simple_tag
def studies_using(study: Study) -> list[Study]:
    users = Link.objects.filter(source_revision__study=study).values("study")
    return list(Study.objects.filter(pk__in=users).only("title", "kind"))
