"""Validation of the installation."""

from django.db.models import F, QuerySet
from django.http import HttpResponse
from drf_spectacular.utils import OpenApiExample, extend_schema, extend_schema_view
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from lab.access import Ability
from lab.api.authentication import person_of
from lab.api.calculations import JobSerializer, accepted
from lab.api.records import PDF, ModelSerializer, ReadViewSet
from lab.models import SelfTest
from lab.pdf import pdf_response
from lab.services import selftests

RUN = {
    "id": 1,
    "ran_at": "2026-03-04T09:30:00Z",
    "updated_at": "2026-03-04T09:30:12Z",
    "ran_by": "Administrator (admin)",
    "person": 1,
    "job": 12,
    "passed": False,
    "cases": 325,
    "failed_cases": ["analytical/a1_cadmium_standard"],
    "versions": {
        "guardband": "0.1.0",
        "python": "3.11.7",
        "libraries": {"NumPy": "2.4.6", "SciPy": "1.17.1"},
        "platform": "Linux-6.1.0-x86_64-with-glibc2.36",
        "program": "a" * 64,
        "cases": "b" * 64,
    },
    "sha256": "c" * 64,
}
STANDING = {
    "version": "0.1.0",
    "is_validated": False,
    "changes": ["NumPy 2.4.6 (was 2.3.5)"],
    "message": "The installed version has not been validated yet. "
    "Changed since the last run: NumPy 2.4.6 (was 2.3.5).",
    "last": 1,
}


class VersionsSerializer(serializers.Serializer[object]):
    guardband = serializers.CharField()
    python = serializers.CharField()
    libraries = serializers.DictField(child=serializers.CharField())
    platform = serializers.CharField()
    program = serializers.CharField(help_text="SHA-256 of the calculating packages.")
    cases = serializers.CharField(help_text="SHA-256 of the list of the cases' digests.")


class SelfTestSerializer(ModelSerializer[SelfTest]):
    updated_at = serializers.DateTimeField(source="created_at", help_text="When it was kept.")
    versions = VersionsSerializer()
    failed_cases = serializers.ListField(child=serializers.CharField())

    class Meta:
        model = SelfTest
        fields = [
            *("id", "ran_at", "updated_at", "ran_by", "person", "job"),
            *("passed", "cases", "failed_cases", "versions", "sha256"),
        ]
        extra_kwargs = {"sha256": {"help_text": "Of the PDF."}}


class SelfTestStandingSerializer(serializers.Serializer[selftests.Standing]):
    version = serializers.CharField()
    is_validated = serializers.BooleanField(help_text="The last run passed, and nothing changed.")
    changes = serializers.ListField(child=serializers.CharField())
    message = serializers.CharField()
    last = serializers.IntegerField(source="last.pk", allow_null=True)


@extend_schema_view(retrieve=extend_schema(examples=[OpenApiExample("A failed run", RUN)]))
class SelfTestViewSet(ReadViewSet[SelfTest]):
    """Runs of the reference cases, newest first."""

    writes = Ability.ADMINISTER
    serializer_class = SelfTestSerializer
    filterset_fields = ["passed"]
    search_fields = selftests.SEARCHED
    changed_at = F("created_at")

    def get_queryset(self) -> QuerySet[SelfTest]:
        return selftests.runs()

    @extend_schema(request=None, responses={202: JobSerializer})
    def create(self, request: Request) -> Response:
        """Starts a run, or gives the one under way. The job's result has `selftest`, its id."""
        return accepted(selftests.start(person_of(request)))

    @extend_schema(
        responses=SelfTestStandingSerializer,
        examples=[OpenApiExample("After an upgrade", STANDING)],
    )
    @action(["get"], detail=False)
    def standing(self, request: Request) -> Response:
        """Whether the installation, as it is now, has passed."""
        return Response(SelfTestStandingSerializer(selftests.standing()).data)

    @extend_schema(responses=PDF)
    @action(["get"], detail=True)
    def pdf(self, request: Request, pk: str) -> HttpResponse:
        run = self.get_object()
        return pdf_response(bytes(run.pdf), run.file_name, download=True)
