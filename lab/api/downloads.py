"""A study's draft, or a revision, as a file."""

from typing import Any

from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiExample, OpenApiParameter, extend_schema
from rest_framework.request import Request
from rest_framework.views import APIView

from lab.api import shapes
from lab.api.authentication import person_of
from lab.exports import workbook
from lab.models import Revision, Study
from lab.services import exporting

PARAMETERS = [
    OpenApiParameter(
        "what",
        str,
        OpenApiParameter.PATH,
        enum=list(exporting.FORMATS),
        description="The document; its tables, as a workbook or as zipped CSV files; a budget's "
        "Kragten workbook; or its charts, zipped.",
        examples=[OpenApiExample("A budget's workbook with formulas", "kragten")],
    ),
    OpenApiParameter(
        "name",
        str,
        description="One file of `csv` or `svg` in place of the zip: its name, without the ending.",
        examples=[OpenApiExample("The table of results", "result")],
    ),
    OpenApiParameter("point", int, description="For `svg`: a budget's point, counted from 0."),
    OpenApiParameter("measurand", str, description="For `svg`: a budget's measurand."),
]
FILES: dict[Any, Any] = {
    (200, "application/json"): shapes.DOCUMENT,
    **{
        (200, media_type): OpenApiTypes.BINARY
        for media_type in (workbook.MEDIA_TYPE, "application/zip", "text/csv", "image/svg+xml")
    },
}


class DraftView(APIView):
    @extend_schema(operation_id="studies_download", parameters=PARAMETERS, responses=FILES)
    def get(self, request: Request, pk: int, what: str) -> HttpResponse:
        """The draft as a file. One that has no result yet is refused."""
        study, view = get_object_or_404(Study, pk=pk), request.query_params.dict()
        return exporting.draft_file(person_of(request), study, _known(what), view).response()


class RevisionView(APIView):
    @extend_schema(operation_id="revisions_download", parameters=PARAMETERS, responses=FILES)
    def get(self, request: Request, pk: int, what: str) -> HttpResponse:
        """The revision as a file."""
        revision, view = get_object_or_404(Revision, pk=pk), request.query_params.dict()
        return exporting.revision_file(person_of(request), revision, _known(what), view).response()


def _known(what: str) -> str:
    if what not in exporting.FORMATS:
        raise Http404
    return what
