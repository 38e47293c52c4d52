"""Taking offers into a draft, and recording the links beside drafts and revisions."""

from collections.abc import Sequence
from dataclasses import dataclass

from django.utils.translation import gettext as _

from guardband.documents import Json
from guardband.errors import DocumentError
from lab import lineage, sources
from lab.models import Link, Revision, Study
from lab.offers import LinkingKind, Taken
from lab.sheets import Action

LINK = "link"


@dataclass(frozen=True)
class LinkingEditor:
    """A study's own editor, with the one action that needs the database."""

    study: Study

    def act(self, sheet: Json, action: Action) -> Json:
        kind = self.study.handler
        if action.name != LINK:
            return kind.act(sheet, action)
        offer = sources.current(action.argument)
        if not (offer and isinstance(kind, LinkingKind) and offer.holds in kind.takes):
            raise DocumentError.at("source", message=_("That is not on offer to this study."))
        if lineage.goes_back_to(offer, self.study):
            message = _("%s itself rests on this study, so the two would go round in a circle.")
            raise DocumentError.at("source", message=message % offer.label)
        return kind.take(sheet, action.target, offer)

    def settle(self, sheet: Json) -> Json:
        return self.study.handler.settle(sheet)


def taken_by(study: Study, revision: Revision | None = None) -> list[Taken]:
    return [link.taken for link in lineage.links_of(study, revision)]


def are_those_of(revision: Revision, taken: Sequence[Taken]) -> bool:
    """A new certificate may repeat the figures of the old, and is a change all the same."""
    frozen = taken_by(revision.study, revision)
    return len(frozen) == len(taken) and all(
        (old.symbol, old.offer.doubted) == (new.symbol, new.offer.doubted)
        and not old.offer.differs_from(new.offer)
        for old, new in zip(frozen, taken, strict=True)
    )


def in_sheet(study: Study) -> list[Taken]:
    kind = study.handler
    return kind.taken(study.sheet) if study.sheet and isinstance(kind, LinkingKind) else []


def follow_sheet(study: Study) -> None:
    """Makes the draft's links those of its sheet."""
    if (taken := in_sheet(study)) != taken_by(study):
        Link.objects.filter(study=study, revision=None).delete()
        record(study, None, taken)


def record(study: Study, revision: Revision | None, taken: Sequence[Taken]) -> None:
    Link.objects.bulk_create(
        Link(
            study=study,
            revision=revision,
            symbol=each.symbol,
            figures=each.offer.model_dump(),
            equipment_id=each.offer.equipment,
            source_revision_id=each.offer.revision,
        )
        for each in taken
    )
