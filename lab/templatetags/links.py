from django import template

from guardband.documents import Json
from lab import lineage
from lab.models import Link, Revision, Study

register = template.Library()


@register.simple_tag
def lineage_of(study: Study, revision: Revision | str | None = None) -> Json:
    """The links of a revision, or else of the draft, with what is to be said about them."""
    frozen = revision if isinstance(revision, Revision) else None
    links = lineage.links_of(study, frozen)
    document = (frozen or study).document
    return {
        "standings": lineage.standings(links),
        "warnings": list(lineage.shared_sources(study, document, links)),
    }


@register.simple_tag
def studies_using(study: Study) -> list[Study]:
    users = Link.objects.filter(source_revision__study=study).values("study")
    return list(Study.objects.filter(pk__in=users).only("title", "kind"))
