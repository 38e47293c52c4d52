"""A study's draft and revisions, as facts to be set side by side."""

from django.utils.translation import gettext as _

from guardband.errors import DocumentError
from lab.comparison import Difference, differences
from lab.models import Revision, Study
from lab.offers import FIGURE
from lab.services import draft_results, links
from lab.study_kinds import Facts

DRAFT = "draft"


def between(study: Study, old: str, new: str) -> list[Difference]:
    """Each is `DRAFT` or a revision's number."""
    return differences(_facts(study, old), _facts(study, new))


def _facts(study: Study, state: str) -> Facts:
    if state != DRAFT:
        revision = study.revisions.get(number=int(state))
        return study.handler.facts(revision.document, revision.result) | _sources(study, revision)
    try:
        result = draft_results.draft_result(study)
    except DocumentError:
        result = None
    return study.handler.facts(study.document, result) | _sources(study, None)


def _sources(study: Study, revision: Revision | None) -> Facts:
    """Who takes each linked table. A single figure names its source in the document."""
    users: dict[str, list[str]] = {}
    for each in links.taken_by(study, revision):
        if each.offer.holds != FIGURE:
            users.setdefault(each.offer.label, []).append(each.symbol)
    section = _("Where the figures come from")
    return {(section, label): ", ".join(symbols) for label, symbols in users.items()}
