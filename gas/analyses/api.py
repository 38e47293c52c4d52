"""Analyses, as instruments post them and as other systems read them."""

from typing import Any

from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import SimpleRouter

from gas.analyses import posted_tables, services
from gas.analyses import serializers as shapes
from gas.analyses.calculating import calculate, revision_of
from gas.analyses.documents import Responses, peak_names
from gas.analyses.naming import by_method_names
from gas.analyses.searching import AnalysisFilter
from gas.analyses.views.stored import analysis_pdf
from gas.models import Analysis
from guardband.errors import within
from guardband.tables.questions import Question
from lab.api.authentication import person_of
from lab.api.importing import NotImportedSerializer, files_of, not_imported, options_of
from lab.api.records import PDF, ReadViewSet, body

STORED = dict.fromkeys((200, 201), shapes.AnalysisSerializer)


class AnalysisViewSet(ReadViewSet[Analysis]):
    queryset = Analysis.objects.all()
    changed_at = Analysis.UPDATED_AT
    filterset_class = AnalysisFilter
    search_fields = ["sample"]

    def get_serializer_class(self) -> type[shapes.AnalysisSerializer]:
        is_whole = self.action == "retrieve"
        return shapes.WholeAnalysisSerializer if is_whole else shapes.AnalysisSerializer

    @extend_schema(request=shapes.SentAnalysisSerializer, responses=STORED)
    def create(self, request: Request) -> Response:
        """Stores an analysis. One that was sent before gets 200; one that contradicts it, 409."""
        given = body(request, shapes.SentAnalysisSerializer)
        document, peaks = revision_of(given["method"]).document, {}
        for key in ("responses", "standard_responses"):
            if given[key] is not None:
                with within(key):
                    names = peak_names(document, is_standard=key != "responses")
                    peaks[key] = by_method_names(given[key], *names, given["components"])
        return self._stored(given, **peaks)

    @extend_schema(
        parameters=[
            shapes.TableAddressSerializer,
            *(OpenApiParameter(name, description=it) for name, it in posted_tables.OPTIONS.items()),
        ],
        request={
            "application/octet-stream": OpenApiTypes.BINARY,
            "multipart/form-data": shapes.PeakFilesSerializer,
        },
        responses={
            **dict.fromkeys((200, 201), shapes.ReadAnalysisSerializer),
            400: NotImportedSerializer,
        },
    )
    @action(detail=False, methods=["post"], parser_classes=[MultiPartParser])
    def table(self, request: Request) -> Response:
        """Stores an analysis from its peak table, which is the request's body."""
        asked = options_of(request)
        options = {name: asked.pop(name) for name in posted_tables.OPTIONS if name in asked}
        address = shapes.TableAddressSerializer(data=asked)
        address.is_valid(raise_exception=True)
        given = dict(address.validated_data)
        document, standard = revision_of(given["method"]).document, None
        files = files_of(request, "standard", "any runs of the working standard")
        try:
            peaks, notes = posted_tables.of_sample(
                document, files["file"], options, given["sample"]
            )
            if "standard" in files:
                standard, more = posted_tables.of_standard(document, files["standard"], options)
                notes += more
        except Question as question:
            return not_imported(question)
        given["sample"] = given["sample"] or peaks.sample
        answer = self._stored(given, peaks.responses, standard.responses if standard else None)
        answer.data["notes"] = notes
        return answer

    @extend_schema(request=shapes.VoidingSerializer)
    @action(detail=True, methods=["post"])
    def void(self, request: Request, pk: str) -> Response:
        """Marks a wrong analysis as void, for good."""
        analysis, reason = self.get_object(), body(request, shapes.VoidingSerializer)["reason"]
        return self.answer(services.void(person_of(request), analysis, reason))

    @extend_schema(responses=PDF)
    @action(detail=True)
    def pdf(self, request: Request, pk: str) -> HttpResponse:
        return analysis_pdf(self.get_object())

    def _stored(
        self,
        given: dict[str, Any],
        responses: Responses,
        standard_responses: Responses | None = None,
    ) -> Response:
        analysis, _result = calculate(
            given["method"], given["sample"], given["analysed_at"], responses, standard_responses
        )
        stored = services.store(
            person_of(self.request),
            analysis,
            "sent through the API",
            even_if_voided=given["even_if_voided"],
        )
        return self.answer(stored, 201 if stored is analysis else 200)


router = SimpleRouter()
router.register("gas-analyses", AnalysisViewSet, "gas-analysis")

urlpatterns = router.urls
