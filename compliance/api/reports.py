from typing import Any

import django_filters
from django import forms
from django.db.models import BigIntegerField
from django.http import Http404, HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from compliance.api.report_shapes import (
    ReasonSerializer,
    ReportApprovalSerializer,
    ReportSerializer,
    ReportSummarySerializer,
    WithdrawalSerializer,
)
from compliance.content import Content
from compliance.models import Report
from compliance.models.reports import ReportQuerySet
from compliance.services import after_issue, issuing, reports
from compliance.views.reports import certificate_response, dcc_response
from lab.access import Ability
from lab.api import shapes
from lab.api.approval import ReturnSerializer, signature_of
from lab.api.authentication import person_of
from lab.api.records import IF_MATCH, PDF, PICTURE, UPLOAD, RecordViewSet, body, seen_version
from lab.api.studies import SubmissionSerializer
from lab.pdf import pdf_response
from lab.services import pictures
from lab.views.pictures import picture_response

WHOLE_OR_SUMMARY = {
    "description": "A client gets the summary.",
    "anyOf": [shapes.ref("Report"), shapes.ref("ReportSummary")],
}


class IdFilter(django_filters.NumberFilter):  # type: ignore[misc]
    """A plain number, since a choice of records would tell a client which ids exist."""

    field_class = forms.IntegerField

    def __init__(self, **options: Any) -> None:
        super().__init__(min_value=1, max_value=BigIntegerField.MAX_BIGINT, **options)


class ReportFilterSet(django_filters.FilterSet):  # type: ignore[misc]
    client = IdFilter()
    method = IdFilter(method="using")
    revision = IdFilter(method="using")
    specification = IdFilter(method="using")
    rule = IdFilter(method="using")

    class Meta:
        model = Report
        fields = ["status", "number", "type"]

    def using(self, rows: ReportQuerySet, name: str, value: int) -> ReportQuerySet:
        return rows.using_record(**{name: value})


@extend_schema_view(retrieve=extend_schema(responses={200: WHOLE_OR_SUMMARY}))
class ReportViewSet(RecordViewSet[Report]):
    queryset = Report.objects.none()
    reads = Ability.SIGN_IN
    filterset_class = ReportFilterSet
    search_fields = ["number", "subject", "client__name"]

    def get_queryset(self) -> ReportQuerySet:
        if getattr(self, "swagger_fake_view", False):
            return Report.objects.none()
        reports = Report.objects.visible_to(person_of(self.request))
        return reports.for_lists() if self.action == "list" else reports.defer("sheet")

    def get_serializer_class(self) -> type[ReportSummarySerializer]:
        is_client = bool(getattr(self.request.user, "client_id", None))
        return ReportSummarySerializer if is_client or self.action == "list" else ReportSerializer

    def save(self, record: Report, changes: dict[str, Any], version: int | None) -> Report:
        actor = person_of(self.request)
        if record.pk:
            return reports.change(actor, record, changes, version)
        return reports.create(actor, changes)

    @extend_schema(request=SubmissionSerializer, parameters=[IF_MATCH])
    @action(["post"], detail=True)
    def submit(self, request: Request, pk: str) -> Response:
        """Freezes the report. The answer has the `content_hash` that approving needs."""
        report, given = self.get_object(), body(request, SubmissionSerializer)
        actor, version = person_of(request), seen_version(request)
        return self.answer(reports.submit(actor, report, version, **given))

    @extend_schema(request=None)
    @action(["post"], detail=True, url_path="take-back")
    def take_back(self, request: Request, pk: str) -> Response:
        """Makes a submitted or discarded report a draft again. For those who worked on it."""
        return self.answer(reports.take_back(person_of(request), self.get_object()))

    @extend_schema(request=None)
    @action(["post"], detail=True)
    def discard(self, request: Request, pk: str) -> Response:
        return self.answer(reports.discard(person_of(request), self.get_object()))

    @extend_schema(request=ReportApprovalSerializer)
    @action(["post"], detail=True, writes=Ability.APPROVE)
    def approve(self, request: Request, pk: str) -> Response:
        """Numbers the report. Its status turns to `issued` once a job has made the PDF."""
        report, given = self.get_object(), body(request, ReportApprovalSerializer)
        seen, reason = given.get("seen_warnings", []), given.get("reason", "")
        return self.answer(issuing.approve(signature_of(request, given), report, seen, reason))

    @extend_schema(request=ReturnSerializer)
    @action(["post"], detail=True, writes=Ability.APPROVE, url_path="return", url_name="return")
    def send_back(self, request: Request, pk: str) -> Response:
        report, given = self.get_object(), body(request, ReturnSerializer)
        return self.answer(issuing.send_back(person_of(request), report, given["comment"]))

    @extend_schema(request=None)
    @action(["post"], detail=True, writes=Ability.APPROVE)
    def retry(self, request: Request, pk: str) -> Response:
        """Makes the certificate again, after its job has failed."""
        return self.answer(issuing.retry(person_of(request), self.get_object()))

    @extend_schema(request=ReasonSerializer, responses={201: ReportSerializer})
    @action(["post"], detail=True)
    def amend(self, request: Request, pk: str) -> Response:
        """Makes a draft that will replace this report, and answers with it."""
        report, given = self.get_object(), body(request, ReasonSerializer)
        return self.answer(after_issue.amend(person_of(request), report, given["reason"]), 201)

    @extend_schema(request=WithdrawalSerializer)
    @action(["post"], detail=True, writes=Ability.APPROVE)
    def withdraw(self, request: Request, pk: str) -> Response:
        report, given = self.get_object(), body(request, WithdrawalSerializer)
        signature = signature_of(request, {**given, "content_hash": ""})
        return self.answer(after_issue.withdraw(signature, report, given["reason"]))

    @extend_schema(responses={200: shapes.of_model(Content, "serialization")})
    @action(detail=True)
    def content(self, request: Request, pk: str) -> Response:
        """What was frozen, with each row's documents and results. `content_hash` is its hash."""
        report = self.get_object()
        if not (person_of(request).can(Ability.READ) and report.submission):
            raise Http404
        return Response(report.submission.snapshot)

    @extend_schema(responses=PICTURE)
    @action(detail=True)
    def picture(self, request: Request, pk: str) -> HttpResponse:
        """The sketch or photograph of where the samples were taken."""
        person_of(request).require(Ability.READ)
        return picture_response(reports.picture_of(self.get_object()))

    @extend_schema(request=UPLOAD)
    @picture.mapping.post
    def set_picture(self, request: Request, pk: str) -> Response:
        """Takes the request's body, a PNG or JPEG, as the picture."""
        report, picture = self.get_object(), pictures.keep(request.body)
        return self.answer(reports.show_sampling(person_of(request), report, picture))

    @extend_schema(request=None)
    @action(["post"], detail=True, url_path="picture/remove")
    def remove_picture(self, request: Request, pk: str) -> Response:
        return self.answer(reports.show_sampling(person_of(request), self.get_object(), None))

    @extend_schema(responses=PDF)
    @action(detail=True)
    def preview(self, request: Request, pk: str) -> HttpResponse:
        """The document before approval, marked as not issued."""
        report = self.get_object()
        if report.number:
            raise Http404
        return pdf_response(issuing.preview_pdf(person_of(request), report), f"preview {report}")

    @extend_schema(responses=PDF)
    @action(detail=True)
    def certificate(self, request: Request, pk: str) -> HttpResponse:
        return certificate_response(self.get_object())

    @extend_schema(responses={(200, "application/xml"): OpenApiTypes.BINARY})
    @action(detail=True)
    def dcc(self, request: Request, pk: str) -> HttpResponse:
        """An issued calibration certificate as a Digital Calibration Certificate."""
        return dcc_response(self.get_object())
