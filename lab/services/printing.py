"""Studies as PDF files."""

from django.utils import timezone

from guardband import __version__
from guardband.documents import Json
from lab.models import Laboratory, Revision, Study
from lab.pdf import render_pdf
from lab.services import draft_results


def draft_pdf(study: Study) -> bytes:
    return _pdf(study, study.document, draft_results.draft_result(study), None)


def revision_pdf(revision: Revision) -> bytes:
    return _pdf(revision.study, revision.document, revision.result, revision)


def _pdf(study: Study, document: Json, result: Json, revision: Revision | None) -> bytes:
    context = {
        "laboratory": Laboratory.get(),
        "study": study,
        "revision": revision,
        "document": document,
        "printed_at": timezone.now(),
        "software_version": revision.software_version if revision else __version__,
        **study.handler.pdf_context(document, result),
    }
    return render_pdf("studies/pdf.html", context)
