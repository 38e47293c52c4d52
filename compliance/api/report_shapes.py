"""A report as the API takes and gives it."""

from typing import Any, get_args

from django.urls import reverse
from rest_framework import serializers

from compliance import concerns
from compliance.api.row_shapes import (
    ItemSerializer,
    WarningSerializer,
    chosen_id,
    item_of,
    text_field,
)
from compliance.content import Sampler
from compliance.editor.editing import too_many_rows
from compliance.editor.noting import LONGEST_TEXT
from compliance.editor.particulars import DATES, LINES, TEXTS
from compliance.editor.reading import read
from compliance.editor.sheet import ReportSheet
from compliance.editor.traceability import MOST_STANDARDS
from compliance.models import Report
from guardband import limits
from guardband.documents import Json
from guardband.errors import DocumentError
from lab.api.approval import ApprovalSerializer
from lab.api.errors import ProblemSerializer
from lab.api.examples import example
from lab.api.records import RECORD_FIELDS, ModelSerializer, Related, Strict
from lab.models import Client

DAYS = (*DATES, "sampled_on", "recalibrate_by")
WORDS = (
    *(*LINES, *TEXTS, "sampled_by", "sampling_place", "sampling_plan", "sampling_conditions"),
    *("opinion", "opinion_basis", "traceability", "omission_reason", "amendment_reason"),
)


def _day() -> serializers.DateField:
    return serializers.DateField(required=False, allow_null=True)


class ConcernSerializer(WarningSerializer):
    key = serializers.CharField(help_text="To give in `seen_warnings` when approving.")
    method = serializers.IntegerField()
    method_name = serializers.CharField()


class ReportApprovalSerializer(ApprovalSerializer):
    seen_warnings = serializers.ListField(
        child=serializers.CharField(),
        required=False,
        max_length=limits.TABLE_ROWS,
        help_text="The `key` of each of the report's `concerns`; 412 if one is missing.",
    )
    reason = serializers.CharField(
        required=False,
        allow_blank=True,
        max_length=concerns.LONGEST_REASON,
        help_text="Required if there are `concerns`: why it is approved in spite of them.",
    )


class ReasonSerializer(Strict):
    reason = serializers.CharField(max_length=LONGEST_TEXT, help_text="The client sees it.")


class WithdrawalSerializer(ReasonSerializer):
    password = serializers.CharField(trim_whitespace=False)


class ReportSummarySerializer(ModelSerializer[Report]):
    """All that a client is given."""

    approved_at = serializers.SerializerMethodField()
    certificate = serializers.SerializerMethodField()
    replaced_by = serializers.SerializerMethodField()
    status_url = serializers.SerializerMethodField(help_text="The public page of its status.")

    class Meta:
        model = Report
        fields = [
            *RECORD_FIELDS,
            *("number", "status", "type", "client", "subject", "approved_at", "certificate"),
            *("amends", "replaced_by", "ended_at", "withdrawal_reason", "status_url"),
        ]
        read_only_fields = [
            *("number", "status", "subject", "amends", "ended_at", "withdrawal_reason")
        ]

    def get_approved_at(self, report: Report) -> str | None:
        when = report.decided_at if report.number else None
        return serializers.DateTimeField().to_representation(when) if when else None

    def get_certificate(self, report: Report) -> str | None:
        url = reverse("api:report-certificate", args=[report.pk])
        return url if report.has_certificate else None

    def get_replaced_by(self, report: Report) -> int | None:
        replacement = report.replacement
        return replacement.pk if replacement else None

    def get_status_url(self, report: Report) -> str | None:
        return (report.approval.get("status_url") or None) if report.has_certificate else None


@example(
    {
        "client": 1,
        "client_reference": "Order 4471",
        "tested_from": "2025-12-17",
        "items": [
            {
                "description": "Drinking water",
                "identifier": "W-5531",
                "rows": [{"method": 2, "inputs": {"c_0": 9.4}, "limit": 2, "rule": 1}],
            }
        ],
    }
)
class ReportSerializer(ReportSummarySerializer):
    client = Related(queryset=Client.objects.all(), required=False, allow_null=True)
    client_reference = text_field()
    received_on = _day()
    tested_from = _day()
    tested_to = _day()
    place = text_field()
    sampled_by = serializers.ChoiceField(get_args(Sampler), required=False)
    sampled_on = _day()
    sampling_place = text_field()
    sampling_plan = text_field(LONGEST_TEXT)
    sampling_conditions = text_field(LONGEST_TEXT)
    conditions = text_field(LONGEST_TEXT)
    deviations = text_field(LONGEST_TEXT)
    client_data = text_field(LONGEST_TEXT)
    opinion = text_field(LONGEST_TEXT)
    opinion_basis = text_field(LONGEST_TEXT)
    remarks = text_field(LONGEST_TEXT)
    omission_reason = text_field(LONGEST_TEXT)
    amendment_reason = text_field(LONGEST_TEXT)
    standards = serializers.ListField(
        child=serializers.IntegerField(min_value=1),
        required=False,
        max_length=MOST_STANDARDS,
        help_text="Ids of equipment, besides what the methods' studies link to.",
    )
    traceability = text_field(LONGEST_TEXT)
    recalibrate_by = _day()
    recalibration_agreed = serializers.BooleanField(required=False)
    items = serializers.ListField(
        child=ItemSerializer(), required=False, max_length=limits.REPORT_ROWS
    )
    problems = ProblemSerializer(many=True, read_only=True, help_text="What stops submitting.")
    content_hash = serializers.CharField(read_only=True, allow_null=True)
    concerns = ConcernSerializer(
        many=True, read_only=True, help_text="Live; once approved, those that stood then."
    )
    approval_reason = serializers.CharField(read_only=True)

    class Meta(ReportSummarySerializer.Meta):
        fields = [
            *ReportSummarySerializer.Meta.fields,
            *(*DAYS, *WORDS, "standards", "recalibration_agreed", "items"),
            *("problems", "content_hash", "decided_by", "comment"),
            *("concerns", "approval_reason"),
        ]
        read_only_fields = [*ReportSummarySerializer.Meta.read_only_fields, "decided_by", "comment"]

    def to_internal_value(self, data: Any) -> Any:
        # Counted before they are checked, since each item may be within the limit by itself.
        items = data.get("items") if isinstance(data, dict) else None
        given = [it for it in items if isinstance(it, dict)] if isinstance(items, list) else []
        count = sum(len(it["rows"]) for it in given if isinstance(it.get("rows"), list))
        if count > limits.REPORT_ROWS:
            raise serializers.ValidationError({"items": too_many_rows()})
        return super().to_internal_value(data)

    def to_representation(self, report: Report) -> Json:
        sheet, frozen = ReportSheet.model_validate(report.sheet), report.submission
        if frozen:
            keys = (row.key for _place, row in sheet.placed_rows())
            lines, problems = dict(zip(keys, frozen.content.lines, strict=True)), []
        else:
            reading = read(report.sheet)
            lines, problems = reading.lines, DocumentError(reading.obstacles()).errors
        return {
            **ReportSummarySerializer(report).data,
            **{name: getattr(sheet, name) or None for name in DAYS},
            **sheet.model_dump(include=set(WORDS)),
            "standards": list(filter(None, (chosen_id(it.equipment) for it in sheet.standards))),
            "recalibration_agreed": bool(sheet.recalibration_agreed),
            "items": [item_of(item, lines) for item in sheet.items],
            "problems": problems,
            "content_hash": frozen.content_hash if frozen else None,
            "decided_by": report.decided_by_id,
            "comment": report.comment,
            "concerns": ConcernSerializer(concerns.of_report(report), many=True).data,
            "approval_reason": (report.approval or {}).get("reason", ""),
        }
