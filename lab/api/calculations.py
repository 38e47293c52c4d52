"""Evaluating a document, and the jobs that do heavy work."""

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.urls import reverse
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from lab.access import Ability
from lab.api import shapes
from lab.api.authentication import person_of
from lab.api.errors import ProblemSerializer
from lab.api.idempotency import ApiView
from lab.api.records import ModelSerializer, ReadViewSet
from lab.mail import sending
from lab.models import Job
from lab.services import calculations, mail

JOB_RESULT = {
    "anyOf": [
        shapes.RESULT,
        {
            "type": "object",
            "description": "What the job made.",
            "properties": {
                "revision": {"type": "integer"},
                "report": {"type": "integer"},
                "selftest": {"type": "integer"},
                "passed": {"type": "boolean", "description": "Of a self-test."},
                "url": {"type": "string", "description": "The record's page."},
                "sent": {"type": "boolean", "description": "Of an e-mail."},
            },
            "additionalProperties": False,
        },
        {"type": "null"},
    ]
}


class JobSummarySerializer(ModelSerializer[Job]):
    url = serializers.SerializerMethodField()

    class Meta:
        model = Job
        fields = ["id", "url", "task", "person", "status", "progress", "created_at", "updated_at"]

    def get_url(self, job: Job) -> str:
        return reverse("api:job-detail", args=[job.pk])


class JobSerializer(JobSummarySerializer):
    result = shapes.shaped(serializers.JSONField(), JOB_RESULT)
    errors = ProblemSerializer(many=True)  # type: ignore[assignment]

    class Meta(JobSummarySerializer.Meta):
        fields = [*JobSummarySerializer.Meta.fields, "result", "errors"]


def accepted(job: Job) -> Response:
    data = JobSerializer(job).data
    return Response(data, 202, headers={"Location": data["url"]})


class EvaluateView(ApiView):
    writes = Ability.READ

    @extend_schema(
        request={"application/json": shapes.DOCUMENT},
        responses={200: shapes.RESULT, 202: JobSerializer},
    )
    def post(self, request: Request) -> Response:
        """A document's result. Heavy work is answered with 202 and a job to poll."""
        outcome = calculations.evaluate(person_of(request), request.data)
        return accepted(outcome) if isinstance(outcome, Job) else Response(outcome)


class JobViewSet(ReadViewSet[Job]):
    writes = Ability.READ
    filterset_fields = ["status", "task", "person"]

    def get_queryset(self) -> QuerySet[Job]:
        return Job.objects.defer("payload", "result")

    def get_serializer_class(self) -> type[JobSummarySerializer]:
        return JobSummarySerializer if self.action == "list" else JobSerializer

    @extend_schema(request=None)
    @action(["post"], detail=True)
    def cancel(self, request: Request, pk: str) -> Response:
        return self.answer(calculations.cancel(person_of(request), self.get_object()))

    @extend_schema(request=None)
    @action(["post"], detail=True, writes=Ability.ADMINISTER, url_path="retry-mail")
    def retry_mail(self, request: Request, pk: str) -> Response:
        """Tries again to send an e-mail whose job has failed."""
        mail.try_again(person_of(request), get_object_or_404(sending.messages(), pk=pk))
        return self.answer(self.get_object())

    @extend_schema(request=None)
    @action(["post"], detail=True, writes=Ability.ADMINISTER, url_path="give-up-mail")
    def give_up_mail(self, request: Request, pk: str) -> Response:
        """Leaves an e-mail whose job has failed unsent, for good."""
        mail.give_up(person_of(request), get_object_or_404(sending.messages(), pk=pk))
        return self.answer(self.get_object())
